package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.CLIENT;
import static io.gridbridge.ignite.Fixture.request;
import static io.gridbridge.ignite.Fixture.small;
import static io.gridbridge.ignite.Fixture.sql;
import static io.gridbridge.ignite.Fixture.withRows;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.catalog.Namespaces;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.testkit.contract.Frames;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.QueryEntity;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What Ignite's own client and SQL see after Spark's statements. */
class StatementsIT {
  private final SparkSession spark = new Frames(Fixture.SANDBOX).catalog();
  private final String name = small();
  private final ClientCache<Object, BinaryObject> cache = CLIENT.cache(name).withKeepBinary();

  @BeforeEach
  void groupSplits() {
    spark.conf().set("spark.sql.catalog.grid.read.splits.per.server", "1");
  }

  private List<String> run(String statement) {
    return text(spark.sql(statement.replace("@", "grid." + name)));
  }

  private List<List<?>> ignite(String statement) {
    return sql(statement.replace("@", name));
  }

  private List<?> sqlColumns() {
    return sql(
            "SELECT COLUMN_NAME FROM SYS.TABLE_COLUMNS WHERE TABLE_NAME = ? AND COLUMN_NAME NOT IN ('_KEY', '_VAL') ORDER BY 1",
            name.toUpperCase(Locale.ROOT))
        .stream()
        .map(row -> row.get(0))
        .toList();
  }

  @Test
  void sqlFollowsAlteredColumnsAndKeysKeepTheirBytes() {
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'b,a') AS SELECT 1 a, 'x' b, 5 n, 'p' s, 0 gone");
    Object key = Fixture.contents(cache).keySet().iterator().next();
    run("ALTER TABLE @ RENAME COLUMN a TO z");
    run("ALTER TABLE @ ALTER COLUMN b FIRST");
    run("ALTER TABLE @ RENAME COLUMN s TO label");
    run("ALTER TABLE @ ALTER COLUMN n TYPE bigint");
    run("ALTER TABLE @ DROP COLUMN gone");
    run("ALTER TABLE @ ADD COLUMN gone string");
    run("INSERT INTO @ VALUES ('y', 2, 6, 'q', 'new')");

    assertThat(sqlColumns()).hasToString("[A, B, GONE_2, N, N_2, S]");
    assertThat(ignite("SELECT a, COALESCE(n_2, n), s, gone_2 FROM @ ORDER BY a"))
        .hasToString("[[1, 5, p, null], [2, 6, q, new]]");

    cache.put(key, cache.get(key).toBuilder().setField("theirs", "kept").build());
    run("UPDATE @ SET n = NULL WHERE z = 1 AND b = 'x'");

