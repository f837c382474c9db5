package io.gridbridge.testkit.contract;

import static io.gridbridge.testkit.contract.Frames.explain;
import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** What Spark's planner learns from a scan, and what a scan learns from a join. */
abstract class PlanningContract extends SqlContract {
  private static final int ROWS = 1000;

  PlanningContract(FrameContract store) {
    super(store);
  }

  /** Spark cannot work these keys out while it plans. */
  private void smallSide() {
    sql.sql("SELECT id * 2 AS k, 'p' || id * 2 AS label, id AS n FROM range(600)")
        .createOrReplaceTempView("side");
  }

  private long rowsRead(String query, List<String> expected) {
    long read = FrameContract.measured(() -> assertThat(text(run(query))).isEqualTo(expected))[0];
    // Spark counts the range's rows too.
    return read - 600;
  }

  @Test
  void aJoinWithAFewKeysFetchesThemAndOneWithManyScans() {
    frames.writer(people(0, ROWS, "p"), table).option("key", "id").save();
    smallSide();
    String join =
        "SELECT /*+ BROADCAST(s) */ count(*), max(name) FROM @ t JOIN side s ON t.id = s.k WHERE ";

    assertThat(rowsRead(join + "n IN (2, 4, 590)", List.of("[2, p8]"))).isEqualTo(2);
    assertThat(rowsRead(join + "n < 400", List.of("[400, p98]"))).isEqualTo(ROWS);
    assertThat(text(run(join + "n IN (2, 4, 590) AND name <> 'p8'"))).containsExactly("[1, p4]");
    assertThat(text(run(join + "n IN (2, 4) AND t.id > 5"))).containsExactly("[1, p8]");
    assertThat(text(run(join + "n < 0"))).containsExactly("[0, null]");
  }

  @Test
  void aJoinOnAllPartsOfAKeyFetchesByThem() {
    frames
        .writer(people(0, ROWS, "p").withColumnRenamed("name", "a.`b"), table)
        .option("key", "id,a.`b")
        .save();
    smallSide();

    assertThat(
            rowsRead(
                "SELECT /*+ BROADCAST(s) */ t.* FROM @ t JOIN side s ON t.id = s.k AND t.`a.``b` = s.label WHERE n IN (2, 4)",
                List.of("[4, p4]", "[8, p8]")))
        .isEqualTo(2);
  }

  @Test
  void equalScansRunOnceAndEstimatesFollowTheFilter() {
    frames.writer(people(0, 200, "p"), table).option("key", "id").save();
    String twice =
        "SELECT /*+ MERGE(a) */ count(*) FROM @ a JOIN @ b ON a.name = b.name WHERE a.id >= %s AND b.id >= 50";
    Dataset<Row> same = run(twice.formatted(50) + " AND a.id <= b.id");
    Dataset<Row> other = run(twice.formatted(100) + " AND a.id <= b.id");

    assertThat(text(same)).containsExactly("[150]");
    assertThat(explain(same)).contains("ReusedExchange");
    assertThat(text(other)).containsExactly("[100]");
    assertThat(explain(other)).doesNotContain("ReusedExchange");
    assertThat(size("id IN (1, 2)")).isLessThan(size("true") / 50);
    assertThat(size("name > 'p5'")).isBetween(size("true") / 4, size("true") * 2 / 3);
  }

  private long size(String filter) {
    return run("SELECT * FROM @ WHERE " + filter)
        .queryExecution()
        .optimizedPlan()
        .stats()
        .sizeInBytes()
        .toLong();
  }
}
