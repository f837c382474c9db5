package io.gridbridge.testkit.contract;

import static io.gridbridge.testkit.contract.Frames.names;
import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The part of {@link FrameContract} on what a write that fails, reads itself or meets another
 * leaves.
 */
abstract class WriteContract {
  private static final String FAILING = "if(id = %d, raise_error('no such name'), name) as name";

  private final FrameContract store;
  private final Frames frames;

  WriteContract(FrameContract store) {
    this.store = store;
    this.frames = new Frames(store.sandbox());
  }

  @Test
  void anAppendNeverReadsItsOwnRows() throws Exception {
    String table = frames.create(people(0, 3000, "p"), "id");
    SparkSession sql = frames.catalog();
    sql.conf().set("spark.gridbridge.read.batch.size", "50");
    sql.conf().set("spark.gridbridge.write.batch.size", "10");

    sql.sql(
        "INSERT INTO grid.%s SELECT id + 3000, 'p' || (id + 3000) FROM grid.%<s".formatted(table));

    assertThat(store.namesById(table)).isEqualTo(names(0, 6000, "p"));
  }

  @Test
  void anAppendThatReadsItsTableAndFailsChangesNothing() throws Exception {
    String table = frames.create(people(0, 200, "p"), "id");
    Dataset<Row> failing = frames.read(table).selectExpr("id + 200 as id", FAILING.formatted(199));
    Dataset<Row> joined =
        frames
            .grid()
            .join(people(0, 200, "").select("id"), table)
            .selectExpr("id + 200 as id", FAILING.formatted(199));

    Dataset<Row> throughAnRdd = session().createDataFrame(failing.javaRDD(), failing.schema());

    for (Dataset<Row> rows : List.of(failing, joined, throughAnRdd)) {
      assertThatThrownBy(() -> frames.writer(rows, table).save())
          .hasStackTraceContaining("no such name");
    }

    assertThat(store.namesById(table)).isEqualTo(names(0, 200, "p"));
  }

  @Test
  void ofTwoOverwritesAtOnceOneWinsWhole() throws Exception {
    String table = frames.create(people(0, 10, "p"), "id");
    Function<Integer, CompletableFuture<Void>> overwrite =
        from ->
            CompletableFuture.runAsync(
                () ->
                    frames
                        .writer(people(from, from + 40, "p").coalesce(1), table)
                        .option("write.rate", 100)
                        .mode("overwrite")
                        .save(),
                task -> new Thread(task).start());

    CompletableFuture.allOf(overwrite.apply(100), overwrite.apply(200)).join();

    assertThat(store.namesById(table)).isIn(names(100, 140, "p"), names(200, 240, "p"));
  }

  @Test
  void writesWaitForTheLockOfAnotherJobThatDied() throws Exception {
    String table = frames.create(people(0, 10, "p"), "id");
    Target target = Access.of(frames.options(table)).target(Use.WRITE);

    for (String mode : List.of("overwrite", "append")) {
      long start = System.nanoTime();
      boolean claimed =
          RowTarget.onStore(
              target,
              (rows, request) ->
                  rows.lock(request).orElseThrow().claim("other", Duration.ofSeconds(2)));
      assertThat(claimed).isTrue();
      frames.writer(people(20, 22, mode), table).mode(mode).save();

      assertThat(Duration.ofNanos(System.nanoTime() - start))
          .isGreaterThan(Duration.ofMillis(1900));
      assertThat(store.namesById(table)).isEqualTo(names(20, 22, mode));
    }
  }

  @Test
  void aCompleteModeBatchThatFailsLeavesTheLastResult(@TempDir Path work) throws Exception {
    String table = frames.create(people(7, 9, "stale"), "id");
    Path in = Files.createDirectory(work.resolve("in"));
    Dataset<Row> latest =
        session()
            .readStream()
            .schema("id long, name string")
            .csv(in.toString())
            .groupBy("id")
            .agg(functions.max("name").as("name"));
    Callable<StreamingQuery> start =
        () ->
            Frames.streamWriter(latest, work.resolve("checkpoint"), frames.options(table))
                .outputMode("complete")
                .start();

    Files.writeString(in.resolve("1.csv"), "0,p0\n1,a\n1,p1\n");
    start.call().awaitTermination();
    assertThat(store.namesById(table)).isEqualTo(names(0, 2, "p"));

    Files.writeString(in.resolve("2.csv"), ",without a key\n");
    assertThatThrownBy(() -> start.call().awaitTermination())
        .isInstanceOf(StreamingQueryException.class)
        .hasStackTraceContaining("null in the key column id");
    assertThat(store.namesById(table)).isEqualTo(names(0, 2, "p"));
  }

