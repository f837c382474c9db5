package io.gridbridge.bench.accumulo;

import static java.util.Objects.requireNonNull;

import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Heap;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Sandbox;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** DataFrames on an Accumulo table of a string key and four string columns. */
public record FrameBench(SparkSession spark, Sandbox sandbox, Peer peer, Rounds rounds) {
  private static final String TABLE = "frames";
  private static final String COLUMNS = "id string, a string, b string, c string, d string";
  static final int ROWS = 2_000_000;

  public static void run(JavaSparkContext context, Sandbox sandbox, Rounds rounds)
      throws Exception {
    try (AccumuloClient client = Accumulo.newClient().from(sandbox.properties()).build()) {
      FrameBench bench =
          new FrameBench(
              SparkSession.builder().getOrCreate(),
              sandbox,
              new Peer(context, sandbox.properties(), client),
              rounds);
      bench.load(TABLE, ROWS);
      bench.reads();
      bench.filters();
      bench.joins();
      bench.runtimeFilters();
      if (rounds.includes("memory")) {
        Heap.compare(
            "memory",
            () -> bench.writeAndRead("small", ROWS / 2),
            () -> bench.writeAndRead("large", 5 * ROWS));
      }
    }
  }

  private void reads() throws Exception {
    if (rounds.includes("read")) {
      long[] expected = checksum(rows(ROWS));
      double[] seconds =
          rounds.time(
              "read",
              List.of(
                  query("GridBridge live", () -> reader(TABLE).load(), expected),
                  query(
                      "GridBridge snapshot",
                      () -> reader(TABLE).option("read.mode", "snapshot").load(),
                      expected),
                  query("assembled from the peer", () -> assembled(TABLE), expected)));
      Rounds.ratio("live against the peer", seconds[0], seconds[2], 2);
      Rounds.ratio("snapshot against the peer", seconds[1], seconds[2], 2);
    }
  }

  /** Keys are evenly spread hex digits, of which 1% come before 028f6. */
  private void filters() throws Exception {
    filter("key filter, 1% of the rows", "id < '028f6'", "concat(id, 'x') < '028f6'", 10);
    String keys =
        rows(10_000).select("id").collectAsList().stream()
            .map(row -> "'" + row.getString(0) + "'")
            .collect(Collectors.joining(","));
    filter("list of 10,000 keys", "id IN (" + keys + ")", "trim(id) IN (" + keys + ")", 1);
  }

  private void filter(String title, String pushed, String unpushed, double target)
      throws Exception {
    if (rounds.includes(title)) {
      long[] expected = checksum(rows(ROWS).where(pushed));
      double[] seconds =
          rounds.time(
              title,
              List.of(
                  query("pushed", () -> reader(TABLE).load().where(pushed), expected),
                  query("unpushed", () -> reader(TABLE).load().where(unpushed), expected)));
      Rounds.ratio("against unpushed", seconds[0], seconds[1], target);
    }
  }

  private void joins() throws Exception {
    if (rounds.includes("join")) {
      long[] expected = checksum(rows(ROWS / 100));
      Dataset<Row> keys = rows(ROWS / 100).select("id");
      GridContext grid = GridContext.of(peer.spark(), sandbox.propertiesPath());
      double[] seconds =
          rounds.time(
              "join, 1% of the keys, scattered",
              List.of(
                  query("by look-ups", () -> grid.join(keys, TABLE), expected),
                  query(
                      "by a scan and a broadcast",
                      () -> reader(TABLE).load().join(functions.broadcast(keys), "id"),
                      expected)));
      Rounds.ratio("against the scan", seconds[0], seconds[1], 10);
    }
  }

