package io.gridbridge.bench.accumulo;

import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Heap;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.testkit.Sandbox;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A MERGE of 1% of the keys into the rows of {@link FrameBench}. Nine in ten of them are there, and
 * each turn gives them new values.
 */
public final class MergeBench {
  private static final int ROWS = FrameBench.ROWS;
  private static final String MERGE =
      "MERGE INTO %s t USING source s ON t.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *";

  /** The same changes under a condition, for which each row must be read. */
  private static final String CONDITIONAL =
      MERGE.replace("WHEN MATCHED", "WHEN MATCHED AND t.a <> s.a");

  private static final String MERGED =
      "SELECT * FROM %s t LEFT ANTI JOIN source s ON t.id = s.id UNION ALL SELECT * FROM source";

  private final FrameBench frames;
  private final SparkSession spark;
  private final Map<String, Integer> turns = new HashMap<>();

  private MergeBench(FrameBench frames) {
    this.frames = frames;
    this.spark = frames.spark();
  }

  public static void run(JavaSparkContext context, Sandbox sandbox, Rounds rounds)
      throws Exception {
    SparkSession spark =
        SparkSession.builder()
            .config(
                "spark.sql.extensions",
                "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions")
            .config("spark.sql.catalog.iceberg", "org.apache.iceberg.spark.SparkCatalog")
            .config("spark.sql.catalog.iceberg.type", "hadoop")
            .config(
                "spark.sql.catalog.iceberg.warehouse",
                sandbox.directory().resolve("iceberg").toString())
            .getOrCreate();
    for (String catalog : List.of("grid", "files")) {
      spark.conf().set("spark.sql.catalog." + catalog, "io.gridbridge.spark.GridCatalog");
      spark
          .conf()
          .set("spark.sql.catalog." + catalog + ".client.properties", sandbox.propertiesPath());
    }
    spark.conf().set("spark.sql.catalog.files.read.mode", "snapshot");
    spark.conf().set("spark.sql.catalog.files.write.mode", "bulk");
    spark
        .conf()
        .set(
            "spark.sql.catalog.files.bulk.staging",
            sandbox.directory().resolve("staging").toString());
    try (AccumuloClient client = Accumulo.newClient().from(sandbox.properties()).build()) {
      MergeBench bench =
          new MergeBench(
              new FrameBench(
                  spark, sandbox, new Peer(context, sandbox.properties(), client), rounds));
      if (rounds.includes("merge against Iceberg")) {
        bench.againstIceberg();
      }
      if (rounds.includes("merge against a rewrite")) {
        bench.againstRewrite();
      }
      if (rounds.includes("memory")) {
        bench.memory();
      }
    }
  }

  private void againstIceberg() throws Exception {
    frames.load("merged", ROWS);
    frames.load("conditional", ROWS);
    frames.rows(ROWS).writeTo("iceberg.merged").create();
    double[] seconds =
        frames
            .rounds()
            .time(
                "merge against Iceberg",
                List.of(
                    contender("GridBridge", "grid.merged", MERGE),
                    contender("Iceberg, copy on write", "iceberg.merged", MERGE),
                    contender("GridBridge, with a condition", "grid.conditional", CONDITIONAL)));
    requireMerged("grid.conditional", ROWS);
    requireMerged("grid.merged", ROWS);
    requireMerged("iceberg.merged", ROWS);
    Rounds.ratio("against Iceberg", seconds[0], seconds[1], 5);
    Rounds.ratio("with a condition, against Iceberg", seconds[2], seconds[1], 0);
  }

  private void againstRewrite() throws Exception {
    List<String> tables = List.of("grid.keyed", "grid.rewritten", "files.loaded");
    tables.forEach(table -> frames.load(withoutCatalog(table), ROWS));
    String rewrite = "INSERT OVERWRITE %s " + MERGED.replace("%s", "%<s");
    double[] seconds =
        frames
            .rounds()
            .time(
                "merge against a rewrite",
                List.of(
                    contender("MERGE", tables.get(0), MERGE),
                    contender("INSERT OVERWRITE", tables.get(1), rewrite),
                    contender("the same, by snapshot and bulk load", tables.get(2), rewrite)));
    for (String table : tables) {
      requireMerged(table, ROWS);
    }
    Rounds.ratio("against the rewrite", seconds[0], seconds[1], 10);
    Rounds.ratio("against the tuned rewrite", seconds[0], seconds[2], 0);
  }

  private void memory() throws Exception {
    int few = ROWS / 4;
    frames.load("small", few);
    frames.load("large", 10 * few);
    Heap.compare(
        "memory", () -> mergeThrice("grid.small", few), () -> mergeThrice("grid.large", 10 * few));
    requireMerged("grid.small", few);
    requireMerged("grid.large", 10 * few);
  }

  /** One is too short for the heap to be seen at its fullest. */
  private void mergeThrice(String table, int rows) {
    for (int i = 0; i < 3; i++) {
      nextSource(table, rows);
      spark.sql((i == 0 ? MERGE : CONDITIONAL).formatted(table));
    }
  }

  private Contender contender(String name, String table, String statement) {
    return new Contender(
        name, () -> nextSource(table, ROWS), () -> spark.sql(statement.formatted(table)), () -> {});
  }

  private void nextSource(String table, int rows) {
    String path = frames.sandbox().directory().resolve("source").toString();
    int turn = turns.merge(table, 1, Integer::sum);
    updates(rows, turn)
        .union(inserts(rows, turn))
        .coalesce(2)
        .write()
        .mode("overwrite")
        .parquet(path);
    spark.read().parquet(path).createOrReplaceTempView("source");
  }

  /** Each turn changes other rows, so that the last state tells whether every turn did its work. */
  private Dataset<Row> updates(int rows, int turn) {
    long count = rows / 1000 * 9L;
    return frames.rows((turn - 1) * count, turn * count, "changed");
  }

  private Dataset<Row> inserts(int rows, int turn) {
    long count = rows / 1000;
    return frames.rows(rows + (turn - 1) * count, rows + turn * count, "");
  }

  /** Accumulo's tables are read with its own input format. */
  private void requireMerged(String table, int rows) throws Exception {
    long done = turns.getOrDefault(table, 0);
    long changed = done * (rows / 1000 * 9L);
    Dataset<Row> expected =
        frames
            .rows(0, changed, "changed")
            .union(frames.rows(changed, rows + done * (rows / 1000), ""));
    Dataset<Row> actual =
        table.startsWith("iceberg.") ? spark.table(table) : frames.assembled(withoutCatalog(table));
    Checksum.require(FrameBench.checksum(actual), FrameBench.checksum(expected));
  }

  private static String withoutCatalog(String table) {
    return table.substring(table.indexOf('.') + 1);
  }
}
