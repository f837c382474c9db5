package io.gridbridge.bench.grids;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Heap;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.clients.HazelcastClient;
import io.gridbridge.testkit.clients.IgniteClient;
import io.gridbridge.testkit.clients.InfinispanClient;
import io.gridbridge.testkit.clients.PlainClient;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.ignite.cache.affinity.rendezvous.RendezvousAffinityFunction;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Writes and reads an in-memory grid through Spark, and with a plain two-thread program. */
public record GridBench(JavaSparkContext spark, GridContext grid, PlainClient plain) {
  private static final String TABLE = "bench";
  static final int ENTRIES = 1_000_000;
  private static final int VALUE_BYTES = 100;
  static final int THREADS = 2;

  /** The same for both sides. */
  static final int BATCH = PlainClient.BATCH;

  private static final byte[] NOTHING = {};

  public static void run(JavaSparkContext spark, Sandbox sandbox, String store, Rounds rounds)
      throws Exception {
    try (PlainClient plain = connect(store, sandbox.properties())) {
      GridBench bench =
          new GridBench(spark, GridContext.of(spark, sandbox.propertiesPath()), plain);
      if (rounds.includes("write")) {
        bench.writes(rounds);
      }
      if (rounds.includes("read")) {
        plain.reset(TABLE);
        bench.writePlainly();
        bench.reads(rounds, "read", ENTRIES, 0.9);
      }
      if (rounds.includes("ten million")) {
        // By GridBridge, which fills Hazelcast several times as fast.
        plain.reset(TABLE);
        bench.write(10 * ENTRIES);
        bench.reads(rounds, "ten million", 10 * ENTRIES, 0);
      }
      if (rounds.includes("memory")) {
        Heap.compare(
            "memory", () -> bench.writeAndRead(ENTRIES), () -> bench.writeAndRead(10 * ENTRIES));
      }
      plain.reset(TABLE);
      if (rounds.includes("records")) {
        new RecordBench(sandbox, store).run(rounds);
        plain.reset(RecordBench.TABLE);
      }
      if (rounds.includes("repair")) {
        new RepairBench(sandbox, plain).run(rounds);
      }
      new StreamBench(sandbox, plain, "value").run(rounds);
    }
  }

  private static PlainClient connect(String store, Properties properties) throws Exception {
    return switch (store) {
      case "hazelcast" -> new HazelcastClient(properties);
      case "ignite" ->
          new IgniteClient(properties, RendezvousAffinityFunction.DFLT_PARTITION_COUNT);
      case "infinispan" -> new InfinispanClient(properties);
      default -> throw new IllegalArgumentException("No benchmark is named " + store + ".");
    };
  }

  private void writes(Rounds rounds) throws Exception {
    long[] expected = checksum(entries(ENTRIES));
    Rounds.Step reset = () -> plain.reset(TABLE);
    Rounds.Step check = () -> Checksum.require(readPlainly(), expected);
    double[] seconds =
        rounds.time(
            "write",
            List.of(
                new Contender("GridBridge", reset, () -> write(ENTRIES), check),
                new Contender("plain client", reset, this::writePlainly, check)));
    Rounds.ratio("against the plain client", seconds[0], seconds[1], 0.9);
  }

  /** Reads the table, which holds this many entries. A target of 0 is none. */
  private void reads(Rounds rounds, String title, int count, double target) throws Exception {
    long[] expected = checksum(entries(count));
    Rounds.Step nothing = () -> {};
    double[] seconds =
        rounds.time(
            title,
            List.of(
                new Contender(
                    "GridBridge, a split per server",
                    nothing,
                    () -> Checksum.require(read(GridOptions.splitsPerServer(1)), expected),
                    nothing),
                new Contender(
                    "GridBridge, a split per partition",
                    nothing,
                    () -> Checksum.require(read(Options.none()), expected),
                    nothing),
                new Contender(
                    "plain client",
                    nothing,
                    () -> Checksum.require(readPlainly(), expected),
                    nothing)));
    Rounds.ratio("a split per server against plain", seconds[0], seconds[2], target);
    Rounds.ratio("a split per partition against plain", seconds[1], seconds[2], target);
    Rounds.ratio("a split per partition against per server", seconds[1], seconds[0], 0);
  }

  private void writeAndRead(int count) throws Exception {
    plain.reset(TABLE);
    write(count);
    Checksum.require(read(GridOptions.splitsPerServer(1)), checksum(entries(count)));
  }

  private void write(int count) {
    grid.write(entries(count), TABLE, GridOptions.writeBatchSize(BATCH));
  }

  private long[] read(Options splits) {
    return checksum(
        grid.read(TABLE, String.class, byte[].class, splits, GridOptions.readBatchSize(BATCH)));
  }

  private void writePlainly() throws Exception {
    inThreads(
        share -> {
          for (Iterator<Tuple2<String, byte[]>> entries = generate(share, ENTRIES);
              entries.hasNext(); ) {
            Map<String, byte[]> batch = new HashMap<>();
            while (batch.size() < BATCH && entries.hasNext()) {
              Tuple2<String, byte[]> entry = entries.next();
              batch.put(entry._1(), entry._2());
            }
            plain.putAll(TABLE, batch);
          }
          return new Checksum().result();
        });
  }

  private long[] readPlainly() throws Exception {
    return readPlainly(plain, TABLE);
  }

  static long[] readPlainly(PlainClient plain, String table) throws Exception {
    return inThreads(
        share -> {
          Checksum checksum = new Checksum();
          plain.read(
              table,
              share,
              THREADS,
              BATCH,
              (key, value) -> checksum.add(key.getBytes(UTF_8), NOTHING, value));
          return checksum.result();
        });
  }

  interface Share {
    long[] run(int share) throws Exception;
  }

  static long[] inThreads(Share work) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      long[] total = new Checksum().result();
      for (Future<long[]> share :
          IntStream.range(0, THREADS).mapToObj(i -> threads.submit(() -> work.run(i))).toList()) {
        total = Checksum.merge(total, share.get());
      }
      return total;
    } finally {
      threads.shutdown();
    }
  }

  private JavaPairRDD<String, byte[]> entries(int count) {
    return spark
        .parallelize(IntStream.range(0, THREADS).boxed().toList(), THREADS)
        .flatMapToPair(share -> generate(share, count));
  }

  private static Iterator<Tuple2<String, byte[]>> generate(int share, int count) {
    SplittableRandom random = new SplittableRandom(share).split();
    return IntStream.range(share * (count / THREADS), (share + 1) * (count / THREADS))
        .mapToObj(
            number -> {
              byte[] value = new byte[VALUE_BYTES];
              random.nextBytes(value);
              return new Tuple2<>("key" + number, value);
            })
        .iterator();
  }

  static long[] checksum(JavaPairRDD<String, byte[]> entries) {
    return entries
        .mapPartitions(
            records -> {
              Checksum checksum = new Checksum();
              records.forEachRemaining(
                  entry -> checksum.add(entry._1().getBytes(UTF_8), NOTHING, entry._2()));
              return List.of(checksum.result()).iterator();
            })
        .reduce(Checksum::merge);
  }
}
