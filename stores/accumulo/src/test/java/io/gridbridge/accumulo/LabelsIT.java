package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.cell;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.accumulo.Fixture.shown;
import static io.gridbridge.accumulo.Fixture.table;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.Options;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No path through rows widens who may see a value. */
class LabelsIT {
  private static final String MAPPING = "id=@row,name=m:name,ssn=m:ssn";

  private final Frames frames = new Frames(Fixture.SANDBOX);
  @TempDir Path folder;

  private static String people(NewTableConfiguration config) throws Exception {
    return put(
        table(config),
        List.of(
            cell(new Key("p", "m", "name", "", 5), "Pat"),
            cell(new Key("p", "m", "ssn", "a", 5), "123"),
            cell(new Key("q", "m", "ssn", "a&b", 5), "456")));
  }

  private static String people() throws Exception {
    return people(new NewTableConfiguration());
  }

  private Dataset<Row> mapped(String table) {
    return frames.reader(table).option("accumulo.mapping", MAPPING).load();
  }

  private DataFrameWriter<Row> writer(Dataset<Row> rows, String table, String path) {
    DataFrameWriter<Row> writer = frames.writer(rows, table).option("write.mode", path);
    return path.equals("bulk")
        ? writer.option("bulk.staging", folder.resolve(Engines.uniqueName()).toString())
        : writer;
  }

  private void append(String query, String table, String path) {
    writer(session().sql(query), table, path).option("accumulo.mapping", MAPPING).save();
  }

