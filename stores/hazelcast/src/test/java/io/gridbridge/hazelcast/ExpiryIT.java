package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.GROUPED;
import static io.gridbridge.hazelcast.Fixtures.client;
import static io.gridbridge.hazelcast.Fixtures.collect;
import static io.gridbridge.hazelcast.Fixtures.grid;
import static io.gridbridge.hazelcast.Fixtures.numbered;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hazelcast.cache.ICache;
import com.hazelcast.config.IndexType;
import com.hazelcast.map.IMap;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Entries that have expired, and that the members have yet to remove. */
class ExpiryIT {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Map<Integer, String> LASTING = Map.of(-1, "v");

  @Test
  void noReadOrCountShowsThem() {
    // A read removes them, so each gets a map of its own.
    List<IMap<Integer, String>> maps = Stream.generate(ExpiryIT::newMap).limit(5).toList();
    maps.get(4).addIndex(IndexType.SORTED, "this");
    JavaPairRDD<Integer, String> pairs = pairs(maps.get(0));
    assertThat(text(frame(maps.get(1)))).hasSize(1);
    maps.forEach(map -> addFleeting(map, 1000, 1));
    maps.forEach(ExpiryIT::awaitExpiry);

    assertThat(frame(maps.get(3)).count()).isEqualTo(1);
    assertThat(frame(maps.get(4)).where("value >= 'v'").count()).isEqualTo(1);
    assertThat(collect(pairs)).isEqualTo(LASTING);
    assertThat(text(frame(maps.get(1)).limit(50))).containsExactly("[-1, v]");
    assertThat(text(frame(maps.get(2)).where("value >= 'v'"))).containsExactly("[-1, v]");
  }

  @Test
  void oneAmongManyIsLeftOut() {
    IMap<Integer, String> map = newMap();
    map.putAll(numbered(20_000, "v"));
    map.set(7, "gone", 1, TimeUnit.SECONDS);
    await().atMost(PATIENCE).until(() -> map.keySet().size() == 20_000);

    assertThat(pairs(map).count()).isEqualTo(20_000);
  }

  @Test
  void anRddThatWasPlannedBeforeTheyExpiredLeavesThemOut() {
    IMap<Integer, String> map = newMap();
    JavaPairRDD<Integer, String> pairs = pairs(map);
    addFleeting(map, 1000, 3);
    assertThat(pairs.getNumPartitions()).isEqualTo(2);
    awaitExpiry(map);

    assertThat(collect(pairs)).isEqualTo(LASTING);
  }

  @Test
  void aCacheDoesNotCountThem() {
    ICache<Integer, String> cache = Fixtures.newCache();
    cache.putAll(LASTING);
    Dataset<Row> rows =
        new Frames(Fixtures.sandbox())
            .reader(cache.getName())
            .option("hazelcast.structure", "cache")
            .option("read.splits.per.server", 1)
            .load();
    cache.putAll(
        numbered(1000, "v"),
        new CreatedExpiryPolicy(new javax.cache.expiry.Duration(TimeUnit.MILLISECONDS, 100)));
    cache.put(
        -2,
        "last",
        new CreatedExpiryPolicy(new javax.cache.expiry.Duration(TimeUnit.MILLISECONDS, 100)));
    await().atMost(PATIENCE).until(() -> cache.get(-2) == null);

    assertThat(rows.count()).isEqualTo(1);
    assertThat(text(rows)).containsExactly("[-1, v]");
  }

  private static IMap<Integer, String> newMap() {
    IMap<Integer, String> map = client().getMap(Engines.uniqueName());
    map.putAll(LASTING);
    return map;
  }

  private static void addFleeting(IMap<Integer, String> map, int count, int seconds) {
    List<CompletableFuture<?>> puts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      puts.add(map.setAsync(i, "v" + i, seconds, TimeUnit.SECONDS).toCompletableFuture());
    }
    puts.forEach(CompletableFuture::join);
  }

  /** A query passes over expired entries, and leaves them where they are. */
  private static void awaitExpiry(IMap<Integer, String> map) {
    await().atMost(PATIENCE).until(() -> map.keySet().size() == 1);
  }

  private static JavaPairRDD<Integer, String> pairs(IMap<Integer, String> map) {
    return grid().read(map.getName(), Integer.class, String.class, GROUPED);
  }

  private static Dataset<Row> frame(IMap<Integer, String> map) {
    return new Frames(Fixtures.sandbox())
        .reader(map.getName())
        .option("read.splits.per.server", 1)
        .load();
  }
}
