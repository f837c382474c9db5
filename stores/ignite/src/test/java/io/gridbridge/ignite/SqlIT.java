package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.CLIENT;
import static io.gridbridge.ignite.Fixture.assertRefused;
import static io.gridbridge.ignite.Fixture.collect;
import static io.gridbridge.ignite.Fixture.grid;
import static io.gridbridge.ignite.Fixture.rdd;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Frames;
import java.io.Serializable;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.cache.QueryEntity;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** SQL queries as DataFrames and as pairs. */
class SqlIT {
  private final GridContext grid = grid();

  @BeforeAll
  static void createTables() {
    run(
        "CREATE TABLE person (id INT PRIMARY KEY, name VARCHAR, age INT, city INT, born DATE, seen TIMESTAMP, pay DECIMAL(10, 2), photo VARBINARY, tag UUID) WITH \"template=small*,cache_name=people,value_type=Person\"");
    run(
        "CREATE TABLE city (id INT PRIMARY KEY, name VARCHAR) WITH \"template=small*,cache_name=cities\"");
    for (int i = 0; i < 60; i++) {
      run("INSERT INTO person (id, name, age, city) VALUES (?, ?, ?, ?)", i, "p" + i, i, i % 3);
    }
    for (int i = 0; i < 3; i++) {
      run("INSERT INTO city VALUES (?, ?)", i, "c" + i);
    }
  }

  /** The tests of the grid source share the session, and ask it for java.time values. */
  @BeforeEach
  void expectSqlTimestamps() {
    Frames.session().conf().set("spark.sql.datetime.java8API.enabled", "false");
  }

  private static List<List<?>> run(String sql, Object... arguments) {
    return CLIENT.query(new SqlFieldsQuery(sql).setArgs(arguments)).getAll();
  }

  private List<Row> rows(String sql, Object... arguments) {
    return grid.readFields("people", IgniteScan.sql(sql, arguments), GridOptions.readBatchSize(7))
        .collectAsList();
  }

  @Test
  void fieldsBecomeADataFrame() {
    Dataset<Row> adults =
        grid.readFields(
            "people", IgniteScan.sql("SELECT name, age FROM person WHERE age >= ?", 18));

    assertThat(adults.schema().simpleString()).isEqualTo("struct<NAME:string,AGE:int>");
    assertThat(adults.collectAsList()).hasSize(42).contains(RowFactory.create("p18", 18));
  }

  @Test
  void aggregatesJoinsOrderAndLimitSeeTheWholeTable() {
    assertThat(rows("SELECT COUNT(*), MAX(age) FROM person;"))
        .containsExactly(RowFactory.create(60L, 59));
    assertThat(
            rows(
                "SELECT c.name, COUNT(*) FROM person p JOIN city c ON p.city = c.id GROUP BY c.name ORDER BY 1"))
        .containsExactly(
            RowFactory.create("c0", 20L),
            RowFactory.create("c1", 20L),
            RowFactory.create("c2", 20L));
    assertThat(
            rows(
                "/* oldest */ SELECT p.name, c.name FROM person p JOIN city c ON p.city = c.id ORDER BY age DESC LIMIT 2 -- two"))
        .containsExactly(RowFactory.create("p59", "c2"), RowFactory.create("p58", "c1"));
  }

  @Test
  void columnsKeepTheirTypesWithoutAnyValue() {
    Dataset<Row> none =
        grid.readFields(
            "people", IgniteScan.sql("SELECT seen, pay, photo, tag FROM person WHERE age < 0"));

    assertThat(none.schema().simpleString())
        .isEqualTo("struct<SEEN:timestamp,PAY:decimal(38,18),PHOTO:binary,TAG:string>");
    assertThat(none.count()).isZero();
  }

  @Test
  void valuesOfEachTypeArrive() {
    Timestamp born = Timestamp.valueOf("2001-02-03 00:00:00");
    Timestamp seen = Timestamp.valueOf("2020-01-02 03:04:05.678");
    UUID tag = UUID.randomUUID();
    run(
        "UPDATE person SET born = DATE '2001-02-03', seen = ?, pay = 12.5, photo = ?, tag = ? WHERE id = 1",
        seen,
        new byte[] {7},
        tag);

    assertThat(
            rows(
                "SELECT CAST(born AS TIMESTAMP), seen, pay, photo, tag FROM person WHERE id < 2 ORDER BY id"))
        .containsExactly(
            RowFactory.create(null, null, null, null, null),
            RowFactory.create(born, seen, new BigDecimal("12.5"), new byte[] {7}, tag.toString()));
  }

