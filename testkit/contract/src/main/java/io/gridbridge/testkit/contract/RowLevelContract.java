package io.gridbridge.testkit.contract;

import static io.gridbridge.testkit.contract.Frames.names;
import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What DELETE, UPDATE and MERGE read, and what they leave when they fail or a task runs twice. */
abstract class RowLevelContract {
  private static final Set<String> FAILED_ONCE = ConcurrentHashMap.newKeySet();

  private final FrameContract store;
  private final Frames frames;
  private final SparkSession sql;

  RowLevelContract(FrameContract store) {
    this.store = store;
    this.frames = new Frames(store.sandbox());
    this.sql = frames.catalog();
  }

  @Test
  void aStatementByKeyReadsAndWritesNoOtherRows() throws Exception {
    String table = frames.create(people(0, 400, "p"), "id");
    sql.sql("SELECT * FROM VALUES (20, 'a'), (21, 'p21'), (900, 'b') AS s(id, name)")
        .createOrReplaceTempView("few");
    Map<String, Long> changed =
        Map.of(
            "DELETE FROM $t WHERE id = 3",
            1L,
            "MERGE INTO $t t USING (SELECT 40 id, 'c' name) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *",
            1L,
            "DELETE FROM $t WHERE id >= 5 AND id < 10",
            5L,
            "DELETE FROM $t WHERE id IN (SELECT id + 10 FROM few)",
            2L,
            "MERGE INTO $t t USING few s ON t.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *",
            2L);

    changed.forEach(
        (statement, expected) -> {
          long[] rows = FrameContract.measured(() -> run(statement, table));
          // Spark also counts a block of changes as a record, each time that it is read.
          assertThat(rows[0]).as(statement).isBetween(expected, 3 * expected + 2);
          assertThat(rows[2]).as(statement).isEqualTo(expected);
        });

    Map<Long, String> left = new HashMap<>(names(0, 400, "p"));
    left.keySet().removeAll(List.of(3L, 5L, 6L, 7L, 8L, 9L, 30L, 31L));
    left.putAll(Map.of(20L, "a", 40L, "c", 900L, "b"));
    assertThat(store.namesById(table)).isEqualTo(left);
  }

  @Test
  void keysThatAreLookedUpGiveTheRowsOfAScan() {
    Dataset<Row> rows =
        sql.sql("SELECT int(id) id, if(id % 2 = 0, 'a,b', '%') part, 0 n FROM range(100)");
    String table = frames.create(rows, "part,id");

    run(
        "MERGE INTO $t t USING (SELECT * FROM VALUES (2L), (3L), (4L), (4294967302L), (NULL) AS v(id)) s"
            + " ON t.id = s.id AND t.part = 'a,b' AND t.id <> 4 WHEN MATCHED THEN UPDATE SET n = n + 1",
        table);

    assertThat(text(frames.read(table).where("n > 0"))).containsExactly("[2, a,b, 1]");
  }

  @Test
  @Timeout(120)
  void aScanThatSharesItsStageWithLocalTasksWaitsForNoOtherHost() {
    String table = frames.create(people(0, 2, "p"), "id");
    assertThat(
            text(
                sql.sql(
                    "SELECT id FROM grid."
                        + table
                        + " UNION ALL SELECT count(*) FROM range(0, 10, 1, 2)")))
        .containsExactly("[0]", "[10]", "[1]");
  }

  @Test
  void aRefusedStatementChangesNothing() throws Exception {
    String table = frames.create(people(0, 10, "p"), "id");
    String merge =
        "MERGE INTO $t t USING (SELECT * FROM VALUES (1L, 'a'), (%dL, 'b'), (%<dL, 'c') AS v(id, name)) s ON t.id = s.id"
            + " WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *";
    Map<String, String> refused =
        Map.of(
            "UPDATE $t SET id = id + 1 WHERE id < 9",
            "the key id = 9",
            "UPDATE $t SET id = nullif(id + 20, 27)",
            "null in the key column id",
            merge.formatted(50),
            "the key id = 50",
            merge.formatted(2),
            "MERGE_CARDINALITY_VIOLATION");

    refused.forEach(
        (statement, words) ->
            assertThatThrownBy(() -> run(statement, table))
                .as(statement)
                .hasMessageContaining(words));

    assertThat(store.namesById(table)).isEqualTo(names(0, 10, "p"));
  }

  @Test
  void aTaskThatRunsTwiceChangesEachRowOnce() throws Exception {
    // The rows before the failure fill a block of the shelf.
    String prefix = "p".repeat(2000);
    String table = frames.create(people(0, 1500, prefix), "id");
    Set<Integer> kept = Engines.spark().getPersistentRDDs().keySet();
    AtomicInteger calls = new AtomicInteger();
    UDF1<String, String> failsOnce =
        name -> {
          if (calls.incrementAndGet() == 300 && FAILED_ONCE.add(table)) {
            throw new IllegalStateException("once");
          }
          return name;
        };
    sql.udf().register("fails_once", failsOnce, DataTypes.StringType);
    sql.conf().set("spark.gridbridge.write.batch.size", "10");
    sql.conf().set("spark.gridbridge.read.splits.per.server", "1");

    run("UPDATE $t SET name = 'x' || fails_once(name)", table);

    assertThat(FAILED_ONCE).contains(table);
    assertThat(store.namesById(table).equals(names(0, 1500, "x" + prefix))).isTrue();
    assertThat(Engines.spark().getPersistentRDDs().keySet()).isSubsetOf(kept);
  }

  private void run(String statement, String table) {
    sql.sql(statement.replace("$t", "grid." + table));
  }
}
