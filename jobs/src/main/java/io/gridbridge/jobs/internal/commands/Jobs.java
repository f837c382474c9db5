package io.gridbridge.jobs.internal.commands;

import io.gridbridge.jobs.internal.console.Causes;
import io.gridbridge.jobs.internal.console.SparkLog;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The command line: it picks a job, runs it, and turns its failure into one line. */
@CommandLine.Command(name = "gridbridge")
public final class Jobs {
  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @CommandLine.Option(
      names = "--verbose",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show Spark's log.")
  boolean verbose;

  private Jobs() {}

  /** The entry point of the jar for one store. */
  public static void main(String[] arguments) {
    exit(run(List.of(), List.of(), arguments));
  }

  /** On YARN, a driver that calls exit counts as failed even with 0. */
  public static void exit(int code) {
    if (code != 0) {
      System.exit(code);
    }
  }

  /**
   * Returns the exit code: 1 if a job fails, 2 on wrong usage, and 3 if tables differ.
   *
   * @param onHadoop further commands that need no Spark
   * @param onSpark further commands that do; their classes must name no Spark type
   */
  public static int run(List<Class<?>> onHadoop, List<Class<?>> onSpark, String... arguments) {
    Jobs flags = new Jobs();
    CommandLine command = new CommandLine(flags);
    onHadoop.forEach(command::addSubcommand);
    // Under hadoop jar, the classes of the Spark jobs cannot be loaded.
    if (Jobs.class.getResource("/org/apache/spark/SparkContext.class") != null) {
      Stream.of(
              CopyCommand.class,
              LoadCommand.class,
              ExportCommand.class,
              VerifyCommand.class,
              InspectCommand.class,
              MirrorCommand.class,
              CheckCommand.class,
              SqlCommand.class)
          .forEach(command::addSubcommand);
      onSpark.forEach(command::addSubcommand);
      command.setExecutionStrategy(
          parsed -> {
            if (SparkJob.startsSpark()) {
              SparkLog.configure(flags.verbose);
            }
            return new CommandLine.RunLast().execute(parsed);
          });
    } else {
      command.getCommandSpec().usageMessage().footer("The other jobs need spark-submit.");
    }
    return command
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(Jobs::report)
        .execute(arguments);
  }

  private static int report(
      Exception failure, CommandLine command, CommandLine.ParseResult parsed) {
    if (Causes.worded(failure).isEmpty()) {
      failure.printStackTrace(command.getErr());
    }
    command.getErr().println("gridbridge: " + Causes.of(failure));
    return 1;
  }
}
