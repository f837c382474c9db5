package io.gridbridge.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.AbstractStringAssert;

/**
 * Runs many of the shaded jar's jobs in one spark-submit, which saves a start of Spark for each.
 * The job {@code sql} runs statements instead.
 */
final class JobShell implements Closeable {
  private static final String EXIT = "job ended with ";

  private final Process process;
  private final BufferedReader output;
  private final Writer input;

  /** An exit code, and all that was printed. */
  record Outcome(int code, String text) {
    AbstractStringAssert<?> exited(int expected) {
      assertThat(code).as(text).isEqualTo(expected);
      return assertThat(text);
    }
  }

  JobShell(SparkLine line, Path work, String... settings) throws IOException {
    List<String> arguments = new ArrayList<>();
    Stream.of(settings).forEach(setting -> arguments.addAll(List.of("--conf", setting)));
    arguments.addAll(
        List.of(
            "--master",
            "local[2]",
            "--conf",
            "spark.sql.shuffle.partitions=2",
            "--driver-java-options",
            "-XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8",
            "--jars",
            Shared.JAR,
            "--class",
            InSpark.class.getName(),
            Shared.probe()));
    process = line.submit(arguments).directory(work.toFile()).redirectErrorStream(true).start();
    output = process.inputReader(UTF_8);
    input = process.outputWriter(UTF_8);
  }

  Outcome run(Object... arguments) throws IOException {
    input.write(
        Stream.of(arguments)
            .map(argument -> argument.toString().replace('\n', ' '))
            .collect(Collectors.joining("\0", "", "\n")));
    input.flush();
    StringBuilder text = new StringBuilder();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(EXIT)) {
        return new Outcome(Integer.parseInt(line.substring(EXIT.length())), text.toString());
      }
      text.append(line).append('\n');
    }
    throw new AssertionError("Spark ended:\n" + text);
  }

  /** The rows of the statements, with the sandbox as the catalog {@code grid}. */
  List<String> sql(Sandbox sandbox, String... statements) throws IOException {
    Outcome outcome =
        run(
            Stream.concat(Stream.of("sql", sandbox.propertiesPath()), Stream.of(statements))
                .toArray());
    outcome.exited(0);
    return outcome
        .text()
        .lines()
        .filter(line -> line.startsWith("row "))
        .map(line -> line.substring(4))
        .toList();
  }

  @Override
  public void close() throws IOException {
    input.close();
    output.transferTo(Writer.nullWriter());
    process.onExit().join();
  }

  public static final class InSpark {
    public static void main(String[] unused) {
      try (SparkSession spark = SparkSession.builder().getOrCreate()) {
        new BufferedReader(new InputStreamReader(System.in, UTF_8))
            .lines()
            .map(line -> line.split("\0", -1))
            .forEach(
                arguments ->
                    System.out.println(
                        EXIT
                            + (arguments[0].equals("sql")
                                ? sql(spark.newSession(), arguments)
                                : Main.run(arguments))));
      }
    }

    private static int sql(SparkSession session, String[] arguments) {
      session.conf().set("spark.sql.catalog.grid", "io.gridbridge.spark.GridCatalog");
      session.conf().set("spark.sql.catalog.grid.client.properties", arguments[1]);
      for (String statement : List.of(arguments).subList(2, arguments.length)) {
        for (Row row : session.sql(statement).collectAsList()) {
          System.out.println("row " + row.toString().replace("\n", "\\n"));
        }
      }
      return 0;
    }
  }
}
