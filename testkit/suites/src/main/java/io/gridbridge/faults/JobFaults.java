package io.gridbridge.faults;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Breaks drivers, executors, tablets and the staging disk around jobs on Accumulo. */
record JobFaults(JavaSparkContext spark, Sandbox sandbox, AccumuloClient client, Report report) {
  static void run(SparkSession session, Path directory, Random random, Report report)
      throws Exception {
    try (Sandbox sandbox = Sandbox.start("accumulo", directory, "single");
        AccumuloClient client = Accumulo.newClient().from(sandbox.properties()).build()) {
      JobFaults cases =
          new JobFaults(
              JavaSparkContext.fromSparkContext(session.sparkContext()), sandbox, client, report);
      cases.reshapeTablets(random);
      cases.killDriver("before", ".rf");
      cases.killDriver("entering", "importing.properties");
      cases.killDriver("during", "loadmap.json");
      cases.killDriver("after", "loaded", "bulk.id=first");
      cases.fillDisk();
      cases.cancel(random);
      cases.killExecutor();
      Increment.run(sandbox, client, report);
      cases.speculate();

      new Leaks(cases.spark, sandbox, client).run(report);
    }
  }

  private void reshapeTablets(Random random) throws Exception {
    Ones.createTable(client, "reshaped");
    Flight.Fault reshape =
        release -> {
          client
              .tableOperations()
              .addSplits(
                  "reshaped",
                  Ones.rows("15", "3", "55", String.valueOf(random.nextInt(Ones.CELLS))));
          client.tableOperations().compact("reshaped", null, null, true, true);
          client.tableOperations().merge("reshaped", new Text("1"), new Text("7"));
        };
    Flight.run(
        "tablets change between planning and import",
        1 + random.nextInt(Ones.CELLS / 2),
        () -> {
          load("reshaped", passing(Ones.cells(spark)), Options.none());
          return Ones.count(client, "reshaped");
        },
        reshape,
        report);
    for (ReadMode mode : List.of(ReadMode.LIVE, ReadMode.SNAPSHOT)) {
      Flight.run(
          "tablets change during a " + mode.name().toLowerCase(Locale.ROOT) + " read",
          1 + random.nextInt(Ones.CELLS / 2),
          () -> {
            try (GridContext grid = GridContext.of(spark, sandbox.propertiesPath())) {
              JavaPairRDD<Key, Value> cells =
                  grid.read(
                      "reshaped",
                      Key.class,
                      Value.class,
                      GridOptions.readMode(mode),
                      GridOptions.readBatchSize(500));
              return Report.Seen.of(
                  Ones.CELLS,
                  passing(cells).map(cell -> cell._1().getRow().toString()).collect().stream()
                      .mapToInt(Integer::parseInt));
            }
          },
          reshape,
          report);
    }
  }

  /** As soon as a file with this ending appears, and then runs the same load again. */
  private void killDriver(String when, String sign, String... options) throws Exception {
    String table = "killed_" + when;
    Process driver = startDriver(table, List.of("--master", "local[2]"), options);
    boolean struck = await(driver, table, sign);
    driver.destroyForcibly().waitFor();
    struck &= sign.equals("loaded") || !has(table, "loaded");
    load(
        table,
        Ones.cells(spark),
        options.length == 0 ? Options.none() : Options.of("bulk.id", "first"));
    report.add("the driver dies " + when + " the import", struck, Ones.count(client, table));
  }

  private void fillDisk() throws Exception {
    Ones.createTable(client, "full");
    Map<String, String> filling =
        Map.of("fs.file.impl", FillingDisk.class.getName(), "fs.file.impl.disable.cache", "true");
    filling.forEach(spark.hadoopConfiguration()::set);
    boolean struck = false;
    try {
      load("full", Ones.cells(spark), Options.none());
    } catch (Exception e) {
      struck = String.valueOf(e.getMessage()).contains(FillingDisk.FULL);
    } finally {
      filling.keySet().forEach(spark.hadoopConfiguration()::unset);
    }
    load("full", Ones.cells(spark), Options.none());
    report.add("the staging disk fills", struck, Ones.count(client, "full"));
  }

