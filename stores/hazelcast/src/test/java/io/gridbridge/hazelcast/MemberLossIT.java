package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.assertRefused;
import static io.gridbridge.hazelcast.Fixtures.numbered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hazelcast.config.Config;
import com.hazelcast.config.NetworkConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridInputSplit;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Splitter;
import io.gridbridge.spark.GridContext;
import io.gridbridge.spi.Partition;
import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.RecordReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows one cluster from its start to the death of its last member, since a start is slow. */
class MemberLossIT {
  private static final int ENTRIES = 10_000;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  public static final class OneSplit implements Splitter {
    @Override
    public List<List<Partition>> group(List<Partition> partitions) {
      return List.of(partitions);
    }
  }

  @Test
  void aReadOutlivesMembersThatComeAndGoAndFailsWithTheLast(@TempDir Path directory)
      throws Exception {
    try (Sandbox sandbox = Sandbox.start("hazelcast", directory, "backups")) {
      GridContext grid = GridContext.of(Engines.spark(), sandbox.propertiesPath());
      grid.write(Fixtures.rdd(Map.of()), "m");
      Job job =
          Fixtures.inputJob(
              sandbox.properties(),
              "m",
              GridOptions.splitter(OneSplit.class).and(GridOptions.readBatchSize(8)));
      GridInputSplit split = (GridInputSplit) new GridInputFormat<>().getSplits(job).get(0);
      List<String> owners =
          split.partitions().stream()
              .map(partition -> partition.servers().get(0))
              .distinct()
              .toList();
      assertThat(owners).as("owners in a cluster that has held no data").hasSize(2);
      grid.write(Fixtures.rdd(numbered(ENTRIES, "v")), "m");

      readsWhileAMemberJoinsAndMapsComeAndGo(sandbox, job, split);

      List<Integer> keys = new ArrayList<>();
      try (RecordReader<Integer, String> reader = Fixtures.open(job.getConfiguration(), split)) {
        while (reader.nextKeyValue()) {
          keys.add(reader.getCurrentKey());
          if (keys.size() == 1) {
            kill(owners.get(0), directory);
          }
        }
      }
      assertThat(keys.stream().sorted().toList())
          .isEqualTo(IntStream.range(0, ENTRIES).boxed().toList());

      try (RecordReader<Integer, String> reader = Fixtures.open(job.getConfiguration(), split)) {
        kill(owners.get(1), directory);
        assertRefused(
            () -> {
              while (reader.nextKeyValue()) {}
            },
            "Cannot read map 'm'",
            "lost");
      }
    }
  }

  private static void readsWhileAMemberJoinsAndMapsComeAndGo(
      Sandbox sandbox, Job job, GridInputSplit split) throws Exception {
    HazelcastInstance other = Fixtures.connect(sandbox);
    CompletableFuture<HazelcastInstance> third = new CompletableFuture<>();
    CompletableFuture<Void> churn =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; !third.isDone(); i++) {
                other.getMap("other" + i).put(i, i);
                other.getMap("other" + i).destroy();
              }
            },
            task -> new Thread(task).start());
    try (RecordReader<Integer, String> begun = Fixtures.open(job.getConfiguration(), split)) {
      third.completeAsync(() -> join(sandbox), task -> new Thread(task).start());
      do {
        InputSplit fresh = new GridInputFormat<>().getSplits(job).get(0);
        try (RecordReader<Integer, String> reader = Fixtures.open(job.getConfiguration(), fresh)) {
          assertHasEachKeyOnce(reader);
        }
      } while (!third.isDone());
      assertThat(third.get().getPartitionService().getPartitions())
          .anyMatch(partition -> partition.getOwner().localMember());
      assertHasEachKeyOnce(begun);
      churn.get();
    } finally {
      third.get().shutdown();
      await().atMost(PATIENCE).until(() -> other.getCluster().getMembers().size() == 2);
      other.shutdown();
    }
  }

  /** Starts a member in this JVM, and returns once it has taken over its share. */
  private static HazelcastInstance join(Sandbox sandbox) {
    Config config =
        new Config()
            .setClusterName(sandbox.properties().getProperty("hazelcast.cluster.name"))
            .setProperty("hazelcast.phone.home.enabled", "false")
            .setProperty("hazelcast.socket.bind.any", "false")
            .setProperty("hazelcast.logging.type", "slf4j");
    NetworkConfig network = config.getNetworkConfig().setPort(Processes.freePort());
    network.getInterfaces().setEnabled(true).addInterface("127.0.0.1");
    network.getJoin().getAutoDetectionConfig().setEnabled(false);
    network.getJoin().getMulticastConfig().setEnabled(false);
    network
        .getJoin()
        .getTcpIpConfig()
        .setEnabled(true)
        .addMember(sandbox.properties().getProperty("hazelcast.addresses"));
    HazelcastInstance member = Hazelcast.newHazelcastInstance(config);
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                member.getMap("m").getLocalMapStats().getOwnedEntryCount() > ENTRIES / 4
                    && member.getPartitionService().isClusterSafe());
    return member;
  }

  private static void assertHasEachKeyOnce(RecordReader<Integer, String> reader) throws Exception {
    List<Integer> keys = new ArrayList<>();
    while (reader.nextKeyValue()) {
      keys.add(reader.getCurrentKey());
    }
    assertThat(keys.stream().sorted().toList())
        .isEqualTo(IntStream.range(0, ENTRIES).boxed().toList());
  }

  private static void kill(String address, Path directory) throws IOException {
    String name = "member-" + address.substring(address.indexOf(':') + 1) + ".pid";
    try (Stream<Path> files = Files.walk(directory)) {
      Path pid = files.filter(file -> file.endsWith(name)).findFirst().orElseThrow();
      ProcessHandle member = ProcessHandle.of(Long.parseLong(Files.readString(pid))).orElseThrow();
      member.destroyForcibly();
      member.onExit().join();
    }
  }
}
