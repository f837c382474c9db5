package io.gridbridge.bench.grids;

import static java.util.Objects.requireNonNull;

import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Heap;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.clients.PlainClient;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.spark.api.java.function.ForeachPartitionFunction;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamReader;
import org.apache.spark.sql.streaming.StreamingQuery;

/**
 * Follows a table that the store's own client is writing, through Spark and with a plain consumer.
 */
record StreamBench(Sandbox sandbox, PlainClient plain, String column) {
  private static final String TABLE = "bench_stream";
  private static final int CHANGES = 500_000;
  private static final int VALUE_BYTES = 100;
  private static final byte[] NOTHING = {};

  /** Tasks run in this JVM, and find their consumer here. */
  private static final AtomicReference<Consumer<byte[]>> SINK = new AtomicReference<>(value -> {});

  private interface Follower {
    AutoCloseable start(Consumer<byte[]> out) throws Exception;
  }

  /** What has arrived. */
  private static final class Arrivals implements Consumer<byte[]> {
    private final Checksum checksum = new Checksum();
    private final LongStream.Builder delays = LongStream.builder();

    @Override
    public synchronized void accept(byte[] value) {
      checksum.add(NOTHING, NOTHING, value);
      delays.add(System.nanoTime() - ByteBuffer.wrap(value).getLong());
    }

    synchronized long[] result() {
      return checksum.result();
    }

    void await(long[] expected) throws InterruptedException {
      long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
      while (result()[0] < expected[0] && System.nanoTime() < deadline) {
        Thread.sleep(1);
      }
      Checksum.require(result(), expected);
    }
  }

  void run(Rounds rounds) throws Exception {
    Follower ours = out -> follow(reader().option("stream.buffer", "512m"), out, 0);
    Follower theirs = out -> plain.follow(TABLE, out);
    if (rounds.includes("stream")) {
      double[] seconds =
          rounds.time(
              "stream, from the first write to the last arrival",
              List.of(contender("GridBridge", ours), contender("plain client", theirs)));
      Rounds.ratio("against the plain client", seconds[0], seconds[1], 0.9);
      System.out.println("stream delay at 1,000 changes a second");
      delay("GridBridge", ours);
      delay("plain client", theirs);
    }
    if (rounds.includes("backlog") && column.equals("payload")) {
      Heap.compare("backlog", () -> catchUp(CHANGES / 2), () -> catchUp(5 * CHANGES));
    }
    if (rounds.includes("slow sink")) {
      Heap.compare(
          "slow sink", () -> outrunSlowSink(CHANGES / 2), () -> outrunSlowSink(5 * CHANGES));
    }
  }

  /** Writes values that begin with the time, and returns their checksum. */
  static long[] fill(PlainClient plain, String table, int count) throws Exception {
    Checksum checksum = new Checksum();
    for (int first = 0; first < count; first += GridBench.BATCH) {
      put(plain, table, first, GridBench.BATCH, checksum);
    }
    return checksum.result();
  }

  private static void put(PlainClient plain, String table, int first, int count, Checksum checksum)
      throws Exception {
    SplittableRandom random = new SplittableRandom(first);
    Map<String, byte[]> batch = new HashMap<>();
    for (int number = first; number < first + count; number++) {
      byte[] value = new byte[VALUE_BYTES];
      random.nextBytes(value);
      ByteBuffer.wrap(value).putLong(System.nanoTime());
      checksum.add(NOTHING, NOTHING, value);
      batch.put("key" + number, value);
    }
    plain.putAll(table, batch);
  }

  private Contender contender(String name, Follower follower) {
    Deque<Arrivals> arrivals = new ArrayDeque<>();
    Deque<AutoCloseable> following = new ArrayDeque<>();
    return new Contender(
        name,
        () -> {
          plain.reset(TABLE);
          arrivals.add(new Arrivals());
          following.add(follower.start(arrivals.element()));
        },
        () -> arrivals.remove().await(fill(plain, TABLE, CHANGES)),
        () -> following.remove().close());
  }

  private void delay(String name, Follower follower) throws Exception {
    plain.reset(TABLE);
    Arrivals arrivals = new Arrivals();
    Checksum written = new Checksum();
    try (AutoCloseable unused = follower.start(arrivals)) {
      long start = System.nanoTime();
      for (int number = 0; number < 10_000; number += 10) {
        TimeUnit.NANOSECONDS.sleep(
            start + TimeUnit.MILLISECONDS.toNanos(number) - System.nanoTime());
        put(plain, TABLE, number, 10, written);
      }
      arrivals.await(written.result());
    }
    long[] delays = arrivals.delays.build().sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "  %-34s median %.0f ms, 99th percentile %.0f ms%n",
        name,
        delays[delays.length / 2] / 1e6,
        delays[delays.length * 99 / 100] / 1e6);
  }

  /** A store that only pushes then loses changes, so the stream is told to go on past gaps. */
  private void outrunSlowSink(int count) throws Exception {
    plain.reset(TABLE);
    try (AutoCloseable unused =
        follow(
            reader().option("stream.batch.limit", 10_000).option("stream.on.gap", "continue"),
            value -> {},
            1000)) {
      long[] unusedSum = fill(plain, TABLE, count);
    }
  }

  /** In one batch, as nothing limits that. */
  private void catchUp(int count) throws Exception {
    plain.reset(TABLE);
    long[] expected = fill(plain, TABLE, count);
    Checksum arrived = new Checksum();
    Consumer<byte[]> out =
        value -> {
          synchronized (arrived) {
            arrived.add(NOTHING, NOTHING, value);
          }
        };
    follow(reader().option("stream.start", "earliest"), out, 0).close();
    Checksum.require(arrived.result(), expected);
  }

  private DataStreamReader reader() {
    DataStreamReader reader =
        SparkSession.builder()
            .getOrCreate()
            .readStream()
            .format("grid")
            .option("client.properties", sandbox.propertiesPath())
            .option("table", TABLE);
    // An empty map does not show its types.
    return column.equals("value") ? reader.schema("key string, value binary, kind string") : reader;
  }

  private AutoCloseable follow(DataStreamReader reader, Consumer<byte[]> out, long pauseMillis)
      throws Exception {
    SINK.set(out);
    ForeachPartitionFunction<Row> hand =
        rows ->
            rows.forEachRemaining(row -> requireNonNull(SINK.get()).accept((byte[]) row.get(0)));
    VoidFunction2<Dataset<Row>, Long> sink =
        (batch, number) -> {
          batch.foreachPartition(hand);
          Thread.sleep(pauseMillis);
        };
    SparkSession.active()
        .conf()
        .set(
            "spark.sql.streaming.checkpointLocation",
            sandbox.directory().resolve("checkpoints").toString());
    StreamingQuery query = reader.load().select(column).writeStream().foreachBatch(sink).start();
    query.processAllAvailable();
    return () -> {
      if (query.exception().isDefined()) {
        throw query.exception().get();
      }
      query.stop();
    };
  }
}
