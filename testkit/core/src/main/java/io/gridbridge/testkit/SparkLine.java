package io.gridbridge.testkit;

import java.nio.file.Path;
import java.util.List;

/** The lines of Spark that one set of jars must run on. */
public enum SparkLine {
  SPARK_3("testkit/spark3"),
  SPARK_4("testkit/spark4");

  private final String module;

  SparkLine(String module) {
    this.module = module;
  }

  public Path home() {
    return Project.root().resolve(module).resolve("target/spark");
  }

  /** A builder for this Spark's real {@code SparkSubmit}. */
  public ProcessBuilder submit(List<String> arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(Project.root().resolve("testkit/spark-submit").toString());
    builder.command().addAll(arguments);
    builder.environment().put("SPARK_HOME", home().toString());
    return builder;
  }
}