  @Test
  void timesArriveWholeInTheClassThatTheSessionAsksFor() {
    Frames.session().conf().set("spark.sql.datetime.java8API.enabled", "true");
    Instant seen = Instant.parse("2020-01-02T03:04:05.678Z");
    run("UPDATE person SET seen = ? WHERE id = 2", Timestamp.from(seen));

    assertThat(rows("SELECT seen, CAST('01:02:03.456' AS TIME(3)) FROM person WHERE id = 2"))
        .containsExactly(RowFactory.create(seen, "01:02:03.456"));
  }

  @Test
  void argumentsStayText() {
    assertThat(rows("SELECT id FROM person WHERE name = ?", "p1' OR '1'='1")).isEmpty();
    assertThat(rows("SELECT id FROM person WHERE name = ?", "p1"))
        .containsExactly(RowFactory.create(1));
  }

  @Test
  void twoColumnsBecomePairs() {
    Options oldest = IgniteScan.sqlPairs("SELECT _key, _val FROM person WHERE age > ?", 57);
    JavaPairRDD<Integer, BinaryObject> people =
        grid.read("people", Integer.class, BinaryObject.class, oldest, IgniteScan.keepBinary());

    assertThat(collect(people))
        .containsOnlyKeys(58, 59)
        .allSatisfy((id, person) -> assertThat(person.<String>field("name")).isEqualTo("p" + id));
  }

  private static final class Item implements Serializable {
    private static final long serialVersionUID = 1;
    int price;
    Date added = Date.from(Instant.ofEpochSecond(1000));
  }

  @Test
  void objectsWrittenToACacheWithQueryEntitiesComeBackFromSql() {
    Item item = new Item();
    item.price = 5;
    QueryEntity entity =
        new QueryEntity(Integer.class.getName(), Item.class.getName())
            .setTableName("item")
            .addQueryField("price", Integer.class.getName(), null)
            .addQueryField("added", Date.class.getName(), null);
    grid.write(
        rdd(Map.of(1, item, 2, new Item())),
        "shop items",
        IgniteWrite.cacheConfiguration(new ClientCacheConfiguration().setQueryEntities(entity)));

    Map<Integer, Item> found =
        collect(
            grid.read(
                "shop items",
                Integer.class,
                Item.class,
                IgniteScan.sqlPairs("SELECT _key, _val FROM item WHERE price > ?", 1)));

    assertThat(found).containsOnlyKeys(1);
    assertThat(found.get(1).price).isEqualTo(5);
    assertThat(
            grid.readFields("shop items", IgniteScan.sql("SELECT added FROM item WHERE price = 5"))
                .collectAsList())
        .containsExactly(RowFactory.create(Timestamp.from(item.added.toInstant())));
  }

  @Test
  void aQueryRunsPerPartitionOnRequest() {
    Dataset<Row> ids =
        grid.readFields(
            "people",
            IgniteScan.sql("SELECT id FROM person WHERE age < ?", 50),
            IgniteScan.sqlPerPartition());

    assertThat(ids.rdd().getNumPartitions()).isEqualTo(8);
    assertThat(ids.collectAsList()).hasSize(50).doesNotHaveDuplicates();
  }

  @Test
  void aReadChangesNothing() {
    assertRefused(() -> rows("DELETE FROM person"), "SELECT");
    assertRefused(() -> rows("SELECT 1; DELETE FROM person"), "SQL query");

    assertThat(CLIENT.cache("people").size()).isEqualTo(60);
  }

  @Test
  void badQueriesFailOnTheDriver() {
    Options all = IgniteScan.sql("SELECT id FROM person");
    String replicated = "everywhere";
    run(
        "CREATE TABLE everywhere (id INT PRIMARY KEY, x INT) WITH \"template=replicated*,cache_name=everywhere\"");

    assertRefused(() -> rows("SELECT nope FROM person"), "NOPE", "line 1");
    assertRefused(() -> rows("SELECT id FROM person WHERE age > ?"), "parameters");
    assertRefused(() -> rows("SELECT _val FROM person"), "_VAL", "no Spark type");
    assertRefused(() -> rows("SELECT born FROM person"), "BORN", "--add-opens=java.sql/java.sql");
    assertRefused(() -> grid.readFields("people"), "ignite.sql");
    assertRefused(
        () -> grid.readFields("people", all, IgniteScan.filter(new KeysBelow())), "only one");
    assertRefused(
        () -> grid.readFields(replicated, all, IgniteScan.sqlPerPartition()), "replicated");
    assertRefused(
        () ->
            grid.read(
                "people", Object.class, Object.class, IgniteScan.sqlPairs("SELECT id FROM person")),
        "two columns");
  }
}
