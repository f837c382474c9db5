package io.gridbridge.testkit.contract;

import static io.gridbridge.testkit.contract.Frames.names;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.catalog.Namespaces;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalog.Database;
import org.apache.spark.sql.catalog.Table;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The part of {@link FrameContract} on SQL statements, and on the settings that they are given. */
abstract class CatalogContract extends SqlContract {
  CatalogContract(FrameContract store) {
    super(store);
  }

  @Test
  void aTableIsReplacedByAQueryOnItself() throws Exception {
    people(0, 50).write().option("key", "id").saveAsTable(name);

    sql.sql(
        "CREATE OR REPLACE TABLE %s TBLPROPERTIES ('key' = 'id') AS SELECT * FROM %<s"
            .formatted(name));
    assertThat(store.namesById(table)).isEqualTo(names(0, 50, "p"));

    sql.sql(
        "REPLACE TABLE %s TBLPROPERTIES ('key' = 'name') AS SELECT name, double(id) half FROM %<s WHERE id < 2"
            .formatted(name));
    assertThat(text(sql.table(name))).containsExactly("[p0, 0.0]", "[p1, 1.0]");

    people(3, 5).write().option("key", "id").mode("overwrite").saveAsTable(name);
    assertThat(store.namesById(table)).isEqualTo(names(3, 5, "p"));

    people(5, 7).write().mode("overwrite").saveAsTable(name);
    assertThat(store.namesById(table)).isEqualTo(names(5, 7, "p"));
  }

  @Test
  void aRefusedStatementLeavesTheTableOrItsAbsence() throws Exception {
    String missing = Engines.uniqueName();
    people(0, 5).writeTo(name).option("key", "id").create();
    Map<String, String> refused =
        Map.of(
            "TBLPROPERTIES ('key' = 'n') AS SELECT nullif(id, 2) n FROM range(4)",
                "null in the key column n",
            "AS SELECT 1 n", "set the option key",
            "TBLPROPERTIES ('key' = 'n') AS SELECT array(1) n", "array",
            "USING parquet TBLPROPERTIES ('key' = 'n') AS SELECT 1 n",
                "cannot be stored as parquet",
            "TBLPROPERTIES ('key' = 'n', 'write.operation' = 'remove') AS SELECT 1 n",
                "belongs to one write",
            "TBLPROPERTIES ('key' = 'n', 'colour' = 'red') AS SELECT 1 n",
                "Unknown option 'colour'");

    refused.forEach(
        (rest, words) -> {
          for (String target : List.of(table, missing)) {
            assertThatThrownBy(() -> sql.sql("CREATE OR REPLACE TABLE grid." + target + " " + rest))
                .as(rest)
                .hasStackTraceContaining(words);
          }
        });
    assertThatThrownBy(() -> people(7, 9).write().option("table", missing).insertInto(name))
        .hasMessageContaining("name another table");

    assertThat(store.namesById(table)).isEqualTo(names(0, 5, "p"));
    assertThat(store.exists(missing)).isFalse();
  }

  @Test
  void whatATableIsDeclaredWithIsKept() throws Exception {
    sql.sql(
        "CREATE TABLE "
            + name
            + " (id BIGINT COMMENT 'a; b', name STRING NOT NULL) USING grid COMMENT 'people' TBLPROPERTIES ('key' = 'id', 'write.rate' = '5000')");
    sql.sql("INSERT OVERWRITE " + name + " VALUES (0, 'p0')");

    SparkSession later = frames.catalog();
    assertThat(text(later.sql("DESCRIBE EXTENDED " + name)))
        .contains("[id, bigint, a; b]", "[Comment, people, ]");
    assertThat(text(later.sql("SHOW TBLPROPERTIES " + name))).contains("[write.rate, 5000]");
    assertThat(later.table(name).schema().apply("name").nullable()).isFalse();
    assertThatThrownBy(
            () -> frames.writer(session().sql("select 1L id, string(null) name"), table).save())
        .hasStackTraceContaining("null in the NOT NULL column name");
    assertThat(store.namesById(table)).isEqualTo(names(0, 1, "p"));

    people(0, 1).write().mode("overwrite").saveAsTable(name);
    assertThat(text(later.sql("SHOW TBLPROPERTIES " + name))).contains("[write.rate, 5000]");
  }

  @Test
  void aTimeToLiveAmongThePropertiesIsHonouredOrRefused() throws Exception {
    String create =
        "CREATE TABLE "
            + name
            + " (id BIGINT, name STRING) TBLPROPERTIES ('key' = 'id', 'write.ttl' = '1s')";
    if (Access.of(frames.options(table)).store().options().stream()
        .noneMatch(option -> option.name().equals("write.ttl"))) {
      assertThatThrownBy(() -> sql.sql(create)).hasMessageContaining("write.ttl");
      return;
    }
    sql.sql(create);

    frames.writer(Frames.people(0, 1, "p"), table).option("write.ttl", "1h").save();
    frames.catalog().sql("INSERT INTO " + name + " VALUES (1, 'p1')");

    for (long end = System.nanoTime() + 30_000_000_000L;
        store.namesById(table).size() > 1 && System.nanoTime() < end; ) {
      Thread.sleep(100);
    }
    assertThat(store.namesById(table)).isEqualTo(names(0, 1, "p"));
  }

