package io.gridbridge.jobs.internal.commands;

import picocli.CommandLine;

/** A job that writes the first table's rows or entries to the second. */
abstract class TransferJob extends PairJob {
  @CommandLine.Option(
      names = "--rows",
      description =
          "Within one grid too, convert the entries to rows, instead of keeping them as they are stored.")
  boolean asRows;
}