    assertThat(run("SELECT z, n FROM @")).containsExactly("[1, null]", "[2, 6]");
    assertThat(cache.get(key).<String>field("theirs")).isEqualTo("kept");
    assertThat(cache.get(key).hasField("GONE")).isFalse();
  }

  @Test
  void aFieldThatTheClusterKnowsWithAnotherTypeGetsAnotherName() {
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, 2 " + name);
    // As another table of this type would, through a client that the job knows nothing of.
    cache.get(1).toBuilder().setField("X", 1).build();

    run("ALTER TABLE @ ADD COLUMNS (x string, `a b` date)");
    run("INSERT INTO @ VALUES (2, 2, 'text', null)");

    assertThat(ignite("SELECT x_2, field_2 FROM @ WHERE id = 2")).hasToString("[[text, null]]");
  }

  @Test
  void aTableIsReadWhileItsSqlLagsAndTheNextAlterCatchesUp() {
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, 2 n, 3 indexed");
    ignite("CREATE INDEX @_index ON @ (indexed)");
    run("ALTER TABLE @ DROP COLUMN indexed");
    run("ALTER TABLE @ ADD COLUMN late string");
    ignite("ALTER TABLE @ DROP COLUMN late");
    run("INSERT INTO @ VALUES (2, 2, 'x')");

    assertThat(sqlColumns()).hasToString("[ID, INDEXED, N]");
    assertThat(run("SELECT id, late FROM @ WHERE late = 'x' AND n = 2")).containsExactly("[2, x]");

    ignite("DROP INDEX @_index");
    run("COMMENT ON TABLE @ IS 'again'");
    assertThat(sqlColumns()).hasToString("[ID, LATE, N]");
  }

  @Test
  void nestedValuesAreCollectionsMapsAndObjectsBesideTheColumnsOfSql() {
    run(
        "CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, array(array(1, null), null) a,"
            + " map('k', 2L) m, named_struct('at', 3, 'c6', 'same id in Ignite') s");
    assertThat(sqlColumns()).isEmpty();
    run("ALTER TABLE @ ADD COLUMN n int");
    ignite("UPDATE @ SET n = 7");

    BinaryObject row = cache.get(1);
    assertThat(row.<Object>field("A")).isEqualTo(Arrays.asList(Arrays.asList(1, null), null));
    assertThat(row.<Object>field("M")).isEqualTo(Map.of("k", 2L));
    BinaryObject struct = row.field("S");
    assertThat(struct.type().typeName())
        .isEqualTo("GridBridgeStruct_321c30ba796a34b397a9ca98bb31d79d");
    assertThat(struct.<Object>field("AT")).isEqualTo(3);
    assertThat(struct.<Object>field("C6_")).isEqualTo("same id in Ignite");
    assertThat(ignite("SELECT * FROM @")).hasToString("[[1, 7]]");
    assertThat(run("SELECT s.at, a[0][0] FROM @ WHERE n = 7")).containsExactly("[3, 1]");

    ignite("ALTER TABLE @ ADD COLUMN theirs INT");
    assertThatThrownBy(() -> run("INSERT OVERWRITE @ SELECT * FROM @"))
        .hasMessageContaining("undeclared fields [A, M, S]");
  }

  @Test
  void columnsThatIgniteCannotTellApartAreRefused() {
    assertThatThrownBy(
            () -> run("CREATE TABLE @ (id INT, at INT, c6 INT) TBLPROPERTIES ('key' = 'id')"))
        .hasMessageContaining("columns at and c6");
    assertThat(CLIENT.cacheNames()).doesNotContain(name);
  }

  @Test
  void anAlterThatSqlRefusesLeavesTheTableAsItWas() {
    CLIENT.createCache(new ClientCacheConfiguration().setName(name).setSqlSchema("ELSEWHERE"));
    new Frames(Fixture.SANDBOX).writer(spark.sql("SELECT 1 id"), name).option("key", "id").save();

    assertThatThrownBy(() -> run("ALTER TABLE @ ADD COLUMN n int"))
        .hasMessageContaining("Cannot alter");

    assertThat(run("SELECT * FROM @")).containsExactly("[1]");
  }

  @Test
  void statementsChangeOnlyWhatTheyNameInAnApplicationsTable() {
    ignite(
        "CREATE TABLE @ (id INT, grp VARCHAR, price DECIMAL(4,1), PRIMARY KEY (id, grp))"
            + " WITH \"template=small*,affinity_key=grp,cache_name=@,value_type=@\"");
    ignite("INSERT INTO @ VALUES (1, 'a', 1.5), (2, 'a', 2.5), (3, 'b', 3.5)");
    Fixture.contents(cache)
        .forEach(
            (key, value) -> cache.put(key, value.toBuilder().setField("note", "kept").build()));

    run("DELETE FROM @ WHERE id = 3 AND grp = 'b'");
    run(
        "MERGE INTO @ t USING (SELECT * FROM VALUES (1, 'a', 9), (4, 'c', 4) v(id, grp, price)) s"
            + " ON t.id = s.id AND t.grp = s.grp WHEN MATCHED THEN UPDATE SET price = s.price"
            + " WHEN NOT MATCHED THEN INSERT *");
    assertThatThrownBy(() -> run("UPDATE @ SET id = id + 1"))
        .hasMessageContaining("undeclared fields [note]");

    assertThat(Fixture.contents(cache).values())
        .map(value -> value.<BigDecimal>field("price").doubleValue() + " " + value.field("note"))
        .containsExactlyInAnyOrder("9.0 kept", "2.5 kept", "4.0 null");
    assertThat(ignite("SELECT id FROM @ WHERE grp = 'c'")).hasToString("[[4]]");
  }

  @Test
  void anotherSpellingOfAKeyIsNoOtherKey() {
    ignite("CREATE TABLE @ (id UUID PRIMARY KEY, v INT) WITH \"template=small*,cache_name=@\"");
    sql("INSERT INTO " + name + " VALUES (?, 1)", new UUID(10, 11));

    assertThatThrownBy(() -> run("UPDATE @ SET id = upper(id)"))
        .hasMessageContaining("in lower case");
    run("UPDATE @ SET id = replace(id, 'b', 'c')");

    assertThat(ignite("SELECT id, v FROM @")).hasToString("[[" + new UUID(10, 12) + ", 1]]");
  }

  @Test
  void aSchemaIsANamespaceAndItsTablesSpareEachOther() throws IOException {
    String schema = name.toUpperCase(Locale.ROOT) + "_S";
    QueryEntity[] tables = new QueryEntity[2];
    Arrays.setAll(
        tables,
        i ->
            new QueryEntity(Integer.class.getName(), name + i)
                .setTableName("T" + i)
                .addQueryField("n", Integer.class.getName(), null));
    CLIENT.createCache(
        new ClientCacheConfiguration().setName(name).setSqlSchema(schema).setQueryEntities(tables));
    for (int i = 0; i < 2; i++) {
      sql("INSERT INTO " + schema + ".t" + i + " (_key, n) VALUES (?, 0)", i);
    }

    run("UPDATE grid." + schema + ".t0 SET n = 5");
    run("DELETE FROM grid." + schema + ".t0 WHERE _key = 1");

    assertThat(Fixture.contents(cache).values()).map(row -> row.field("n")).containsOnly(5, 0);
    assertThat(run("SHOW TABLES IN grid." + schema)).hasSize(2);
    withRows(
        rows -> {
          Namespaces schemas = (Namespaces) rows;
          assertThat(schemas.namespaces(request(name)))
              .contains(schema)
              .doesNotContain("PUBLIC", "SYS");
          assertThat(schemas.hasNamespace(request(name), name + "_s")).isTrue();
          assertThat(schemas.hasNamespace(request(name), name + "_t")).isFalse();
        });
  }

  @Test
  void anUpdateLetsAnEntryExpireAndBringsNoneBack() throws IOException {
    for (CacheAtomicityMode mode : CacheAtomicityMode.values()) {
      ClientCache<Integer, String> entries =
          CLIENT.createCache(
              new ClientCacheConfiguration().setName(name + mode).setAtomicityMode(mode));
      entries.put(0, "a");
      withRows(
          rows -> {
            try (RowChanges changes =
                rows.write(
                    request(name + mode),
                    rows.describe(request(name + mode), null).orElseThrow(),
                    new WriteTask("write", 0))) {
              entries
                  .withExpirePolicy(new CreatedExpiryPolicy(new Duration(TimeUnit.SECONDS, 2)))
                  .put(1, "a");
              for (int key = 0; key < 3; key++) {
                changes.update(new Object[] {key, "a"}, new Object[] {key, "b"});
              }
            }
          });

      assertThat(entries.get(1)).isIn("b", null);
    }
    for (CacheAtomicityMode mode : CacheAtomicityMode.values()) {
      await().until(() -> Fixture.contents(name + mode).equals(Map.of(0, "b")));
    }
  }
}
