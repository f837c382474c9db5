package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.cell;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.apache.accumulo.core.security.TablePermission.READ;
import static org.apache.accumulo.core.security.TablePermission.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is special to tables with one cell for each row. The DataFrame suite has the rest. */
@OnCluster
class PackedIT {
  private static final String PACKED = "TBLPROPERTIES ('key' = 'id', 'accumulo.layout' = 'packed')";

  private final Frames frames = new Frames(Fixture.SANDBOX);
  private final SparkSession sql = frames.catalog();
  private final String table = Engines.uniqueName();

  @TempDir Path folder;

  private Dataset<Row> run(String statement) {
    return sql.sql(statement.replace("@", "grid." + table));
  }

  private DataFrameWriter<Row> writer(String query) {
    return frames.writer(Frames.session().sql(query), table).option("key", "id");
  }

  private DataFrameWriter<Row> packing(String query) {
    return writer(query).option("accumulo.layout", "packed");
  }

  /** Each cell's label and row, by Accumulo's own client. */
  private List<String> stored() throws Exception {
    PackedRowDecoder decoder = PackedRowDecoder.of(Fixture.CLIENT, table);
    return Fixture.scan(table).stream()
        .map(
            cell ->
                cell._1().getColumnVisibility()
                    + ""
                    + decoder.decode(cell._1(), cell._2()).values())
        .toList();
  }

  @Test
  void theFormatIsPinned() throws Exception {
    packing(
            "SELECT true a, 'k' id, -1Y b, 128S c, -129 d, 0L e, 1.5F f, -2.5D g, 6.70 h, 'é' i,"
                + " x'' j, date'1969-12-31' k, timestamp'1970-01-01 00:00:00.000256' l,"
                + " timestamp_ntz'1970-01-01 00:00:01' m, int(null) n, array(1) o,"
                + " repeat('w', 127) p, int(null) q")
        .save();

    assertThat(Fixture.scan(table))
        .singleElement()
        .satisfies(
            cell -> {
              assertThat(cell._1().toStringNoTime()).isEqualTo("k :packed []");
              assertThat(HexFormat.of().formatHex(cell._2().get()))
                  .isEqualTo(
                      ("01 0201 02ff 030080 03ff7f 0200 053fc00000 09c004000000000000 03029e 03c3a9"
                                  + " 01 02ff 030100 040f4240 00 045b315d 8001")
                              .replace(" ", "")
                          + "77".repeat(127));
            });
    assertThat(Fixture.tables().getTableProperties(table).get("table.custom.gridbridge.schema"))
        .startsWith("gridbridge-schema/3;")
        .endsWith(";accumulo.layout:packed;end");
  }

  @Test
  void theManualsProgramReadsTheRowsWithReadAlone() throws Exception {
    sql.sql(
        """
        CREATE TABLE grid.parts TBLPROPERTIES ('key' = 'id', 'accumulo.layout' = 'packed')
        AS SELECT 7L id, 'bolt' name, 0.25 price;
        """);
    List<String> lines = new ArrayList<>();
    try (AccumuloClient client = Accumulo.newClient().from(Fixture.user("parts", READ)).build()) {
      PackedRowDecoder decoder = PackedRowDecoder.of(client, "parts");
      try (Scanner scanner = client.createScanner("parts")) {
        for (Map.Entry<Key, Value> cell : scanner) {
          Map<String, Object> row = decoder.decode(cell.getKey(), cell.getValue());
          lines.add(row.get("id") + " " + row.get("name") + " " + row.get("price"));
        }
      }
      assertThat(decoder.columns()).containsExactly("id", "name", "price");
      assertThatThrownBy(() -> decoder.decode(new Key("r", "f"), new Value()))
          .hasMessageContaining("no packed row");
    }
    assertThat(lines).containsExactly("7 bolt 0.25");
    assertThat(Fixture.tables().getTableProperties("parts").get("table.custom.gridbridge.schema"))
        .as("a version that the first release refuses")
        .startsWith("gridbridge-schema/2;");
  }

  @Test
  void onlyAReplacementChangesTheLayout() throws Exception {
    writer("SELECT 'k' id, 1 n").option("accumulo.layout", "cells").save();
    assertThat(Fixture.tables().getTableProperties(table).get("table.custom.gridbridge.schema"))
        .startsWith("gridbridge-schema/1;");
    assertThatThrownBy(this::stored).hasMessageContaining("not packed");
    for (String mode : List.of("append", "overwrite")) {
      assertThatThrownBy(() -> packing("SELECT 'l' id, 2 n").mode(mode).save())
          .hasMessageContainingAll("accumulo.layout", "CREATE OR REPLACE");
    }
    assertThatThrownBy(() -> run("ALTER TABLE @ SET TBLPROPERTIES ('accumulo.layout' = 'packed')"))
        .hasMessageContaining("is fixed");
    Dataset<Row> earlier = run("SELECT * FROM @");

    run("CREATE OR REPLACE TABLE @ " + PACKED + " AS SELECT * FROM @");
    assertThat(stored()).containsExactly("[k, 1]");
    assertThatThrownBy(earlier::collectAsList).hasMessageContaining("make it again");
    assertThatThrownBy(() -> writer("SELECT 'l' id, 2 n").option("accumulo.layout", "cells").save())
        .hasMessageContaining("has 'packed'");
    assertThatThrownBy(() -> run("ALTER TABLE @ UNSET TBLPROPERTIES ('accumulo.layout')"))
        .hasMessageContaining("is fixed");
    run("CREATE OR REPLACE TABLE @ AS SELECT id, n + 1L n FROM @");
    assertThat(stored()).containsExactly("[k, 2]");

    run("REPLACE TABLE @ TBLPROPERTIES ('accumulo.layout' = 'cells') AS SELECT * FROM @");
    assertThat(Fixture.shown(table)).containsExactly("k :row [] ", "k n: [] 2");
  }

