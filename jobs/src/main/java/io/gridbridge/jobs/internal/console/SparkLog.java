package io.gridbridge.jobs.internal.console;

import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;

/** Keeps Spark's log from burying a job's result. */
public final class SparkLog {
  private SparkLog() {}

  /** Before Spark starts. Unless it is verbose, a job leaves the user's own log settings alone. */
  public static void configure(boolean verbose) {
    if (hasOwnSettings()) {
      if (verbose) {
        Configurator.setRootLevel(Level.INFO);
      }
    } else if (!verbose) {
      ConfigurationBuilder<BuiltConfiguration> quiet =
          ConfigurationBuilderFactory.newConfigurationBuilder();
      quiet.add(
          quiet
              .newAppender("warnings", "Console")
              .addAttribute("target", "SYSTEM_ERR")
              .add(
                  quiet
                      .newLayout("PatternLayout")
                      .addAttribute("pattern", "Warning: %m%n")
                      .addAttribute("alwaysWriteExceptions", false)));
      quiet.add(quiet.newRootLogger(Level.OFF).add(quiet.newAppenderRef("warnings")));
      quiet.add(quiet.newLogger("io.gridbridge", Level.WARN));
      quiet.add(quiet.newLogger("io.gridbridge.shaded", Level.OFF));
      Configurator.reconfigure(quiet.build());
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
