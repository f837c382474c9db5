package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.GROUPED;
import static io.gridbridge.hazelcast.Fixtures.assertRefused;
import static io.gridbridge.hazelcast.Fixtures.caches;
import static io.gridbridge.hazelcast.Fixtures.collect;
import static io.gridbridge.hazelcast.Fixtures.numbered;
import static io.gridbridge.hazelcast.Fixtures.rdd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hazelcast.cache.ICache;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.time.Duration;
import java.util.Map;
import javax.cache.Cache;
import org.apache.spark.api.java.JavaPairRDD;
import org.junit.jupiter.api.Test;

class CacheIT {
  private static final Options CACHE = HazelcastOptions.cache();

  private final GridContext grid = Fixtures.grid();

  @Test
  void readsACacheWithOrWithoutBatchedValues() {
    ICache<Integer, String> cache = Fixtures.newCache();
    assertThat(read(cache.getName(), CACHE)).isEmpty();
    cache.putAll(numbered(900, "v"));

    assertThat(read(cache.getName(), CACHE.and(GridOptions.readBatchSize(2))))
        .isEqualTo(numbered(900, "v"));
    assertThat(read(cache.getName(), CACHE.and(Options.of("hazelcast.batch.values", "false"))))
        .isEqualTo(numbered(900, "v"));
  }

  @Test
  void createsACacheThatKeepsAllThatIsWritten() {
    Map<Integer, String> entries = numbered(30_000, "v");
    JavaPairRDD<Integer, String> pairs = rdd(entries);

    grid.write(pairs, "sessions", HazelcastOptions.cache());

    Cache<Integer, String> cache = caches().getCache("sessions");
    assertThat(cache.getAll(entries.keySet()).equals(entries)).isTrue();
  }

  @Test
  void overwritesAndRemoves() {
    ICache<Integer, String> cache = Fixtures.newCache();
    cache.putAll(numbered(3, "old"));

    grid.write(rdd(numbered(2, "new")), cache.getName(), CACHE);
    grid.remove(rdd(numbered(1, "")).keys(), cache.getName(), CACHE);

    assertThat(cache.getAll(numbered(3, "").keySet())).isEqualTo(Map.of(1, "new1", 2, "old2"));
  }

  @Test
  void newAndOverwrittenEntriesExpire() {
    ICache<Integer, String> cache = Fixtures.newCache();
    cache.putAll(numbered(10, "old"));

    grid.write(
        rdd(numbered(20, "brief")),
        cache.getName(),
        CACHE,
        GridOptions.timeToLive(Duration.ofSeconds(1)));
    grid.write(
        rdd(numbered(3, "lasting")),
        cache.getName(),
        CACHE,
        GridOptions.timeToLive(Duration.ofHours(1)));

    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> cache.getAll(numbered(20, "").keySet()).equals(numbered(3, "lasting")));
    assertThat(read(cache.getName(), CACHE)).isEqualTo(numbered(3, "lasting"));
  }

  @Test
  void aMissingCacheIsRefusedAndNotCreated() {
    String name = Engines.uniqueName();

    assertRefused(() -> read(name, CACHE), "no cache '" + name);
    assertRefused(
        () ->
            grid.write(
                rdd(numbered(1, "v")), name, CACHE, Options.of("write.create.table", "false")),
        "no cache '" + name);
    assertThat((Object) caches().getCache(name)).isNull();
  }

  @Test
  void aCacheIsNotAMapAndTakesNoQuery() {
    String name = Fixtures.newCache().getName();

    assertRefused(() -> read(name, Options.none()), name, "hazelcast.structure=cache");
    assertRefused(
        () -> read(name, CACHE.and(Options.of("hazelcast.where", "__key > 1"))), "only on maps");
  }

  private Map<Integer, String> read(String name, Options options) {
    return collect(grid.read(name, Integer.class, String.class, GROUPED, options));
  }
}
