package io.gridbridge.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The jobs on tables with arrays, maps and structs, and with altered columns. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@ExtendWith(JobShell.Closer.class)
class NestedJobsIT {
  private final Sandbox grid = Sandbox.shared("hazelcast");
  private final String maps = grid.propertiesPath();
  @TempDir Path work;

  @ParameterizedTest
  @EnumSource(SparkLine.class)
  void nestedValuesPassThroughEveryJob(SparkLine line) throws IOException {
    JobShell shell = JobShell.on(line);
    String table = "nested_" + line;
    shell.sql(
        grid,
        "CREATE TABLE grid." + table + " TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, 0 gone",
        "ALTER TABLE grid." + table + " DROP COLUMN gone",
        "ALTER TABLE grid."
            + table
            + " ADD COLUMNS (days MAP<DATE, INT>, deep ARRAY<STRUCT<at: TIMESTAMP, by: MAP<BINARY, MAP<INT, STRING>>>>)",
        "INSERT INTO grid."
            + table
            + " VALUES (2, map(date'2024-01-02', 1, date'2024-01-01', null),"
            + " array(null, named_struct('at', timestamp'2024-10-27 01:30:00.000001Z', 'by', map(x'ff', map(7, 'x')))))");

    shell.run("copy", maps, table, maps, table + "_text", "--rows").exited(0);
    assertThat(shell.sql(grid, "SELECT days, deep FROM grid." + table + "_text WHERE id = 2"))
        .singleElement()
        .asString()
        .contains("{\"2024-01-02\":1,\"2024-01-01\":null}", ":30:00.000001", "\"/w==\":{\"7\"");
    shell.run("verify", maps, table, maps, table + "_text").exited(0);

    String kept = table + "_kept";
    shell.run("copy", maps, table, maps, kept, "--keep-nested").exited(0);
    String update = "INSERT INTO grid.%s SELECT id, %s, deep FROM grid.%s WHERE id = 2";
    shell.sql(
        grid, update.formatted(kept, "map(date'2024-01-01', null, date'2024-01-02', 1)", table));
    shell.run("verify", maps, table, maps, kept).exited(0);
    shell.sql(grid, update.formatted(kept, "map(date'2024-01-02', 1)", table));
    shell.run("verify", maps, table, maps, kept).exited(3);

    for (String format : List.of("csv", "json", "parquet")) {
      Path files = work.resolve(table + "." + format);
      shell.run("export", maps, table, files).exited(0);
      shell.run("load", maps, kept, files, "--overwrite").exited(0);
      shell.run("verify", maps, table, maps, kept).exited(0);
    }

    for (String mirror : List.of(table + "_text", table + "_mirror")) {
      String checkpoint = "--checkpoint=" + work.resolve(mirror);
      shell.run("mirror", maps, table, maps, mirror, checkpoint, "--once", "--overwrite").exited(0);
    }
    String loaded = table + "_loaded";
    shell
        .run("load", maps, loaded, work.resolve(table + ".parquet"), "--key=id", "--keep-nested")
        .exited(0);
    for (String copy : List.of(table + "_mirror", loaded)) {
      assertThat(shell.sql(grid, "SELECT deep[1].by[x'ff'][7] FROM grid." + copy + " ORDER BY id"))
          .containsExactly("[null]", "[x]");
    }
    shell.run("inspect", maps, table).exited(0).contains("has 2 records");
  }

  @Test
  void jsonIsLoadedAsStructsAndArraysOrAsDeclared() throws IOException {
    JobShell shell = JobShell.on(SparkLine.SPARK_4);
    Path file =
        Files.writeString(
            work.resolve("orders.json"),
            """
            {"id": 1, "lines": [{"sum": 1234567890123456.78, "tags": ["a", 1]}], "by": {"3": 4}}
            {"id": 2, "lines": [{"paid": true}, null]}
            """);

    shell
        .run(
            "load",
            maps,
            "nested_json",
            file,
            "--key=id",
            "--keep-nested",
            "--schema=by map<int,int>")
        .exited(0);

    assertThat(
            shell.sql(
                grid, "SELECT typeof(by), by[3], to_json(lines) FROM grid.nested_json ORDER BY id"))
        .containsExactly(
            "[map<int,int>,4,[{\"sum\":1234567890123456.78,\"tags\":[\"a\",\"1\"]}]]",
            "[map<int,int>,null,[{\"paid\":true},null]]");
  }
}
