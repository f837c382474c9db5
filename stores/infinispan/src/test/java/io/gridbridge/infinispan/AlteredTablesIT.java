package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.ickle;
import static io.gridbridge.infinispan.Fixtures.schemaFiles;
import static io.gridbridge.infinispan.Fixtures.storedForm;
import static io.gridbridge.testkit.contract.Frames.explain;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** What ALTER TABLE does to a table's Protobuf schema, and what Ickle sees of it. */
class AlteredTablesIT {
  private final SparkSession session = new Frames(Fixtures.sandbox()).catalog();
  private final String name = Engines.uniqueName();
  private final String file = "gridbridge_" + name + ".proto";

  @Test
  void fieldsKeepTheirNamesAndNumbersAndKeysTheirBytes() {
    create("id INT, part STRING, n INT, note STRUCT<a: INT>, city STRING", "id,part");
    sql("INSERT INTO @ VALUES (1, 'a', 1, struct(1), 'Oslo'), (2, 'a', 2, struct(2), 'Rome')");
    sql("ALTER TABLE @ RENAME COLUMN id TO code");
    sql("ALTER TABLE @ ALTER COLUMN part FIRST");
    sql("ALTER TABLE @ RENAME COLUMN city TO town");
    sql("ALTER TABLE @ ALTER COLUMN n TYPE BIGINT");
    sql("ALTER TABLE @ DROP COLUMN note");
    sql("ALTER TABLE @ ADD COLUMNS (note STRING, zip INT)");
    sql("INSERT INTO @ VALUES ('a', 2, 5000000000, 'Bern', 'new', 3000)");

    assertThat(storedForm(name).split("\n", 2)[1])
        .isEqualToIgnoringWhitespace(
            """
            syntax = "proto2";
            package gridbridge_NAME;
            message Row {
              optional int32 id = 1;
              optional string part = 2;
              optional int32 n = 3;
              optional string city = 5;
              optional int64 n_2 = 6;
              optional string note_2 = 7;
              optional int32 zip = 8;
              reserved 4;
              reserved "note";
            }
            message Key { optional int32 id = 1; optional string part = 2; }
            {"_type":"gridbridge_NAME.Row","id":1,"part":"a","n":1,"city":"Oslo"}
            {"_type":"gridbridge_NAME.Row","id":2,"part":"a","city":"Bern","n_2":5000000000,"note_2":"new","zip":3000}
            """);
    assertThat(ickle(name, "SELECT id FROM gridbridge_NAME.Row WHERE n > 0 OR n_2 > 0"))
        .containsExactly("[1]", "[2]");
    assertThat(ickle(name, "SELECT id, city FROM gridbridge_NAME.Row WHERE zip = 3000"))
        .containsExactly("[2, Bern]");
    assertThat(rows("SELECT * FROM @"))
        .containsExactly("[a, 1, 1, Oslo, null, null]", "[a, 2, 5000000000, Bern, new, 3000]");
    Dataset<Row> pushed = sql("SELECT code, town FROM @ WHERE town > 'C' AND zip IS NULL");
    assertThat(explain(pushed)).doesNotContain("Filter (");
    assertThat(text(pushed)).containsExactly("[1, Oslo]");
    assertThat(rows("SELECT n FROM @ WHERE n > 0")).containsExactly("[1]", "[5000000000]");
    assertThat(rows("SELECT count(*) FROM @ WHERE n IS NULL")).containsExactly("[0]");
    assertThat(rows("SELECT count(*) FROM @ WHERE note IS NULL")).containsExactly("[1]");
  }

  @Test
  void aTableMadeAnewIsNotQueriedByTheFieldsOfTheOldOne() {
    String query = "SELECT id, zip FROM @ WHERE zip > 1";
    String count = "SELECT count(*) FROM @ WHERE zip > 1";
    create("id INT, n INT", "id");
    sql("ALTER TABLE @ ADD COLUMN zip INT");
    sql("INSERT INTO @ VALUES (1, 0, 2)");
    assertThat(rows(query)).containsExactly("[1, 2]");
    assertThat(rows(count)).containsExactly("[1]");

    sql("CREATE OR REPLACE TABLE @ USING grid AS SELECT 3 id, 4 zip, 0 n");
    assertThat(rows(query)).containsExactly("[3, 4]");
    assertThat(rows(count)).containsExactly("[1]");

    sql("DROP TABLE @");
    create("zip BIGINT, n INT, id INT", "id");
    sql("INSERT INTO @ VALUES (6, 0, 5)");
    assertThat(rows(query)).containsExactly("[5, 6]");
    assertThat(rows(count)).containsExactly("[1]");
  }

  @Test
  void aSchemaThatTheServersRefuseLeavesTheOldOneInForce() {
    create("id INT, n INT", "id");
    sql("INSERT INTO @ VALUES (1, 2)");
    String before = storedForm(name);
    schemaFiles().put(name + ".proto", "package gridbridge_" + name + "; message Row_3 {}");

    assertThatThrownBy(() -> sql("ALTER TABLE @ ADD COLUMN tags ARRAY<INT>"))
        .hasMessageContainingAll("refuse the schema", "Row_3");
    assertThat(storedForm(name)).isEqualTo(before);
    assertThat(rows("SELECT * FROM @ WHERE n = 2")).containsExactly("[1, 2]");

    schemaFiles().remove(name + ".proto");
    sql("ALTER TABLE @ ADD COLUMN tags ARRAY<INT>");
    assertThat(rows("SELECT * FROM @ WHERE n = 2")).containsExactly("[1, 2, null]");
  }

  @Test
  void aSchemaThatSomeoneHasEditedIsLeftAlone() {
    create("id INT, n INT", "id");
    String edited = schemaFiles().get(file).replace("message Row", "/** @Indexed */ message Row");
    schemaFiles().put(file, edited);
    assertThatThrownBy(() -> sql("ALTER TABLE @ DROP COLUMN n")).hasMessageContaining("would undo");
    assertThat(schemaFiles().get(file)).isEqualTo(edited);
  }

  private void create(String columns, String key) {
    sql(
        "CREATE TABLE @ (%s) USING grid TBLPROPERTIES ('key' = '%s', 'read.splits.per.server' = '1')"
            .formatted(columns, key));
  }

  private List<String> rows(String query) {
    return text(sql(query));
  }

  private Dataset<Row> sql(String statement) {
    return session.sql(statement.replace("@", "grid." + name));
  }
}
