package io.gridbridge.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A shop writes from a JVM of its own, Spark works without its classes, and the shop checks. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@ExtendWith(JobShell.Closer.class)
class ApplicationsIT {
  @TempDir static Path work;
  private static Process shop;
  private static Sandbox second;
  private static String secondStore = "";

  @BeforeAll
  static void start() throws IOException {
    List<String> options =
        Stream.of("io", "lang", "nio", "time", "util")
            .map(name -> "--add-opens=java.base/java." + name + "=ALL-UNNAMED")
            .collect(Collectors.toCollection(ArrayList::new));
    options.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    shop =
        new ProcessBuilder(
                Processes.java(
                    options,
                    Project.classpath("testkit/applications"),
                    "io.gridbridge.testkit.applications.ShopMain",
                    List.of()))
            .redirectError(new File("target/shop.log"))
            .start();
  }

  @AfterAll
  static void stop() {
    shop.destroyForcibly();
    if (second != null) {
      second.close();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "hazelcast, compact",
    "hazelcast, placed",
    "hazelcast, portable",
    "hazelcast, json",
    "hazelcast, cache",
    "hazelcast, sealed",
    "ignite, binary",
    "ignite, placed",
    "ignite, sql",
    "ignite, sealed",
    "infinispan, protobuf",
    "infinispan, keyed",
    "infinispan, json",
    "infinispan, sealed"
  })
  void ordersAreReadChangedCopiedAndMirrored(String store, String kind) throws IOException {
    Orders orders = new Orders(store, kind, Sandbox.shared(store), "small_" + kind);
    JobShell shell = JobShell.on(kind.length() % 2 == 0 ? SparkLine.SPARK_4 : SparkLine.SPARK_3);
    List<String> filled = orders.ask("fill");
    assertThat(filled.get(4)).startsWith("{\"total\":50,");
    if (!kind.equals("sealed")) {
      readsAndChanges(shell, orders, filled);
    }

    Orders copy = new Orders(store, kind, second(store), orders.table());
    shell
        .run(orders.job("copy", copy))
        .exited(0)
        .contains("Copied 5 rows")
        .doesNotContain("copied as rows");
    assertThat(copy.ask("show")).isEqualTo(orders.ask("show"));

    Object[] mirror =
        orders.job(
            "mirror", copy, "--once", "--overwrite", "--checkpoint=" + work.resolve(store + kind));
    if (!kind.equals("cache")) {
      shell.run(mirror).exited(0).contains("added 0 rows, changed 0 and removed 0");
      List<String> changed = orders.ask("change");
      shell
          .run(mirror)
          .exited(0)
          .contains(
              store.equals("hazelcast")
                  ? "Applied 2 changes"
                  : "added 1 rows, changed 0 and removed 1");
      assertThat(copy.ask("show")).isEqualTo(changed).startsWith("null");
    }
    shell.run(orders.job("verify", copy, "--stored")).exited(0);
  }

  @Test
  void aCopyToAnotherStoreSaysWhatItCannotCarry() throws IOException {
    JobShell shell = JobShell.on(SparkLine.SPARK_3);
    Orders orders =
        new Orders("infinispan", "protobuf", Sandbox.shared("infinispan"), "small_leaving");
    Orders sealed = new Orders("hazelcast", "sealed", Sandbox.shared("hazelcast"), "small_staying");
    Orders target = new Orders("ignite", "binary", Sandbox.shared("ignite"), "small_arrived");
    orders.ask("fill");
    sealed.ask("fill");
    shell
        .run(sealed.job("copy", target))
        .exited(1)
        .contains("Sealed, which is not on the class path");
    shell
        .run(orders.job("copy", target, "--keep-nested"))
        .exited(0)
        .contains("without the types and the keys");
    shell.run(orders.job("verify", target)).exited(0).contains("5 rows");
    assertThat(
            orders.sql(
                shell, "SELECT total FROM grid.orders WHERE _expires < now() + INTERVAL 2 HOURS"))
        .containsExactly("[50]");
  }

  private static void readsAndChanges(JobShell shell, Orders orders, List<String> filled)
      throws IOException {
    Path kept = work.resolve(orders.store() + orders.kind() + ".parquet");
    assertThat(
            orders.sql(
                shell,
                "SELECT total, customer, status, gift.amount, lines[1].sku, double(price), string(placed) FROM grid.orders WHERE total = 20",
                "SELECT count(*) FROM grid.orders WHERE status = 'OPEN' AND customer > 'c1'",
                "INSERT OVERWRITE DIRECTORY '"
                    + kept
                    + "' USING parquet SELECT * FROM grid.orders WHERE total = 30",
                "UPDATE grid.orders SET total = total + 1 WHERE total = 50",
                "UPDATE grid.orders SET status = 'PAID', gift.sku = 'h' WHERE customer = 'c1'",
                "DELETE FROM grid.orders WHERE total = 30"))
        .containsExactly("[20,c2,PAID,2,b,2.25,2024-01-03]", "[2]");
    List<String> expected = new ArrayList<>(filled);
    expected.set(0, filled.get(0).replace("OPEN", "PAID").replace("\"g\"", "\"h\""));
    expected.set(2, "null");
    expected.set(4, filled.get(4).replace(":50,", ":51,"));
    assertThat(orders.ask("show")).isEqualTo(expected);

    orders.sql(shell, "INSERT INTO grid.orders SELECT * FROM parquet.`" + kept + "`");
    expected.set(2, filled.get(2));
    assertThat(orders.ask("show")).isEqualTo(expected);
  }

  /** Another cluster of the store, which knows none of the shop's types. */
  private static Sandbox second(String store) throws IOException {
    if (!secondStore.equals(store)) {
      if (second != null) {
        second.close();
      }
      second = Sandbox.start(store, work.resolve(store));
      secondStore = store;
    }
    return second;
  }

  private record Orders(String store, String kind, Sandbox sandbox, String table) {
    private static final String CACHE = "hazelcast.structure=cache";

    /** What the shop then finds under the keys of its six orders. */
    List<String> ask(String command) throws IOException {
      shop.outputWriter(UTF_8)
          .append(String.join("\t", command, store, kind, sandbox.propertiesPath(), table))
          .append('\n')
          .flush();
      String answer =
          shop.inputReader(UTF_8)
              .lines()
              .filter(line -> line.startsWith("done "))
              .findFirst()
              .orElseThrow();
      assertThat(answer).doesNotStartWith("done with");
      return List.of(answer.substring("done ".length()).split("\t", -1));
    }

    List<String> sql(JobShell shell, String... statements) throws IOException {
      Stream<String> own =
          Stream.of(statements).map(statement -> statement.replace("grid.orders", "grid." + table));
      List<String> rows =
          shell.sql(
              sandbox,
              Stream.concat(
                      Stream.of(
                          "SET spark.sql.catalog.grid."
                              + (kind.equals("cache") ? CACHE : "records.sample=100")),
                      own)
                  .toArray(String[]::new));
      return rows.subList(1, rows.size());
    }

    Object[] job(String name, Orders target, String... flags) {
      List<String> words =
          new ArrayList<>(
              List.of(
                  name,
                  sandbox.propertiesPath(),
                  table,
                  target.sandbox.propertiesPath(),
                  target.table));
      words.addAll(List.of(flags));
      words.addAll(kind.equals("cache") ? List.of("-o", CACHE, "-O", CACHE) : List.of());
      return words.toArray();
    }
  }
}