  @Test
  void aDynamicOverwriteReplacesTheWholeTable() throws Exception {
    people(0, 50).writeTo(name).option("key", "id").create();
    sql.conf().set("spark.sql.sources.partitionOverwriteMode", "dynamic");

    sql.sql("INSERT OVERWRITE %s SELECT * FROM %<s WHERE id < 20".formatted(name));
    assertThatThrownBy(() -> sql.sql("INSERT OVERWRITE " + name + " VALUES (null, 'x')"))
        .hasStackTraceContaining("null in the key");
    assertThat(store.namesById(table)).isEqualTo(names(0, 20, "p"));

    sql.sql("TRUNCATE TABLE " + name);
    assertThat(store.namesById(table)).isEmpty();
  }

  @Test
  void sparksOwnCatalogCanNameATable() throws Exception {
    String stored = frames.create(Frames.people(0, 5, "p"), "id");
    sql.sql(
        "CREATE TABLE %s USING grid OPTIONS ('client.properties' '%s', 'table' '%s')"
            .formatted(table, store.sandbox().propertiesPath(), stored));

    sql.sql("INSERT INTO " + table + " VALUES (5, 'p5')");
    assertThat(text(sql.sql("SELECT name FROM " + table + " WHERE id >= 4")))
        .containsExactly("[p4]", "[p5]");
    sql.sql("DROP TABLE " + table);

    assertThat(store.namesById(stored)).isEqualTo(names(0, 6, "p"));
  }

  @Test
  void aSessionsSettingsNameTheCluster() {
    String stored = frames.create(Frames.people(0, 2, "p"), "id");
    sql.conf().set("spark.gridbridge.client.properties", store.sandbox().propertiesPath());

    assertThat(text(sql.read().format("grid").load(stored))).containsExactly("[0, p0]", "[1, p1]");
  }

  @Test
  void theCatalogFollowsASessionsSettings() throws Exception {
    people(0, 5).writeTo(name).option("key", "id").create();

    sql.sql("SET spark.gridbridge.write.operation=remove");
    sql.sql("INSERT INTO " + name + " VALUES (4, 'any'), (3, 'any')");
    sql.sql("RESET spark.gridbridge.write.operation");
    sql.sql("INSERT INTO " + name + " VALUES (3, 'p3')");

    assertThat(store.namesById(table)).isEqualTo(names(0, 4, "p"));
  }

  @Test
  void theCurrentCatalogListsAndFindsItsTables() throws Exception {
    assertThatThrownBy(() -> sql.sql("SELECT * FROM " + name))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContainingAll("TABLE_OR_VIEW_NOT_FOUND", table);
    assertThat(sql.catalog().tableExists(name)).isFalse();
    sql.sql("USE grid");
    sql.sql("CREATE TABLE " + table + " TBLPROPERTIES ('key' = 'id') AS SELECT 1 id");

    assertThat(sql.catalog().listTables(sql.catalog().currentDatabase(), table).collectAsList())
        .extracting(Table::name)
        .containsExactly(table);
    assertThat(text(sql.table(name))).containsExactly("[1]");
  }

  @Test
  void aStreamCreatesItsTableWithTheWritersKey(@TempDir Path work) throws Exception {
    people(0, 5).write().json(work.resolve("in").toString());

    Dataset<Row> rows =
        sql.readStream().schema("id long, name string").json(work.resolve("in").toString());
    Frames.streamWriter(rows, work.resolve("checkpoint"), Map.of("key", "id"))
        .toTable(name)
        .awaitTermination();

    assertThat(store.namesById(table)).isEqualTo(names(0, 5, "p"));
  }

  @Test
  void showCreateTableGivesAStatementThatMakesAnEqualTable() {
    List<String> declarations =
        List.of(
            """
            (`a, b` INT NOT NULL COMMENT 'it\\'s', `x``y` STRING, `select` DECIMAL(5,2),
              n MAP<STRING, ARRAY<STRUCT<`p.q`: TIMESTAMP_NTZ, r: INTERVAL DAY>>>) COMMENT 'odd'
            TBLPROPERTIES ('key' = '`x``y`,`a, b`', 'write.rate' = '5000')""",
            "(hits INT, url STRING, token INT) TBLPROPERTIES ('key' = 'token,url')");
    for (String declaration : declarations) {
      run("CREATE TABLE @ " + declaration);
      RowSchema before = stored().schema();
      String shown = run("SHOW CREATE TABLE @").collectAsList().get(0).getString(0);
      assertThat(text(run("DESCRIBE EXTENDED @"))).contains("[Provider, grid, ]");
      run("DROP TABLE @");

      sql.sql(shown);

      assertThat(stored().schema()).as(shown).isEqualTo(before);
      run("DROP TABLE @");
    }
  }

