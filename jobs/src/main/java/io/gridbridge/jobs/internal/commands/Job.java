package io.gridbridge.jobs.internal.commands;

import io.gridbridge.jobs.internal.tables.Endpoint;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** A Spark job whose first two arguments name a table. */
abstract class Job extends SparkJob {
  @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
  String table = "";

  @CommandLine.Option(
      names = {"-o", "--option"},
      paramLabel = "NAME=VALUE",
      description = "An option for TABLE, such as read.mode=snapshot.")
  Map<String, String> options = new HashMap<>();

  /** Returns the exit code. */
  abstract int run(SparkSession spark, Endpoint endpoint) throws Exception;

  @Override
  final int run(SparkSession spark) throws Exception {
    return run(spark, new Endpoint(clientProperties, table, options));
  }

  @Override
  final String subject() {
    return table;
  }
}