  /**
   * A plain join with nearly as many keys as a scan fetches by itself, against one that may not.
   */
  private void runtimeFilters() throws Exception {
    if (!rounds.includes("join at the limit")) {
      return;
    }
    int count = ROWS / 55;
    String path = sandbox.directory().resolve("keys").toString();
    rows(count).select("id", "a").write().parquet(path);
    // Spark hands a scan the keys only of a side that is filtered.
    Dataset<Row> keys =
        functions.broadcast(spark.read().parquet(path).where("a < 'g'").select("id"));
    long[] expected = checksum(rows(count));
    for (String mode : List.of("live", "snapshot")) {
      List<Contender> contenders = new ArrayList<>();
      for (boolean fetches : List.of(true, false)) {
        contenders.add(
            query(
                fetches ? "by key" : "by a scan",
                () -> {
                  spark.conf().set("spark.sql.optimizer.dynamicPartitionPruning.enabled", fetches);
                  return reader(TABLE).option("read.mode", mode).load().join(keys, "id");
                },
                expected));
      }
      double[] seconds = rounds.time("join at the limit, a key in 55 rows, " + mode, contenders);
      Rounds.ratio("against the scan", seconds[0], seconds[1], 1);
    }
    spark.conf().unset("spark.sql.optimizer.dynamicPartitionPruning.enabled");
  }

  Dataset<Row> assembled(String table) throws Exception {
    JavaRDD<Row> rows =
        peer.read(table, options -> options).mapPartitions(records -> new Assembling(records));
    return spark.createDataFrame(rows, StructType.fromDDL(COLUMNS));
  }

  /** Makes a row of each run of cells, whose families are the columns' names. */
  private static final class Assembling implements Iterator<Row> {
    private final Iterator<Tuple2<Key, Value>> cells;
    private @Nullable Tuple2<Key, Value> next;

    Assembling(Iterator<Tuple2<Key, Value>> cells) {
      this.cells = cells;
      this.next = cells.hasNext() ? cells.next() : null;
    }

    @Override
    public boolean hasNext() {
      return next != null;
    }

    @Override
    public Row next() {
      ByteSequence id = requireNonNull(next)._1().getRowData();
      Object[] fields = new Object[5];
      fields[0] = id.toString();
      while (next != null && next._1().getRowData().equals(id)) {
        ByteSequence family = next._1().getColumnFamilyData();
        if (family.length() > 0) {
          fields[1 + family.byteAt(0) - 'a'] = next._2().toString();
        }
        next = cells.hasNext() ? cells.next() : null;
      }
      return RowFactory.create(fields);
    }
  }

  void load(String table, int count) {
    rows(count)
        .write()
        .format("grid")
        .options(options(table))
        .option("key", "id")
        .option("write.mode", "bulk")
        .option("bulk.staging", sandbox.directory().resolve("staging-" + table).toString())
        .mode("append")
        .save();
  }

  private void writeAndRead(String table, int count) {
    rows(count)
        .write()
        .format("grid")
        .options(options(table))
        .option("key", "id")
        .mode("append")
        .save();
    Checksum.require(checksum(reader(table).load()), checksum(rows(count)));
  }

  /** The first rows are the same whatever the count. */
  Dataset<Row> rows(int count) {
    return rows(0, count, "");
  }

  /** The same keys have other values under another salt. */
  Dataset<Row> rows(long from, long to, String salt) {
    Stream<String> values =
        Stream.of("a", "b", "c", "d")
            .map(name -> "left(sha2(concat('%s%s', id), 256), 48) as %<s".formatted(salt, name));
    return spark
        .range(from, to, 1, 4)
        .selectExpr(
            Stream.concat(Stream.of("left(md5(string(id)), 16) as id"), values)
                .toArray(String[]::new));
  }

  private DataFrameReader reader(String table) {
    return spark.read().format("grid").options(options(table));
  }

  private Map<String, String> options(String table) {
    return Map.of("client.properties", sandbox.propertiesPath(), "table", table);
  }

  private static Contender query(String name, Callable<Dataset<Row>> rows, long[] expected) {
    return new Contender(
        name, () -> {}, () -> Checksum.require(checksum(rows.call()), expected), () -> {});
  }

  static long[] checksum(Dataset<Row> rows) {
    Row sums = rows.selectExpr("count(*)", "sum(hash(id, a, b, c, d))").first();
    return new long[] {sums.getLong(0), sums.getLong(1)};
  }
}