  @Test
  void metadataColumnsShowTheLabelsOfARowAndOfEachCell() throws Exception {
    assertThat(
            text(
                mapped(people())
                    .selectExpr(
                        "id",
                        "_visibility",
                        "_visibilities.id",
                        "_visibilities.name",
                        "_visibilities.ssn")))
        .containsExactly("[p, a, , , a]", "[q, a&b, a&b, null, a&b]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"batch", "bulk"})
  void labelsAreCarriedIntoOurOwnLayout(String path) throws Exception {
    Dataset<Row> people = mapped(people());
    String copy = Engines.uniqueName();
    assertThatThrownBy(() -> writer(people, copy, path).option("key", "id").save())
        .hasMessageContainingAll("labelled values", "_visibilities");

    writer(people.select("id", "name", "ssn", "_visibilities"), copy, path)
        .option("key", "id")
        .save();
    assertThat(shown(copy))
        .containsExactly(
            "p :row [] ", "p name: [] Pat", "p ssn: [a] 123", "q :row [a&b] ", "q ssn: [a&b] 456");
  }

  @Test
  void aRenamedColumnKeepsItsLabel() throws Exception {
    String copy =
        frames.create(
            mapped(people()).where("id = 'p'").selectExpr("id", "ssn number", "_visibilities"),
            "id");
    assertThat(shown(copy)).containsExactly("p :row [] ", "p number: [a] 123");
  }

  @Test
  void aChangedRowGoesBackUnderItsLabels() throws Exception {
    String table = people();
    Map<String, String> connection =
        Map.of(
            "client.properties", Fixture.PROPERTIES, "table", table, "accumulo.mapping", MAPPING);
    SparkSession spark = session();

    Dataset<Row> people = spark.read().format("grid").options(connection).load();
    Dataset<Row> changed = people.selectExpr("id", "upper(name) name", "ssn", "_visibilities");
    changed.write().format("grid").options(connection).mode("append").save();

    assertThat(shown(table))
        .containsExactly("p m:name [] PAT", "p m:ssn [a] 123", "q m:ssn [a&b] 456");
  }

  @ParameterizedTest
  @ValueSource(strings = {"batch", "bulk"})
  void aPutKeepsAStoredLabelAndANullRemovesItsCell(String path) throws Exception {
    String table = people();
    append("values ('p', 'Pam', '124'), ('q', 'Quin', null) as t(id, name, ssn)", table, path);
    assertThat(shown(table))
        .containsExactly("p m:name [] Pam", "p m:ssn [a] 124", "q m:name [] Quin");

    append("select 'p' id, 'Pam' name, '124' ssn, 'b' _visibility", table, path);
    assertThat(shown(table))
        .containsExactly("p m:name [b] Pam", "p m:ssn [b] 124", "q m:name [] Quin");
  }

  @Test
  void aRemovalTakesLabelledCellsAway() throws Exception {
    String table = people();
    frames
        .writer(session().sql("select 'p' id"), table)
        .option("accumulo.mapping", MAPPING)
        .option("write.operation", "remove")
        .save();
    assertThat(shown(table)).containsExactly("q m:ssn [a&b] 456");
  }

  @Test
  void aUserWhoCannotReadStillLeavesNoUnlabelledTwin() throws Exception {
    String table = people();
    frames
        .writer(session().sql("select 'p' id, 'Pat' name, '123' ssn"), table)
        .option("client.properties", Fixture.userFile(folder, table, TablePermission.WRITE))
        .option("accumulo.mapping", MAPPING)
        .option("accumulo.visibility", "a")
        .save();
    assertThat(shown(table))
        .containsExactly("p m:name [a] Pat", "p m:ssn [a] 123", "q m:ssn [a&b] 456");
  }

  @Test
  void sqlLabelsRowsByAColumnOrByTheTablesProperty() throws Exception {
    SparkSession sql = frames.catalog();
    String table = Engines.uniqueName();
    String script =
        """
        CREATE TABLE grid.notes (id STRING, note STRING, label STRING) TBLPROPERTIES ('key' = 'id', 'accumulo.visibility.column' = 'label', 'accumulo.visibility' = 'a');
        INSERT INTO grid.notes VALUES ('1', 'for b', 'b'), ('2', 'for a', NULL);
        INSERT INTO grid.notes VALUES ('1', 'for c', 'c');
        """;
    script.replace("notes", table).lines().forEach(statement -> sql.sql(statement));
    assertThat(shown(table))
        .containsExactly(
            "1 :row [c] ",
            "1 label: [c] c",
            "1 note: [c] for c",
            "2 :row [a] ",
            "2 note: [a] for a");
    assertThatThrownBy(() -> sql.sql("INSERT OVERWRITE grid." + table + " VALUES ('3', '', 'a&')"))
        .hasMessageContaining("'a&' is not a valid column visibility");
    assertThat(shown(table)).hasSize(5);
  }

  @Test
  void aTablesDefaultVisibilityCountsAlsoForAUserWhoCannotSeeIt() throws Exception {
    String table =
        people(
            new NewTableConfiguration()
                .setProperties(Map.of("table.security.scan.visibility.default", "a")));
    Dataset<Row> names =
        frames
            .reader(table)
            .option("client.properties", Fixture.userFile(folder, table, TablePermission.READ))
            .option("accumulo.mapping", "id=@row,name=m:name")
            .load();
    assertThatThrownBy(() -> frames.create(names, "id")).hasMessageContaining("default label");
    assertThat(shown(frames.create(names.select("id", "name", "_visibility"), "id")))
        .containsExactly("p :row [a] ", "p name: [a] Pat");

    String raw = table();
    assertThatThrownBy(() -> frames.writer(frames.read(table), raw).save())
        .hasMessageContaining("default label a");
    frames.writer(frames.read(table), raw).option("accumulo.visibility", "a").save();
    assertThat(shown(raw))
        .containsExactly("p m:name [a] Pat", "p m:ssn [a] 123", "q m:ssn [a&b] 456");

    List<String> before = shown(table);
    frames
        .writer(mapped(table).select("id", "name", "ssn", "_visibilities"), table)
        .option("accumulo.mapping", MAPPING)
        .save();
    assertThat(shown(table)).isEqualTo(before);
  }

  @Test
  void rawCellsWrittenUnderAKeyNeedTheirLabels() throws Exception {
    Dataset<Row> cells =
        frames
            .reader(people())
            .schema("row string, qualifier string, visibility string, value string")
            .load()
            .where("row = 'q'");
    assertThatThrownBy(() -> frames.create(cells, "row")).hasMessageContaining("_visibility");
    assertThat(
            shown(frames.create(cells.selectExpr("row", "value", "visibility _visibility"), "row")))
        .containsExactly("q :row [a&b] ", "q value: [a&b] 456");
  }

  @Test
  void unlabelledColumnsOfALabelledTableMayBeCopied() throws Exception {
    Dataset<Row> names = mapped(people()).where("id = 'p'").select("id", "name");
    assertThat(shown(frames.create(names.withColumn("n", lit(1)), "id")))
        .containsExactly("p :row [] ", "p n: [] 1", "p name: [] Pat");
  }

  @Test
  void keysAndMutationsRefuseALabelOptionThatTheyWouldIgnore() throws Exception {
    String table = table();
    Options label = Options.of("accumulo.visibility", "a");
    assertThatThrownBy(() -> Fixture.grid().write(Fixture.rdd(Fixture.cells(1)), table, label))
        .hasMessageContaining("their own visibility");
    assertThatThrownBy(
            () ->
                Fixture.grid()
                    .bulkLoad(Fixture.rdd(Fixture.cells(1)), table, folder.toString(), label))
        .hasMessageContaining("their own visibility");
  }
}
