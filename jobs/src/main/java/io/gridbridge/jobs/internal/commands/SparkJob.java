package io.gridbridge.jobs.internal.commands;

import static java.util.Objects.requireNonNull;

import io.gridbridge.jobs.internal.console.Progress;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.concurrent.Callable;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A Spark job whose first argument names a store. */
abstract class SparkJob implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "CLIENT_PROPERTIES",
      description = "The store's client properties.")
  String clientProperties = "";

  @Spec CommandLine.Model.@Nullable CommandSpec spec;

  /** Returns the exit code. */
  abstract int run(SparkSession spark) throws Exception;

  /** A program that already has a Spark keeps it. */
  static boolean startsSpark() {
    return SparkSession.getActiveSession().isEmpty();
  }

  /** What follows the job's name in that of the application. */
  String subject() {
    return "";
  }

  /** False for a job that reports on its own. */
  boolean showsProgress() {
    return true;
  }

  @Override
  public final Integer call() throws Exception {
    boolean own = startsSpark();
    SparkSession spark =
        SparkSession.builder()
            .appName(("gridbridge " + requireNonNull(spec).name() + " " + subject()).strip())
            .getOrCreate();
    spark.conf().set("spark.sql.datetime.java8API.enabled", "true");
    // Text means the same moment on every machine, unless the user has said otherwise.
    spark
        .conf()
        .set(
            "spark.sql.session.timeZone",
            spark.sparkContext().getConf().get("spark.sql.session.timeZone", "UTC"));
    Progress progress =
        new Progress(showsProgress() ? err() : new PrintWriter(Writer.nullWriter()));
    spark.sparkContext().addSparkListener(progress);
    try (progress) {
      return run(spark);
    } finally {
      spark.sparkContext().removeSparkListener(progress);
      if (own) {
        spark.stop();
      }
    }
  }

  final void say(String line) {
    requireNonNull(spec).commandLine().getOut().println(line);
  }

  final PrintWriter err() {
    return requireNonNull(spec).commandLine().getErr();
  }
}
