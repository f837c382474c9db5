package io.gridbridge.testkit.contract;

import static io.gridbridge.testkit.contract.Awkward.pick;
import static io.gridbridge.testkit.contract.Frames.names;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.spi.catalog.Renamable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The part of {@link FrameContract} on ALTER TABLE. */
abstract class AlterContract extends SqlContract {
  private static final Map<String, String> WIDER =
      Map.of(
          "tinyint", "smallint",
          "smallint", "int",
          "int", "bigint",
          "float", "double",
          "decimal(10,2)", "decimal(38,18)");

  /** Few, so that they come again. Some are no identifiers, or look like a store's stand-ins. */
  private static final List<String> NAMES =
      List.of("a", "b", "f", "d", "s", "a_2", "c3", "c9", "x y", "select", "größe");

  AlterContract(FrameContract store) {
    super(store);
  }

  @Test
  void randomAltersAndInsertsGiveSparksOwnAnswer() {
    Model model = new Model(new Random(Long.getLong("seed", 1)));
    List<Runnable> steps = new ArrayList<>();
    for (int i = 0; i < Integer.getInteger("alters", 2); i++) {
      steps.addAll(List.of(model::add, model::drop, model::rename, model::widen, model::move));
    }
    Collections.shuffle(steps, model.random);

    model.insert();
    for (Runnable step : steps) {
      step.run();
      model.insert();
      model.check();
    }
  }

  @Test
  void aWidenedColumnIsFilteredAcrossOldAndNewRows() {
    run("CREATE TABLE @ (id INT, f FLOAT, n INT, d DECIMAL(3,1)) TBLPROPERTIES ('key' = 'id')");
    run("INSERT INTO @ VALUES (1, 0.1, 7, 1.5), (2, 0.5, 8, 2.5), (3, 1, 9, 3.5)");
    run("ALTER TABLE @ ALTER COLUMN f TYPE DOUBLE");
    run("ALTER TABLE @ ALTER COLUMN n TYPE BIGINT");
    run("ALTER TABLE @ ALTER COLUMN d TYPE DECIMAL(6,3)");
    run(
        "INSERT INTO @ VALUES (3, null, null, null), (4, 0.1, 4294967303, 1.501), (5, 0.5, 7, 1.5)");

    assertThat(text(run("SELECT * FROM @ WHERE id IN (1, 3, 4)")))
        .containsExactly(
            "[1, 0.10000000149011612, 7, 1.500]",
            "[3, null, null, null]",
            "[4, 0.1, 4294967303, 1.501]");
    Map.of(
            "f = 0.1D", "[[4]]",
            "f > 0.1D", "[[1], [2], [5]]",
            "n = 7", "[[1], [5]]",
            "n > 8", "[[4]]",
            "n IS NULL", "[[3]]",
            "d <= 1.5", "[[1], [5]]")
        .forEach(
            (filter, ids) ->
                assertThat(text(run("SELECT id FROM @ WHERE " + filter)))
                    .as(filter)
                    .hasToString(ids));
  }

  @Test
  void aDroppedColumnsValuesNeverComeBack() throws Exception {
    run("CREATE TABLE @ (id BIGINT, name STRING, secret STRING) TBLPROPERTIES ('key' = 'id')");
    run("INSERT INTO @ VALUES (0, 'p0', 'old'), (1, 'p1', 'old')");
    run("ALTER TABLE @ DROP COLUMN secret");
    run("ALTER TABLE @ DROP COLUMN IF EXISTS secret");
    run("ALTER TABLE @ ADD COLUMN secret STRING");
    run("INSERT INTO @ VALUES (2, 'p2', 'new')");

    assertThat(text(run("SELECT id, secret FROM @")))
        .containsExactly("[0, null]", "[1, null]", "[2, new]");
    assertThat(run("SELECT * FROM @ WHERE secret = 'old'").count()).isZero();
    assertThat(store.namesById(table)).isEqualTo(names(0, 3, "p"));

    run("CREATE OR REPLACE TABLE @ AS SELECT * FROM @");
    assertThat(text(run("SELECT id, secret FROM @")))
        .containsExactly("[0, null]", "[1, null]", "[2, new]");
    assertThat(store.namesById(table)).isEqualTo(names(0, 3, "p"));
  }

