package io.gridbridge.bench.tpch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridbridge.bench.Rounds.Contender;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** TPC-H's 22 queries, run on one copy of the tables after another. */
final class Queries {
  private static final int COUNT = 22;

  private final SparkSession spark;
  private final List<String> texts = new ArrayList<>();
  private final Map<String, List<List<String>>> answers = new LinkedHashMap<>();
  private final Map<String, double[]> lastSeconds = new LinkedHashMap<>();

  Queries(SparkSession spark) throws IOException {
    this.spark = spark;
    for (int number = 1; number <= COUNT; number++) {
      try (InputStream in = TpchTable.class.getResourceAsStream("queries/q" + number + ".sql")) {
        texts.add(
            new String(requireNonNull(in).readAllBytes(), UTF_8)
                .replaceAll("--.*", "")
                .replaceAll("decimal '([\\d.]+)'", "$1")
                .replace("REPLACE VIEW", "REPLACE TEMPORARY VIEW"));
      }
    }
  }

  /** Its turn fails unless it gives the rows that every turn before it gave. */
  Contender on(String name, String namespace) {
    double[] seconds = new double[COUNT];
    lastSeconds.put(name, seconds);
    return new Contender(
        name,
        () -> spark.sql("USE " + namespace),
        () -> answers.put(name, run(seconds)),
        () -> answers.keySet().forEach(other -> requireSame(name, other)));
  }

  private List<List<String>> run(double[] seconds) {
    List<List<String>> all = new ArrayList<>();
    for (int i = 0; i < COUNT; i++) {
      long start = System.nanoTime();
      List<Row> rows = List.of();
      for (String statement : texts.get(i).strip().split(";", -1)) {
        rows = statement.isBlank() ? rows : spark.sql(statement).collectAsList();
      }
      seconds[i] = (System.nanoTime() - start) / 1e9;
      if (rows.isEmpty()) {
        throw new IllegalStateException("Query " + (i + 1) + " gave no row.");
      }
      all.add(rows.stream().map(Row::toString).sorted().toList());
    }
    return all;
  }

  private void requireSame(String one, String other) {
    for (int i = 0; i < COUNT; i++) {
      if (!requireNonNull(answers.get(one))
          .get(i)
          .equals(requireNonNull(answers.get(other)).get(i))) {
        throw new IllegalStateException(
            String.format("Query %s differs between %s and %s.", i + 1, one, other));
      }
    }
  }

  void printLastRound() {
    System.out.println("each query in the last round, in seconds");
    lastSeconds.forEach(
        (name, seconds) -> {
          System.out.printf("  %-17s", name);
          Arrays.stream(seconds).forEach(time -> System.out.printf(Locale.ROOT, " %5.2f", time));
          System.out.println();
        });
  }
}
