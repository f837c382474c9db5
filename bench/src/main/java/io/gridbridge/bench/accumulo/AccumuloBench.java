package io.gridbridge.bench.accumulo;

import io.gridbridge.bench.Chart;
import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.admin.CloneConfiguration;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Reads, writes and bulk loads of one workload. */
public final class AccumuloBench {
  private static final String TABLE = "bench";
  private static final String CLONE = "bench_clone";

  private final AccumuloClient client;
  private final GridContext grid;
  private final Peer peer;
  private final JavaPairRDD<Key, Value> cells;
  private final long[] expected;
  private final Path staging;
  private final Rounds rounds;
  private final boolean small;

  private AccumuloBench(
      JavaSparkContext spark,
      Sandbox sandbox,
      AccumuloClient client,
      Workload workload,
      Rounds rounds) {
    this.client = client;
    this.grid = GridContext.of(spark, sandbox.propertiesPath());
    this.peer = new Peer(spark, sandbox.properties(), client);
    this.cells = workload.cells(spark);
    this.expected = Workload.checksum(cells);
    this.staging = sandbox.directory().resolve("staging");
    this.rounds = rounds;
    this.small = workload.equals(Workload.SMALL_CELLS);
  }

  public static void run(JavaSparkContext spark, Sandbox sandbox, Workload workload, Rounds rounds)
      throws Exception {
    try (AccumuloClient client = Accumulo.newClient().from(sandbox.properties()).build()) {
      AccumuloBench bench = new AccumuloBench(spark, sandbox, client, workload, rounds);
      boolean small = bench.small;
      bench.reads("read, gz", small ? 8 : 5);
      // The first warm-up leaves the cells in the heap, so no timed round generates them.
      bench.cells.cache();
      bench.batchWrites("batch write", small ? 2 : 1.25);
      bench.appends("append among stored rows");
      bench.bulkLoads("gz", small ? 3.5 : 1.6);
      bench.bulkLoads("snappy", small ? 3 : 2.5);
    }
  }

  private void reads(String title, double target) throws Exception {
    if (!rounds.includes(title)) {
      return;
    }
    createTable(client, TABLE, "gz");
    // Written by the peer, so that the files are Accumulo's own.
    peer.bulkLoad(cells, TABLE, "gz", staging.toString(), true);
    CloneConfiguration offline =
        CloneConfiguration.builder().setFlush(true).setKeepOffline(true).build();
    double[] seconds =
        rounds.time(
            title,
            List.of(
                reader(
                    "GridBridge snapshot",
                    () ->
                        grid.read(
                            TABLE, Key.class, Value.class, GridOptions.readMode(ReadMode.SNAPSHOT)),
                    grid::close),
                reader("GridBridge live", () -> grid.read(TABLE, Key.class, Value.class), () -> {}),
                reader("peer live", () -> peer.read(TABLE, options -> options), () -> {}),
                reader(
                    "peer live, tuned (batch scan)",
                    () -> peer.read(TABLE, options -> options.batchScan(true)),
                    () -> {}),
                reader(
                    "peer clone and offline scan",
                    () -> {
                      client.tableOperations().clone(TABLE, CLONE, offline);
                      return peer.read(CLONE, options -> options.offlineScan(true));
                    },
                    () -> client.tableOperations().delete(CLONE))));
    Rounds.ratio("snapshot against peer live", seconds[0], seconds[2], target);
    Rounds.ratio("snapshot against peer live, tuned", seconds[0], seconds[3], 0);
    Rounds.ratio("snapshot against peer offline", seconds[0], seconds[4], 1.5);
    Rounds.ratio("live against peer live", seconds[1], seconds[2], 1.25);
    Rounds.ratio("live against peer live, tuned", seconds[1], seconds[3], 0);
    Chart.record("snapshot read", small, seconds[2] / seconds[0]);
    Chart.record("live scan", small, seconds[2] / seconds[1]);
    dropTable();
  }

  private void batchWrites(String title, double target) throws Exception {
    compareWriters(
        title,
        "gz",
        target,
        () -> grid.write(cells, TABLE),
        () -> peer.write(cells, TABLE, false),
        () -> peer.write(cells, TABLE, true));
  }

  /** The table has files with as many other rows, so each row is looked up for a tie. */
  private void appends(String title) throws Exception {
    if (!rounds.includes(title)) {
      return;
    }
    JavaPairRDD<Key, Value> stored = cells.mapToPair(Workload::neighbour);
    long[] both = Checksum.merge(Workload.checksum(stored), expected);
    BiFunction<String, Rounds.Step, Contender> appender =
        (name, write) ->
            new Contender(
                name,
                () -> {
                  createTable(client, TABLE, "gz");
                  grid.bulkLoad(stored, TABLE, staging.toString());
                },
                write,
                () -> {
                  Checksum.require(Workload.checksum(client, TABLE), both);
                  dropTable();
                });
    Options blind = Options.of("accumulo.timestamps.break.ties", "false");
    double[] seconds =
        rounds.time(
            title,
            List.of(
                appender.apply("GridBridge", () -> grid.write(cells, TABLE)),
                appender.apply("GridBridge, no look-ups", () -> grid.write(cells, TABLE, blind)),
                appender.apply("peer", () -> peer.write(cells, TABLE, false))));
    Rounds.ratio("against peer", seconds[0], seconds[2], 0);
    Rounds.ratio("without look-ups, against peer", seconds[1], seconds[2], 0);
  }

  private void bulkLoads(String codec, double target) throws Exception {
    String directory = staging.toString();
    compareWriters(
        "bulk load, " + codec,
        codec,
        target,
        () -> grid.bulkLoad(cells, TABLE, directory),
        () -> peer.bulkLoad(cells, TABLE, codec, directory, false),
        () -> peer.bulkLoad(cells, TABLE, codec, directory, true));
  }

  private void compareWriters(
      String title,
      String codec,
      double target,
      Rounds.Step ours,
      Rounds.Step manual,
      Rounds.Step tuned)
      throws Exception {
    if (rounds.includes(title)) {
      double[] seconds =
          rounds.time(
              title,
              List.of(
                  writer("GridBridge", codec, ours),
                  writer("peer", codec, manual),
                  writer("peer, tuned", codec, tuned)));
      Rounds.ratio("against peer", seconds[0], seconds[1], target);
      Rounds.ratio("against peer, tuned", seconds[0], seconds[2], 0);
      Chart.record(title, small, seconds[1] / seconds[0]);
    }
  }

  private Contender reader(String name, Callable<JavaPairRDD<Key, Value>> read, Rounds.Step after) {
    return new Contender(
        name, () -> {}, () -> Checksum.require(Workload.checksum(read.call()), expected), after);
  }

  private Contender writer(String name, String codec, Rounds.Step write) {
    return new Contender(
        name,
        () -> createTable(client, TABLE, codec),
        write,
        () -> {
          Checksum.require(Workload.checksum(client, TABLE), expected);
          dropTable();
        });
  }

  /** Returns once every tablet is hosted. */
  static void createTable(AccumuloClient client, String table, String codec) throws Exception {
    client
        .tableOperations()
        .create(
            table,
            new NewTableConfiguration()
                .withSplits(Workload.splitPoints())
                .setProperties(Map.of("table.file.compress.type", codec)));
    client.tableOperations().online(table, true);
    Checksum.require(Workload.checksum(client, table), new Checksum().result());
  }

  private void dropTable() throws Exception {
    client.tableOperations().delete(TABLE);
    if (Files.exists(staging)) {
      Project.deleteTree(staging);
    }
  }
}
