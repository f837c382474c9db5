package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.client;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.hazelcast.map.IMap;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import com.hazelcast.query.Predicates;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.math.BigDecimal;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What Hazelcast's own client sees after Spark's statements. */
class StoredRowsIT {
  private final Frames frames = new Frames(Fixtures.sandbox());
  private final SparkSession spark = frames.catalog();
  private final String name = Engines.uniqueName();

  @BeforeEach
  void groupSplits() {
    spark.conf().set("spark.sql.catalog.grid.read.splits.per.server", "1");
  }

  private Dataset<Row> sql(String statement) {
    return spark.sql(statement.replace("$t", "grid." + name));
  }

  @Test
  void alteredColumnsKeepTheirFieldsAndKeysTheirBytes() {
    sql("CREATE TABLE $t TBLPROPERTIES ('key' = 'a,b') AS SELECT 1 a, 'x' b, 5 n, 'p' s, 0 gone");
    IMap<GenericRecord, GenericRecord> map = client().getMap(name);
    GenericRecord key = map.keySet().iterator().next();
    sql("ALTER TABLE $t RENAME COLUMN a TO z");
    sql("ALTER TABLE $t ALTER COLUMN b FIRST");
    sql("ALTER TABLE $t RENAME COLUMN s TO label");
    sql("ALTER TABLE $t ALTER COLUMN n TYPE bigint");
    sql("ALTER TABLE $t DROP COLUMN gone");
    sql("ALTER TABLE $t ADD COLUMN gone string");
    assertThat(text(sql("SELECT n, gone FROM $t WHERE gone IS NULL AND label = 'p'")))
        .containsExactly("[5, null]");

    sql("INSERT INTO $t VALUES ('x', 1, 6, 'q', 'new')");

    assertThat(map.size()).isEqualTo(1);
    assertThat(map.get(key).toString())
        .isEqualToIgnoringWhitespace(
            """
            {"GridBridgeRow": {"a": 1, "b": "x", "gone_2": "new", "n_2": 6, "s": "q"}}
            """);
  }

  @Test
  void nestedValuesAreRecordsAndArraysThatMembersCanQuery() {
    sql(
        "CREATE TABLE $t TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, array(1, null) a,"
            + " array(array('x'), null) b, map('k', 2L) m, named_struct('n', 3, 'o p', x'01') s");

    IMap<Integer, GenericRecord> map = client().getMap(name);
    assertThat(map.get(1).toString())
        .isEqualToIgnoringWhitespace(
            """
            {"GridBridgeRow": {"a": [1, null],
              "b": [{"GridBridgeStruct": {"element": ["x"]}}, {"GridBridgeStruct": {"element": null}}],
              "id": 1, "m": [{"GridBridgeStruct": {"key": "k", "value": 2}}],
              "s": {"GridBridgeStruct": {"c2": [1], "n": 3}}}}
            """);
    assertThat(map.keySet(Predicates.sql("s.n = 3 AND m[any].key = 'k' AND a[any] = 1")))
        .containsExactly(1);
  }

  @Test
  void statementsKeepThePlainKeysAndExpiryOfAnApplicationsMap() {
    IMap<BigDecimal, String> map = client().getMap(name);
    map.put(new BigDecimal("1.5"), "a", 1, TimeUnit.HOURS);
    map.put(new BigDecimal("2.50"), "b");
    map.put(new BigDecimal("3"), "c");

    sql("UPDATE $t SET value = 'x' WHERE key < 2");
    sql(
        "MERGE INTO $t t USING (SELECT * FROM VALUES (2.5), (3.0) v(key)) s ON t.key = s.key"
            + " WHEN MATCHED AND value = 'c' THEN DELETE WHEN MATCHED THEN UPDATE SET value = 'y'");

    assertThat(map.entrySet()).map(Object::toString).containsOnly("1.5=x", "2.50=y");
    assertThat(map.getEntryView(new BigDecimal("1.5")).getTtl()).isBetween(3_000_000L, 3_600_000L);
  }

  @Test
  void aWholeKeyIsLookedUpWhateverElseTheFilterSays() {
    sql(
        "CREATE TABLE $t TBLPROPERTIES ('key' = 'id,price') AS SELECT id,"
            + " CAST(id AS decimal(5,2)) price, id n FROM range(4)");
    Dataset<Row> rows = frames.reader(name).option("read.splits.per.server", 1).load();
    // Any scan fails on this entry.
    client().getMap(name).put("stranger", "no row");

    assertThat(text(rows.where("id IN (1, 2, 3) AND price IN (1, 2) AND n > 1")))
        .containsExactly("[2, 2.00, 2]");
    assertThatThrownBy(() -> text(rows)).hasMessageContaining("also an entry of");
  }
}