  @Test
  void commentsNullsAndPropertiesChangeAndFollowARename() {
    run(
        "CREATE TABLE @ (id INT, a STRING NOT NULL COMMENT 'first', b STRING NOT NULL) COMMENT 'old'"
            + " TBLPROPERTIES ('key' = 'id', 'write.rate' = '5000')");
    run("ALTER TABLE @ RENAME COLUMN a TO z");
    run("ALTER TABLE @ RENAME COLUMN id TO k");
    run("ALTER TABLE @ ALTER COLUMN b DROP NOT NULL");
    run("ALTER TABLE @ ALTER COLUMN b COMMENT 'second'");
    run("ALTER TABLE @ ADD COLUMNS (c INT COMMENT 'third' FIRST)");
    run("ALTER TABLE @ SET TBLPROPERTIES ('write.batch.size' = '77')");
    run("ALTER TABLE @ UNSET TBLPROPERTIES ('write.rate')");
    run("COMMENT ON TABLE @ IS 'new'");

    assertThat(frames.catalog().table(name).schema().toDDL())
        .isEqualTo(
            "c INT COMMENT 'third',k INT,z STRING NOT NULL COMMENT 'first',b STRING COMMENT 'second'");
    assertThat(text(run("SHOW TBLPROPERTIES @")))
        .filteredOn(property -> !property.contains(".layout, "))
        .containsExactly("[key, `k`]", "[write.batch.size, 77]");
    assertThat(text(run("DESCRIBE EXTENDED @"))).contains("[Comment, new, ]");
  }

  @Test
  void aRefusedAlterChangesNothing() {
    run("CREATE TABLE @ (id INT, n INT, s STRING) TBLPROPERTIES ('key' = 'id')");
    List<String> properties = text(run("SHOW TBLPROPERTIES @"));
    run("INSERT INTO @ VALUES (1, 2, 'a')");

    Map.of(
            "ADD COLUMNS (fine INT, late INT NOT NULL)", "leave out NOT NULL",
            "ADD COLUMN _grid_row INT", "metadata column",
            "DROP COLUMNS (s, id)", "key column id cannot be dropped",
            "ALTER COLUMN id TYPE BIGINT", "key column id cannot change its type",
            "ALTER COLUMN n TYPE STRING", "CREATE OR REPLACE TABLE",
            "SET TBLPROPERTIES ('key' = 'n')", "is fixed",
            "SET TBLPROPERTIES ('write.rate' = '9', 'colour' = 'red')", "Unknown option 'colour'",
            "SET TBLPROPERTIES ('write.rate' = 'fast')", "write.rate")
        .forEach(
            (change, words) ->
                assertThatThrownBy(() -> run("ALTER TABLE @ " + change))
                    .as(change)
                    .hasMessageContaining(words));

    assertThat(text(sql.table(name))).containsExactly("[1, 2, a]");
    assertThat(text(run("SHOW TBLPROPERTIES @"))).isEqualTo(properties).contains("[key, `id`]");
  }

  @Test
  void aTableIsRenamedOrStaysWithAReason() throws Exception {
    String other = Engines.uniqueName();
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 0L id, 'p0' name");
    String rename = "ALTER TABLE @ RENAME TO grid." + other;

    if (!offers(Renamable.class)) {
      assertThatThrownBy(() -> run(rename)).hasMessageContaining("CREATE TABLE ... AS SELECT");
      assertThat(store.namesById(table)).isEqualTo(names(0, 1, "p"));
      return;
    }
    run(rename);
    assertThat(store.exists(table)).isFalse();
    assertThat(text(sql.table("grid." + other))).containsExactly("[0, p0]");
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 1 id");
    assertThatThrownBy(() -> run(rename)).hasMessageContaining("already exists");
    assertThat(store.namesById(other)).isEqualTo(names(0, 1, "p"));
  }

