package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.cell;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.accumulo.Fixture.scan;
import static io.gridbridge.accumulo.Fixture.shown;
import static io.gridbridge.accumulo.Fixture.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What DELETE, UPDATE and MERGE do to labels, timestamps and the tables of applications. */
@OnCluster
class StatementsIT {
  private static final String PEOPLE = "id=@row,name=m:name,ssn=m:ssn";
  private static final long FUTURE = 1L << 60;
  private static final String INSERT = " WHEN NOT MATCHED THEN INSERT *";
  private static final String UPSERT = "WHEN MATCHED THEN UPDATE SET *" + INSERT;

  private final Map<String, String> options = new HashMap<>();
  @TempDir Path folder;

  private void option(String name, String value) {
    options.put("spark.sql.catalog.grid." + name, value);
  }

  /** From here on, as a user who has the authorization "a" and cannot see the table's settings. */
  private void withFewRights(String table) throws Exception {
    option(
        "client.properties",
        Fixture.userFile(folder, table, TablePermission.READ, TablePermission.WRITE));
  }

  private void run(String statement, String table) {
    SparkSession sql = new Frames(Fixture.SANDBOX).catalog();
    options.forEach(sql.conf()::set);
    sql.sql(statement.replace("@", "grid." + table));
  }

  private static String people(NewTableConfiguration config) throws Exception {
    return put(
        table(config),
        List.of(
            cell(new Key("p", "m", "name", "", 5), "Pat"),
            cell(new Key("p", "m", "ssn", "a", 5), "123"),
            cell(new Key("p", "other", "", "", 5), "unmapped"),
            cell(new Key("q", "m", "name", "b", 5), "Quin"),
            cell(new Key("q", "m", "ssn", "a|c", 5), "456")));
  }

  private static List<Long> times(String table) throws Exception {
    return scan(table).stream().map(cell -> cell._1().getTimestamp()).toList();
  }

  @Test
  void anUpdateWritesOnlyTheChangedCellsUnderTheirOwnLabels() throws Exception {
    String table = people(new NewTableConfiguration());
    option("accumulo.mapping", PEOPLE);
    option("accumulo.visibility", "c");

    run("UPDATE @ SET name = upper(name)", table);

    assertThat(shown(table))
        .containsExactly(
            "p m:name [] PAT",
            "p m:ssn [a] 123",
            "p other: [] unmapped",
            "q m:name [b] QUIN",
            "q m:ssn [a|c] 456");
    assertThat(times(table)).map(time -> time == 5).containsExactly(false, true, true, false, true);
  }

  @Test
  void aDeleteFindsTheCellsThatAUserWithFewRightsHasLeftOfARow() throws Exception {
    String table = Engines.uniqueName();
    run("CREATE TABLE @ (id STRING, name STRING, n INT) TBLPROPERTIES ('key' = 'id')", table);
    run("INSERT INTO @ VALUES ('p', 'Pat', NULL), ('q', 'Quin', NULL)", table);
    put(
        table,
        List.of(
            cell(new Key("p", "n", "", "b", 5), "123"),
            cell(new Key("r", "n", "", "", 5), "no number")));
    withFewRights(table);
    run("DELETE FROM @ WHERE id = 'p'", table);
    assertThat(shown(table)).contains("p n: [b] 123").doesNotContain("p :row [] ");

    options.clear();
    run("DELETE FROM @ WHERE id <> 'q'", table);

    assertThat(shown(table)).containsExactly("q :row [] ", "q name: [] Quin");
  }

