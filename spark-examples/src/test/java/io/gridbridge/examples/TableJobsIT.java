package io.gridbridge.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.map.IMap;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.ResourceAccessMode;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * DataFrames, SQL and streams on every store, through the shaded jar's jobs on both Spark lines.
 */
@Timeout(value = 15, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Execution(ExecutionMode.CONCURRENT)
@ResourceLock(value = Shared.ACCUMULO, mode = ResourceAccessMode.READ)
@ExtendWith(JobShell.Closer.class)
class TableJobsIT {
  private static final String ROWS =
      """
      SELECT id, concat('=é"', id) AS `the name`, if(id = 1, null, id / 3) AS third, cast(id / 8 AS decimal(9, 3)) AS price,
        date'1500-01-01' AS day, timestamp'2024-03-31 02:30:00.000001Z' AS moment, x'fb00' AS bytes, id = 2 AS second
      FROM range(50)
      """;

  /** Number 1, of 10 bytes: the string "hi" of Akka's serializer, and the number again. */
  private static final String EVENT = "0000000000000001" + "0000000a" + "0a06081412026869" + "4801";

  @TempDir Path work;

  private final Sandbox hazelcast = Sandbox.shared("hazelcast");
  private final String maps = hazelcast.propertiesPath();

  @ParameterizedTest
  @EnumSource(SparkLine.class)
  void rowsPassThroughEveryStoreAndFormatUnchanged(SparkLine line) throws Exception {
    String table = "rows_" + line;
    HazelcastInstance client = Shared.hazelcast();
    try {
      JobShell shell = JobShell.on(line);
      copiesRoundTheStores(shell, table);
      assertThat(client.<Long, GenericRecord>getMap(table + "_back").get(7L).getDecimal("price"))
          .isEqualTo("0.875");
      exportsAndLoads(shell, table);
      mirrors(shell, table, client);
      fillsAndCopiesALog(shell, table);
      if (line == SparkLine.SPARK_4) {
        assertThat(
                shell.sql(
                    hazelcast,
                    "CREATE TABLE grid.newer TBLPROPERTIES ('key' = 'id') AS SELECT 1 AS id, parse_json('{\"a\":1}') AS v, 'Ab' COLLATE UTF8_LCASE AS c",
                    "SELECT to_json(v), c FROM grid.newer WHERE c = 'aB'"))
            .containsExactly("[{\"a\":1},Ab]");
      }
    } finally {
      client.shutdown();
    }
  }

  private void copiesRoundTheStores(JobShell shell, String table) throws IOException {
    shell.sql(hazelcast, "CREATE TABLE grid." + table + " TBLPROPERTIES ('key' = 'id') AS " + ROWS);
    String accumulo = Shared.accumulo().propertiesPath();
    String ignite = Sandbox.shared("ignite").propertiesPath();
    String infinispan = Sandbox.shared("infinispan").propertiesPath();
    shell
        .run("copy", maps, table, accumulo, table, "--staging", work.resolve("staging"))
        .exited(0)
        .contains("Copied 50 rows");
    shell.run("copy", accumulo, table, ignite, table, "-o", "read.mode=snapshot").exited(0);
    shell.run("copy", ignite, table, infinispan, table).exited(0);
    shell.run("copy", infinispan, table, maps, table + "_back").exited(0);
    shell.run("verify", maps, table, maps, table + "_back").exited(0).contains("equal: 50 rows");
    for (Sandbox store :
        List.of(
            Shared.accumulo(), hazelcast, Sandbox.shared("ignite"), Sandbox.shared("infinispan"))) {
      assertThat(
              shell.sql(
                  store,
                  "SELECT price FROM grid." + table + " WHERE id > 48",
                  "SELECT count(*) FROM grid." + table + " WHERE id < 9"))
          .containsExactly("[6.125]", "[9]");
    }

    shell.sql(
        Shared.accumulo(),
        "INSERT INTO grid."
            + table
            + " SELECT id, null, null, 9, null, null, null, null FROM VALUES (3), (77) AS t(id)");
    shell
        .run("verify", maps, table, accumulo, table)
        .exited(3)
        .contains(
            "1 rows are only in the first, and 2 only in the second",
            "first:  id=3, the name=\"=é\"3\"",
            "second: id=77");
    shell
        .run("copy", maps, table, maps, table + "_days", "--key", "day")
        .exited(1)
        .contains("day=1500-01-01 comes 50 times");
    shell.run("copy", maps, table + "x", maps, "any").exited(1).contains("did you mean");
    shell.run("copy", maps, table).exited(2).contains("Missing required parameters");
    shell
        .run("inspect", maps, table)
        .exited(0)
        .contains("has 50 records", "271 partitions on 2 servers", "Skew", "#".repeat(24));
  }

  private void exportsAndLoads(JobShell shell, String table) throws IOException {
    for (String format : List.of("csv", "json", "parquet")) {
      Path files = work.resolve("out." + format);
      String copy = table + "_" + format;
      shell.run("export", maps, table, files).exited(0).contains("Exported 50 rows");
      shell
          .run(
              "load",
              maps,
              copy,
              files,
              "--key",
              "id",
              "--schema",
              "id long, third double, price decimal(9,3), day date, moment timestamp, bytes binary, second boolean")
          .exited(0)
          .contains("Loaded 50 rows");
      shell.run("verify", maps, table, maps, copy).exited(0);
    }
    shell.run("export", maps, table, work.resolve("out.csv")).exited(1).contains("exists");
    shell
        .run("export", maps, table, work.resolve("one"), "--one-file", "--where", "id = 1")
        .exited(0);
    assertThat(Shared.filesHolding("\n1,\"'=", work.resolve("one")))
        .singleElement()
        .asString()
        .endsWith(".csv");
  }

  private void mirrors(JobShell shell, String table, HazelcastInstance client) throws Exception {
    IMap<String, String> source = client.getMap(table + "_live");
    source.putAll(Map.of("a", "1", "b", "2"));
    client.getMap(table + "_mirror").put("stale", "0");
    Object[] mirror = {
      "mirror",
      maps,
      source.getName(),
      maps,
      table + "_mirror",
      "--checkpoint",
      work.resolve("checkpoint"),
      "--once",
      "--overwrite"
    };
    shell.run(mirror).exited(0);
    source.put("a", "3");
    source.put("c", "4");
    source.remove("a");
    shell.run(mirror).exited(0);
    assertThat(new HashMap<>(client.getMap(table + "_mirror")))
        .isEqualTo(Map.of("b", "2", "c", "4"));

    Object[] otherSource = mirror.clone();
    otherSource[2] = table + "_back";
    shell.run(otherSource).exited(1).contains("belongs to the source");
    Object[] otherTarget = mirror.clone();
    otherTarget[4] = table + "_back";
    shell.run(otherTarget).exited(1).contains("belongs to the target");
    client.getMap(table + "_mirror").destroy();
    shell.run(mirror).exited(0).contains("added 2 rows");
    mirrorsFromAccumulo(shell, table);
    Path endpoint = Sandbox.shared("endpoint").directory();
    Files.write(endpoint.resolve("logs/L"), HexFormat.of().parseHex(EVENT));
    shell
        .run(
            "mirror",
            endpoint.resolve("client.properties"),
            "L",
            maps,
            table + "_L",
            "--once",
            "--checkpoint",
            work.resolve("L"))
        .exited(0);
    assertThat(client.<Long, GenericRecord>getMap(table + "_L").get(1L).getString("decoded"))
        .isEqualTo("hi");

    Object[] itself = mirror.clone();
    itself[1] = itself[3] = Sandbox.shared("ignite").propertiesPath();
    itself[2] = table;
    itself[4] = table.toUpperCase(Locale.ROOT);
    itself[6] = work.resolve("itself");
    shell.run(itself).exited(1).contains("cannot mirror itself");

    // This client knows the cluster only by the address that it is given.
    String cluster = Sandbox.shared("infinispan").propertiesPath();
    Path basic =
        Files.writeString(
            work.resolve("basic.properties"),
            Files.readString(Path.of(cluster))
                + "\ninfinispan.client.hotrod.client_intelligence=BASIC\n");
    shell
        .run(
            "mirror",
            cluster,
            table,
            basic,
            table,
            "--checkpoint",
            work.resolve("basic"),
            "--once",
            "--overwrite")
        .exited(1)
        .contains("cannot mirror itself");
    shell.run("inspect", cluster, table).exited(0).contains("has 50 records");

    for (String store : List.of("ignite", "infinispan")) {
      shell
          .run(
              "mirror",
              Sandbox.shared(store).propertiesPath(),
              table,
              Shared.accumulo().propertiesPath(),
              table + "_" + store,
              "--checkpoint",
              work.resolve(store),
              "--once")
          .exited(0);
      shell
          .run("verify", maps, table, Shared.accumulo().propertiesPath(), table + "_" + store)
          .exited(0);
    }
  }

  /** Its table has one changed row and one more than the map that it was copied from. */
  private void mirrorsFromAccumulo(JobShell shell, String table) throws IOException {
    String accumulo = Shared.accumulo().propertiesPath();
    String target = table + "_json";
    shell.sql(hazelcast, "UPDATE grid." + target + " SET id = 99 WHERE id = 49");
    String checkpoint = "--checkpoint=" + work.resolve("accumulo");
    shell
        .run("mirror", accumulo, table, maps, target, checkpoint, "--once")
        .exited(0)
        .contains("added 2 rows, changed 1 and removed 0", "Only the target has 1 more");
    shell
        .run("mirror", accumulo, table, maps, target, checkpoint, "--once", "--overwrite")
        .exited(0)
        .contains("added 0 rows, changed 0 and removed 1");
    shell.run("verify", accumulo, table, maps, target).exited(0);
  }

  private void fillsAndCopiesALog(JobShell shell, String table) throws IOException {
    Sandbox logs = Sandbox.shared("eventuate");
    Path events =
        Files.writeString(work.resolve("events.csv"), "emitter_id,payload\ne1,YQ==\ne2,Yg==\n");
    shell.run("load", logs.propertiesPath(), table, events).exited(0);
    Object[] mirror = {
      "mirror",
      logs.propertiesPath(),
      table,
      logs.propertiesPath(),
      table + "_2",
      "--checkpoint",
      work.resolve("log"),
      "--once"
    };
    shell.run(mirror).exited(0).contains("Applied 2 changes");
    shell.run(mirror).exited(0).doesNotContain("Applied");
    assertThat(
            shell.sql(
                logs, "SELECT sequence_nr, emitter_id, string(payload) FROM grid." + table + "_2"))
        .containsExactly("[1,e1,a]", "[2,e2,b]");
    shell.run("copy", logs.propertiesPath(), table, maps, table + "_events").exited(0);
    shell
        .run("verify", logs.propertiesPath(), table, maps, table + "_events")
        .exited(0)
        .contains("2 rows");
  }
}
