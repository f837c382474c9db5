package io.gridbridge.jobs.internal.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.jobs.internal.console.Causes;
import io.gridbridge.jobs.internal.console.Statements;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.GridCatalog;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;

/** Runs SQL on a store's tables. */
@CommandLine.Command(
    name = "sql",
    description = "Run SQL from standard input, with the store's tables as the catalog grid.")
public final class SqlCommand extends SparkJob {
  private static final String CATALOG = "spark.sql.catalog.grid";
  private static final int WIDEST_CELL = 80;

  @CommandLine.Option(
      names = {"-e", "--execute"},
      paramLabel = "SQL",
      description = "Run this in place of standard input.")
  List<String> given = new ArrayList<>();

  @CommandLine.Option(
      names = "--first",
      paramLabel = "SQL",
      description = "Run this before all else, and show nothing of it.")
  List<String> first = new ArrayList<>();

  @CommandLine.Option(
      names = {"-o", "--option"},
      paramLabel = "NAME=VALUE",
      description = "An option for every table, such as read.mode=snapshot.")
  Map<String, String> options = new HashMap<>();

  @CommandLine.Option(
      names = "--show",
      paramLabel = "N",
      description = "How many rows of a result to show (default: ${DEFAULT-VALUE}).")
  int show = 100;

  @Override
  boolean showsProgress() {
    return !isAtTerminal();
  }

  @Override
  int run(SparkSession session) throws IOException {
    if (show < 0) {
      throw new GridException("--show cannot be negative.");
    }
    SparkSession spark = session.newSession();
    SparkSession.setActiveSession(spark);
    try {
      spark
          .conf()
          .set("spark.sql.session.timeZone", session.conf().get("spark.sql.session.timeZone"));
      spark.conf().set(CATALOG, GridCatalog.class.getName());
      spark.conf().set(CATALOG + ".client.properties", clientProperties);
      options.forEach((name, value) -> spark.conf().set(CATALOG + "." + name, value));
      spark.sql("USE grid");
      first.forEach(statement -> spark.sql(statement).collectAsList());
      runAll(spark);
      return 0;
    } finally {
      SparkSession.setActiveSession(session);
    }
  }

  /**
   * A person goes on after a mistake. A script ends there, as its later statements may rely on that
   * one.
   */
  private void runAll(SparkSession spark) throws IOException {
    boolean person = isAtTerminal();
    Reader in =
        given.isEmpty()
            ? new BufferedReader(new InputStreamReader(System.in, UTF_8))
            : new StringReader(String.join("\n;", given));
    Statements statements =
        new Statements(
            in,
            begun -> {
              if (person) {
                err().append(begun ? "   -> " : "grid> ").flush();
              }
            });
    for (String statement = statements.next();
        statement != null && !statement.matches("(?i)exit|quit");
        statement = statements.next()) {
      try {
        Dataset<Row> result = spark.sql(statement);
        if (result.schema().isEmpty()) {
          say("Done.");
        } else {
          result.show(show, WIDEST_CELL);
        }
      } catch (Exception e) {
        // Spark throws checked exceptions that it does not declare.
        if (!person) {
          throw e;
        }
        err().println(Causes.of(e));
      }
    }
  }

  /** Java 22 to 24 have a console also where there is no terminal, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private boolean isAtTerminal() {
    Console console = given.isEmpty() ? System.console() : null;
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }
}
