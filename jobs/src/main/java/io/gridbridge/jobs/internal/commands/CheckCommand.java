package io.gridbridge.jobs.internal.commands;

import io.gridbridge.jobs.internal.tables.Checks;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Tries what a long job would need. */
@CommandLine.Command(
    name = "check",
    description =
        "Try the client properties: reach, login, versions, each kind of read and write, and the executors' access.")
public final class CheckCommand extends SparkJob {
  @CommandLine.Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "TABLE",
      description = "A table to try too. It is not changed.")
  @Nullable String table;

  @CommandLine.Option(
      names = "--staging",
      paramLabel = "DIR",
      description = "Try a bulk load through this directory.")
  @Nullable String staging;

  @CommandLine.Option(
      names = "--read-only",
      description = "Try no write. Otherwise a small table is created and dropped.")
  boolean readOnly;

  @Override
  boolean showsProgress() {
    return false;
  }

  @Override
  int run(SparkSession spark) {
    Checks checks = new Checks(spark, clientProperties, this::say);
    if (checks.connection()) {
      if (table != null) {
        checks.table(table, !readOnly);
      }
      if (!readOnly) {
        checks.ownTable(
            table == null ? "" : table.substring(0, table.lastIndexOf('.') + 1), staging);
      }
    }
    say(
        checks.failures() == 0
            ? "All checks passed."
            : checks.failures() + " of the checks failed.");
    return checks.failures() == 0 ? 0 : 1;
  }
}
