package io.gridbridge.accumulo;

import static io.gridbridge.accumulo.Fixture.CLIENT;
import static io.gridbridge.accumulo.Fixture.PROPERTIES;
import static io.gridbridge.accumulo.Fixture.cell;
import static io.gridbridge.accumulo.Fixture.cells;
import static io.gridbridge.accumulo.Fixture.clones;
import static io.gridbridge.accumulo.Fixture.grid;
import static io.gridbridge.accumulo.Fixture.input;
import static io.gridbridge.accumulo.Fixture.job;
import static io.gridbridge.accumulo.Fixture.put;
import static io.gridbridge.accumulo.Fixture.read;
import static io.gridbridge.accumulo.Fixture.row;
import static io.gridbridge.accumulo.Fixture.scan;
import static io.gridbridge.accumulo.Fixture.splits;
import static io.gridbridge.accumulo.Fixture.summing;
import static io.gridbridge.accumulo.Fixture.table;
import static io.gridbridge.accumulo.Fixture.tables;
import static io.gridbridge.accumulo.Fixture.user;
import static io.gridbridge.accumulo.Fixture.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.internal.paths.Holds;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.GridOutputFormat;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.IteratorUtil.IteratorScope;
import org.apache.accumulo.core.iterators.user.AgeOffFilter;
import org.apache.accumulo.core.iterators.user.ColumnAgeOffFilter;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.api.java.JavaPairRDD;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@OnCluster
@Execution(ExecutionMode.SAME_THREAD) // Its cases count the clones of the whole cluster.
class SnapshotIT {
  private static final Options SNAPSHOT = GridOptions.readMode(ReadMode.SNAPSHOT);
  private static final String LEASE = "table.custom.gridbridge.lease";