  @Test
  void usersWithFewRightsFindTheLayoutOrAreRefused() throws Exception {
    run("CREATE TABLE @ (id STRING, n INT) " + PACKED);
    writer("SELECT 'k' id, 1 n")
        .option("client.properties", Fixture.userFile(folder, table, WRITE))
        .save();
    String user = Fixture.userFile(folder, table, READ, WRITE);
    DataFrameReader reader = frames.reader(table).option("client.properties", user);
    assertThat(text(reader.load())).containsExactly("[k, 1]");

    Fixture.tables().merge(table, null, null);
    reader.schema("id STRING, n INT").option("key", "id");
    assertThatThrownBy(() -> reader.load().count()).hasMessageContaining("needs ALTER_TABLE");

    run("DROP TABLE @");
    packing("SELECT 'k' id, 1 n WHERE false").option("accumulo.schema.public", "false").save();
    String other = Fixture.userFile(folder, table, READ, WRITE);
    assertThatThrownBy(() -> writer("SELECT 'k' id, 1 n").option("client.properties", other).save())
        .hasMessageContainingAll("needs ALTER_TABLE", "packed");
    assertThat(stored()).isEmpty();
  }

  @Test
  void aRowHasOneLabelAndLeavesNoCopyUnderAnother() throws Exception {
    packing("SELECT 'k' id, 1 n, 2 m, 'a' _visibility").save();
    writer("SELECT 'k' id, 3 n, int(null) m").save();
    assertThat(stored()).containsExactly("a[k, 3, null]");
    assertThat(text(run("SELECT _visibility, to_json(_visibilities) FROM @")))
        .containsExactly("[a, {\"id\":\"a\",\"n\":\"a\"}]");

    writer("SELECT 'k' id, 4 n, 5 m, 'b' _visibility")
        .option("write.mode", "bulk")
        .option("bulk.staging", folder.resolve("staging").toString())
        .save();
    assertThat(stored()).containsExactly("b[k, 4, 5]");
    writer("SELECT 'k' id, 6 n, 7 m, 'a' _visibility")
        .option("client.properties", Fixture.userFile(folder, table, READ, WRITE))
        .save();
    assertThat(stored()).containsExactly("a[k, 6, 7]", "b[k, 4, 5]");
    assertThat(text(frames.reader(table).option("read.mode", "snapshot").load()))
        .containsExactly("[k, 6, 7]");

    run("UPDATE @ SET m = null");
    assertThat(stored()).containsExactly("a[k, 6, null]");
    run("UPDATE @ SET id = 'l', m = 8");
    assertThat(stored()).containsExactly("a[l, 6, 8]");
    assertThatThrownBy(() -> run("INSERT INTO @ SELECT 'x', n, m FROM @"))
        .hasMessageContaining("label");
    run("CREATE OR REPLACE TABLE @ AS SELECT *, _visibilities FROM @");
    assertThat(stored()).containsExactly("a[l, 6, 8]");
    run("DELETE FROM @ WHERE n = 6");
    assertThat(stored()).isEmpty();
  }

  @Test
  void columnsWithDifferentLabelsAreRefusedWithAdvice() throws Exception {
    String row = "SELECT 'k' id, 1 n, 2 m, map('id', '', 'n', 'a', 'm', 'b') _visibilities";
    String source = "grid." + frames.create(Frames.session().sql(row), "id");
    String copy = "CREATE OR REPLACE TABLE @ " + PACKED + " AS SELECT *, %s FROM " + source;

    assertThatThrownBy(() -> run(copy.formatted("_visibilities")))
        .hasMessageContainingAll("has one label", "Select _visibility");
    run(copy.formatted("_visibility"));
    assertThat(stored()).singleElement().asString().startsWith("a&b").endsWith("[k, 1, 2]");
  }

  @Test
  void anUpdateFollowsTheColumnOfLabelsAndWidensNothing() throws Exception {
    packing("SELECT 'k' id, int(null) n, 'a' label, 'a' _visibility").save();
    run("ALTER TABLE @ SET TBLPROPERTIES ('accumulo.visibility' = 'c')");
    assertThatThrownBy(() -> run("UPDATE @ SET n = 1")).hasMessageContaining("has one label");

    run("ALTER TABLE @ SET TBLPROPERTIES ('accumulo.visibility.column' = 'label')");
    run("UPDATE @ SET n = 1");
    assertThat(stored()).containsExactly("a[k, 1, a]");
    run("UPDATE @ SET label = 'b'");
    assertThat(stored()).containsExactly("b[k, 1, b]");
  }

  @Test
  void anAdoptedTableTellsItsLayoutAndAStrayRowFailsTheRead() throws Exception {
    Fixture.tables().create(table);
    packing("SELECT 'k' id, 1 n").save();
    String user = Fixture.userFile(folder, table, READ);
    assertThat(text(frames.reader(table).option("client.properties", user).load()))
        .containsExactly("[k, 1]");

    put(table, List.of(cell(new Key("l", "", "row"), ""), cell(new Key("l", "n", ""), "2")));
    assertThatThrownBy(() -> frames.read(table).collectAsList())
        .hasStackTraceContaining("another layout");
  }
}