  /**
   * Every kind of statement comes once in each round, in an order and with rows that the seed
   * picks.
   */
  @Test
  void randomStatementsLeaveWhatTheyLeaveInAMap() throws Exception {
    Random random = new Random(Long.getLong("seed", 11));
    SparkSession sql = frames.catalog();
    List<String> tables =
        List.of(frames.create(people(0, 30, "p"), "id"), frames.create(people(0, 0, "p"), "id"));
    List<Map<Long, String>> models = List.of(new HashMap<>(names(0, 30, "p")), new HashMap<>());
    List<Step> steps = new ArrayList<>();
    for (int round = 0; round < Integer.getInteger("rounds", 1); round++) {
      steps.addAll(List.of(Step.values()));
    }
    Collections.shuffle(steps, random);

    for (int number = 0; number < steps.size(); number++) {
      Step step = steps.get(number);
      int at = random.nextInt(2);
      String table = "grid." + tables.get(at);
      Map<Long, String> model = models.get(at);
      long from = random.nextInt(-20, 40);
      long to = from + random.nextInt(1, 30);
      Map<Long, String> fresh = names(from, to, "n" + number + "_");
      String rows =
          "(SELECT id, 'n%d_' || id AS name FROM range(%d, %d, 1, 3))".formatted(number, from, to);
      String failing =
          "SELECT id, " + FAILING.formatted(random.nextLong(from, to)) + " FROM " + rows;
      String replace =
          "CREATE OR REPLACE TABLE "
              + table
              + " TBLPROPERTIES ('key' = 'id') COMMENT 'step "
              + number
              + "' AS ";
      switch (step) {
        case APPEND -> {
          sql.sql("INSERT INTO " + table + " " + rows);
          model.putAll(fresh);
        }
        case OVERWRITE, REPLACE -> {
          sql.sql((step == Step.REPLACE ? replace : "INSERT OVERWRITE " + table + " ") + rows);
          model.clear();
          model.putAll(fresh);
        }
        case OVERWRITE_FROM_ITSELF, REPLACE_FROM_ITSELF -> {
          sql.sql(
              (step == Step.REPLACE_FROM_ITSELF ? replace : "INSERT OVERWRITE " + table)
                  + " SELECT * FROM "
                  + table
                  + " WHERE id % 5 <> 0");
          model.keySet().removeIf(id -> id % 5 == 0);
        }
        case APPEND_FROM_ITSELF -> {
          sql.sql("INSERT INTO " + table + " SELECT id + 7, name FROM " + table);
          Map.copyOf(model).forEach((id, name) -> model.put(id + 7, name));
        }
        case REMOVE -> {
          sql.sql(rows)
              .select("id")
              .write()
              .format("grid")
              .options(frames.options(tables.get(at)))
              .option("write.operation", "remove")
              .mode("append")
              .save();
          model.keySet().removeAll(fresh.keySet());
        }
        case COPY -> {
          frames.writer(frames.read(tables.get(1 - at)), tables.get(at)).save();
          model.putAll(models.get(1 - at));
        }
        case FAILING_UPDATE -> {
          sql.sql("INSERT INTO " + table + " " + rows);
          model.putAll(fresh);
          assertThatThrownBy(
                  () ->
                      sql.sql(
                          "UPDATE %s SET name = if(id = %d, raise_error('no such name'), 'x')"
                              .formatted(table, from)))
              .hasStackTraceContaining("no such name");
        }
        case DELETE, DELETE_BY_SUBQUERY, UPDATE, UPDATE_OF_KEYS, UPSERT, MERGE_WITH_ALL_CLAUSES -> {
          sql.sql("INSERT INTO " + table + " SELECT id, 'o' FROM range(0, 40, 3)");
          LongStream.range(0, 14).forEach(i -> model.put(3 * i, "o"));
          RowLevel statement = RowLevel.of(step, rows, from, to);
          sql.sql(statement.text().replace("$t", table));
          statement.applyTo(model, sql);
        }
        case FAILING_OVERWRITE, FAILING_REPLACE ->
            assertThatThrownBy(
                    () ->
                        sql.sql(
                            (step == Step.FAILING_REPLACE
                                    ? replace
                                    : "INSERT OVERWRITE " + table + " ")
                                + failing))
                .hasStackTraceContaining("no such name");
      }
      assertThat(store.namesById(tables.get(at)))
          .as("after %s", steps.subList(0, number + 1))
          .isEqualTo(model);
    }
    for (int at = 0; at < tables.size(); at++) {
      assertThat(text(frames.read(tables.get(at))))
          .containsExactlyInAnyOrderElementsOf(
              models.get(at).entrySet().stream()
                  .map(row -> List.of(row.getKey(), row.getValue()).toString())
                  .toList());
    }
  }

