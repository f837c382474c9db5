package io.gridbridge.testkit.contract;

import static io.gridbridge.testkit.contract.Frames.explain;
import static io.gridbridge.testkit.contract.Frames.names;
import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every store with keyed tables must do as a source and sink of DataFrames. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class FrameContract {
  private static final Pattern PUSHED = Pattern.compile("PushedFilters: \\[[^\\]]*[<=>]");

  protected abstract Sandbox sandbox();

  /**
   * With the store's own client, and its query language if it has one: reads a table that has the
   * key {@code id}, a long, and the string column {@code name}.
   */
  protected abstract Map<Long, String> namesById(String table) throws Exception;

  /** With the store's own client. */
  protected abstract boolean exists(String table) throws Exception;

  /** Whether its servers can filter on any column, and count. */
  protected abstract boolean hasQueries();

  /** What writes leave. */
  @Nested
  public final class Writes extends WriteContract {
    Writes() {
      super(FrameContract.this);
    }
  }

  /** What DELETE, UPDATE and MERGE do. */
  @Nested
  public final class RowLevel extends RowLevelContract {
    RowLevel() {
      super(FrameContract.this);
    }
  }

  /** What SQL statements do. */
  @Nested
  public final class Statements extends CatalogContract {
    Statements() {
      super(FrameContract.this);
    }
  }

  /** What ALTER TABLE does. */
  @Nested
  public final class Alters extends AlterContract {
    Alters() {
      super(FrameContract.this);
    }
  }

  /** Arrays, maps and structs. */
  @Nested
  public final class Planning extends PlanningContract {
    Planning() {
      super(FrameContract.this);
    }
  }

  @Nested
  public final class Nesting extends NestedContract {
    Nesting() {
      super(FrameContract.this);
    }
  }

  @Test
  public void createsThenUpsertsThenReplaces() throws Exception {
    String table = frames().create(people(0, 300, "old"), "id");
    frames().writer(people(200, 400, "new").select("name", "id"), table).save();

    Map<Long, String> expected = new HashMap<>(names(0, 200, "old"));
    expected.putAll(names(200, 400, "new"));
    assertThat(namesById(table)).isEqualTo(expected);

    frames().writer(people(-5, 5, "last"), table).option("key", "id").mode("overwrite").save();
    assertThat(namesById(table)).isEqualTo(names(-5, 5, "last"));
    assertThat(text(frames().read(table))).isEqualTo(text(people(-5, 5, "last")));
  }

  @Test
  public void theLastRowOfAKeyWinsAndItsNullsToo() {
    String table = frames().create(session().sql("select 1L id, 'a' x, 'b' y"), "id");
    Dataset<Row> rows =
        session().sql("values (1L, 'c', null), (2L, null, 'd'), (2L, 'e', null), (3L, null, null)");
    frames()
        .writer(rows.toDF("id", "x", "y").repartition(1).sortWithinPartitions("id", "x"), table)
        .save();

    assertThat(text(frames().read(table)))
        .containsExactly("[1, c, null]", "[2, e, null]", "[3, null, null]");
    assertThat(text(frames().read(table).select("y")))
        .containsExactly("[null]", "[null]", "[null]");
  }

  @Test
  public void everyAtomicTypeRoundTrips() {
    Dataset<Row> rows = Awkward.rows(new Random(1), 40);

    Dataset<Row> read = frames().read(frames().create(rows, "id"));

    assertThat(read.schema().catalogString()).isEqualTo(rows.schema().catalogString());
    assertThat(text(read)).isEqualTo(text(rows));
  }

  @Test
  public void everyAtomicTypeServesInAKey() {
    Dataset<Row> all = Awkward.rows(new Random(1), 29).drop("id");
    // A key's -0.0 is stored as 0.0.
    Dataset<Row> rows =
        all.withColumn("v5", all.col("v5").plus(0f)).withColumn("v6", all.col("v6").plus(0d));

    String table = frames().create(rows, String.join(",", rows.columns()));

    assertThat(text(frames().read(table))).isEqualTo(text(rows));
    assertThat(text(frames().grid().join(all, table))).isEqualTo(text(all));
  }

  @Test
  public void anyColumnNameWorks() {
    String[] names = {
      "the, key",
      "a.b",
      "`",
      "\"q'",
      "select",
      "_key",
      "__key",
      "this",
      "größe",
      "1",
      "c2",
      "a b",
      "x[0]",
      "value"
    };
    Dataset<Row> rows =
        session()
            .range(3)
            .selectExpr(
                IntStream.range(0, names.length)
                    .mapToObj(i -> "id + " + i + " as n" + i)
                    .toArray(String[]::new))
            .toDF(names);

    Dataset<Row> read = frames().read(frames().create(rows, "`the, key`"));

    assertThat(read.columns()).containsExactly(names);
    assertThat(text(read)).isEqualTo(text(rows));
    String filter =
        IntStream.range(0, names.length)
            .mapToObj(i -> "`" + names[i].replace("`", "``") + "` = " + (i + 1))
            .collect(Collectors.joining(" and "));
    assertThat(text(read.where(filter))).isEqualTo(text(rows.where(filter))).hasSize(1);
  }

  @Test
  public void anEmptyTableKeepsItsSchema() {
    Dataset<Row> read = frames().read(frames().create(people(0, 0, "p"), "id"));

    assertThat(read.schema().catalogString()).isEqualTo("struct<id:bigint,name:string>");
    assertThat(read.count()).isZero();
  }

  @Test
  public void aBadOverwriteRemovesNothing() throws Exception {
    String table = frames().create(people(0, 20, "p"), "id");
    Dataset<Row> rows = people(0, 5, "q");
    Map<String, Dataset<Row>> bad =
        Map.of(
            "column name", rows.selectExpr("id", "id as name"),
            "lack column name", rows.select("id"),
            "column extra", rows.selectExpr("*", "1 as extra"),
            "null in the key column id", rows.selectExpr("nullif(id, 3) as id", "name"));

    bad.forEach(
        (words, frame) ->
            assertThatThrownBy(() -> frames().writer(frame, table).mode("overwrite").save())
                .hasMessageContaining(words));
    assertThatThrownBy(
            () -> frames().writer(rows, table).option("key", "name").mode("overwrite").save())
        .hasMessageContaining("its key is [id]");
    assertThat(namesById(table)).isEqualTo(names(0, 20, "p"));
  }

  @Test
  public void aTableCanBeOverwrittenWithAQueryOnItself() throws Exception {
    String table = frames().create(people(0, 100, "p"), "id");

    frames().writer(frames().read(table).where("id % 100 < 60"), table).mode("overwrite").save();

    assertThat(namesById(table)).isEqualTo(names(0, 60, "p"));
  }

  @Test
  public void badInputFailsOnTheDriverAndCreatesNothing() throws Exception {
    String table = Engines.uniqueName();
    Dataset<Row> rows = people(0, 5, "p");

    assertThatThrownBy(() -> frames().read(table)).hasMessageContaining(table);
    assertThatThrownBy(() -> frames().writer(rows, table).save())
        .hasMessageContaining("option key");
    assertThatThrownBy(() -> frames().writer(rows, table).option("kye", "id").save())
        .hasMessageContaining("did you mean 'key'");
    assertThatThrownBy(() -> frames().writer(rows, table).option("key", "number").save())
        .hasMessageContaining("number");
    assertThatThrownBy(
            () -> frames().create(rows.selectExpr("id", "array(name) as aliases"), "aliases"))
        .hasMessageContainingAll("aliases", "array");
    assertThatThrownBy(
            () ->
                frames()
                    .writer(rows, table)
                    .option("key", "id")
                    .option("write.create.table", false)
                    .save())
        .hasMessageContaining("may not create");
    assertThat(exists(table)).isFalse();
  }

  @Test
  public void removesTheKeysOfADataFrame() throws Exception {
    String table = frames().create(people(0, 50, "p"), "id");

    frames()
        .writer(people(10, 60, "p").select("id"), table)
        .option("write.operation", "remove")
        .save();

    assertThat(namesById(table)).isEqualTo(names(0, 10, "p"));
  }

  /** The string column, and the int and double ones, are keys in turn or not at all. */
  @ParameterizedTest
  @ValueSource(strings = {"id", "v9", "v3,v9,v6", "v6"})
  public void randomFiltersGiveSparksOwnAnswer(String key) {
    Random random = new Random(key.hashCode() + Long.getLong("seed", 0));
    Dataset<Row> made = Awkward.rows(random, 120);
    if (!key.equals("id")) {
      String[] parts = key.split(",", -1);
      made = made.na().drop(parts).withColumn("v6", made.col("v6").plus(0d)).dropDuplicates(parts);
    }
    Dataset<Row> rows = session().createDataFrame(made.collectAsList(), made.schema());
    Dataset<Row> stored = frames().read(frames().create(rows, key));

    List<Integer> favored = List.of(9, 9, 3, 6);
    int pushed = 0;
    for (int i = 0; i < Integer.getInteger("filters", 25); i++) {
      String filter =
          switch (i % 12) {
            case 3 -> Awkward.wideFilter(random, random.nextInt(2, 80));
            case 7 -> Awkward.deepFilter(random, random.nextInt(4, 24));
            case 11 ->
                Awkward.test(random, key.split(",", -1)[0])
                    + " and "
                    + Awkward.filter(random, favored, 2);
            default -> Awkward.filter(random, favored, 2);
          };
      pushed += PUSHED.matcher(explain(stored.where(filter))).find() ? 1 : 0;
      assertThat(text(stored.where(filter).select("id")))
          .as(filter)
          .isEqualTo(text(rows.where(filter).select("id")));
      if (i % 5 == 0) {
        assertThat(stored.where(filter).count())
            .as(filter)
            .isEqualTo(rows.where(filter).collectAsList().size());
      }
    }
    assertThat(pushed).as("filters that compared a value on the servers").isPositive();
  }

  @Test
  public void pushesFiltersColumnsLimitsAndCounts() {
    Dataset<Row> table = frames().read(frames().create(people(0, 2000, "p"), "id"));
    Dataset<Row> few = table.where("id >= 100 and id < 110").select("name");
    Dataset<Row> count = table.where("name = 'p7'").groupBy().count();

    assertThat(explain(few))
        .contains("id >= 100", "ReadColumns: [name]")
        .doesNotContain("Filter (");
    assertThat(measured(few::collectAsList)[0]).isEqualTo(10);
    assertThat(measured(() -> table.where("id in (5, 7, -1)").collectAsList())[0]).isEqualTo(2);
    Object[] evenKeys = LongStream.range(0, 1500).map(half -> 2 * half).boxed().toArray();
    assertThat(measured(() -> table.where(table.col("id").isin(evenKeys)).collectAsList())[0])
        .isEqualTo(1000);
    assertThat(explain(table.limit(3))).contains("PushedLimit: 3");
    assertThat(table.limit(3).collectAsList()).hasSize(3);
    assertThat(explain(count).contains("PushedAggregates: [COUNT(*)]")).isEqualTo(hasQueries());
    assertThat(text(count)).containsExactly("[1]");
    assertThat(table.count()).isEqualTo(2000);
  }

  @Test
  public void reportsSizesToThePlannerAndTheUi() {
    String table = Engines.uniqueName();
    Dataset<Row> rows = session().range(500).selectExpr("id", "repeat('x', 92) as name");

    assertThat(measured(() -> frames().writer(rows, table).option("key", "id").save()))
        .endsWith(500, 50_000);
    // Spark 4 sets a task's input size itself, to what it read from files.
    assertThat(measured(() -> frames().read(table).collectAsList()))
        .containsExactly(500, session().version().startsWith("3.") ? 50_000 : 0, 0, 0);
    assertThat(frames().read(table).queryExecution().optimizedPlan().stats().sizeInBytes().toLong())
        .isBetween(50_000L, 100_000L);
  }

  @Test
  public void joinsByLookingUpKeys() {
    String table = frames().create(people(0, 1000, "p"), "id");
    Dataset<Row> orders =
        session()
            .sql("values (7, 'a'), (7, 'b'), (999, 'c'), (-1, 'd'), (null, 'e')")
            .toDF("id", "name");
    GridContext grid = frames().grid();

    assertThat(text(grid.join(orders, table, GridOptions.readBatchSize(2))))
        .containsExactly("[7, a, p7]", "[7, b, p7]", "[999, c, p999]");
    assertThat(text(grid.leftJoin(orders, table)))
        .containsExactly(
            "[-1, d, null]", "[7, a, p7]", "[7, b, p7]", "[999, c, p999]", "[null, e, null]");
    assertThatThrownBy(() -> grid.join(orders.drop("id"), table))
        .hasMessageContaining("needs the column id");
  }

  @Test
  public void servesAsACatalog() throws Exception {
    SparkSession sql = frames().catalog();
    String table = Engines.uniqueName();
    String name = "grid." + table;

    sql.sql(
        "CREATE TABLE "
            + name
            + " TBLPROPERTIES ('key' = 'id') AS SELECT id, 'p' || id AS name FROM range(5)");
    sql.sql("INSERT INTO " + name + " VALUES (5, 'p5')");
    assertThat(namesById(table)).isEqualTo(names(0, 6, "p"));
    assertThat(text(sql.sql("SHOW TABLES IN grid").select("tableName")))
        .contains("[" + table + "]");
    assertThat(text(sql.sql("SELECT name FROM " + name + " WHERE id = 5"))).containsExactly("[p5]");
    sql.sql("INSERT OVERWRITE " + name + " VALUES (9, 'p9')");
    assertThat(namesById(table)).isEqualTo(names(9, 10, "p"));

    sql.sql("DROP TABLE " + name);
    assertThat(exists(table)).isFalse();
    sql.sql("CREATE TABLE " + name + " (name STRING, id DOUBLE) TBLPROPERTIES ('key' = 'name')");
    sql.sql("INSERT INTO " + name + " VALUES ('again', 0.5)");
    assertThat(text(sql.table(name))).containsExactly("[again, 0.5]");
  }

  @Test
  public void aReplayedBatchLeavesTheSameContents(@TempDir Path work) throws Exception {
    String table = Engines.uniqueName();
    people(0, 100, "p").write().json(work.resolve("in").toString());
    Dataset<Row> rows =
        session().readStream().schema("id long, name string").json(work.resolve("in").toString());
    Callable<StreamingQuery> start =
        () ->
            Frames.streamWriter(
                    rows, work.resolve("checkpoint"), frames().options(table, Map.of("key", "id")))
                .start();

    start.call().awaitTermination();
    assertThat(namesById(table)).isEqualTo(names(0, 100, "p"));

    // Spark takes a batch without a commit record for one that a crash cut short.
    Project.deleteTree(work.resolve("checkpoint/commits"));
    StreamingQuery replay = start.call();
    replay.awaitTermination();

    assertThat(replay.recentProgress()[0].numInputRows()).isEqualTo(100);
    assertThat(namesById(table)).isEqualTo(names(0, 100, "p"));
  }

  @Test
  public void appliesEachKeysChangesInOrder(@TempDir Path work) throws Exception {
    String table = frames().create(people(0, 4, "p"), "id");
    Files.writeString(
        Files.createDirectory(work.resolve("in")).resolve("changes.csv"),
        "0,,removed\n0,back,created\n1,brief,updated\n1,,expired\n2,x,updated\n2,y,updated\n9,,removed\n");

    Dataset<Row> changes =
        session()
            .readStream()
            .schema("key long, name string, kind string")
            .csv(work.resolve("in").toString())
            .selectExpr("key", "struct(name) as value", "kind");
    Frames.streamWriter(
            changes,
            work.resolve("checkpoint"),
            frames().options(table, Map.of("key", "id", "write.changes", "true")))
        .start()
        .awaitTermination();

    assertThat(namesById(table)).isEqualTo(Map.of(0L, "back", 2L, "y", 3L, "p3"));
  }

  private Frames frames() {
    return new Frames(sandbox());
  }

  /** The rows and bytes read, and then written, that Spark's UI would show. */
  static long[] measured(Runnable job) {
    long[] sums = new long[4];
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            sums[0] += task.taskMetrics().inputMetrics().recordsRead();
            sums[1] += task.taskMetrics().inputMetrics().bytesRead();
            sums[2] += task.taskMetrics().outputMetrics().recordsWritten();
            sums[3] += task.taskMetrics().outputMetrics().bytesWritten();
          }
        };
    SparkContext spark = Engines.spark().sc();
    try {
      spark.listenerBus().waitUntilEmpty();
      spark.addSparkListener(listener);
      job.run();
      spark.listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new AssertionError(e);
    } finally {
      spark.removeSparkListener(listener);
    }
    return sums;
  }
}
