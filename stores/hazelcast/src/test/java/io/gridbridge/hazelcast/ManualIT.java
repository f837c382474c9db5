package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.client;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.spark.GridStreams;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.streaming.Durations;
import org.apache.spark.streaming.api.java.JavaDStream;
import org.apache.spark.streaming.api.java.JavaStreamingContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

/** The manual's snippets on DataFrames and streams. */
class ManualIT {
  private final String path = Fixtures.sandbox().propertiesPath();
  private final String table = Engines.uniqueName();
  private final SparkSession spark = Frames.session();

  @Test
  void dataFrames() {
    Dataset<Row> rows = Frames.people(0, 2, "p");
    Map<String, String> connection = Map.of("client.properties", path, "table", table);
    rows.write().format("grid").options(connection).option("key", "id").mode("overwrite").save();
    Dataset<Row> people = spark.read().format("grid").options(connection).load();
    assertThat(Frames.text(people)).containsExactly("[0, p0]", "[1, p1]");

    JavaSparkContext sc = Engines.spark();
    Dataset<Row> orders = spark.range(1, 3).toDF();
    Dataset<Row> named = GridContext.of(sc, path).leftJoin(orders, table);
    assertThat(Frames.text(named)).containsExactly("[1, p1]", "[2, null]");
  }

  @Test
  void sql() {
    SparkSession session = spark.newSession();
    session.conf().set("spark.sql.catalog.grid", "io.gridbridge.spark.GridCatalog");
    session.conf().set("spark.sql.catalog.grid.client.properties", path);
    String script =
        """
        CREATE TABLE grid.people TBLPROPERTIES ('key' = 'id') AS SELECT id, 'p' || id AS name FROM range(3);
        INSERT INTO grid.people VALUES (3, 'q');
        SELECT name FROM grid.people WHERE id >= 2;
        SHOW TABLES IN grid;
        DROP TABLE grid.people;
        """;
    assertThat(script.lines().flatMap(statement -> Frames.text(session.sql(statement)).stream()))
        .contains("[p2]", "[q]", "[, people, false]")
        .doesNotContain("[p1]");
  }

  @Test
  void changingRows() {
    SparkSession session = new Frames(Fixtures.sandbox()).catalog();
    session.sql(
        "CREATE TABLE grid.people TBLPROPERTIES ('key' = 'id') AS SELECT id, 'p' || id AS name FROM range(3, 11)");
    session.sql("CREATE TEMPORARY VIEW changes AS SELECT id, 'c' name FROM range(4, 6)");
    String script =
        """
        DELETE FROM grid.people WHERE id BETWEEN 5 AND 9;
        UPDATE grid.people SET name = upper(name) WHERE name LIKE 'p1%';
        MERGE INTO grid.people t USING changes s ON t.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *;
        """;
    script.lines().forEach(session::sql);
    assertThat(Frames.text(session.table("grid.people")))
        .containsExactly("[10, P10]", "[3, p3]", "[4, c]", "[5, c]");
    session.sql("DROP TABLE grid.people");
  }

  @Test
  void nestingAndAltering() {
    SparkSession session = new Frames(Fixtures.sandbox()).catalog();
    String script =
        """
        CREATE TABLE grid.orders (id INT, lines ARRAY<STRUCT<item: STRING, n: INT>>) TBLPROPERTIES ('key' = 'id');
        INSERT INTO grid.orders VALUES (1, array(named_struct('item', 'nail', 'n', 40)));
        SELECT lines[0].item FROM grid.orders;
        ALTER TABLE grid.orders ADD COLUMN total INT COMMENT 'in cents' AFTER id;
        ALTER TABLE grid.orders ALTER COLUMN total TYPE BIGINT;
        ALTER TABLE grid.orders RENAME COLUMN total TO cents;
        ALTER TABLE grid.orders DROP COLUMN lines;
        ALTER TABLE grid.orders SET TBLPROPERTIES ('write.rate' = '5000');
        SELECT id, typeof(cents) FROM grid.orders;
        DROP TABLE grid.orders;
        """;
    assertThat(script.lines().flatMap(statement -> Frames.text(session.sql(statement)).stream()))
        .containsExactly("[nail]", "[1, bigint]");
  }

  @Test
  void aPlainMapInTheCatalog() {
    client().getMap("people").put("k", "v");
    SparkSession spark = new Frames(Fixtures.sandbox()).catalog();

    Dataset<Row> changes =
        spark.readStream().option("stream.start", "contents").table("grid.people.changes");
    assertThat(changes.schema().toDDL()).isEqualTo("key STRING,value STRING,kind STRING");
    assertThatThrownBy(() -> spark.sql("ALTER TABLE grid.people ADD COLUMN n INT"))
        .hasMessageContaining("has no schema record");

    String shown = spark.sql("SHOW CREATE TABLE grid.people").first().getString(0);
    spark.sql("DROP TABLE grid.people");
    spark.sql(shown);
    spark.sql("INSERT INTO grid.people VALUES ('a', 'b')");
    assertThat(client().getMap("people").get("a")).isEqualTo("b");
    spark.sql("DROP TABLE grid.people");
  }

  @Test
  void replacing() {
    SparkSession session = new Frames(Fixtures.sandbox()).catalog();
    session.sql(
        "CREATE TABLE grid.people TBLPROPERTIES ('key' = 'id') AS SELECT id, 'p' || id AS name FROM range(3)");
    String script =
        """
        CREATE OR REPLACE TABLE grid.people TBLPROPERTIES ('key' = 'id') AS SELECT * FROM grid.people WHERE id > 0;
        INSERT OVERWRITE grid.people SELECT id, upper(name) FROM grid.people;
        """;
    script.lines().forEach(session::sql);
    assertThat(Frames.text(session.table("grid.people"))).containsExactly("[1, P1]", "[2, P2]");
    session.sql("DROP TABLE grid.people");
  }

  @Test
  void structuredStreaming(@TempDir Path folder) throws Exception {
    client().getMap(table).put("k", "v");
    Frames frames = new Frames(Fixtures.sandbox());
    Map<String, String> from = frames.options(table);
    Map<String, String> to = frames.options(table + "_copy");
    String checkpoint = folder.toString();
    StreamingQuery query =
        spark
            .readStream()
            .format("grid")
            .options(from)
            .option("stream.start", "earliest")
            .load()
            .writeStream()
            .format("grid")
            .options(to)
            .option("write.changes", true)
            .option("checkpointLocation", checkpoint)
            .start();
    query.processAllAvailable();
    query.stop();
    assertThat(Frames.text(frames.read(table + "_copy"))).containsExactly("[k, v]");
  }

  @Test
  void dStreams() {
    client().getMap(table).put("k", "v");
    String kinds = table + "_kinds";
    JavaStreamingContext context =
        new JavaStreamingContext(Engines.spark(), Durations.milliseconds(300));
    GridStreams streams = GridStreams.of(context, path);
    JavaDStream<Change<String, String>> changes =
        streams.changes(table, String.class, String.class, Options.of("stream.start", "earliest"));
    streams.write(
        changes.mapToPair(change -> new Tuple2<>(change.key(), change.kind().name())), kinds);
    context.start();
    try {
      await()
          .atMost(1, TimeUnit.MINUTES)
          .until(() -> "CREATED".equals(client().getMap(kinds).get("k")));
    } finally {
      context.stop(false);
    }
  }
}
