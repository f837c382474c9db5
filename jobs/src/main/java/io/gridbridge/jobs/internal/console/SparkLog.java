package io.gridbridge.jobs.internal.console;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.spark.util.Utils$;

/** Keeps Spark's log from burying a job's result. */
public final class SparkLog {
  private SparkLog() {}

  /** Before Spark starts. Unless it is verbose, a job leaves the user's own log settings alone. */
  public static void configure(boolean verbose) {
    if (verbose) {
      System.getProperties().putIfAbsent("spark.log.level", "INFO");
    } else if (!hasOwnSettings()) {
      // Spark 4 would otherwise load its default settings over these, when it first logs.
      boolean unused = Utils$.MODULE$.initializeLogIfNecessary(false, true);
      URI quiet =
          URI.create(requireNonNull(SparkLog.class.getResource("quiet.properties")).toString());

      ((LoggerContext) LogManager.getContext(false)).setConfigLocation(quiet);
    }
  }

  /** In the places where Log4j looks for them. Spark's {@code conf} folder is on the class path. */
  private static boolean hasOwnSettings() {
    return System.getenv("LOG4J_CONFIGURATION_FILE") != null
        || System.getProperties().stringPropertyNames().stream()
            .anyMatch(name -> name.matches("log4j2?\\.configuration(File)?"))
        || Stream.of("properties", "xml", "yaml", "yml", "json")
            .anyMatch(type -> ClassLoader.getSystemResource("log4j2." + type) != null);
  }
}
