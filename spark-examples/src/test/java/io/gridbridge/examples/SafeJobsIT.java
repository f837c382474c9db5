package io.gridbridge.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.core.HazelcastInstance;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.accumulo.core.security.ColumnVisibility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** What copy and verify do with tables that an application wrote. */
@ResourceLock(Shared.ACCUMULO)
@ExtendWith(JobShell.Closer.class)
class SafeJobsIT {
  private static final String MAPPING = "accumulo.mapping=id=@row,name=m:name,ssn=m:ssn";

  @TempDir static Path work;
  private static JobShell shell;

  private final String accumulo = Shared.accumulo().propertiesPath();
  private final Sandbox hazelcast = Sandbox.shared("hazelcast");
  private final String maps = hazelcast.propertiesPath();

  @BeforeAll
  static void start() throws IOException {
    shell = JobShell.on(SparkLine.SPARK_3);
  }

  @Test
  void aCopyKeepsLabelsOrIsRefused() throws Exception {
    try (AccumuloClient client = Shared.client()) {
      Authorizations before = client.securityOperations().getUserAuthorizations(client.whoami());
      client
          .securityOperations()
          .changeUserAuthorizations(client.whoami(), new Authorizations("secret"));
      try {
        client.tableOperations().create("staff");
        try (BatchWriter writer = client.createBatchWriter("staff")) {
          Mutation row = new Mutation("a");
          row.put("m", "name", "Ann");
          row.put("m", "ssn", new ColumnVisibility("secret"), "123");
          writer.addMutation(row);
        }
        copiesLabels(client);
      } finally {
        client.securityOperations().changeUserAuthorizations(client.whoami(), before);
      }
    }
  }

  private void copiesLabels(AccumuloClient client) throws Exception {
    shell.run("copy", accumulo, "staff", accumulo, "staff_rows", "-o", MAPPING).exited(0);
    shell.run("copy", accumulo, "staff_rows", accumulo, "staff_again").exited(0);
    shell
        .run("copy", accumulo, "staff", accumulo, "staff_cells", "-O", "write.plain=false")
        .exited(0);
    for (String copy : List.of("staff_rows", "staff_again", "staff_cells")) {
      assertThat(values(client, copy, "secret")).as(copy).contains("Ann", "123");
      assertThat(values(client, copy)).as(copy).contains("Ann").doesNotContain("123");
    }
    shell.run("verify", accumulo, "staff", accumulo, "staff_again", "-o", MAPPING).exited(0);

    shell
        .run("copy", accumulo, "staff_rows", maps, "staff")
        .exited(1)
        .contains("holds labelled values", "write.labels=drop");
    shell
        .run("export", accumulo, "staff_rows", work.resolve("staff"))
        .exited(1)
        .contains("--drop-labels");
    shell.run("export", accumulo, "staff_rows", work.resolve("staff"), "--drop-labels").exited(0);
    assertThat(shell.sql(hazelcast, "SHOW TABLES IN grid LIKE 'staff'")).isEmpty();
    shell.run("copy", accumulo, "staff_rows", maps, "staff", "-O", "write.labels=drop").exited(0);
    shell.run("verify", accumulo, "staff_rows", maps, "staff").exited(3).contains("ssn[secret]");
    shell
        .run("verify", accumulo, "staff_rows", maps, "staff", "--ignore", "_visibilities")
        .exited(0);
  }

  @Test
  void aCopyOfCellsThatADeleteMarkerHidesSaysSo() throws Exception {
    try (AccumuloClient client = Shared.client()) {
      Map<String, Mutation> tables =
          Map.of(
              "cells", new Mutation("a").at().family("f").qualifier("q").timestamp(5).put("v"),
              "cells_removed", new Mutation("a").at().family("f").qualifier("q").delete());
      for (Map.Entry<String, Mutation> table : tables.entrySet()) {
        client.tableOperations().create(table.getKey());
        try (BatchWriter writer = client.createBatchWriter(table.getKey())) {
          writer.addMutation(table.getValue());
        }
      }
      shell
          .run("copy", accumulo, "cells", accumulo, "cells_removed")
          .exited(0)
          .contains("1 do not show in the copy", "--overwrite");
      shell.run("copy", accumulo, "cells", accumulo, "cells_removed", "--overwrite").exited(0);
      assertThat(values(client, "cells_removed")).containsExactly("v");
    }
  }

  @Test
  void aCopyKeepsAnExpiryOrSaysThatItCannot() throws IOException {
    HazelcastInstance client = Shared.hazelcast();
    try {
      client.getMap("sessions").put("a", "b", 1, TimeUnit.HOURS);
    } finally {
      client.shutdown();
    }

    shell
        .run("copy", maps, "sessions", maps, "sessions_copy", "--rows")
        .exited(0)
        .doesNotContain("Warning");
    assertThat(
            shell.sql(
                hazelcast,
                "SELECT _expires BETWEEN now() + INTERVAL 50 MINUTES AND now() + INTERVAL 61 MINUTES FROM grid.sessions_copy"))
        .containsExactly("[true]");
    shell
        .run("copy", maps, "sessions", accumulo, "sessions_copy", "-O", "write.plain=false")
        .exited(0)
        .contains("Warning: The rows of table sessions are written without");
  }

  @Test
  void tablesOfTwoThousandColumnsAreVerified() throws IOException {
    String columns =
        IntStream.range(0, 2000).mapToObj(i -> "id + " + i + " AS c" + i).collect(joining(", "));
    shell.sql(
        hazelcast,
        "CREATE TABLE grid.wide TBLPROPERTIES ('key' = 'c0') AS SELECT "
            + columns
            + " FROM range(2)");

    shell.run("verify", maps, "wide", maps, "wide").exited(0).contains("equal: 2 rows");
  }

  private static List<String> values(AccumuloClient client, String table, String... authorizations)
      throws Exception {
    try (Scanner scanner = client.createScanner(table, new Authorizations(authorizations))) {
      return scanner.stream().map(cell -> cell.getValue().toString()).toList();
    }
  }
}
