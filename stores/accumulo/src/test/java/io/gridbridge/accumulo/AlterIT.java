package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.cell;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.accumulo.Fixture.shown;
import static io.gridbridge.testkit.contract.Frames.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.hadoop.io.Text;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where an altered table's values lie, and what users who cannot see its properties learn. */
@OnCluster
class AlterIT {
  /** As the first release recorded a table. */
  private static final String RECORD =
      "gridbridge-schema/1;id:string:1:;f:float:0:;secret:string:0:;end";

  private final Frames frames = new Frames(Fixture.SANDBOX);
  private final SparkSession sql = frames.catalog();
  @TempDir Path folder;

  private static String released(Text... splits) throws Exception {
    NewTableConfiguration config =
        new NewTableConfiguration().setProperties(Map.of("table.custom.gridbridge.schema", RECORD));
    if (splits.length > 0) {
      config.withSplits(new TreeSet<>(List.of(splits)));
    }
    String table = Fixture.table(config);
    for (String id : List.of("a", "b", "c")) {
      put(
          table,
          List.of(
              cell(new Key(id, "", "row"), ""),
              cell(new Key(id, "f", ""), "0.1"),
              cell(new Key(id, "secret", "", id.equals("a") ? "" : "a"), "old")));
    }
    return table;
  }

  private static Text publicRecord() {
    return new Text(("\u00ff".repeat(4) + RECORD).getBytes(ISO_8859_1));
  }

  private Dataset<Row> run(String statement, String table) {
    return sql.sql(statement.replace("@", "grid." + table));
  }

  private DataFrameReader withFewRights(String table) throws Exception {
    return frames
        .reader(table)
        .option("client.properties", Fixture.userFile(folder, table, TablePermission.READ));
  }

  @Test
  void aColumnStaysInItsFamilyAndADroppedOneGoesWithItsRow() throws Exception {
    String table = released(publicRecord());
    run("ALTER TABLE @ ALTER COLUMN f TYPE DOUBLE", table);
    run("ALTER TABLE @ RENAME COLUMN f TO g", table);
    run("ALTER TABLE @ DROP COLUMN secret", table);
    run("ALTER TABLE @ ADD COLUMN secret ARRAY<INT>", table);
    frames
        .writer(Frames.session().sql("SELECT 'a' id, 0.1D g, array(1) secret"), table)
        .option("write.mode", "bulk")
        .option("bulk.staging", folder.resolve("staging").toString())
        .save();
    frames
        .writer(Frames.session().sql("SELECT 'b' id"), table)
        .option("write.operation", "remove")
        .save();

    assertThat(shown(table))
        .containsExactly(
            "a :row [] ",
            "a f: [] 0.100",
            "a secret_2: [] [1]",
            "c :row [] ",
            "c f: [] 0.1",
            "c secret: [a] old");
    for (DataFrameReader reader :
        List.of(withFewRights(table), frames.reader(table).option("read.mode", "snapshot"))) {
      assertThat(text(reader.load().selectExpr("id", "g", "secret[0]", "_visibility")))
          .containsExactly("[a, 0.1, 1, ]", "[c, 0.10000000149011612, null, ]");
    }

    run("INSERT OVERWRITE @ SELECT * FROM @ WHERE id = 'c'", table);
    assertThat(shown(table)).containsExactly("c :row [] ", "c f: [] 0.1000000014901161200");
    assertThat(text(withFewRights(table).load())).containsExactly("[c, 0.10000000149011612, null]");
    assertThat(Fixture.tables().listSplits(table)).hasSize(1);
  }

  @Test
  void aGivenSchemaCannotBringADroppedColumnBack() throws Exception {
    String table = released();
    DataFrameReader given =
        withFewRights(table).schema("id STRING, f FLOAT, secret STRING").option("key", "id");
    run("ALTER TABLE @ ADD COLUMN more INT", table);
    assertThat(given.load().count()).isEqualTo(3);

    run("ALTER TABLE @ DROP COLUMN secret", table);

    assertThatThrownBy(() -> given.load().collectAsList())
        .hasMessageContainingAll("ALTER_TABLE", "were altered");
    assertThat(Fixture.tables().listSplits(table).toString()).doesNotContain("secret");
  }

  @Test
  void aSplitPointThatAFailedAlterLeftIsNeverBelieved() throws Exception {
    String table = released(publicRecord());
    run("ALTER TABLE @ DROP COLUMN secret", table);
    Fixture.tables().addSplits(table, new TreeSet<>(List.of(publicRecord())));
    DataFrameReader reader = withFewRights(table);
    assertThatThrownBy(reader::load).hasMessageContaining("were altered");

    run("COMMENT ON TABLE @ IS 'whole again'", table);

    assertThat(reader.load().columns()).containsExactly("id", "f");
  }

  @Test
  void aUserWithoutTheRightAltersNothing() throws Exception {
    String table = released(publicRecord());
    sql.conf()
        .set(
            "spark.sql.catalog.grid.client.properties",
            Fixture.userFile(folder, table, TablePermission.READ, TablePermission.WRITE));

    assertThatThrownBy(() -> run("ALTER TABLE @ DROP COLUMN secret", table))
        .hasMessageContaining("needs ALTER_TABLE");

    Collection<Text> splits = Fixture.tables().listSplits(table);
    assertThat(splits).containsExactly(publicRecord());
  }

  @Test
  void theColumnOfLabelsStaysWhileAPropertyNamesIt() {
    String table = Engines.uniqueName();
    run(
        "CREATE TABLE @ (id STRING, label STRING)"
            + " TBLPROPERTIES ('key' = 'id', 'accumulo.visibility.column' = 'label')",
        table);

    for (String change :
        List.of(
            "RENAME COLUMN label TO tag",
            "DROP COLUMN label",
            "SET TBLPROPERTIES ('accumulo.visibility.column' = 'tag')")) {
      assertThatThrownBy(() -> run("ALTER TABLE @ " + change, table))
          .hasMessageContainingAll("was not altered", "accumulo.visibility.column");
    }

    run("ALTER TABLE @ UNSET TBLPROPERTIES ('accumulo.visibility.column')", table);
    run("ALTER TABLE @ RENAME COLUMN label TO tag", table);
    assertThat(frames.read(table).columns()).containsExactly("id", "tag");
  }

  @Test
  void aTableIsRenamedWithinItsNamespaceAlone() throws Exception {
    String space = Engines.uniqueName();
    run("CREATE NAMESPACE @", space);
    run("CREATE TABLE @.t TBLPROPERTIES ('key' = 'id') AS SELECT 'k' id", space);

    assertThatThrownBy(() -> run("ALTER TABLE @.t RENAME TO @", space))
        .hasMessageContaining("clonetable");
    run("ALTER TABLE @.t RENAME TO @.u", space);

    assertThat(Fixture.tables().list())
        .filteredOn(name -> name.startsWith(space + "."))
        .containsExactly(space + ".u");
    run("DROP TABLE @.u", space);
    run("DROP NAMESPACE @", space);
    assertThat(Fixture.CLIENT.namespaceOperations().exists(space)).isFalse();
  }
}