  private void cancel(Random random) throws Exception {
    Ones.createTable(client, "cancelled");
    Flight.run(
        "a load is cancelled",
        1 + random.nextInt(Ones.CELLS / 2),
        () -> {
          try {
            load("cancelled", passing(Ones.cells(spark)), Options.none());
          } catch (Exception cancelled) {
            load("cancelled", Ones.cells(spark), Options.none());
            return Ones.count(client, "cancelled");
          }
          throw new IllegalStateException("The load outlived its cancellation.");
        },
        release -> spark.cancelAllJobs(),
        report);
  }

  private void killExecutor() throws Exception {
    Process driver = startDriver("executor", List.of("--master", "local-cluster[2,1,1024]"));
    boolean struck = await(driver, "executor", "task-0-0") && await(driver, "executor", "task-1-0");
    long pid = Long.parseLong(Files.readString(folder("executor").resolve("task-0-0")));
    struck &=
        driver
            .descendants()
            .filter(child -> child.pid() == pid)
            .anyMatch(ProcessHandle::destroyForcibly);
    struck &= await(driver, "executor", "loaded") && has("executor", "task-0-1");
    driver.getOutputStream().close();
    driver.waitFor();
    report.add("an executor dies during a load", struck, Ones.count(client, "executor"));
  }

  private void speculate() throws Exception {
    try (TwoHosts cluster = new TwoHosts(folder("workers"))) {
      Process driver =
          startDriver(
              "speculated",
              List.of(
                  "--master",
                  cluster.master(),
                  "--conf",
                  "spark.speculation=true",
                  "--conf",
                  "spark.speculation.quantile=0.5",
                  "--conf",
                  "spark.speculation.multiplier=1",
                  "--conf",
                  "spark.speculation.efficiency.enabled=false"));
      // Nothing fails here, so a second attempt is a speculative one.
      boolean struck = await(driver, "speculated", "loaded") && has("speculated", "task-0-1");
      driver.getOutputStream().close();
      driver.waitFor();
      report.add(
          "a task runs speculatively during a load", struck, Ones.count(client, "speculated"));
    }
  }

  private Process startDriver(String table, List<String> flags, String... options)
      throws Exception {
    Ones.createTable(client, table);
    Path folder = Files.createDirectories(folder(table));
    List<String> arguments =
        new ArrayList<>(
            List.of(
                sandbox.propertiesPath(),
                table,
                folder.resolve("staging").toString(),
                folder.toString()));
    arguments.addAll(List.of(options));
    return submit(Ones.class, flags, arguments);
  }

  static Process submit(Class<?> main, List<String> flags, List<String> own) throws Exception {
    List<String> arguments = new ArrayList<>(flags);
    arguments.addAll(
        List.of(
            "--jars",
            Project.root().resolve("spark-examples/target/gridbridge.jar").toString(),
            "--class",
            main.getName(),
            Project.root().resolve("testkit/suites/target/suites.jar").toString()));
    arguments.addAll(own);
    return SparkLine.SPARK_4
        .submit(arguments)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  private boolean await(Process driver, String table, String sign) throws InterruptedException {
    while (driver.isAlive() && !has(table, sign) && !has(table, "loaded")) {
      Thread.sleep(2);
    }
    return has(table, sign);
  }

  private boolean has(String table, String ending) {
    return holds(folder(table).toFile(), ending);
  }

  private static boolean holds(File file, String ending) {
    return file.getName().endsWith(ending)
        || Stream.ofNullable(file.listFiles())
            .flatMap(Stream::of)
            .anyMatch(below -> holds(below, ending));
  }

  private void load(String table, JavaPairRDD<Key, Value> cells, Options options) {
    GridContext.of(spark, sandbox.propertiesPath())
        .bulkLoad(cells, table, folder(table).resolve("staging").toString(), options);
  }

  private Path folder(String table) {
    return sandbox.directory().resolve(table);
  }

  private static JavaPairRDD<Key, Value> passing(JavaPairRDD<Key, Value> cells) {
    return cells.filter(
        cell -> {
          Flight.pass();
          return true;
        });
  }
}