  @Test
  void aDataFrameFromBeforeAnAlterGivesItsOwnColumnsOrFails() {
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, 2 a, 3 b");
    Dataset<Row> early = sql.table(name);
    Dataset<Row> withOption = sql.read().option("read.batch.size", 5).table(name);
    Dataset<Row> planned = early.select("a");
    Dataset<Row> joined = frames.grid().join(sql.sql("SELECT 1 id"), table);
    assertThat(text(planned)).containsExactly("[2]");

    run("ALTER TABLE @ RENAME COLUMN a TO c");
    run("ALTER TABLE @ RENAME COLUMN b TO a");
    run("ALTER TABLE @ ADD COLUMN b INT");
    run("INSERT INTO @ VALUES (1, 4, 5, 6)");
    for (Dataset<Row> query : List.of(early, withOption, joined)) {
      assertThat(text(query.where("a = 4"))).containsExactly("[1, 4, 5]");
    }
    assertThat(text(planned)).containsExactly("[4]");

    run("ALTER TABLE @ ALTER COLUMN c TYPE BIGINT");
    for (Dataset<Row> query : List.of(early, withOption, joined, planned)) {
      assertThatThrownBy(query::collectAsList).hasMessageContaining("make it again");
    }
  }

  @Test
  void aStreamStopsAtAnAlterAndGoesOnFromItsCheckpoint(@TempDir Path checkpoint) throws Exception {
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, 2 n");
    if (!hasChanges()) {
      assertThatThrownBy(() -> frames.streamReader(table).load()).hasMessageContaining("change");
      return;
    }
    String copy = Engines.uniqueName();
    Map<String, String> options = Map.of("stream.start", "contents", "stream.on.gap", "continue");
    Dataset<Row> early = frames.streamReader(table).options(options).load();
    StreamingQuery first = mirror(early, copy, checkpoint);
    first.processAllAvailable();

    run("ALTER TABLE @ ALTER COLUMN n TYPE BIGINT");
    run("INSERT INTO @ VALUES (2, 4294967296)");
    assertThatThrownBy(() -> first.awaitTermination(60_000)).hasMessageContaining("Load it again");
    assertThatThrownBy(() -> mirror(early, copy, checkpoint).awaitTermination(60_000))
        .hasMessageContaining("Load it again");

    run("ALTER TABLE grid." + copy + " ALTER COLUMN n TYPE BIGINT");
    StreamingQuery second =
        mirror(sql.readStream().options(options).table(name + ".changes"), copy, checkpoint);
    try {
      awaitWhileRunning(second, () -> frames.read(copy).count() == 2);
      run("ALTER TABLE grid." + copy + " ADD COLUMN late INT");
      run("INSERT INTO @ VALUES (3, 3)");
      assertThatThrownBy(() -> second.awaitTermination(60_000))
          .hasMessageContaining("lack column late");
    } finally {
      second.stop();
    }
    assertThat(text(frames.read(copy))).containsExactly("[1, 2, null]", "[2, 4294967296, null]");
  }

  /** Takes each step on the table, and on the same rows in Spark. */
  private final class Model {
    final Random random;
    private final List<String> done = new ArrayList<>();
    private Dataset<Row> rows;
    private String key = "id";
    private String touched = "id";

    Model(Random random) {
      this.random = random;
      execute(
          "CREATE TABLE @ (a TINYINT, id INT, b INT, f FLOAT, d DECIMAL(10,2), s STRING)"
              + " TBLPROPERTIES ('key' = 'id')");
      rows = sql.createDataFrame(List.<Row>of(), sql.table(name).schema());
    }

    void insert() {
      List<String> ids = random.ints(0, 24).distinct().limit(5).mapToObj(String::valueOf).toList();
      String values =
          ids.stream()
              .map(id -> "(" + String.join(", ", each(c -> c.equals(key) ? id : value(c))) + ")")
              .collect(Collectors.joining(", ", "VALUES ", ""));
      run("INSERT INTO @ " + values);
      Dataset<Row> all =
          rows.where(quoted(key) + " NOT IN (" + String.join(", ", ids) + ")")
              .union(sql.sql(values));
      rows = sql.createDataFrame(all.collectAsList(), all.schema());
    }

