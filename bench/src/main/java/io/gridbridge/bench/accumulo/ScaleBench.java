package io.gridbridge.bench.accumulo;

import io.gridbridge.accumulo.AccumuloRow;
import io.gridbridge.accumulo.AccumuloScan;
import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Sandbox;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Loads and reads back far more than the heap holds. */
public record ScaleBench(JavaSparkContext spark, Sandbox sandbox, AccumuloClient client) {
  private static final String TABLE = "scale";
  private static final double MOST_SLOWDOWN = 12;

  public static void run(JavaSparkContext spark, Sandbox sandbox, Rounds rounds) throws Exception {
    try (AccumuloClient client = Accumulo.newClient().from(sandbox.properties()).build()) {
      ScaleBench bench = new ScaleBench(spark, sandbox, client);
      String title = "bulk load and snapshot read, gz";
      if (rounds.includes(title)) {
        double[] seconds =
            rounds.time(
                title,
                List.of(
                    bench.loadAndRead("4 million cells", Workload.SMALL_CELLS),
                    bench.loadAndRead("40 million cells", new Workload(10_000_000, 4, 48))));
        double slowdown = seconds[1] / seconds[0];
        System.out.printf(
            Locale.ROOT,
            "  => ten times the cells take %.1f times as long  at most %.0f: %s%n",
            slowdown,
            MOST_SLOWDOWN,
            slowdown <= MOST_SLOWDOWN ? "met" : "MISSED");
      }
      if (rounds.includes("one row")) {
        bench.oneRowLargerThanTheHeap();
      }
    }
  }

  private Contender loadAndRead(String name, Workload workload) {
    JavaPairRDD<Key, Value> cells = workload.cells(spark);
    long[] expected = Workload.checksum(cells);
    GridContext grid = GridContext.of(spark, sandbox.propertiesPath());
    return new Contender(
        name,
        () -> AccumuloBench.createTable(client, TABLE, "gz"),
        () -> {
          grid.bulkLoad(cells, TABLE, sandbox.directory().resolve("staging").toString());
          Checksum.require(
              Workload.checksum(
                  grid.read(
                      TABLE, Key.class, Value.class, GridOptions.readMode(ReadMode.SNAPSHOT))),
              expected);
        },
        () -> {
          grid.close();
          client.tableOperations().delete(TABLE);
        });
  }

  private void oneRowLargerThanTheHeap() throws Exception {
    int count = (int) (Runtime.getRuntime().maxMemory() * 5 / 4 / 1024);
    JavaPairRDD<Key, Value> cells = new Workload(1, count, 1024).cells(spark);
    long[] expected = Workload.checksum(cells);
    try (GridContext grid = GridContext.of(spark, sandbox.propertiesPath())) {
      AccumuloBench.createTable(client, TABLE, "snappy");
      grid.bulkLoad(cells, TABLE, sandbox.directory().resolve("staging").toString());
      Checksum.require(Workload.checksum(client, TABLE), expected);
      for (ReadMode mode : List.of(ReadMode.LIVE, ReadMode.SNAPSHOT)) {
        Checksum.require(
            Workload.checksum(grid.read(TABLE, Key.class, Value.class, GridOptions.readMode(mode))),
            expected);
      }
      Job job = Job.getInstance();
      GridInputFormat.configure()
          .clientPropertiesPath(sandbox.propertiesPath())
          .table(TABLE)
          .with(AccumuloScan.wholeRows())
          .store(job);
      Checksum.require(Workload.checksum(cellsOfRows(job)), expected);

      AccumuloBench.createTable(client, TABLE + "_written", "snappy");
      grid.write(cells, TABLE + "_written");
      Checksum.require(Workload.checksum(client, TABLE + "_written"), expected);
    }
    System.out.printf(
        Locale.ROOT,
        "one row of %,d MB%n  => bulk-loaded, batch-written, and read live, from a snapshot and as one record%n",
        count >> 10);
  }

  @SuppressWarnings("unchecked") // A class literal cannot carry the format's type arguments.
  private JavaPairRDD<Key, Value> cellsOfRows(Job job) {
    JavaPairRDD<Text, AccumuloRow> rows =
        spark.newAPIHadoopRDD(
            job.getConfiguration(), GridInputFormat.class, Text.class, AccumuloRow.class);
    return rows.flatMapToPair(
        row -> {
          Iterator<Map.Entry<Key, Value>> cells = row._2().iterator();
          return Stream.iterate(cells, Iterator::hasNext, same -> same)
              .map(Iterator::next)
              .map(cell -> new Tuple2<>(cell.getKey(), cell.getValue()))
              .iterator();
        });
  }
}
