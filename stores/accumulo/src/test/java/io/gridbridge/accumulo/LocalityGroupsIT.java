package io.gridbridge.accumulo;

import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.io.Text;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables that are created with locality groups. */
@OnCluster
class LocalityGroupsIT {
  private static final String OPTION = "accumulo.locality.groups";

  private final Frames frames = new Frames(Fixture.SANDBOX);
  private final SparkSession sql = frames.catalog();

  private static Map<String, Set<Text>> only(String group, String... families) {
    return Map.of("_rows", Fixture.rows(""), group, Fixture.rows(families));
  }

  @Test
  void groupsOutlastAnOverwriteAndFollowTheirProperty(@TempDir Path staging) throws Exception {
    sql.sql(
        """
        CREATE TABLE grid.stock (id BIGINT, price DOUBLE, amount INT, notes STRING)
        TBLPROPERTIES ('key' = 'id', 'accumulo.locality.groups' = 'numbers=price,amount');
        """);
    frames
        .writer(Frames.session().sql("SELECT 1L id, 2D price, 3 amount, 'n' notes"), "stock")
        .option("write.mode", "bulk")
        .option("bulk.staging", staging.toString())
        .mode("overwrite")
        .save();
    sql.sql("INSERT INTO grid.stock VALUES (2, null, null, null)");
    assertThat(Fixture.tables().getLocalityGroups("stock"))
        .isEqualTo(only("numbers", "price", "amount"));
    for (String mode : List.of("live", "snapshot")) {
      assertThat(text(frames.reader("stock").option("read.mode", mode).load().select("amount")))
          .containsExactly("[3]", "[null]");
    }

    assertThatThrownBy(() -> sql.sql("ALTER TABLE grid.stock DROP COLUMN price"))
        .hasMessageContainingAll("was not altered", OPTION, "Change or unset");
    sql.sql("ALTER TABLE grid.stock RENAME COLUMN notes TO `a;b`");
    sql.sql("ALTER TABLE grid.stock SET TBLPROPERTIES ('" + OPTION + "' = 'words = a%3Bb')");
    assertThat(Fixture.tables().getLocalityGroups("stock")).isEqualTo(only("words", "notes"));
    sql.sql("CREATE OR REPLACE TABLE grid.stock AS SELECT id, `a;b` FROM grid.stock");
    assertThat(Fixture.tables().getLocalityGroups("stock")).isEqualTo(only("words", "a;b"));
    sql.sql("ALTER TABLE grid.stock UNSET TBLPROPERTIES ('" + OPTION + "')");
    assertThat(Fixture.tables().getLocalityGroups("stock")).isEmpty();

    Fixture.tables().setLocalityGroups("stock", Map.of("own", Fixture.rows("x")));
    sql.sql("ALTER TABLE grid.stock ADD COLUMN more INT");
    assertThat(Fixture.tables().getLocalityGroups("stock")).containsOnlyKeys("own");
  }

  @Test
  void groupsThatDoNotFitCreateNothing() throws Exception {
    String table = Engines.uniqueName();
    Map.of(
            Map.of(OPTION, "g=id"), "outside the key",
            Map.of(OPTION, "g=name;h=name"), "twice",
            Map.of(OPTION, "name"), "expected groups",
            Map.of(OPTION, "g=name", "accumulo.layout", "packed"), "is one cell")
        .forEach(
            (options, words) ->
                assertThatThrownBy(() -> write(table, options)).hasMessageContaining(words));
    assertThat(Fixture.tables().exists(table)).isFalse();

    write(table, Map.of(OPTION, "g=name"));
    write(table, Map.of(OPTION, " g = name; "));
    assertThatThrownBy(() -> write(table, Map.of(OPTION, "h=name")))
        .hasMessageContaining("has 'g=name'");
    assertThat(Fixture.tables().getLocalityGroups(table)).isEqualTo(only("g", "name"));
  }

  private void write(String table, Map<String, String> options) {
    frames.writer(Frames.people(0, 2, "p"), table).option("key", "id").options(options).save();
  }
}
