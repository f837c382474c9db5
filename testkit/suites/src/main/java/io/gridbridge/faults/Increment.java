package io.gridbridge.faults;

import io.gridbridge.testkit.Sandbox;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.Scanner;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.sql.SparkSession;

/** An UPDATE that adds one to every row, so that a row tells how often it was changed. */
public final class Increment {
  private static final int ROWS = 40_000;
  private static final String TABLE = "incremented";

  private Increment() {}

  /** As a driver of its own, which kills one of its executors. Takes the client properties. */
  public static void main(String[] arguments) {
    try (SparkSession spark =
        SparkSession.builder()
            .config("spark.sql.catalog.grid", "io.gridbridge.spark.GridCatalog")
            .config("spark.sql.catalog.grid.client.properties", arguments[0])
            .config("spark.scheduler.minRegisteredResourcesRatio", "1")
            .config("spark.cores.max", "2")
            .getOrCreate()) {
      spark.sql(
          String.format(
              "CREATE TABLE grid.%s TBLPROPERTIES ('key' = 'id') AS SELECT string(id) id, 0 n FROM range(%d)",
              TABLE, ROWS));
      spark.conf().set("spark.gridbridge.write.rate", ROWS / 10);
      AtomicBoolean struck = new AtomicBoolean();
      spark
          .sparkContext()
          .addSparkListener(
              new SparkListener() {
                @Override
                public void onStageSubmitted(SparkListenerStageSubmitted stage) {
                  if (stage.stageInfo().name().startsWith("foreachPartition")) {
                    CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS)
                        .execute(() -> struck.set(killAnExecutor()));
                  }
                }
              });
      spark.sql("UPDATE grid." + TABLE + " SET n = n + 1");
      if (!struck.get()) {
        throw new IllegalStateException("No executor was killed while the rows were written.");
      }
    }
  }

  static void run(Sandbox sandbox, AccumuloClient client, Report report) throws Exception {
    Process driver =
        JobFaults.submit(
            Increment.class,
            List.of("--master", "local-cluster[2,1,1024]"),
            List.of(sandbox.propertiesPath()));
    boolean struck = driver.waitFor() == 0;
    try (Scanner scanner = client.createScanner(TABLE)) {
      scanner.fetchColumnFamily("n");
      report.add(
          "an executor dies during an UPDATE",
          struck,
          Report.Seen.of(ROWS, Ones.rowsByValue(scanner)));
    }
  }

  private static boolean killAnExecutor() {
    return ProcessHandle.current()
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("java"))
        .anyMatch(ProcessHandle::destroyForcibly);
  }
}
