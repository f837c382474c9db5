package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.GROUPED;
import static io.gridbridge.hazelcast.Fixtures.client;
import static io.gridbridge.hazelcast.Fixtures.grid;
import static io.gridbridge.hazelcast.Fixtures.numbered;
import static io.gridbridge.hazelcast.Fixtures.sandbox;
import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.config.CacheConfig;
import com.hazelcast.map.IMap;
import com.hazelcast.partition.PartitionService;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.testkit.contract.Engines;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.cache.Cache;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.RecordReader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A partition's hash table starts with 256 buckets and doubles as it fills, moving its keys. */
class GrowthIT {
  private static final int STABLE = 200;
  private static final int DOUBLINGS = 4;
  private static final CountDownLatch READING = new CountDownLatch(1);
  private static final CountDownLatch WRITING = new CountDownLatch(1);

  private static List<Integer> keysOfFirstPartition;

  @BeforeAll
  static void findKeys() {
    PartitionService partitions = client().getPartitionService();
    keysOfFirstPartition =
        IntStream.iterate(0, key -> key + 1)
            .filter(key -> partitions.getPartition(key).getPartitionId() == 0)
            .limit(STABLE << DOUBLINGS)
            .boxed()
            .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "hazelcast.batch.values, true",
    "hazelcast.batch.values, false",
    "hazelcast.where, __key >= 0"
  })
  void aMapGivesEachUntouchedEntryOnceWhileItsPartitionDoubles(String option, String value)
      throws Exception {
    IMap<Integer, String> map = client().getMap(Engines.uniqueName());

    readWhileDoubling(map.getName(), map::putAll, Options.of(option, value));
  }

  @Test
  void aCacheGivesEachUntouchedEntryOnceWhileItsPartitionDoubles() throws Exception {
    CacheConfig<Integer, String> unlimited = new CacheConfig<>();
    unlimited.getEvictionConfig().setSize(Integer.MAX_VALUE);
    Cache<Integer, String> cache = Fixtures.caches().createCache(Engines.uniqueName(), unlimited);

    readWhileDoubling(cache.getName(), cache::putAll, HazelcastOptions.cache());
  }

  @Test
  void sparkGetsEachUntouchedEntryOnceWhileAnotherThreadWritesAndRemoves() {
    int stable = 50_000;
    IMap<Integer, String> map = client().getMap(Fixtures.newMap(numbered(stable, "stable")));
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              try {
                READING.await();
                for (int round = 1; round <= 20; round++) {
                  Map<Integer, String> more = new HashMap<>();
                  for (int i = 0; i < 10_000; i++) {
                    more.put(-round * 10_000 - i, "new");
                  }
                  map.setAll(more);
                  map.delete(-round * 10_000);
                  if (round == 3) {
                    WRITING.countDown();
                  }
                }
              } catch (InterruptedException e) {
                throw new IllegalStateException(e);
              } finally {
                WRITING.countDown();
              }
            });

    List<Integer> read =
        grid()
            .read(
                map.getName(), Integer.class, String.class, GROUPED, GridOptions.readBatchSize(40))
            .keys()
            .filter(
                key -> {
                  // The first partitions are held half-read until they have outgrown their tables.
                  READING.countDown();
                  WRITING.await();
                  return key >= 0;
                })
            .collect();
    writer.join();
    map.destroy();

    assertThat(read.stream().sorted().toList())
        .isEqualTo(IntStream.range(0, stable).boxed().toList());
  }

  private static void readWhileDoubling(
      String table, Consumer<Map<Integer, String>> putAll, Options options) throws Exception {
    putAll.accept(entries(0, STABLE, "stable"));
    Job job =
        Fixtures.inputJob(sandbox().properties(), table, options.and(GridOptions.readBatchSize(5)));
    InputSplit first = new GridInputFormat<>().getSplits(job).get(0);
    List<Integer> all = new ArrayList<>();
    List<Integer> stable = new ArrayList<>();
    int size = STABLE;

    try (RecordReader<Integer, String> reader = Fixtures.open(job.getConfiguration(), first)) {
      while (reader.nextKeyValue()) {
        all.add(reader.getCurrentKey());
        if (reader.getCurrentValue().equals("stable")) {
          stable.add(reader.getCurrentKey());
          if (stable.size() % 30 == 0 && size < keysOfFirstPartition.size()) {
            putAll.accept(entries(size, 2 * size, "new"));
            size *= 2;
          }
        }
      }
    }

    assertThat(size).isEqualTo(STABLE << DOUBLINGS);
    assertThat(all).doesNotHaveDuplicates().hasSizeGreaterThan(2 * STABLE);
    assertThat(stable).containsExactlyInAnyOrderElementsOf(keysOfFirstPartition.subList(0, STABLE));
  }

  private static Map<Integer, String> entries(int from, int to, String value) {
    Map<Integer, String> entries = new HashMap<>();
    keysOfFirstPartition.subList(from, to).forEach(key -> entries.put(key, value));
    return entries;
  }
}