  /** Returns the rows that the statement read from the table, which has the keys 0 to 99. */
  private long merged(String table, String clauses) throws Exception {
    SparkSession sql = new Frames(Fixture.SANDBOX).catalog();
    options.forEach(sql.conf()::set);
    sql.sql("SELECT id, if(id % 3 = 0, NULL, 'new') name, 1 n FROM range(90, 110)")
        .createOrReplaceTempView("s");
    AtomicLong read = new AtomicLong();
    Set<Integer> stages = new HashSet<>();
    // Other tests run meanwhile.
    String mark = Engines.uniqueName();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onStageSubmitted(SparkListenerStageSubmitted begun) {
            if (mark.equals(begun.properties().getProperty("merge"))
                && begun.stageInfo().rddInfos().toString().contains("DataSourceRDD")) {
              stages.add(begun.stageInfo().stageId());
            }
          }

          @Override
          public void onStageCompleted(SparkListenerStageCompleted done) {
            if (stages.contains(done.stageInfo().stageId())) {
              read.addAndGet(done.stageInfo().taskMetrics().inputMetrics().recordsRead());
            }
          }
        };
    sql.sparkContext().addSparkListener(listener);
    sql.sparkContext().setLocalProperty("merge", mark);
    sql.sql("MERGE INTO grid." + table + " t USING s ON t.id = s.id " + clauses);
    sql.sparkContext().listenerBus().waitUntilEmpty();
    sql.sparkContext().removeSparkListener(listener);
    return read.get();
  }

  private String hundred(String layout) {
    String table = Engines.uniqueName();
    run(
        "CREATE TABLE @ TBLPROPERTIES ('key' = 'id', 'accumulo.layout' = '"
            + layout
            + "') AS SELECT id, 'old' name, 0 n FROM range(100)",
        table);
    return table;
  }

  @ParameterizedTest
  @ValueSource(strings = {"cells", "packed"})
  void aMergeThatStoresTheSameRowEitherWayReadsNothing(String layout) throws Exception {
    option("accumulo.authorizations", "");
    String read = hundred(layout);
    assertThat(merged(read, "WHEN MATCHED AND t.n = 0 THEN UPDATE SET *" + INSERT)).isPositive();

    for (String set : List.of("*", "name = s.name, n = s.n")) {
      String table = hundred(layout);
      assertThat(merged(table, "WHEN MATCHED THEN UPDATE SET " + set + INSERT)).isZero();
      assertThat(shown(table)).isEqualTo(shown(read));
    }
  }

  @Test
  void aMergeReadsTheRowsThatItsResultDependsOn() throws Exception {
    option("accumulo.authorizations", "");
    for (String clauses :
        List.of(
            "WHEN MATCHED THEN UPDATE SET name = s.name" + INSERT,
            "WHEN MATCHED THEN UPDATE SET name = s.name, n = t.n + s.n" + INSERT,
            "WHEN MATCHED THEN UPDATE SET *",
            "WHEN MATCHED THEN DELETE" + INSERT,
            "AND t.n = 0 " + UPSERT,
            "WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED AND s.id > 105 THEN INSERT *",
            "WHEN MATCHED THEN UPDATE SET id = s.id + 50, name = s.name, n = s.n WHEN NOT MATCHED THEN INSERT (id, name, n) VALUES (s.id + 50, s.name, s.n)")) {
      assertThat(merged(hundred("cells"), clauses)).as(clauses).isPositive();
    }

    String versions = hundred("cells");
    Fixture.tables().setProperty(versions, "table.iterator.scan.vers.opt.maxVersions", "2");
    assertThat(merged(versions, UPSERT)).isPositive();

    String table = hundred("cells");
    option("accumulo.visibility", "c");
    assertThat(merged(table, UPSERT)).isPositive();
    assertThat(shown(table)).filteredOn(cell -> cell.endsWith("[] new")).hasSize(6);

    options.clear();
    assertThat(merged(hundred("cells"), UPSERT)).isPositive();
  }

  @Test
  void aMergeReadsOnceItsUserMayNoLongerSeeTheSettings() throws Exception {
    option("accumulo.authorizations", "");
    String table = hundred("cells");
    String file =
        Fixture.userFile(
            folder,
            table,
            TablePermission.READ,
            TablePermission.WRITE,
            TablePermission.ALTER_TABLE);
    option("client.properties", file);
    assertThat(merged(table, UPSERT)).isZero();

    Fixture.CLIENT
        .securityOperations()
        .revokeTablePermission(Fixture.userOf(file), table, TablePermission.ALTER_TABLE);

    assertThat(merged(table, UPSERT)).isPositive();
  }

  @Test
  void aMergeThatReadsNothingStillRefusesAKeyTwice() throws Exception {
    option("accumulo.authorizations", "");
    String table = hundred("cells");
    List<String> before = shown(table);

    assertThatThrownBy(
            () ->
                run(
                    "MERGE INTO @ t USING (SELECT least(id, 8) id, 'new' name, 1 n FROM range(0, 10, 1, 5)) s ON t.id = s.id "
                        + UPSERT,
                    table))
        .hasMessageContaining("has several rows with the key id = 8");
    assertThat(shown(table)).isEqualTo(before);
  }

  @Test
  void rowsOutsideTheRangesAreLeftAlone() throws Exception {
    String table = people(new NewTableConfiguration());
    option("accumulo.mapping", PEOPLE);
    option("accumulo.ranges", "q");

    assertThatThrownBy(() -> run("DELETE FROM @", table)).hasMessageContaining("add WHERE 1 = 1");
    assertThatThrownBy(() -> run("UPDATE @ SET id = 'p'", table))
        .hasMessageContaining("read options hide");
    run("DELETE FROM @ WHERE 1 = 1", table);
    assertThat(shown(table)).hasSize(3).allMatch(cell -> cell.startsWith("p "));

    options.remove("spark.sql.catalog.grid.accumulo.ranges");
    run("DELETE FROM @", table);
    assertThat(shown(table)).noneMatch(cell -> cell.contains(" m:"));
  }

  @Test
  void aUserWithFewRightsLeavesHiddenCellsAndAHiddenDefault() throws Exception {
    String table =
        people(
            new NewTableConfiguration()
                .setProperties(Map.of("table.security.scan.visibility.default", "a|b")));
    withFewRights(table);
    option("accumulo.mapping", PEOPLE);

    run(
        "MERGE INTO @ t USING (VALUES ('p', 'Pam'), ('q', 'Kim') AS v(id, name)) s ON t.id = s.id"
            + " WHEN MATCHED THEN UPDATE SET name = s.name",
        table);
    assertThat(shown(table))
        .contains("p m:name [] Pam", "q m:name [a|c] Kim", "q m:name [b] Quin")
        .hasSize(6);

    run("DELETE FROM @ WHERE id >= 'p'", table);
    assertThat(shown(table)).containsExactly("p other: [] unmapped", "q m:name [b] Quin");
  }

  @Test
  void aRowThatMovesKeepsItsLabelsAndLeavesNothingOfTheOneItReplaces() throws Exception {
    String table = people(new NewTableConfiguration());
    option("accumulo.mapping", PEOPLE);
    option("accumulo.visibility", "c");

    String shift = "UPDATE @ SET id = if(id = 'p', 'q', 'r')";
    assertThatThrownBy(() -> run(shift, table)).hasMessageContaining("their unmapped cells");
    options.remove("spark.sql.catalog.grid.accumulo.mapping");
    run("DELETE FROM @ WHERE family = binary('other')", table);
    option("accumulo.mapping", PEOPLE);

    run(shift, table);

    assertThat(shown(table))
        .containsExactly(
            "q m:name [] Pat", "q m:ssn [a] 123", "r m:name [b] Quin", "r m:ssn [a|c] 456");
  }

  @Test
  void aMergeStoresNoLabelledValueOfAnotherTableWhateverItSelects() throws Exception {
    String table = Engines.uniqueName();
    run(
        "CREATE TABLE @_source TBLPROPERTIES ('key' = 'id', 'accumulo.visibility' = 'b') AS SELECT '1' id, 'secret' ssn",
        table);
    run(
        "CREATE TABLE @ TBLPROPERTIES ('key' = 'id', 'accumulo.visibility.column' = 'label')"
            + " AS SELECT '1' id, 'open' note, string(null) label",
        table);
    String merge =
        "MERGE INTO @ t USING (SELECT id, ssn, _visibility v FROM @_source) s ON t.id = s.id"
            + " WHEN MATCHED THEN UPDATE SET note = ssn WHEN NOT MATCHED THEN INSERT (id, note, label) VALUES (s.id, ssn, v)";

    assertThatThrownBy(() -> run(merge, table)).hasMessageContaining("holds labelled values");
    assertThat(shown(table)).contains("1 note: [] open");

    options.put("spark.gridbridge.write.labels", "drop");
    run(merge, table);
    assertThat(shown(table)).contains("1 note: [] secret");
  }

  @Test
  void aNewCellIsAsStrictAsItsRowAndTheColumnOfLabelsRelabels() throws Exception {
    String table = Engines.uniqueName();
    run(
        "CREATE TABLE @ (id STRING, note STRING, label STRING) TBLPROPERTIES ('key' = 'id',"
            + " 'accumulo.visibility.column' = 'label', 'accumulo.visibility' = 'a')",
        table);
    put(table, List.of(cell(new Key("1", "", "row", "c"), "")));
    run("INSERT INTO @ VALUES ('2', 'x', 'b'), ('3', 'y', 'b')", table);

    run(
        "UPDATE @ SET note = nvl(note, 'new'), label = if(id = '2', 'c', label),"
            + " id = if(id = '3', '4', id)",
        table);

    assertThat(shown(table))
        .containsExactly(
            "1 :row [c] ",
            "1 note: [a&c] new",
            "2 :row [c] ",
            "2 label: [c] c",
            "2 note: [c] x",
            "4 :row [b] ",
            "4 label: [b] b",
            "4 note: [b] y");
  }

  @Test
  void withoutAuthorizationsAnUpdateTouchesOnlyWhatChanges() throws Exception {
    String table = Engines.uniqueName();
    option("accumulo.authorizations", "");
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 'k' id, 1 a, 2 b, 3 c", table);
    long written = times(table).get(0);

    run("UPDATE @ SET a = null, b = 7", table);

    assertThat(shown(table)).containsExactly("k :row [] ", "k b: [] 7", "k c: [] 3");
    assertThat(times(table)).map(time -> time == written).containsExactly(true, false, true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"accumulo.isolated", "accumulo.ranges.merge"})
  void aMergeFindsNoRowOutsideTheRangesOfItsScan(String flag) throws Exception {
    String table = people(new NewTableConfiguration());
    option("accumulo.mapping", PEOPLE);
    option("accumulo.ranges", "q..");
    option(flag, "true");

    run(
        "MERGE INTO @ t USING (VALUES ('p'), ('q') AS v(id)) s ON t.id = s.id"
            + " WHEN MATCHED THEN UPDATE SET ssn = '0'",
        table);

    assertThat(shown(table)).contains("p m:ssn [a] 123", "q m:ssn [a|c] 0").hasSize(5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void neitherACombinerNorALaterTimestampUndoesAChange(boolean seesSettings) throws Exception {
    String table =
        put(
            table(new NewTableConfiguration().attachIterator(Fixture.summing())),
            List.of(
                cell(new Key("a", "n", "", 1), "2"),
                cell(new Key("a", "n", "", 2), "3"),
                cell(new Key("b", "n", "", FUTURE), "4"),
                cell(new Key("c", "n", "", FUTURE), "5")));
    if (!seesSettings) {
      withFewRights(table);
    }

    run("UPDATE @ SET value = binary('10') WHERE row < binary('c')", table);
    assertThat(shown(table)).containsExactly("a n: [] 10", "b n: [] 10", "c n: [] 5");

    option("accumulo.mapping", "id=@row,n=n: as long");
    run("UPDATE @ SET n = n * 2 WHERE id < 'c'", table);
    run("DELETE FROM @ WHERE id = 'c'", table);
    Fixture.tables().compact(table, null, null, true, true);
    assertThat(shown(table)).containsExactly("a n: [] 20", "b n: [] 20");
  }

  @Test
  void aRawCellIsChangedMovedAndDeletedWhateverItsTimestamp() throws Exception {
    String table =
        put(
            table(),
            List.of(
                cell(new Key("a", "f", "", "", 5), "1"),
                cell(new Key("b", "f", "", "", FUTURE), "2"),
                cell(new Key("c", "f", "", "a", FUTURE), "3")));
    Fixture.tables().flush(table, null, null, true);

    run("UPDATE @ SET value = binary('9') WHERE row = binary('a')", table);
    run("DELETE FROM @ WHERE row = binary('c')", table);
    assertThat(times(table)).containsExactly(6L, FUTURE);

    // On its way back, the cell meets the marker that deleted it.
    run("UPDATE @ SET visibility = 'b' WHERE row = binary('a')", table);
    assertThat(shown(table)).containsExactly("a f: [b] 9", "b f: [] 2");
    run("UPDATE @ SET visibility = '' WHERE row = binary('a')", table);
    assertThatThrownBy(() -> run("UPDATE @ SET timestamp = 1", table))
        .hasMessageContaining("earlier timestamp");
    assertThat(shown(table)).containsExactly("a f: [] 9", "b f: [] 2");
  }

  @Test
  void rawCellsWithSeveralVersionsAreRefused() throws Exception {
    String table =
        put(
            table(new NewTableConfiguration().withoutDefaultIterators()),
            List.of(cell(new Key("a", "f", "", 1), "old"), cell(new Key("a", "f", "", 2), "new")));
    withFewRights(table);

    assertThatThrownBy(() -> run("DELETE FROM @ WHERE timestamp = 1", table))
        .hasMessageContaining("a key may stand for several");

    put(table, IntStream.range(0, 1000).mapToObj(i -> cell(new Key("0" + i, "f"), "")).toList());
    assertThatThrownBy(() -> run("DELETE FROM @ WHERE row = binary('a') AND timestamp = 1", table))
        .hasMessageContaining("shows several versions");

    assertThat(shown(table)).hasSize(1002);
  }
}
