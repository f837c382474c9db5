package io.gridbridge.bench;

import io.gridbridge.bench.accumulo.AccumuloBench;
import io.gridbridge.bench.accumulo.FrameBench;
import io.gridbridge.bench.accumulo.MergeBench;
import io.gridbridge.bench.accumulo.Peer;
import io.gridbridge.bench.accumulo.ScaleBench;
import io.gridbridge.bench.accumulo.Workload;
import io.gridbridge.bench.grids.GridBench;
import io.gridbridge.bench.grids.LogBench;
import io.gridbridge.bench.tpch.TpchBench;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs one named benchmark under spark-submit. Takes its name, the rounds and a title filter. */
public final class Bench {
  private Bench() {}

  public static void main(String[] arguments) throws Exception {
    String name = arguments[0];
    Rounds rounds = new Rounds(Integer.parseInt(arguments[1]), arguments[2]);
    Path work = Files.createTempDirectory("gridbridge-bench");
    boolean accumulo =
        name.startsWith("accumulo")
            || name.startsWith("tpch")
            || List.of("scale", "frames", "merge").contains(name);
    // As in the Spark example of Accumulo's manual.
    SparkConf conf =
        new SparkConf()
            .setAppName(name)
            // Accumulo's connector gives some splits a negative length, and Spark would skip those.
            .set("spark.hadoopRDD.ignoreEmptySplits", "false")
            .registerKryoClasses(
                new Class<?>[] {
                  Key.class,
                  Value.class,
                  Properties.class,
                  Peer.CompactKey.class,
                  Peer.CompactValue.class
                });
    try (Sandbox sandbox =
            accumulo
                ? Sandbox.startForBenchmark("accumulo", work, "single", "fixed-heap")
                : Sandbox.startForBenchmark(name, work);
        JavaSparkContext spark = new JavaSparkContext(conf)) {
      System.out.printf(
          "%n%s: Spark %s, %d cores, %d MB heap; medians of %d rounds (fastest-slowest)%n",
          name,
          spark.version(),
          spark.defaultParallelism(),
          Runtime.getRuntime().maxMemory() >> 20,
          rounds.count());
      switch (name) {
        case "accumulo" -> AccumuloBench.run(spark, sandbox, Workload.SMALL_CELLS, rounds);
        case "accumulo-1k" -> AccumuloBench.run(spark, sandbox, Workload.LARGE_VALUES, rounds);
        case "scale" -> ScaleBench.run(spark, sandbox, rounds);
        case "frames" -> FrameBench.run(spark, sandbox, rounds);
        case "merge" -> MergeBench.run(spark, sandbox, rounds);
        case "tpch", "tpch-1" -> TpchBench.run(sandbox, rounds, name.equals("tpch-1"));
        case "eventuate", "endpoint" -> LogBench.run(spark, sandbox, rounds);
        default -> GridBench.run(spark, sandbox, name, rounds);
      }
    } finally {
      Project.deleteTree(work);
    }
  }
}
