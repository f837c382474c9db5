package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.cell;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.accumulo.Fixture.table;
import static io.gridbridge.accumulo.Fixture.tables;
import static io.gridbridge.testkit.contract.Frames.explain;
import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.CompactionConfig;
import org.apache.accumulo.core.client.lexicoder.LongLexicoder;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

/**
 * SQL's fast paths give the rows of the plain ones, and its snapshots are shared only where that is
 * right.
 */
@OnCluster
class QueriesIT {
  private final Frames frames = new Frames(Fixture.SANDBOX);

  private SparkSession snapshots() {
    SparkSession sql = frames.catalog();
    sql.conf().set("spark.sql.catalog.grid.read.mode", "snapshot");
    return sql;
  }

  private static void rename(String table, long id, String name) throws Exception {
    put(
        table,
        List.of(
            cell(
                new Key(
                    new Text(new LongLexicoder().encode(id)),
                    new Text("name"),
                    new Text(),
                    1L << 40),
                name)));
  }

  /** A clone has the properties of its table. */
  private static List<String> clonesOf(String table) throws Exception {
    List<String> found = new ArrayList<>();
    for (String clone : Fixture.clones()) {
      try {
        if (table.equals(tables().getTableProperties(clone).get("table.custom.origin"))) {
          found.add(clone);
        }
      } catch (TableNotFoundException ofAnotherCase) {
        // It was dropped meanwhile.
      }
    }
    return found;
  }

  @Test
  void aLaterQuerySharesASnapshotOnlyWhileTheTableIsUnchanged() throws Exception {
    String table = frames.create(people(0, 3, "p"), "id");
    tables().setProperty(table, "table.custom.origin", table);
    SparkSession sql = snapshots();
    String names =
        "SELECT a.name FROM grid.%s a JOIN grid.%<s b ON a.id = b.id + 1".formatted(table);

    assertThat(text(sql.sql(names))).containsExactly("[p1]", "[p2]");
    assertThat(text(sql.sql(names))).containsExactly("[p1]", "[p2]");
    assertThat(clonesOf(table)).hasSize(1);

    rename(table, 1, "in memory");
    assertThat(text(sql.sql(names))).containsExactly("[in memory]", "[p2]");
    rename(table, 2, "in a file");
    tables().flush(table, null, null, true);
    assertThat(text(sql.sql(names))).containsExactly("[in a file]", "[in memory]");
    for (String clone : clonesOf(table)) {
      tables().delete(clone);
    }
    assertThat(text(sql.sql(names))).containsExactly("[in a file]", "[in memory]");
    tables().setProperty(table, "table.security.scan.visibility.default", "nobody");
    await().untilAsserted(() -> assertThat(text(sql.sql(names))).isEmpty());
  }

  @Test
  void theScansOfOneQuerySeeOneStateWhileTheTableIsWritten() throws Exception {
    String table = frames.create(people(0, 1, "p"), "id");
    AtomicBoolean writing = new AtomicBoolean(true);
    FutureTask<Integer> writer =
        new FutureTask<>(
            () -> {
              int count = 0;
              while (writing.get()) {
                try (BatchWriter out = Fixture.CLIENT.createBatchWriter(table)) {
                  Mutation change = new Mutation(new LongLexicoder().encode(0L));
                  change.put("name", "", "v" + count++);
                  out.addMutation(change);
                }
              }
              return count;
            });
    new Thread(writer).start();
    Set<String> seen = new HashSet<>();
    try {
      for (int i = 0; i < 3; i++) {
        List<String> both =
            text(
                snapshots()
                    .sql(
                        "SELECT name FROM grid.%s WHERE id < 5 UNION ALL SELECT name FROM grid.%<s WHERE id < 6"
                            .formatted(table)));
        assertThat(both).hasSize(2).containsOnly(both.get(0));
        seen.addAll(both);
      }
    } finally {
      writing.set(false);
    }
    assertThat(writer.get()).isPositive();
    assertThat(seen).hasSize(3);
  }