  /** The local disk as a user sees it who has no access to Accumulo's directories. */
  public static final class Denying extends RawLocalFileSystem {
    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path path, int buffer) throws IOException {
      throw new AccessDeniedException(path.toString());
    }
  }

  static void denyTableFiles(Configuration hadoop) {
    hadoop.set("fs.file.impl", Denying.class.getName());
    hadoop.set("fs.file.impl.disable.cache", "true");
  }

  private static void awaitNoClones() {
    await().atMost(Duration.ofMinutes(1)).until(() -> clones().isEmpty());
  }

  /** Beforehand too, as the queries of other classes keep their clones for a while. */
  @BeforeEach
  @AfterEach
  void leavesNoClone() {
    Holds.release(Holds.NO_OWNER);
    awaitNoClones();
  }

  @Test
  void anRddKeepsItsSnapshotUntilTheContextIsClosed() throws Exception {
    String table = put(table(row(5)), cells(10));
    try (GridContext grid = grid()) {
      JavaPairRDD<Key, Value> cells = grid.read(table, Key.class, Value.class, SNAPSHOT);
      assertThat(cells.count()).isEqualTo(30);

      tables().delete(table);

      assertThat(cells.collect()).isEqualTo(cells(10));
      assertThat(clones()).hasSize(1);
    }
    assertThat(clones()).isEmpty();
  }

  @Test
  void ageOffGoesByTheTimeOfTheSnapshotInEveryAction() throws Exception {
    long life = 3000;
    IteratorSetting byCell = new IteratorSetting(30, "cell", AgeOffFilter.class);
    AgeOffFilter.setTTL(byCell, life);
    IteratorSetting byColumn = new IteratorSetting(31, "column", ColumnAgeOffFilter.class);
    ColumnAgeOffFilter.addTTL(byColumn, new IteratorSetting.Column("f"), life);
    EnumSet<IteratorScope> scans = EnumSet.of(IteratorScope.scan);
    String table =
        table(
            new NewTableConfiguration()
                .attachIterator(byCell, scans)
                .attachIterator(byColumn, scans));
    // One cell expires every 100 ms for a minute, so some do however slow the machine is.
    long start = System.currentTimeMillis() - life;
    put(
        table,
        IntStream.range(0, 600)
            .mapToObj(i -> Fixture.cell(new Key(row(i), "f", "", start + 100L * i), "v"))
            .toList());

    try (GridContext grid = grid()) {
      JavaPairRDD<Key, Value> cells = grid.read(table, Key.class, Value.class, SNAPSHOT);
      long first = cells.count();
      await().until(() -> Fixture.scan(table).size() < first);

      assertThat(cells.count()).isEqualTo(first);
    }
  }

  @Test
  @SuppressWarnings("unchecked")
  void stoppingSparkDropsTheCloneOfAPlainRdd() throws Exception {
    Job job = job(input(put(table(), cells(10)), SNAPSHOT));
    JavaPairRDD<Key, Value> cells =
        Engines.spark()
            .newAPIHadoopRDD(job.getConfiguration(), GridInputFormat.class, Key.class, Value.class);
    assertThat(cells.count()).isEqualTo(30);
    assertThat(clones()).hasSize(1);

    Engines.spark().stop();

    awaitNoClones();
    // Keeps the RDD reachable, since collecting it would drop the clone too.
    assertThat(cells.getNumPartitions()).isOne();
  }

  @Test
  void aMapReduceJobsCloneGoesWhenTheJobEnds() throws Exception {
    String to = table();
    Job job = job(input(put(table(row(5)), cells(10)), SNAPSHOT));
    job.setNumReduceTasks(0);
    GridOutputFormat.configure().clientPropertiesPath(PROPERTIES).table(to).store(job);

    assertThat(job.waitForCompletion(false)).isTrue();
    assertThat(scan(to)).isEqualTo(cells(10));
    awaitNoClones();
  }

  /** A driver that takes a snapshot with a short lease, and then waits to be killed. */
  public static final class Driver {
    public static void main(String[] arguments) throws Exception {
      Job job = Job.getInstance();
      GridInputFormat.configure()
          .clientPropertiesPath(arguments[0])
          .table(arguments[1])
          .option("read.mode", "snapshot")
          .option("accumulo.snapshot.lease", "5s")
          .store(job);
      List<InputSplit> splits = new GridInputFormat<>().getSplits(job);
      System.out.println(System.in.read() + " " + splits);
    }
  }

  @Test
  void aCloneOutlivesItsLeaseWhileItsDriverLivesAndIsRemovedOnceThatHasDied(@TempDir Path logs)
      throws Exception {
    String table = put(table(), cells(1));
    Process driver =
        Processes.startServer(
            Driver.class, List.of(), List.of(PROPERTIES, table), logs.resolve("driver.log"));
    try {
      await().atMost(Duration.ofMinutes(1)).until(() -> clones().size() == 1);
      String clone = clones().get(0);
      long firstExpiry = await().ignoreExceptions().until(() -> expiry(clone), time -> time > 0);
      await().atMost(Duration.ofMinutes(1)).until(() -> System.currentTimeMillis() > firstExpiry);

      assertThat(read(table, SNAPSHOT)).hasSize(3);
      assertThat(clones()).containsExactly(clone);
    } finally {
      driver.destroyForcibly().waitFor();
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofSeconds(1))
        .until(() -> read(table, SNAPSHOT).size() == 3 && clones().isEmpty());
  }

  private static long expiry(String clone) throws Exception {
    return Long.parseLong(tables().getTableProperties(clone).get(LEASE).split(" ", -1)[1]);
  }

  @Test
  void anExpiredCloneStaysWhileItsClusterJobRunsOrIfItsLeaseIsUnknown(@TempDir Path jobs)
      throws Exception {
    String table = put(table(), cells(1));
    Path jobDirectory = Files.createDirectory(jobs.resolve("job_1"));
    String ofJob = "gridbridge_snapshot_" + "a".repeat(32);
    String newer = "gridbridge_snapshot_" + "b".repeat(32);
    tables()
        .create(
            ofJob, new NewTableConfiguration().setProperties(Map.of(LEASE, "1 5 " + jobDirectory)));
    tables().create(newer, new NewTableConfiguration().setProperties(Map.of(LEASE, "2 5")));

    read(table, SNAPSHOT);
    assertThat(clones()).containsExactly(ofJob, newer);

    Files.delete(jobDirectory);
    read(table, SNAPSHOT);
    assertThat(clones()).containsExactly(newer);
    tables().delete(newer);
  }

  @Test
  void aNamespacesSettingsApply() throws Exception {
    String namespace = Engines.uniqueName();
    CLIENT.namespaceOperations().create(namespace);
    CLIENT.namespaceOperations().attachIterator(namespace, summing());
    String table = namespace + ".sums";
    tables()
        .create(
            table,
            new NewTableConfiguration()
                .setProperties(
                    Map.of(
                        "table.iterator.minc.sum.opt.all",
                        "false",
                        "table.iterator.minc.sum.opt.columns",
                        "none")));
    for (int time = 1; time <= 2; time++) {
      tables()
          .flush(put(table, List.of(cell(new Key(new Text("r"), time), "21"))), null, null, true);
    }

    assertThat(values(read(table, SNAPSHOT))).containsExactly("42");
  }

  @Test
  void offlineModeReadsOnlyATableThatIsOffline() throws Exception {
    String table = put(table(row(5)), cells(10));
    Options offline = GridOptions.readMode(ReadMode.OFFLINE);
    assertThatThrownBy(() -> read(table, offline)).hasMessageContainingAll("is online", "snapshot");

    tables().offline(table, false);

    assertThat(read(table, offline)).isEqualTo(cells(10));
    assertThat(read(table, SNAPSHOT)).isEqualTo(cells(10));
    assertThatThrownBy(() -> read(table))
        .hasMessageContainingAll("is offline", "read.mode=offline");
  }

  @Test
  void anIteratorThatOnlyTheServersHaveIsRefused() throws Exception {
    IteratorSetting theirs =
        new IteratorSetting(30, "where", "io.gridbridge.testkit.accumulo.WhereAmI");
    String table = table(new NewTableConfiguration().attachIterator(theirs));

    assertThatThrownBy(() -> read(table, SNAPSHOT))
        .hasMessageContainingAll("WhereAmI", "read.mode=live");
    assertThatThrownBy(() -> read(table(), SNAPSHOT, AccumuloScan.iterators(theirs)))
        .hasMessageContainingAll("WhereAmI", "read.mode=live");
  }

  @Test
  void filesThatTheJobMayNotReadAreRefusedOnTheDriver() throws Exception {
    Job job = job(input(put(table(), cells(1)), SNAPSHOT));
    denyTableFiles(job.getConfiguration());

    assertThatThrownBy(() -> splits(job)).hasMessageContainingAll(".rf", "read.mode=live");
  }

  @Test
  void aUserWhoMayNotCloneIsPointedToLive() throws Exception {
    String table = put(table(), cells(1));
    GridContext reader = GridContext.of(Engines.spark(), user(table, TablePermission.READ));

    assertThatThrownBy(() -> reader.read(table, Key.class, Value.class, SNAPSHOT).count())
        .hasMessageContainingAll("CREATE_TABLE", "read.mode=live");
    assertThat(reader.read(table, Key.class, Value.class).count()).isEqualTo(3);
  }
}
