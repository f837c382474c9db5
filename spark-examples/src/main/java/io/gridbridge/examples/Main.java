package io.gridbridge.examples;

import com.google.common.base.Throwables;
import io.gridbridge.mapreduce.GridException;
import java.util.Optional;
import picocli.CommandLine;

/** The shaded jar's entry point. It exits with 1 if a job fails, and with 2 on wrong usage. */
@CommandLine.Command(
    name = "gridbridge",
    subcommands = {WordCountCommand.class, TotalsCommand.class})
public final class Main {
  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    int exitCode =
        new CommandLine(new Main())
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler(Main::report)
            .execute(arguments);
    // On YARN, a driver that calls exit counts as failed even with 0.
    if (exitCode != 0) {
      System.exit(exitCode);
    }
  }

  private static int report(
      Exception failure, CommandLine command, CommandLine.ParseResult parsed) {
    Optional<Throwable> known =
        Throwables.getCausalChain(failure).stream()
            .filter(GridException.class::isInstance)
            .findFirst();
    if (known.isEmpty()) {
      failure.printStackTrace(command.getErr());
    }
    command
        .getErr()
        .println(
            "gridbridge: "
                + known
                    .map(Throwable::getMessage)
                    .orElse(Throwables.getRootCause(failure).toString()));
    return 1;
  }
}
