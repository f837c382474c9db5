package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.client;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.hazelcast.client.impl.clientside.HazelcastClientProxy;
import com.hazelcast.map.IMap;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridStreams;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import io.gridbridge.testkit.contract.MapContract;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.streaming.Durations;
import org.apache.spark.streaming.api.java.JavaStreamingContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HazelcastMapsIT extends MapContract {
  private static final Queue<String> SEEN = new ConcurrentLinkedQueue<>();

  @Override
  protected Sandbox sandbox() {
    return Fixtures.sandbox();
  }

  @Override
  protected boolean replays() {
    return true;
  }

  @Override
  protected Table table(String name) {
    IMap<Object, Object> map = client().getMap(name);
    Set<Object> fleeting = new HashSet<>();
    return new Table() {
      @Override
      public void put(Object key, Object value) {
        map.set(key, value);
      }

      @Override
      public void putForASecond(Object key, Object value) {
        map.set(key, value, 1, TimeUnit.SECONDS);
        fleeting.add(key);
      }

      @Override
      public void remove(Object key) {
        map.delete(key);
      }

      @Override
      public Map<Object, Object> contents() {
        // A read expires an entry at once, where the members' sweep can take a minute.
        fleeting.forEach(map::get);
        return map.getAll(map.keySet());
      }
    };
  }

  @Test
  void anOverflowedJournalFailsTheQueryUnlessToldToGoOn(@TempDir Path checkpoint) throws Exception {
    String name = Engines.uniqueName();
    String copy = Engines.uniqueName();
    Table table = table(name);
    table.put("k", "first");
    copyOnce(name, copy, checkpoint, "fail");
    // The journal keeps 100,000 changes, shared among 271 partitions.
    IntStream.range(0, 400).forEach(i -> table.put("k", "v" + i));

    assertThatThrownBy(() -> copyOnce(name, copy, checkpoint, "fail"))
        .hasMessageContainingAll("gap", "overflowed", "changes 1 to 31");
    copyOnce(name, copy, checkpoint, "continue");
    assertThat(table(copy).contents()).isEqualTo(Map.of("k", "v399"));
  }

  @Test
  void aMapThatWasDroppedAndFilledAgainIsAGap(@TempDir Path checkpoint) throws Exception {
    String name = Engines.uniqueName();
    String copy = Engines.uniqueName();
    List.of("old", "same").forEach(value -> table(name).put("k", value));
    copyOnce(name, copy, checkpoint, "fail");
    client().getMap(name).destroy();
    List.of("new", "same").forEach(value -> table(name).put("k", value));
    table(name).put("other", "1");

    assertThatThrownBy(() -> copyOnce(name, copy, checkpoint, "fail"))
        .hasMessageContainingAll("gap", "dropped and filled again");
    copyOnce(name, copy, checkpoint, "continue");
    table(name).put("k", "last");
    copyOnce(name, copy, checkpoint, "fail");
    assertThat(table(copy).contents()).isEqualTo(Map.of("k", "last", "other", "1"));
  }

  @Test
  void aCheckpointOfVersion1GoesOnAndThenBelongsToItsSource(@TempDir Path checkpoint)
      throws Exception {
    String name = Engines.uniqueName();
    String copy = Engines.uniqueName();
    table(name).put("done", "1");
    int lane = client().getPartitionService().getPartition("done").getPartitionId();
    String position =
        IntStream.range(0, 271)
            .mapToObj(i -> i + (i == lane ? ":0-1" : ":0-0"))
            .collect(
                Collectors.joining(
                    ";",
                    "gridbridge-position/1;"
                        + ((HazelcastClientProxy) client())
                            .client
                            .getClientClusterService()
                            .getClusterId()
                        + ";changes;",
                    ";end"));
    Files.writeString(checkpoint.resolve("metadata"), "{\"id\":\"" + UUID.randomUUID() + "\"}");
    Files.writeString(
        Files.createDirectory(checkpoint.resolve("offsets")).resolve("0"),
        "v1\n{\"batchWatermarkMs\":0,\"batchTimestampMs\":0,\"conf\":{}}\n" + position);
    Files.writeString(
        Files.createDirectory(checkpoint.resolve("commits")).resolve("0"),
        "v1\n{\"nextBatchWatermarkMs\":0}");

    copyOnce(name, copy, checkpoint, "fail");
    assertThatThrownBy(() -> copyOnce(copy, name, checkpoint, "continue"))
        .hasMessageContainingAll("belongs to the source", name);
    table(name).put("later", "2");
    copyOnce(name, copy, checkpoint, "fail");
    assertThat(table(copy).contents()).isEqualTo(Map.of("later", "2"));
  }

  @Test
  void aDStreamGoesOnFromItsCheckpoint(@TempDir Path checkpoint) throws Exception {
    String name = Engines.uniqueName();
    Table table = table(name);
    table.put("a", "1");
    JavaStreamingContext first =
        new JavaStreamingContext(Engines.spark(), Durations.milliseconds(500));
    first.checkpoint(checkpoint.toString());
    GridStreams.of(first, sandbox().propertiesPath())
        .changes(name, String.class, String.class, Options.of("stream.start", "earliest"))
        .foreachRDD(batch -> batch.collect().forEach(change -> SEEN.add(change.value())));
    first.start();
    await().atMost(1, TimeUnit.MINUTES).until(() -> SEEN.contains("1"));
    first.stop(true, true);

    table.put("a", "2");
    JavaStreamingContext second = new JavaStreamingContext(checkpoint.toString());
    try {
      second.start();
      table.put("a", "3");
      await().atMost(1, TimeUnit.MINUTES).until(() -> SEEN.contains("3"));
      assertThat(SEEN).containsExactly("1", "2", "3");
    } finally {
      second.stop(true);
    }
  }

  private void copyOnce(String from, String to, Path checkpoint, String onGap) throws Exception {
    Frames frames = new Frames(sandbox());
    frames
        .streamReader(from)
        .option("stream.start", "earliest")
        .option("stream.on.gap", onGap)
        .load()
        .writeStream()
        .format("grid")
        .options(frames.options(to))
        .option("write.changes", true)
        .option("write.plain", true)
        .option("checkpointLocation", checkpoint.toString())
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
  }
}