  /**
   * A statement on the table {@code $t}, and a query for the rows that it leaves of the view {@code
   * model}.
   */
  private record RowLevel(String text, String oracle) {
    static RowLevel of(Step step, String rows, long from, long to) {
      String test = "(id BETWEEN %d AND %d OR name LIKE 'p1%%')".formatted(from, to);
      String both = " FROM model t FULL JOIN " + rows + " s ON t.id = s.id";
      String merge = "MERGE INTO $t t USING " + rows + " s ON t.id = s.id ";
      return switch (step) {
        case DELETE ->
            new RowLevel("DELETE FROM $t WHERE " + test, "SELECT * FROM model WHERE NOT " + test);
        case DELETE_BY_SUBQUERY ->
            new RowLevel(
                "DELETE FROM $t WHERE id IN (SELECT id + 3 FROM $t WHERE " + test + ")",
                "SELECT * FROM model WHERE id NOT IN (SELECT id + 3 FROM model WHERE "
                    + test
                    + ")");
        case UPDATE ->
            new RowLevel(
                "UPDATE $t SET name = name || id WHERE " + test,
                "SELECT id, if(" + test + ", name || id, name) FROM model");
        case UPDATE_OF_KEYS ->
            new RowLevel(
                "UPDATE $t SET id = id + 3 WHERE id >= " + from,
                "SELECT if(id >= " + from + ", id + 3, id), name FROM model");
        case UPSERT ->
            new RowLevel(
                merge + "WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *",
                "SELECT coalesce(s.id, t.id), coalesce(s.name, t.name)" + both);
        default ->
            new RowLevel(
                merge
                    + "WHEN MATCHED AND t.id % 2 = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET id = t.id + 1000, name = s.name || t.name"
                    + " WHEN NOT MATCHED AND s.id % 4 <> 0 THEN INSERT * WHEN NOT MATCHED BY SOURCE AND t.id >= 500 THEN DELETE"
                    + " WHEN NOT MATCHED BY SOURCE THEN UPDATE SET name = upper(t.name)",
                "SELECT CASE WHEN t.id IS NULL THEN s.id WHEN s.id IS NULL THEN t.id ELSE t.id + 1000 END,"
                    + " CASE WHEN t.id IS NULL THEN s.name WHEN s.id IS NULL THEN upper(t.name) ELSE s.name || t.name END"
                    + both
                    + " WHERE CASE WHEN t.id IS NULL THEN s.id % 4 <> 0 WHEN s.id IS NULL THEN t.id < 500 ELSE t.id % 2 <> 0 END");
      };
    }

    void applyTo(Map<Long, String> model, SparkSession sql) {
      sql.createDataFrame(
              model.entrySet().stream()
                  .map(row -> RowFactory.create(row.getKey(), row.getValue()))
                  .toList(),
              StructType.fromDDL("id long, name string"))
          .createOrReplaceTempView("model");
      model.clear();
      sql.sql(oracle).collectAsList().forEach(row -> model.put(row.getLong(0), row.getString(1)));
    }
  }

  private enum Step {
    APPEND,
    APPEND_FROM_ITSELF,
    OVERWRITE,
    OVERWRITE_FROM_ITSELF,
    FAILING_OVERWRITE,
    REPLACE,
    REPLACE_FROM_ITSELF,
    FAILING_REPLACE,
    REMOVE,
    COPY,
    DELETE,
    DELETE_BY_SUBQUERY,
    UPDATE,
    UPDATE_OF_KEYS,
    FAILING_UPDATE,
    UPSERT,
    MERGE_WITH_ALL_CLAUSES
  }
}
