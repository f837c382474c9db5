package io.gridbridge.testkit.contract;

import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridStreams;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.changes.Feed;
import io.gridbridge.spi.changes.Journal;
import io.gridbridge.testkit.Sandbox;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamReader;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.streaming.Durations;
import org.apache.spark.streaming.api.java.JavaDStream;
import org.apache.spark.streaming.api.java.JavaStreamingContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

/** What every in-memory grid must do with maps that others write: show, look up and follow them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class MapContract {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  protected abstract Sandbox sandbox();

  /** With the store's own client: creates a table if it is missing. */
  protected abstract Table table(String name) throws Exception;

  /** Whether it has a {@link Journal} rather than a {@link Feed}. */
  protected abstract boolean replays();

  /** Whether the store's own client can write {@code java.time} values in this JVM. */
  protected boolean writesTimes() {
    return true;
  }

  /** A map or cache, through the store's own client. */
  public interface Table {
    void put(Object key, Object value);

    void putForASecond(Object key, Object value);

    void remove(Object key);

    Map<Object, Object> contents();
  }

  @AfterEach
  public void stopQueries() throws TimeoutException {
    for (StreamingQuery query : session().streams().active()) {
      query.stop();
    }
  }

  @Test
  public void aPlainMapHasTheColumnsKeyAndValue() throws Exception {
    String name = Engines.uniqueName();
    Table table = table(name);
    IntStream.range(0, 50).forEach(i -> table.put(i, "v" + i));
    Dataset<Row> read = frames().read(name);

    assertThat(read.schema().catalogString()).isEqualTo("struct<key:int,value:string>");
    assertThat(text(read.where("key = 7 or value = 'v9'"))).containsExactly("[7, v7]", "[9, v9]");
    assertThat(text(read.where("key in (3, 99)"))).containsExactly("[3, v3]");
    assertThat(read.count()).isEqualTo(50);

    frames().writer(session().sql("select 1 key, 'one' value"), name).mode("overwrite").save();
    assertThat(table.contents()).isEqualTo(Map.of(1, "one"));
    assertThatThrownBy(
            () ->
                frames()
                    .writer(people(0, 1, "p"), name)
                    .option("key", "id")
                    .mode("overwrite")
                    .save())
        .hasMessageContaining("does not match");
    table.put(2, 2.5);
    assertThatThrownBy(() -> frames().read(name).collectAsList())
        .hasMessageContaining("mixed types");
  }

  @Test
  public void writesPlainEntriesIfAsked() throws Exception {
    String name = Engines.uniqueName();

    frames()
        .writer(session().sql("select 'k' key, 5L value"), name)
        .option("key", "key")
        .option("write.plain", true)
        .save();

    assertThat(table(name).contents()).isEqualTo(Map.of("k", 5L));
  }

  @Test
  public void rowsWrittenBackLeaveTheirEntriesAsTheyWere() throws Exception {
    for (Map<?, ?> entries : entriesThatSayMoreThanRows()) {
      String name = filled(entries);
      Dataset<Row> rows = copyOf(inFewTasks(name));

      frames().writer(rows, name).save();

      assertThat(table(name).contents()).isEqualTo(entries);
    }
  }

  @Test
  public void aCopyIsWarnedOfTheScalesThatRowsLack() throws Exception {
    SparkSession.setActiveSession(session());
    String name = filled(Map.of("a", new BigDecimal("1.5")));

    assertThat(
            RowTarget.existing(Access.of(frames().options(name)).target(Use.READ), null)
                .omissionWarning(false))
        .hasValueSatisfying(warning -> assertThat(warning).contains("scale"));
  }

  @Test
  public void aPlainMapThatIsReplacedByItsOwnColumnsStaysPlain() throws Exception {
    String name = filled(Map.of(1, "a", 2, "b"));

    frames()
        .catalog()
        .sql(
            "CREATE OR REPLACE TABLE grid.%s COMMENT 'x' AS SELECT value, key FROM grid.%<s WHERE key = 2"
                .formatted(name));

    assertThat(table(name).contents()).isEqualTo(Map.of(2, "b"));
  }

  @Test
  public void aKeyFindsItsEntryInWhateverFormThatIsStored() throws Exception {
    SparkSession.clearActiveSession();
    for (Map<?, ?> entries : entriesThatSayMoreThanRows()) {
      String name = filled(entries);
      Dataset<Row> rows = copyOf(inFewTasks(name));
      Row first = rows.first();

      assertThat(text(frames().grid().join(rows.select("key"), name))).isEqualTo(text(rows));
      assertThat(
              inFewTasks(name)
                  .where(col("key").equalTo(first.get(0)).and(col("value").equalTo(first.get(1))))
                  .collectAsList())
          .containsExactly(first);
      frames().writer(rows, name).option("write.operation", "remove").save();
      assertThat(table(name).contents()).isEmpty();
    }
  }

  @Test
  public void aChangedRowReplacesItsEntryUnlessThereAreTwo() throws Exception {
    String name = filled(Map.of(-0.0, "old"));
    frames().writer(session().sql("select 0D key, 'new' value"), name).save();
    assertThat(table(name).contents()).isEqualTo(Map.of(-0.0, "new"));

    table(name).put(0.0, "twin");
    frames().writer(copyOf(inFewTasks(name)), name).save();
    assertThatThrownBy(
            () -> frames().writer(session().sql("select 0D key, 'which' value"), name).save())
        .hasMessageContaining("both 0.0 and -0.0");
    assertThat(table(name).contents()).isEqualTo(Map.of(-0.0, "new", 0.0, "twin"));
  }

  @Test
  public void theAdviceForAMapOfIntegersAndLongsWorks() throws Exception {
    String name = filled(Map.of("small", 1, "large", 5_000_000_000L));

    assertThatThrownBy(() -> inFewTasks(name).collectAsList())
        .hasMessageContaining("as an RDD of Object")
        .hasMessageNotContaining("give the reader a schema");
    assertThat(
            frames()
                .grid()
                .read(name, Object.class, Object.class, GridOptions.splitsPerServer(1))
                .collectAsMap())
        .isEqualTo(table(name).contents());
  }

  @Test
  public void joinsAnRddByLookingUpKeys() throws Exception {
    String name = Engines.uniqueName();
    table(name).put("a", 1);
    table(name).put("b", 2);
    JavaPairRDD<String, String> pairs =
        Engines.spark()
            .parallelizePairs(
                List.of(new Tuple2<>("a", "x"), new Tuple2<>("a", "y"), new Tuple2<>("z", "z")), 2);

    assertThat(frames().grid().join(pairs, name, Integer.class).collect())
        .hasToString("[(a,(x,1)), (a,(y,1))]");
    assertThat(frames().grid().leftJoin(pairs, name, Integer.class).collect())
        .hasToString("[(a,(x,Optional[1])), (a,(y,Optional[1])), (z,(z,Optional.empty))]");
  }

  @Test
  public void streamsEveryKindOfChange(@TempDir Path checkpoint) throws Exception {
    String name = Engines.uniqueName();
    Table table = table(name);
    table.put("before", "x");
    Collected seen = new Collected();
    seen.start(frames().streamReader(name), checkpoint);

    table.put("a", "1");
    table.put("a", "2");
    table.remove("a");
    table.putForASecond("b", "3");

    await()
        .atMost(PATIENCE)
        .until(() -> !table.contents().containsKey("b") && seen.changes().size() >= 5);
    assertThat(seen.changes())
        .containsExactlyInAnyOrder(
            "[a,1,created]",
            "[a,2,updated]",
            "[a,null,removed]",
            "[b,3,created]",
            "[b,null,expired]")
        .containsSubsequence("[a,1,created]", "[a,2,updated]", "[a,null,removed]");
  }

  @Test
  public void mirrorsATableOfRowsFromItsContentsOn(@TempDir Path checkpoint) throws Exception {
    String from = frames().create(people(0, 100, "p"), "id");
    String to = Engines.uniqueName();
    Dataset<Row> changes = frames().streamReader(from).option("stream.start", "contents").load();
    assertThat(changes.schema().catalogString())
        .isEqualTo("struct<key:bigint,value:struct<name:string>,kind:string>");
    StreamingQuery mirror =
        changes
            .writeStream()
            .format("grid")
            .options(frames().options(to))
            .option("write.changes", true)
            .option("checkpointLocation", checkpoint.toString())
            .start();
    mirror.processAllAvailable();

    frames().writer(people(50, 150, "q"), from).save();
    frames().writer(people(0, 75, "p"), from).option("write.operation", "remove").save();

    List<String> expected = text(people(75, 150, "q"));
    await()
        .atMost(PATIENCE)
        .until(() -> !mirror.isActive() || text(frames().read(to)).equals(expected));
    mirror.processAllAvailable();
    assertThat(frames().read(to).columns()).containsExactly("id", "name");
  }

  @Test
  public void aRestartLosesAndRepeatsNothingOrNamesTheGap(@TempDir Path checkpoint)
      throws Exception {
    String name = Engines.uniqueName();
    Table table = table(name);
    Collected seen = new Collected();
    DataStreamReader reader = frames().streamReader(name).option("stream.batch.limit", 100);
    StreamingQuery first = seen.start(reader, checkpoint);
    AtomicInteger written = new AtomicInteger();
    AtomicBoolean writing = new AtomicBoolean(true);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              while (writing.get()) {
                table.put("k" + written.get() % 50, "v" + written.getAndIncrement());
                LockSupport.parkNanos(5_000_000);
              }
            });
    try {
      await().atMost(PATIENCE).until(() -> seen.changes().size() >= 60);
      first.stop();
      int atStop = written.get();
      await().atMost(PATIENCE).until(() -> written.get() > atStop + 150);
      if (!replays()) {
        assertThatThrownBy(
                () -> seen.query(reader, checkpoint).awaitTermination(PATIENCE.toMillis()))
            .hasMessageContainingAll("gap", "while the stream was stopped");
        reader.option("stream.on.gap", "continue");
      }
      seen.query(reader, checkpoint);
      int atRestart = written.get();
      await()
          .atMost(PATIENCE)
          .until(
              () ->
                  seen.values().stream().anyMatch(v -> v > atRestart)
                      && written.get()
                          > seen.values().stream().max(Integer::compare).orElseThrow());
      int caughtUp = written.get();
      await().atMost(PATIENCE).until(() -> written.get() > caughtUp + 50);
    } finally {
      writing.set(false);
      writer.join();
    }

    await().atMost(PATIENCE).until(() -> seen.state().equals(table.contents()));
    assertThat(seen.values()).doesNotHaveDuplicates();
    assertThat(seen.batches.values()).allMatch(batch -> batch.size() <= 100);
    if (replays()) {
      assertThat(seen.values()).hasSize(written.get());
    }
  }

  @Test
  public void availableNowEndsAtThePresent(@TempDir Path checkpoint) throws Exception {
    String name = Engines.uniqueName();
    Table table = table(name);
    IntStream.range(0, 30).forEach(i -> table.put("k" + i, "v" + i));
    Collected seen = new Collected();

    frames()
        .streamReader(name)
        .option("stream.start", "earliest")
        .option("stream.batch.limit", 12)
        .load()
        .writeStream()
        .foreachBatch(seen)
        .option("checkpointLocation", checkpoint.toString())
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();

    assertThat(seen.state()).isEqualTo(table.contents());
    // Where nothing can be replayed, earliest is the contents, and those come in one batch.
    assertThat(seen.batches.values().stream().map(List::size).toList())
        .isEqualTo(replays() ? List.of(12, 12, 6) : List.of(30));
  }

  @Test
  public void aFullBufferFailsTheQuery(@TempDir Path checkpoint) throws Exception {
    String name = Engines.uniqueName();
    Table table = table(name);
    Collected seen = new Collected();
    StreamingQuery query =
        seen.start(frames().streamReader(name).option("stream.buffer", "4k"), checkpoint);

    table.put("k", "x".repeat(5000));

    if (replays()) {
      await().atMost(PATIENCE).until(() -> seen.state().equals(table.contents()));
    } else {
      assertThatThrownBy(() -> query.awaitTermination(PATIENCE.toMillis()))
          .hasMessageContainingAll("gap", "stream.buffer");
    }
  }

  @Test
  public void aDStreamFollowsOneTableAndWritesAnother() throws Exception {
    String from = Engines.uniqueName();
    String to = Engines.uniqueName();
    Table source = table(from);
    source.put("before", "x");
    JavaStreamingContext context =
        new JavaStreamingContext(Engines.spark(), Durations.milliseconds(300));
    try {
      GridStreams streams = GridStreams.of(context, sandbox().propertiesPath());
      JavaDStream<Change<String, String>> changes =
          streams.changes(
              from,
              String.class,
              String.class,
              Options.of("stream.start", "contents"),
              GridOptions.splitsPerServer(1));
      streams.write(
          changes.mapToPair(
              change -> new Tuple2<>(change.key() + " " + change.kind(), "" + change.value())),
          to);
      context.start();
      Table target = table(to);
      await().atMost(PATIENCE).until(() -> !target.contents().isEmpty());
      source.put("a", "1");
      source.remove("before");

      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(target.contents())
                      .isEqualTo(
                          Map.of(
                              "before CREATED", "x", "a CREATED", "1", "before REMOVED", "null")));
    } finally {
      context.stop(false);
    }
  }

  private List<Map<?, ?>> entriesThatSayMoreThanRows() {
    Map<?, ?> decimals =
        Map.of(
            new BigDecimal("1.5"),
            new BigDecimal("2.50"),
            new BigDecimal("1E+3"),
            new BigDecimal("7"),
            new BigDecimal("0.00"),
            new BigDecimal("3").setScale(30),
            new BigDecimal("-4").setScale(18),
            new BigDecimal("0.0"));
    Map<?, ?> zeros = Map.of(-0.0f, -0.0, 1.5f, Double.NaN);
    Instant time = Instant.parse("1969-02-03T04:05:06.123456789Z");
    LocalDateTime local = LocalDateTime.parse("2001-02-03T04:05:06.000000001");
    return writesTimes()
        ? List.of(decimals, zeros, Map.of(time, local, Instant.EPOCH, local.withNano(0)))
        : List.of(decimals, zeros);
  }

  private String filled(Map<?, ?> entries) throws Exception {
    String name = Engines.uniqueName();
    entries.forEach(table(name)::put);
    return name;
  }

  private Dataset<Row> inFewTasks(String name) {
    return frames().reader(name).option("read.splits.per.server", 1).load();
  }

  private static Dataset<Row> copyOf(Dataset<Row> rows) {
    return session().createDataFrame(rows.collectAsList(), rows.schema());
  }

  private Frames frames() {
    return new Frames(sandbox());
  }

  /** A sink that keeps each batch under its number, so that a replay replaces it. */
  private static final class Collected implements VoidFunction2<Dataset<Row>, Long> {
    private static final long serialVersionUID = 1;
    final Map<Long, List<Row>> batches = new ConcurrentSkipListMap<>();

    @Override
    public void call(Dataset<Row> batch, Long number) {
      batches.put(number, batch.collectAsList());
    }

    StreamingQuery query(DataStreamReader reader, Path checkpoint) throws TimeoutException {
      return reader
          .load()
          .writeStream()
          .foreachBatch(this)
          .option("checkpointLocation", checkpoint.toString())
          .start();
    }

    /** Returns once the query has taken its position. */
    StreamingQuery start(DataStreamReader reader, Path checkpoint) throws TimeoutException {
      StreamingQuery query = query(reader, checkpoint);
      query.processAllAvailable();
      return query;
    }

    List<String> changes() {
      return rows().map(Row::toString).toList();
    }

    List<Integer> values() {
      return rows().map(row -> Integer.valueOf(row.getString(1).substring(1))).toList();
    }

    Map<Object, Object> state() {
      return rows()
          .collect(
              Collectors.toMap(row -> row.get(0), row -> row.get(1), (earlier, later) -> later));
    }

    private Stream<Row> rows() {
      return batches.values().stream().flatMap(List::stream);
    }
  }
}
