package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.PROPERTIES;
import static io.gridbridge.accumulo.Fixture.SANDBOX;
import static io.gridbridge.accumulo.Fixture.cells;
import static io.gridbridge.accumulo.Fixture.input;
import static io.gridbridge.accumulo.Fixture.job;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.accumulo.Fixture.rows;
import static io.gridbridge.accumulo.Fixture.scan;
import static io.gridbridge.accumulo.Fixture.tables;
import static io.gridbridge.accumulo.Fixture.values;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.bulk.GridBulkLoad;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.GridOutputFormat;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.hadoop.mapreduce.AccumuloInputFormat;
import org.apache.accumulo.hadoop.mapreduce.AccumuloOutputFormat;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import scala.Tuple2;

/** The examples in the README and the manual. */
@OnCluster
@Execution(ExecutionMode.SAME_THREAD) // Its cases share the names of tables.
class ManualIT {
  private final String path = PROPERTIES;

  @TempDir Path work;

  @BeforeAll
  static void fill() throws Exception {
    tables().create("in");
    put("in", cells(10));
  }

  @AfterEach
  void dropOutput() throws Exception {
    if (tables().exists("out")) {
      tables().delete("out");
    }
  }

  @Test
  void spark() throws Exception {
    JavaSparkContext sc = Engines.spark();
    String staging = work.toString();

    GridContext grid = GridContext.of(sc, path);
    JavaPairRDD<Key, Value> cells = grid.read("in", Key.class, Value.class);
    grid.write(cells, "out", GridOptions.createTable());
    grid.bulkLoad(cells, "loaded", staging, GridOptions.createTable());

    assertThat(scan("out")).isEqualTo(scan("loaded")).isEqualTo(cells(10));
  }

  @Test
  @SuppressWarnings("unchecked")
  void plainHadoopRdd() throws Exception {
    JavaSparkContext sc = Engines.spark();

    Job job = Job.getInstance(sc.hadoopConfiguration());
    GridInputFormat.configure().clientPropertiesPath(path).table("in").store(job);
    JavaPairRDD<Key, Value> cells =
        sc.newAPIHadoopRDD(job.getConfiguration(), GridInputFormat.class, Key.class, Value.class);

    GridOutputFormat.configure()
        .clientPropertiesPath(path)
        .table("out")
        .with(GridOptions.createTable())
        .store(job);
    cells.saveAsNewAPIHadoopDataset(job.getConfiguration());

    assertThat(scan("out")).isEqualTo(cells(10));
  }

  @Test
  void aJobOnAccumulosConnector() throws Exception {
    JavaSparkContext sc = Engines.spark();
    List<Range> ranges = List.of(new Range("r00002", "r00004"));
    Job job = Job.getInstance(sc.hadoopConfiguration());
    job.setInputFormatClass(AccumuloInputFormat.class);
    AccumuloInputFormat.configure()
        .clientPropertiesPath(path)
        .table("in")
        .ranges(ranges)
        .store(job);
    job.setOutputFormatClass(AccumuloOutputFormat.class);
    AccumuloOutputFormat.configure()
        .clientPropertiesPath(path)
        .defaultTable("out")
        .createTables(true)
        .store(job);
    JavaPairRDD<Key, Value> cells =
        sc.newAPIHadoopRDD(
            job.getConfiguration(), AccumuloInputFormat.class, Key.class, Value.class);
    cells
        .mapToPair(cell -> new Tuple2<>(new Text("out"), copyOf(cell._1(), cell._2())))
        .saveAsNewAPIHadoopDataset(job.getConfiguration());

    assertThat(scan("out")).hasSize(9).isSubsetOf(scan("in"));
  }

  @Test
  @SuppressWarnings("unchecked")
  void thatJobPorted() throws Exception {
    JavaSparkContext sc = Engines.spark();
    List<Range> ranges = List.of(new Range("r00002", "r00004"));
    Job job = Job.getInstance(sc.hadoopConfiguration());
    GridInputFormat.configure()
        .clientPropertiesPath(path)
        .table("in")
        .with(AccumuloScan.ranges(ranges))
        .store(job);
    GridOutputFormat.configure()
        .clientPropertiesPath(path)
        .table("out")
        .with(GridOptions.createTable())
        .store(job);
    JavaPairRDD<Key, Value> cells =
        sc.newAPIHadoopRDD(job.getConfiguration(), GridInputFormat.class, Key.class, Value.class);
    cells
        .mapToPair(cell -> new Tuple2<>(new Text("out"), copyOf(cell._1(), cell._2())))
        .saveAsNewAPIHadoopDataset(job.getConfiguration());

    assertThat(scan("out")).hasSize(9).isSubsetOf(scan("in"));
  }

  private static Mutation copyOf(Key key, Value value) {
    return new Mutation(key.getRow())
        .at()
        .family(key.getColumnFamily())
        .qualifier(key.getColumnQualifier())
        .visibility(key.getColumnVisibilityParsed())
        .timestamp(key.getTimestamp())
        .put(value);
  }

  @Test
  void mapReduce() throws Exception {
    Job job = Engines.job();
    job.setNumReduceTasks(0);

    GridInputFormat.configure()
        .clientPropertiesPath(path)
        .table("in")
        .with(AccumuloScan.ranges(List.of(new Range("r00002", "r00004"))))
        .option("accumulo.columns", "f:x")
        .store(job);
    GridOutputFormat.configure()
        .clientPropertiesPath(path)
        .table("out")
        .with(GridOptions.createTable())
        .store(job);

    assertThat(job.waitForCompletion(false)).isTrue();
    assertThat(values(scan("out"))).containsExactly("2", "3", "4");
  }

  @Test
  void aTableCreatedAfterTheJobIsStored() throws Exception {
    Job job = job(input("in"));
    job.setNumReduceTasks(0);

    GridOutputFormat.configure()
        .clientPropertiesPath(path)
        .table("out")
        .checkAtSubmission()
        .store(job);
    tables().create("out", new NewTableConfiguration().withSplits(rows("m")));

    assertThat(job.waitForCompletion(false)).isTrue();
    assertThat(scan("out")).isEqualTo(cells(10));
  }

  @Test
  void bulkLoadInMapReduce() throws Exception {
    Job job = job(input("in"));
    String staging = work.toString();
    tables().create("out");

    GridBulkLoad.configure().clientPropertiesPath(path).table("out").store(job, staging);

    assertThat(job.waitForCompletion(false)).isTrue();
    assertThat(scan("out")).isEqualTo(cells(10));
  }

  @Test
  void snapshot() {
    JavaSparkContext sc = Engines.spark();

    try (GridContext grid = GridContext.of(sc, path)) {
      Options snapshot = GridOptions.readMode(ReadMode.SNAPSHOT);
      long count = grid.read("in", Key.class, Value.class, snapshot).count();
      assertThat(count).isEqualTo(30);
    }
  }

  @Test
  void theExamplePropertiesWorkOnceTheyNameARealCluster() throws Exception {
    String text =
        Files.readString(Path.of("src/test/resources/example-client.properties"))
            .replace("127.0.0.1:2181", SANDBOX.properties().getProperty("instance.zookeepers"))
            .replace("change-me", SANDBOX.properties().getProperty("auth.token"));
    String file = Files.writeString(work.resolve("client.properties"), text).toString();

    assertThat(GridContext.of(Engines.spark(), file).read("in", Key.class, Value.class).count())
        .isEqualTo(30);
  }
}
