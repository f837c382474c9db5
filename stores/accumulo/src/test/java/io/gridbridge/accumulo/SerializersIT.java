package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.PROPERTIES;
import static io.gridbridge.accumulo.Fixture.cells;
import static io.gridbridge.accumulo.Fixture.input;
import static io.gridbridge.accumulo.Fixture.job;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.accumulo.Fixture.row;
import static io.gridbridge.accumulo.Fixture.scan;
import static io.gridbridge.accumulo.Fixture.table;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import scala.Tuple2;

@OnCluster
@Execution(ExecutionMode.SAME_THREAD) // Its cases restart Spark.
class SerializersIT {
  private static final Map<String, String> KRYO =
      Map.of("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
  private static final Map<String, String> REGISTERED =
      Map.of(
          "spark.serializer",
          "org.apache.spark.serializer.KryoSerializer",
          "spark.kryo.registrator",
          "io.gridbridge.spark.GridKryoRegistrator",
          "spark.kryo.registrationRequired",
          "true");

  static Stream<Map<String, String>> settings() {
    return Stream.of(Map.of(), KRYO, REGISTERED);
  }

  @Test
  void aMergeRunsUnderKryo() {
    SparkSession sql =
        SparkSession.builder().sparkContext(Engines.spark(KRYO).sc()).getOrCreate().newSession();
    sql.conf().set("spark.sql.catalog.grid", "io.gridbridge.spark.GridCatalog");
    sql.conf().set("spark.sql.catalog.grid.client.properties", PROPERTIES);
    String table = "grid." + Engines.uniqueName();
    sql.sql(
        "CREATE TABLE " + table + " TBLPROPERTIES ('key' = 'id') AS SELECT id, 0 n FROM range(2)");

    sql.sql(
        "MERGE INTO "
            + table
            + " t USING (SELECT id, 1 n FROM range(1, 3)) s ON t.id = s.id"
            + " WHEN MATCHED THEN UPDATE SET id = 7 WHEN NOT MATCHED THEN INSERT *");

    assertThat(Frames.text(sql.table(table))).containsExactly("[0, 0]", "[2, 1]", "[7, 0]");
  }

  @ParameterizedTest
  @MethodSource("settings")
  void whatIsReadCanBeCollectedCachedShuffledAndLoaded(
      Map<String, String> settings, @TempDir Path staging) throws Exception {
    String table = put(table(row(20)), cells(50));
    String copy = Engines.uniqueName();
    GridContext grid = GridContext.of(Engines.spark(settings), PROPERTIES);

    JavaPairRDD<Key, Value> cells =
        grid.read(table, Key.class, Value.class).persist(StorageLevel.DISK_ONLY());
    assertThat(cells.repartition(3).collect()).containsExactlyInAnyOrderElementsOf(cells(50));

    List<Tuple2<Text, AccumuloRow>> rows =
        grid.read(table, Text.class, AccumuloRow.class, AccumuloScan.wholeRows())
            .repartition(2)
            .collect();
    assertThat(rows)
        .hasSize(50)
        .allSatisfy(
            row ->
                assertThat(row._2())
                    .hasSize(3)
                    .allMatch(cell -> cell.getKey().compareRow(row._1()) == 0));

    // An isolated scan gets its cells from Accumulo's scanner, and a plain one makes its own.
    for (Options how : List.of(Options.none(), AccumuloScan.isolated())) {
      assertThat(
              grid.read(table, Text.class, AccumuloRow.class, AccumuloScan.wholeRows(), how)
                  .repartition(2)
                  .flatMap(row -> row._2().iterator())
                  .mapToPair(cell -> new Tuple2<>(cell.getKey(), cell.getValue()))
                  .collect())
          .containsExactlyInAnyOrderElementsOf(cells(50));
    }

    grid.bulkLoad(cells, copy, staging.toString(), GridOptions.createTable());
    assertThat(scan(copy)).isEqualTo(cells(50));
  }

  @Test
  @SuppressWarnings("unchecked")
  void theRegistratorServesPlainNewApiHadoopRdd() throws Exception {
    Job job = job(input(put(table(row(20)), cells(50))));
    JavaPairRDD<Key, Value> cells =
        Engines.spark(REGISTERED)
            .newAPIHadoopRDD(job.getConfiguration(), GridInputFormat.class, Key.class, Value.class);

    assertThat(cells.cache().repartition(3).collect())
        .containsExactlyInAnyOrderElementsOf(cells(50));
  }
}
