package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.assertRefused;
import static io.gridbridge.hazelcast.Fixtures.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridInputSplit;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Splitter;
import io.gridbridge.spark.GridContext;
import io.gridbridge.spi.Partition;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.RecordReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows one cluster from its start to the death of its last member, since a start is slow. */
class MemberLossIT {
  private static final int ENTRIES = 10_000;

  public static final class OneSplit implements Splitter {
    @Override
    public List<List<Partition>> group(List<Partition> partitions) {
      return List.of(partitions);
    }
  }

  @Test
  void aReadOutlivesOneMemberAndFailsWithTheLast(@TempDir Path directory) throws Exception {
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
