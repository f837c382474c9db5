package io.gridbridge.accumulo;

import static org.apache.accumulo.core.security.TablePermission.READ;
import static org.apache.accumulo.core.security.TablePermission.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.accumulo.internal.rows.catalog.StoredSchema;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.accumulo.core.data.Key;
import org.apache.hadoop.io.Text;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

/** The split points that a write gives to a table that is one empty tablet. */
@OnCluster
class SplittingIT {
  private static final int ROWS = 1_500;

  private final Frames frames = new Frames(Fixture.SANDBOX);
  private final String table = Engines.uniqueName();

  /** Three tasks' rows, of 5 MB for each. */
  private static Dataset<Row> rows(String key) {
    return Frames.session().range(0, ROWS, 1, 3).selectExpr(key + " id", "repeat('x', 10000) body");
  }

  private void write(Dataset<Row> rows, Map<String, String> options) {
    frames.writer(rows, table).option("key", "id").options(options).save();
  }

  private List<Long> rowsByTablet() throws Exception {
    List<Text> points =
        Fixture.tables().listSplits(table).stream()
            .filter(point -> !StoredSchema.isRecord(point))
            .toList();
    List<Long> counts = new ArrayList<>();
    List<Text> ids =
        Fixture.scan(table, scanner -> scanner.fetchColumnFamily("")).stream()
            .map(Tuple2::_1)
            .map(Key::getRow)
            .toList();
    long before = 0;
    for (Text point : points) {
      long upTo = ids.stream().filter(id -> id.compareTo(point) <= 0).count();
      counts.add(upTo - before);
      before = upTo;
    }
    counts.add(ids.size() - before);
    return counts;
  }

  @Test
  void sortedRowsAreCutWhereTasksBeginAndComputedOnce() throws Exception {
    LongAccumulator computed = Engines.spark().sc().longAccumulator();
    FilterFunction<Row> counting =
        row -> {
          computed.add(1);
          return true;
        };
    write(rows("id").filter(counting), Map.of());

    assertThat(rowsByTablet()).containsExactly(502L, 500L, 498L);
    assertThat(computed.value()).isEqualTo(ROWS);
  }

  @Test
  void aFirstInsertCutsRandomKeysEvenlyAndALaterOneNotAtAll() throws Exception {
    write(rows("md5(string(id))").where("false"), Map.of("accumulo.layout", "packed"));
    write(rows("md5(string(id))"), Map.of());
    assertThat(rowsByTablet()).hasSize(3).allMatch(count -> count > ROWS / 6);

    write(rows("md5(string(-id))"), Map.of());
    assertThat(rowsByTablet()).hasSize(3);
  }

  @Test
  void aSmallTableStaysWhole() throws Exception {
    write(rows("id").select("id"), Map.of());
    assertThat(rowsByTablet()).containsExactly((long) ROWS);
  }

  @Test
  void theOptionTurnsItOff() throws Exception {
    write(rows("id"), Map.of("accumulo.split.new", "false"));
    assertThat(rowsByTablet()).containsExactly((long) ROWS);
  }

  @Test
  void noSplitPointShowsALabelledKey() throws Exception {
    write(rows("id"), Map.of("accumulo.visibility", "a"));
    assertThat(rowsByTablet()).containsExactly((long) ROWS);
  }

  @Test
  void aUserWhoMayNotSplitStillWrites(@TempDir Path folder) throws Exception {
    write(rows("id").where("false"), Map.of());
    write(rows("id"), Map.of("client.properties", Fixture.userFile(folder, table, READ, WRITE)));
    assertThat(rowsByTablet()).containsExactly((long) ROWS);
  }
}
