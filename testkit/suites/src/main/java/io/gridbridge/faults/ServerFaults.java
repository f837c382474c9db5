package io.gridbridge.faults;

import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.clients.PlainClient;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.DataStreamReader;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.types.DataTypes;

/** Stalls, kills and adds a server during a read, a write and a stream. */
record ServerFaults(SparkSession spark, Subject subject, Sandbox sandbox, PlainClient plain) {
  private static final int ENTRIES = 20_000;
  private static final int BATCH = 200;
  private static final Duration STALL = Duration.ofSeconds(5);

  /** For the copies of a server that has joined to be whole again, before the next one dies. */
  private static final Duration SETTLING = Duration.ofSeconds(5);

  private interface Work {
    Flight.Job prepare(String table) throws Exception;
  }

  static void run(SparkSession spark, Subject subject, Path directory, Random random, Report report)
      throws Exception {
    try (Sandbox sandbox =
            Sandbox.start(subject.store(), directory, subject.flags().toArray(String[]::new));
        PlainClient plain = subject.connect(sandbox)) {
      ServerFaults cases = new ServerFaults(spark, subject, sandbox, plain);
      Server server = new Server(subject.server(), directory);
      Map<String, Work> works = new LinkedHashMap<>();
      works.put("read", cases::read);
      works.put("write", cases::write);
      if (!subject.store().equals("accumulo")) {
        works.put("stream", cases::stream);
      }
      Map<String, Flight.Fault> faults = new LinkedHashMap<>();
      faults.put(
          "stalls",
          release -> {
            Future<?> unused =
                CompletableFuture.runAsync(
                    release, CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS));
            server.stall(STALL);
          });
      if (subject.isLog()) {
        faults.put(
            "restarts",
            release -> {
              server.kill();
              release.run();
              server.restart();
              Thread.sleep(SETTLING.toMillis());
            });
      } else {
        faults.put("dies", release -> server.kill());
        faults.put("joins", release -> server.restart());
      }
      for (Map.Entry<String, Work> work : works.entrySet()) {
        for (Map.Entry<String, Flight.Fault> fault : faults.entrySet()) {
          // Ignite's template for this prefix has a backup.
          Flight.Job job = work.getValue().prepare("small_" + work.getKey() + "_" + fault.getKey());
          Flight.run(
              subject.store() + ": a server " + fault.getKey() + " during a " + work.getKey(),
              ENTRIES / 5 + random.nextInt(ENTRIES / 3),
              job,
              fault.getValue(),
              report);
        }
        Thread.sleep(SETTLING.toMillis());
      }
      server.kill();
    }
  }

  private Flight.Job read(String table) throws Exception {
    retried(() -> plain.reset(table));
    for (int first = 0; first < ENTRIES; first += ENTRIES / 4) {
      put(table, first, ENTRIES / 4);
    }
    UDF1<byte[], Integer> passing =
        value -> {
          Flight.pass();
          return number(value);
        };
    return () ->
        Report.Seen.of(
            ENTRIES,
            spark
                .read()
                .format("grid")
                .options(options(table))
                .option("read.batch.size", BATCH)
                .load()
                .select(
                    functions
                        .udf(passing, DataTypes.IntegerType)
                        .apply(functions.col(subject.column())))
                .collectAsList()
                .stream()
                .mapToInt(row -> row.getInt(0)));
  }

  private Flight.Job write(String table) throws Exception {
    retried(() -> plain.reset(table));
    UDF1<Long, byte[]> passing =
        number -> {
          Flight.pass();
          return value(number.intValue());
        };
    Dataset<Row> rows =
        spark
            .range(0, ENTRIES, 1, 2)
            .select(
                functions.expr("'key' || id").as("key"),
                functions
                    .udf(passing, DataTypes.BinaryType)
                    .apply(functions.col("id"))
                    .as(subject.column()));
    return () -> {
      // Small batches, so that some are accepted and some are on their way when the fault strikes.
      (subject.isLog() ? rows.drop("key") : rows)
          .write()
          .format("grid")
          .options(options(table))
          .option("write.batch.size", subject.store().equals("hazelcast") ? 5 : BATCH)
          .option("write.rate", 5000)
          .mode("append")
          .save();
      List<Integer> stored = new ArrayList<>();
      retried(
          () -> {
            stored.clear();
            plain.read(table, 0, 1, 5000, (key, value) -> stored.add(number(value)));
          });
      return Report.Seen.of(ENTRIES, stored.stream().mapToInt(Integer::intValue));
    };
  }

  /** The store's own client writes. What it had to send again may rightly come twice. */
  private Flight.Job stream(String table) throws Exception {
    retried(() -> plain.reset(table));
    Map<Long, List<Row>> batches = new ConcurrentHashMap<>();
    VoidFunction2<Dataset<Row>, Long> sink =
        (batch, number) -> batches.put(number, batch.collectAsList());
    DataStreamReader reader = spark.readStream().format("grid").options(options(table));
    spark
        .conf()
        .set(
            "spark.sql.streaming.checkpointLocation",
            sandbox.directory().resolve("checkpoints").toString());
    StreamingQuery query =
        (subject.isLog() ? reader : reader.schema("key string, value binary, kind string"))
            .load()
            .select(subject.column())
            .writeStream()
            .foreachBatch(sink)
            .start();
    query.processAllAvailable();
    return () -> {
      BitSet resent = new BitSet();
      try {
        for (int first = 0; first < ENTRIES; first += BATCH) {
          resent.set(first, first + BATCH, put(table, first, BATCH) > 1);
          for (int i = 0; i < BATCH; i++) {
            Flight.pass();
          }
        }
        for (int second = 0;
            second < 20 && arrived(batches).distinct().count() < ENTRIES;
            second++) {
          query.awaitTermination(1000);
        }
      } finally {
        query.stop();
      }
      return Report.Seen.of(
          ENTRIES,
          IntStream.concat(
              arrived(batches).filter(number -> !resent.get(number)),
              arrived(batches).filter(resent::get).distinct()));
    };
  }

  private static IntStream arrived(Map<Long, List<Row>> batches) {
    return batches.values().stream()
        .flatMap(List::stream)
        .mapToInt(row -> number((byte[]) row.get(0)));
  }

  private int put(String table, int first, int count) throws Exception {
    Map<String, byte[]> batch = new LinkedHashMap<>();
    IntStream.range(first, first + count)
        .forEach(number -> batch.put("key" + number, value(number)));
    return retried(() -> plain.putAll(table, batch));
  }

  /** The plain client suffers the fault too. Returns the number of tries. */
  interface Step {
    void run() throws Exception;
  }

  static int retried(Step step) throws Exception {
    for (int tries = 1; ; tries++) {
      try {
        step.run();
        return tries;
      } catch (RuntimeException e) {
        if (tries == 90) {
          throw e;
        }
        Thread.sleep(1000);
      }
    }
  }

  private Map<String, String> options(String table) {
    Map<String, String> options = new HashMap<>(subject.options());
    options.putAll(Map.of("client.properties", sandbox.propertiesPath(), "table", table));
    return options;
  }

  private static byte[] value(int number) {
    return ByteBuffer.allocate(100).putInt(number).array();
  }

  private static int number(byte[] value) {
    return ByteBuffer.wrap(value).getInt();
  }
}