  @Test
  void aPrimaryKeyIsTheKeyWhereSparkHasConstraints() {
    String create = "CREATE TABLE @ (a INT, `b,c` STRING, v INT, PRIMARY KEY (`b,c`, a))";
    if (sql.version().matches("3\\..*|4\\.0\\..*")) {
      assertThatThrownBy(() -> run(create)).hasMessageContaining("PARSE_SYNTAX_ERROR");
      return;
    }
    run(create);
    assertThat(stored().schema().keyNames()).containsExactly("b,c", "a");
    run("REPLACE TABLE @ (a INT, ID INT PRIMARY KEY)");
    assertThat(stored().schema().keyNames()).containsExactly("ID");

    Map.of(
            "CREATE OR REPLACE TABLE @ (a INT PRIMARY KEY, b INT UNIQUE)", "leave out CONSTRAINT",
            "CREATE OR REPLACE TABLE @ (a INT PRIMARY KEY, CHECK (a > 0))", "leave out CONSTRAINT",
            "REPLACE TABLE @ (a INT PRIMARY KEY, b INT) TBLPROPERTIES ('key' = 'b')", "one of them",
            "ALTER TABLE @ ADD CONSTRAINT u UNIQUE (a)", "only constraint")
        .forEach((bad, words) -> assertThatThrownBy(() -> run(bad)).hasMessageContaining(words));
    assertThat(stored().schema().names()).containsExactly("a", "ID");
  }

  @Test
  void aNamespaceListsItsTablesAndKeepsThemUnlessToldToCascade() throws Exception {
    try {
      run("CREATE NAMESPACE @");
      assertThat(text(run("SHOW NAMESPACES IN grid"))).contains("[" + table + "]");
    } catch (GridException refused) {
      assertThat(refused)
          .hasMessageContaining(offers(Namespaces.class) ? "schema" : "no namespaces");
    }
    run("USE @");
    run("CREATE TABLE t TBLPROPERTIES ('key' = 'id') AS SELECT 1 id");

    assertThat(sql.catalog().listDatabases().collectAsList())
        .extracting(Database::name)
        .contains("_root", table);
    assertThat(text(run("SHOW TABLES").select("tableName"))).containsExactly("[t]");
    assertThatThrownBy(() -> run("DROP NAMESPACE @")).hasMessageContaining("SCHEMA_NOT_EMPTY");
    assertThatThrownBy(() -> run("DROP NAMESPACE grid._root CASCADE"))
        .hasMessageContaining("cannot be dropped");
    assertThat(text(sql.table(name + ".t"))).containsExactly("[1]");

    run("DROP NAMESPACE @ CASCADE");
    assertThat(sql.catalog().databaseExists(name)).isFalse();
    assertThat(store.exists(table + ".t")).isFalse();
  }

  @Test
  void aTablesChangesAreATableThatOnlyAStreamReads(@TempDir Path checkpoint) throws Exception {
    people(0, 3).writeTo(name).option("key", "id").create();
    String changes = name + ".changes";
    if (!hasChanges()) {
      assertThatThrownBy(() -> sql.readStream().table(changes)).hasMessageContaining("change feed");
      return;
    }
    assertThatThrownBy(() -> sql.table(changes).count()).hasMessageContaining("readStream.table");
    assertThatThrownBy(() -> sql.readStream().table(name)).hasMessageContaining("add .changes");

    String copy = Engines.uniqueName();
    Dataset<Row> stream = sql.readStream().option("stream.start", "contents").table(changes);
    assertThat(stream.schema()).isEqualTo(frames.streamReader(table).load().schema());
    StreamingQuery mirror = mirror(stream, copy, checkpoint);
    try {
      mirror.processAllAvailable();
      run("INSERT INTO @ VALUES (3, 'p3')");
      frames.writer(people(0, 1), table).option("write.operation", "remove").save();
      awaitWhileRunning(mirror, () -> store.namesById(copy).equals(names(1, 4, "p")));
    } finally {
      mirror.stop();
    }

    people(7, 8).write().option("key", "id").saveAsTable(changes);
    assertThat(text(sql.table(changes))).containsExactly("[7, p7]");
  }

  private Shape stored() {
    return RowTarget.existing(Access.of(frames.options(table)).target(Use.READ), null).shape();
  }

  private Dataset<Row> people(long from, long to) {
    return sql.range(from, to, 1, 2).selectExpr("id", "'p' || id as name");
  }
}