  @Test
  void aLargeTabletIsCutToTheCoresAndEachPartIsInKeyOrder() throws Exception {
    String table = Engines.uniqueName();
    Dataset<Row> rows =
        Frames.session().range(-15_000, 15_000).selectExpr("id", "sha2(string(id), 512) AS name");
    frames.writer(rows.limit(0), table).option("key", "id").save();
    frames.writer(rows, table).save();
    tables().merge(table, null, null);
    tables().compact(table, new CompactionConfig().setFlush(true).setWait(true));

    for (String mode : List.of("live", "snapshot")) {
      Dataset<Row> read = frames.reader(table).option("read.mode", mode).load();
      Dataset<Row> sorted = read.sortWithinPartitions("id");
      assertThat(read.javaRDD().getNumPartitions()).as(mode).isBetween(2, 5);
      assertThat(explain(sorted)).doesNotContain("Sort");
      assertThat(explain(read.sortWithinPartitions("name"))).contains("Sort");
      assertThat(sorted.collectAsList().equals(rows.collectAsList())).as(mode).isTrue();
    }
  }

  /** A limit on the rate makes a scan give its rows one by one. */
  @Test
  void batchesHoldTheRowsOfThePlainReadWhateverAnApplicationWrote() throws Exception {
    Random random = new Random(7);
    String table = table("r3");
    tables().setLocalityGroups(table, Map.of("own", Set.of(new Text("p"))));
    Map<String, List<String>> spellings =
        Map.of(
            "n", List.of("7", "+7", "007", "-2147483648", "-0", "12"),
            "p", List.of("1.50", "1.5", "-0.25", "2", "1e2", "3.000"),
            "d", List.of("2024-02-29", "1969-12-31", "+10000-01-01"),
            "s", List.of("", "é", "plain"));
    for (int round = 0; round < 4; round++) {
      List<Tuple2<Key, Value>> cells = new ArrayList<>();
      for (int i = 0; i < 120; i++) {
        String family = List.of("n", "p", "d", "s").get(random.nextInt(4));
        List<String> choices = spellings.get(family);
        String label = List.of("", "", "a", "b", "unknown").get(random.nextInt(5));
        Key key =
            new Key(
                "r" + random.nextInt(60),
                family,
                random.nextInt(6) == 0 ? "unmapped" : "",
                label,
                round * 1000L + i);
        key.setDeleted(random.nextInt(8) == 0);
        cells.add(cell(key, choices.get(random.nextInt(choices.size()))));
      }
      put(table, cells);
      tables().flush(table, null, null, true);
    }
    String mapping = "id=@row, n=n: as int, p=p: as decimal(6,2), d=d: as date, s=s:";

    for (String mode : List.of("live", "snapshot")) {
      Map<String, String> options = Map.of("accumulo.mapping", mapping, "read.mode", mode);
      Dataset<Row> fast = frames.reader(table).options(options).load();
      Dataset<Row> plain =
          frames.reader(table).options(options).option("read.rate", "1000000").load();
      assertThat(explain(fast)).contains("ColumnarToRow");
      assertThat(explain(plain)).doesNotContain("ColumnarToRow");
      for (String filter :
          List.of(
              "true",
              "n = 7 AND p > 0",
              "s LIKE '%ai%' OR d IS NULL",
              "p IN (1.50, 100.00) AND id > 'r2'")) {
        assertThat(text(fast.where(filter)))
            .as("%s %s", mode, filter)
            .isNotEmpty()
            .isEqualTo(text(plain.where(filter)));
      }
      assertThat(text(fast.select("s"))).isEqualTo(text(plain.select("s")));
    }
  }

  @Test
  void aCellThatDoesNotFitItsColumnFailsABatchWithItsName() throws Exception {
    String table =
        put(
            table(),
            List.of(
                cell(new Key("r", "m", "n"), "2147483648"), cell(new Key("r", "m", "p"), "1.005")));

    assertThatThrownBy(
            () ->
                frames
                    .reader(table)
                    .option("accumulo.mapping", "id=@row, n=m:n as int")
                    .load()
                    .collectAsList())
        .hasMessageContaining("Cell r m:n [] of table " + table + " cannot be read as n int");
    assertThatThrownBy(
            () ->
                frames
                    .reader(table)
                    .option("accumulo.mapping", "id=@row, p=m:p as decimal(5,2)")
                    .load()
                    .collectAsList())
        .hasMessageContaining("cannot hold 1.005");
  }
}
