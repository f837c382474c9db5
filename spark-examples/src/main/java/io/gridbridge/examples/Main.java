package io.gridbridge.examples;

import io.gridbridge.jobs.internal.commands.Jobs;
import java.util.List;

/** The shaded jar's entry point, for the jobs and for the examples that have a command line. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    Jobs.exit(run(arguments));
  }

  static int run(String... arguments) {
    return Jobs.run(List.of(TotalsCommand.class), List.of(WordCountCommand.class), arguments);
  }
}
