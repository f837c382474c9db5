package io.gridbridge.examples;

import io.gridbridge.mapreduce.GridException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@link WordCount}. */
@Command(
    name = "word-count",
    description =
        "Spark: index the words of text files in Accumulo, then write their totals by batch writer and by bulk import, and check both.")
final class WordCountCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "CLIENT_PROPERTIES",
      description = "Accumulo's client properties.")
  String clientProperties = "";

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "TEXT_FILE",
      description = "Files or directories that every task can read.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--prefix",
      description = "Names the three new tables (default: ${DEFAULT-VALUE}).")
  String prefix = "words";

  @Option(
      names = "--staging",
      description =
          "A new or empty directory that the servers can reach (default: ${DEFAULT-VALUE}).")
  String staging = "/tmp/gridbridge-staging";

  @Option(
      names = "--top",
      description = "How many of the commonest words to show (default: ${DEFAULT-VALUE}).")
  int top = 10;

  @Option(
      names = "--counts",
      paramLabel = "FILE",
      description = "Also save each word, a tab and its total here.")
  @Nullable Path counts;

  @Override
  public Integer call() throws Exception {
    if (top < 0) {
      throw new GridException("--top cannot be negative.");
    }
    WordCount.run(this);
    return 0;
  }
}
