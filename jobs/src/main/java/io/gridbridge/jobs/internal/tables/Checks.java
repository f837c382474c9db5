package io.gridbridge.jobs.internal.tables;

import io.gridbridge.bulk.spi.SortedImport;
import io.gridbridge.internal.clients.Connections;
import io.gridbridge.jobs.internal.console.Causes;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.stream.ChangeStream;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Rows;
import java.security.SecureRandom;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Tries each thing that a job may need of a store, and says how that went. */
public final class Checks {
  private static final String RIGHTS =
      "Ask the store's administrator for what the message names, or do without this kind of ";

  private final SparkSession spark;
  private final String clientProperties;
  private final Consumer<String> say;
  private int failures;

  public Checks(SparkSession spark, String clientProperties, Consumer<String> say) {
    this.spark = spark;
    this.clientProperties = clientProperties;
    this.say = say;
  }

  public int failures() {
    return failures;
  }

  /**
   * Whether the driver and the executors can log in, without which nothing else is worth trying.
   */
  public boolean connection() {
    Endpoint any = named("any");
    return attempt(
            "Read the client properties",
            "Use a jar that holds your store, and the settings that its page in the manual lists.",
            () -> "They are for " + any.access().store().name() + ".")
        && attempt(
            "Reach the servers and log in",
            "Check the addresses, the login, any file that the properties name, and that the servers are up and reachable from this machine.",
            () -> Connections.call(any.access().properties(), Connection::versions))
        && attempt("Spark and Java", "Use Spark 3.5 or 4.x.", this::versions)
        && attempt(
            "Log in from the executors",
            "Executors need a route to every server, and any key store at the same path as on the driver.",
            () -> fromExecutors(any.access().properties()));
  }

  /** Changes nothing in it. */
  public void table(String name, boolean writes) {
    Endpoint table = named(name);
    if (!reads(table, name)) {
      return;
    }
    // Finding out would make an empty log the job's own.
    if (writes && !table.keepsLogs()) {
      attempt(
          "May append to " + name,
          RIGHTS + "write.",
          () -> run(() -> RowTarget.existing(table.writeTarget(), null).run(RowTable::checkWrite)));
    }
    if (table.source().call(RowTable::hasChanges)) {
      try {
        RowTarget unused = ChangeStream.source(table.access(), null);
        report("ok", "Stream " + name, "");
      } catch (GridException e) {
        report("no", "Stream " + name, Causes.of(e));
      }
    }
  }

  /**
   * Creates a table of a new name in the namespace, tries each kind of write on it, and drops it.
   */
  public void ownTable(String namespace, @Nullable String staging) {
    Endpoint own =
        named(namespace + "gridbridge_check_" + Long.toHexString(new SecureRandom().nextLong()));
    boolean log = own.keepsLogs();
    Dataset<Row> rows =
        spark
            .range(0, 2, 1, 2)
            .selectExpr(
                log ? new String[] {"binary('a') AS payload"} : new String[] {"id", "'a' AS text"});
    Endpoint keyed = log ? own : own.with(SparkOptions.KEY.name(), "id");
    boolean made =
        attempt(
            "Create and fill a table",
            RIGHTS + "write. To check a user who only reads, give --read-only.",
            () -> run(() -> keyed.write(rows, SaveMode.Append)));
    if (made) {
      reads(own, "that table");
    }
    if (made && !log) {
      attempt(
          "Remove rows",
          RIGHTS + "write.",
          () ->
              run(
                  () ->
                      own.with(CommonOptions.OPERATION.name(), "remove")
                          .write(rows.select("id"), SaveMode.Append)));
      attempt(
          "Overwrite it", RIGHTS + "write.", () -> run(() -> own.write(rows, SaveMode.Overwrite)));
    }
    if (made && staging != null) {
      attempt(
          "Bulk-load it",
          "The driver, the executors and the servers must all reach --staging under that name, and be allowed to write there.",
          () ->
              run(
                  () ->
                      own.with(SparkOptions.WRITE_MODE.name(), "bulk")
                          .with(SparkOptions.STAGING.name(), staging)
                          .write(rows, SaveMode.Append)));
    } else if (made
        && Connections.call(own.access().properties(), SortedImport.class::isInstance)) {
      report("-", "Bulk-load it", "Give --staging DIR to try that.");
    }
    if (made || RowTarget.onStore(own.writeTarget(), Rows::exists)) {
      attempt(
          "Drop it",
          "Have the table " + own.table() + " dropped.",
          () -> run(() -> RowTarget.onStore(own.writeTarget(), Rows::drop)));
    }
  }

  private boolean reads(Endpoint table, String name) {
    boolean live = attempt("Read " + name, RIGHTS + "read.", () -> firstRow(table));
    if (live && table.access().store().readModes().contains(ReadMode.SNAPSHOT)) {
      attempt(
          "Read " + name + " from a snapshot",
          "That needs the right to clone the table, and the executors must be able to read its files. A live read needs neither.",
          () -> firstRow(table.with(CommonOptions.READ_MODE.name(), "snapshot")));
    }
    return live;
  }

  private String firstRow(Endpoint table) {
    Dataset<Row> rows = table.read(spark);
    return "It has "
        + rows.columns().length
        + " columns"
        + (rows.takeAsList(1).isEmpty() ? ", and no rows." : ".");
  }

  private String versions() {
    String both = "Spark " + spark.version() + " on Java " + Runtime.version().feature();
    if (!spark.version().matches("(3\\.5|4)\\..*")) {
      throw new GridException("This is " + both + ".");
    }
    return both + ".";
  }

  /** A task for each core, so that every executor that is up is likely to get one. */
  private String fromExecutors(ClientProperties properties) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    List<String> hosts =
        context
            .parallelize(Collections.nCopies(context.defaultParallelism(), 0))
            .map(
                unused ->
                    Connections.call(
                        properties,
                        connection -> SparkEnv.get().blockManager().blockManagerId().host()))
            .collect();
    return "On " + String.join(", ", new TreeSet<>(hosts)) + ".";
  }

  private Endpoint named(String table) {
    return new Endpoint(clientProperties, table, Map.of());
  }

  private static String run(Runnable step) {
    step.run();
    return "";
  }

  private boolean attempt(String name, String advice, Supplier<String> step) {
    try {
      report("ok", name, step.get());
      return true;
    } catch (Exception e) {
      // Spark throws checked exceptions that it does not declare.
      failures++;
      report("FAILED", name, Causes.of(e));
      report("", "", advice);
      return false;
    }
  }

  private void report(String verdict, String name, String detail) {
    say.accept(String.format(Locale.ROOT, "%-6s %-34s %s", verdict, name, detail).stripTrailing());
  }
}
