package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.GROUPED;
import static io.gridbridge.hazelcast.Fixtures.assertRefused;
import static io.gridbridge.hazelcast.Fixtures.client;
import static io.gridbridge.hazelcast.Fixtures.numbered;
import static io.gridbridge.hazelcast.Fixtures.rdd;
import static io.gridbridge.hazelcast.Fixtures.sandbox;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.hazelcast.config.IndexType;
import com.hazelcast.core.DistributedObject;
import com.hazelcast.map.IMap;
import com.hazelcast.partition.Partition;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridInputSplit;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.GridOutputFormat;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.spark.api.java.JavaPairRDD;
import org.junit.jupiter.api.Test;

class MapIT {
  /** Not {@code Serializable}, so Hazelcast stores it in its Compact format. */
  public record Point(int x, int y) {}

  private final GridContext grid = Fixtures.grid();

  @Test
  void aSplitPrefersTheOwnerOfItsPartition() throws Exception {
    Job job =
        Fixtures.inputJob(
            sandbox().properties(), Fixtures.newMap(numbered(1, "v")), Options.none());
    List<InputSplit> splits = new GridInputFormat<>().getSplits(job);

    for (Partition partition : client().getPartitionService().getPartitions()) {
      assertThat(
              ((GridInputSplit) splits.get(partition.getPartitionId()))
                  .partitions()
                  .get(0)
                  .servers())
          .containsExactly("127.0.0.1:" + partition.getOwner().getAddress().getPort());
    }
  }

  @Test
  void aReadNeverCreatesAMap() {
    String name = Engines.uniqueName();

    assertRefused(() -> grid.read(name, Object.class, Object.class), "no map '" + name);

    assertThat(client().getDistributedObjects())
        .extracting(DistributedObject::getName)
        .doesNotContain(name);
  }

  @Test
  void numbersAndPlainObjectsNeedNoSetUp() {
    String name = Engines.uniqueName();

    grid.write(rdd(Map.of(1L, 2, 3L, 4)).mapValues(n -> new Point(n, -n)), name);

    assertThat(new HashMap<>(client().getMap(name)))
        .isEqualTo(Map.of(1L, new Point(2, -2), 3L, new Point(4, -4)));
    assertThat(grid.read(name, Long.class, Point.class, GROUPED).values().map(Point::y).collect())
        .containsExactlyInAnyOrder(-2, -4);
  }

  @Test
  void entriesGetTheirTimeToLive() {
    JavaPairRDD<Integer, String> pairs = rdd(numbered(1000, "v"));

    grid.write(pairs, "recent", GridOptions.timeToLive(Duration.ofHours(2)));

    IMap<Integer, String> map = client().getMap("recent");
    assertThat(map.size()).isEqualTo(1000);
    assertThat(map.getEntryView(7).getTtl()).isEqualTo(Duration.ofHours(2).toMillis());
  }

  @Test
  void withoutBatchedValuesEachValueIsTheLatestAndRemovedEntriesAreSkipped() throws Exception {
    IMap<Integer, String> map = client().getMap(Fixtures.newMap(numbered(3000, "old")));
    Job job =
        Fixtures.inputJob(
            sandbox().properties(), map.getName(), Options.of("hazelcast.batch.values", "false"));
    InputSplit split = new GridInputFormat<>().getSplits(job).get(0);

    try (RecordReader<Integer, String> reader = Fixtures.open(job.getConfiguration(), split)) {
      assertThat(reader.nextKeyValue()).isTrue();
      map.putAll(numbered(3000, "new"));
      assertThat(reader.nextKeyValue()).isTrue();
      assertThat(reader.getCurrentValue()).startsWith("new");
      map.clear();
      assertThat(reader.nextKeyValue()).isFalse();
    }
  }

  @Test
  void aKeysLastValueWinsAndTheCallerMayReuseIt() throws Exception {
    String name = Fixtures.newMap(Map.of());
    int[] reused = new int[1];
    RecordWriter<Object, Object> writer =
        writer(sandbox().properties(), name, GridOptions.writeBatchSize(1));

    for (int i = 0; i < 1000; i++) {
      reused[0] = i;
      writer.write(i % 10, reused);
    }
    reused[0] = -1;
    writer.close(null);

    for (int key = 0; key < 10; key++) {
      assertThat(client().getMap(name).get(key)).isEqualTo(new int[] {990 + key});
    }
  }

  @Test
  void largeValuesAreSentLongBeforeABatchIsFull() throws Exception {
    IMap<Integer, byte[]> map = client().getMap(Engines.uniqueName());
    RecordWriter<Object, Object> writer =
        writer(sandbox().properties(), map.getName(), Options.none());

    for (int i = 0; i < 40; i++) {
      writer.write(i, new byte[1 << 20]);
    }
    await().atMost(Duration.ofMinutes(1)).until(() -> map.size() >= 32);
    writer.close(null);

    assertThat(map.size()).isEqualTo(40);
    map.destroy();
  }

  @Test
  void aWriteThatAMemberRejectsFailsTheJob() {
    IMap<Integer, String> map = client().getMap(Engines.uniqueName());
    map.addIndex(IndexType.HASH, "weight");

    assertThatThrownBy(() -> grid.write(rdd(numbered(5, "v")), map.getName()))
        .hasMessageContainingAll("Cannot write to map '" + map.getName(), "weight");
  }

  @Test
  void aWriteThatGetsNoAnswerFailsAndCannotCommit() throws Exception {
    IMap<Integer, String> map = client().getMap(Engines.uniqueName());
    Properties impatient = sandbox().properties();
    impatient.setProperty("hazelcast.client.invocation.timeout.seconds", "3");
    RecordWriter<Object, Object> writer =
        writer(
            impatient,
            map.getName(),
            GridOptions.writeBatchSize(1).and(GridOptions.timeToLive(Duration.ofHours(1))));
    map.lock(1);

    writer.write(1, "blocked");
    assertRefused(() -> writer.write(1, "behind it"), "did not answer", "timeout.seconds=3");
    map.unlock(1);
    assertRefused(() -> writer.close(null), "did not answer");
  }

  @Test
  void aHadoopWritableIsRefusedRatherThanStoredAsItsFields() throws Exception {
    RecordWriter<Object, Object> writer =
        writer(sandbox().properties(), Fixtures.newMap(Map.of()), Options.none());

    assertRefused(() -> writer.write(new Text("key"), "value"), Text.class.getName(), "String");
    writer.close(null);
  }

  private static RecordWriter<Object, Object> writer(
      Properties properties, String map, Options options) throws Exception {
    Job job = Engines.job();
    GridOutputFormat.configure().clientProperties(properties).table(map).with(options).store(job);
    return new GridOutputFormat<>()
        .getRecordWriter(new TaskAttemptContextImpl(job.getConfiguration(), new TaskAttemptID()));
  }
}