    void add() {
      touched = unusedName();
      String type = pick(random, Awkward.TYPES);
      execute("ALTER TABLE @ ADD COLUMN " + quoted(touched) + " " + type);
      rows = rows.selectExpr("*", "cast(null AS " + type + ") " + quoted(touched));
    }

    void drop() {
      String column = pick(random, values());
      execute("ALTER TABLE @ DROP COLUMN " + quoted(column));
      rows = rows.drop(column);
      touched = key;
    }

    void rename() {
      String column = pick(random, List.of(rows.columns()));
      touched = unusedName();
      execute("ALTER TABLE @ RENAME COLUMN " + quoted(column) + " TO " + quoted(touched));
      rows = rows.withColumnRenamed(column, touched);
      key = column.equals(key) ? touched : key;
    }

    void widen() {
      List<String> narrow = values().stream().filter(c -> WIDER.containsKey(type(c))).toList();
      if (narrow.isEmpty()) {
        add();
        return;
      }
      touched = pick(random, narrow);
      String type = WIDER.get(type(touched));
      execute("ALTER TABLE @ ALTER COLUMN " + quoted(touched) + " TYPE " + type);
      rows = rows.withColumn(touched, rows.col(quoted(touched)).cast(type));
    }

    void move() {
      List<String> order = new ArrayList<>(List.of(rows.columns()));
      touched = order.remove(random.nextInt(order.size()));
      int at = random.nextInt(order.size() + 1);
      String place = at == 0 ? " FIRST" : " AFTER " + quoted(order.get(at - 1));
      execute("ALTER TABLE @ ALTER COLUMN " + quoted(touched) + place);
      order.add(at, touched);
      rows = rows.selectExpr(order.stream().map(AlterContract::quoted).toArray(String[]::new));
    }

    void check() {
      Dataset<Row> stored = sql.table(name);
      assertThat(stored.schema().catalogString()).isEqualTo(rows.schema().catalogString());
      same("all rows", stored, all -> all);
      String test = quoted(touched) + pick(random, List.of(" = ", " < ", " >= ", " <> "));
      String filter = test + value(touched) + " OR " + quoted(key) + " = 3";
      same(filter, stored, all -> all.where(filter).selectExpr(quoted(key), quoted(touched)));
      String nulls = quoted(touched) + pick(random, List.of(" IS NULL", " IS NOT NULL"));
      assertThat(stored.where(nulls).count())
          .as("%s after %s", nulls, done)
          .isEqualTo(rows.where(nulls).collectAsList().size());
      Dataset<Row> found = frames.grid().join(rows.selectExpr(quoted(key)), table);
      same("a look-up", found, all -> all.selectExpr(each(AlterContract::quoted)));
    }

    private void same(String what, Dataset<Row> stored, UnaryOperator<Dataset<Row>> query) {
      assertThat(text(query.apply(stored)))
          .as("%s after %s", what, done)
          .isEqualTo(text(query.apply(rows)));
    }

    private void execute(String statement) {
      done.add(statement);
      run(statement);
    }

    private String value(String column) {
      String type = type(column);
      return random.nextInt(6) == 0
          ? "cast(null AS " + type + ")"
          : Awkward.literal(pick(random, Awkward.VALUES.getOrDefault(type, List.of())), type);
    }

    private String type(String column) {
      return rows.schema().apply(column).dataType().simpleString();
    }

    private List<String> values() {
      return Stream.of(rows.columns()).filter(column -> !column.equals(key)).toList();
    }

    private String[] each(UnaryOperator<String> ofColumn) {
      return Stream.of(rows.columns()).map(ofColumn).toArray(String[]::new);
    }

    private String unusedName() {
      List<String> used = List.of(rows.columns());
      List<String> free = NAMES.stream().filter(next -> !used.contains(next)).toList();
      return free.isEmpty() ? "n" + done.size() : pick(random, free);
    }
  }

  private static String quoted(String column) {
    return "`" + column + "`";
  }
}
