package io.gridbridge.bench.tpch;

import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.admin.CompactionConfig;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** TPC-H on both of Accumulo's layouts: the load, and the queries from a snapshot and live. */
public final class TpchBench {
  private static final String FIRST = "first";
  private static final List<String> MODES = List.of("snapshot", "live");

  private final SparkSession spark = SparkSession.builder().getOrCreate();
  private final Sandbox sandbox;
  private final AccumuloClient client;
  private final Rounds rounds;
  private final TpchLoad load;

  /** The targets: the most time over Parquet's in each mode, and the load's least speed-up. */
  private enum Layout {
    CELLS("cells", List.of(2.5, 6.0), 2, Map.of()),
    PACKED("packed", List.of(1.5, 2.5), 6, Map.of("accumulo.layout", "packed"));

    final String namespace;
    final double loadTarget;

    @SuppressWarnings("ImmutableEnumChecker") // From List.of and Map.of.
    final List<Double> targets;

    @SuppressWarnings("ImmutableEnumChecker")
    final Map<String, String> options;

    Layout(String namespace, List<Double> targets, double loadTarget, Map<String, String> options) {
      this.namespace = namespace;
      this.targets = targets;
      this.loadTarget = loadTarget;
      this.options = options;
    }
  }

  private TpchBench(Sandbox sandbox, AccumuloClient client, Rounds rounds, String scale) {
    this.sandbox = sandbox;
    this.client = client;
    this.rounds = rounds;
    this.load =
        new TpchLoad(
            spark,
            sandbox.propertiesPath(),
            Project.root().resolve("target/tpch/" + scale).toString());
  }

  /** Only the smaller scale times its load. The larger gets its tables by a bulk load. */
  public static void run(Sandbox sandbox, Rounds rounds, boolean large) throws Exception {
    try (AccumuloClient client = Accumulo.newClient().from(sandbox.properties()).build()) {
      TpchBench bench = new TpchBench(sandbox, client, rounds, large ? "1" : "0.1");
      bench.setUp();
      if (large) {
        // Spark's sort of a partition of the default size can exhaust so small a heap.
        bench.spark.conf().set("spark.sql.adaptive.advisoryPartitionSizeInBytes", "8m");
      }
      if (!large && rounds.includes("load")) {
        bench.loads();
      }
      bench.queries(large);
    }
  }

  private void setUp() throws Exception {
    for (String namespace : List.of(FIRST, Layout.CELLS.namespace, Layout.PACKED.namespace)) {
      client.namespaceOperations().create(namespace);
    }
    for (String mode : MODES) {
      String catalog = "spark.sql.catalog." + mode;
      spark.conf().set(catalog, "io.gridbridge.spark.GridCatalog");
      spark.conf().set(catalog + ".client.properties", sandbox.propertiesPath());
      spark.conf().set(catalog + ".read.mode", mode);
    }
    for (String table : TpchData.TABLES) {
      spark.catalog().createTable(table, Path.of(load.data(), table).toString());
    }
  }

  private void loads() throws Exception {
    try (ReleasedLoad released = new ReleasedLoad(load)) {
      List<Contender> contenders = new ArrayList<>();
      for (Layout layout : Layout.values()) {
        contenders.add(
            loading(layout.namespace, () -> load.into(layout.namespace, layout.options)));
      }
      contenders.add(loading(FIRST, () -> released.into(FIRST)));
      double[] seconds = rounds.time("load, against the first release", contenders);
      Rounds.ratio("cells", seconds[0], seconds[2], Layout.CELLS.loadTarget);
      Rounds.ratio("packed", seconds[1], seconds[2], Layout.PACKED.loadTarget);
    }
  }

  /** The tables go at once, so that the server does not write them out in another's turn. */
  private Contender loading(String namespace, Rounds.Step step) {
    return new Contender(
        namespace,
        () -> {},
        step,
        () -> {
          for (String table : TpchData.TABLES) {
            Checksum.require(
                checksum("live." + namespace + "." + table),
                checksum("spark_catalog.default." + table));
            client.tableOperations().delete(namespace + "." + table);
          }
        });
  }

  private long[] checksum(String table) {
    Row sums = spark.sql("SELECT count(*), sum(hash(*)) FROM " + table).first();
    return new long[] {sums.getLong(0), sums.getLong(1)};
  }

  private void queries(boolean large) throws Exception {
    Queries queries = new Queries(spark);
    List<Contender> contenders =
        new ArrayList<>(List.of(queries.on("Parquet", "spark_catalog.default")));
    List<Double> targets = new ArrayList<>();
    for (Layout layout : Layout.values()) {
      List<String> modes =
          MODES.stream()
              .filter(mode -> rounds.includes("queries " + layout.namespace + " " + mode))
              .toList();
      if (!modes.isEmpty()) {
        fill(layout, large);
      }
      for (String mode : modes) {
        contenders.add(queries.on(layout.namespace + " " + mode, mode + "." + layout.namespace));
        targets.add(layout.targets.get(MODES.indexOf(mode)));
      }
    }
    if (!targets.isEmpty()) {
      double[] seconds = rounds.time("22 queries", contenders);
      for (int i = 1; i < seconds.length; i++) {
        Rounds.multiple(
            contenders.get(i).name() + " over Parquet", seconds[i], seconds[0], targets.get(i - 1));
      }
      queries.printLastRound();
    }
  }

  private void fill(Layout layout, boolean large) throws Exception {
    Map<String, String> options = new HashMap<>(layout.options);
    if (large) {
      options.put("write.mode", "bulk");
      options.put("bulk.staging", sandbox.directory().resolve("staging").toString());
    }
    load.into(layout.namespace, options);
    if (!large) {
      for (String table : TpchData.TABLES) {
        client
            .tableOperations()
            .compact(
                layout.namespace + "." + table,
                new CompactionConfig().setFlush(true).setWait(true));
      }
    }
  }
}
