package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.CLIENT;
import static io.gridbridge.ignite.Fixture.assertRefused;
import static io.gridbridge.ignite.Fixture.contents;
import static io.gridbridge.ignite.Fixture.grid;
import static io.gridbridge.ignite.Fixture.numbers;
import static io.gridbridge.ignite.Fixture.rdd;
import static io.gridbridge.ignite.Fixture.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.hadoop.io.IntWritable;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.CacheMode;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

/** Cache creation, generated keys, and what batching must not change. */
class WriteIT {
  private static final AtomicInteger STORED_BEFORE_FAILURE = new AtomicInteger();

  @Test
  void createsACacheFromAConfiguration() {
    GridContext grid = grid();
    JavaPairRDD<Integer, String> pairs = rdd(numbers(20));

    ClientCacheConfiguration twoCopies = new ClientCacheConfiguration().setBackups(1);
    grid.write(pairs, "orders", IgniteWrite.cacheConfiguration(twoCopies));

    assertThat(CLIENT.cache("orders").getConfiguration().getBackups()).isEqualTo(1);
    assertThat(contents("orders")).isEqualTo(numbers(20));
  }

  @Test
  void createsACacheFromTheTemplateThatMatchesItsName() {
    String cache = "replicated_" + Engines.uniqueName();

    grid().write(rdd(numbers(20)), cache);

    assertThat(CLIENT.cache(cache).getConfiguration().getCacheMode())
        .isEqualTo(CacheMode.REPLICATED);
  }

  @Test
  void aConfigurationThatTheServersRejectFailsOnTheDriver() {
    Options nowhere =
        IgniteWrite.cacheConfiguration(new ClientCacheConfiguration().setDataRegionName("nowhere"));

    assertRefused(() -> grid().write(rdd(numbers(1)), small(), nowhere), "Cannot create", "logs");
  }

  @Test
  void aRetriedTaskStoresEachValueOnce() {
    GridContext grid = grid();
    String cache = small();
    JavaRDD<Integer> values =
        Engines.spark()
            .parallelize(IntStream.range(0, 400).boxed().toList(), 1)
            .map(
                value -> {
                  if (value == 300 && TaskContext.get().attemptNumber() == 0) {
                    STORED_BEFORE_FAILURE.set(CLIENT.cache(cache).size());
                    throw new IOException("The first attempt fails.");
                  }
                  return value;
                });

    grid.writeValues(values, cache, GridOptions.writeBatchSize(10));

    assertThat(STORED_BEFORE_FAILURE).hasPositiveValue();
    assertThat(contents(cache).values()).hasSize(400).doesNotHaveDuplicates();
  }

  @Test
  void aSecondWriteOfBareValuesAddsToTheFirst() {
    GridContext grid = grid();
    String cache = small();
    JavaRDD<String> values = rdd(numbers(50)).values();

    grid.writeValues(values, cache);
    grid.writeValues(values, cache);

    assertThat(contents(cache)).hasSize(100);
  }

  @Test
  void localKeysAreRefusedWhereTheyCannotWork() {
    assertRefused(
        () -> grid().write(rdd(numbers(1)), small(), IgniteWrite.localKeys()), "writeValues");
    assertRefused(
        () ->
            grid()
                .writeValues(
                    rdd(numbers(1)).values(),
                    "custom_" + Engines.uniqueName(),
                    IgniteWrite.localKeys()),
        "affinity function");
  }

  @Test
  void theLastValueOfAKeyWins() {
    String cache = small();
    JavaPairRDD<Integer, Integer> updates =
        Engines.spark()
            .parallelize(IntStream.range(0, 3000).boxed().toList(), 1)
            .mapToPair(i -> new Tuple2<>(i / 10, i % 10));

    grid().write(updates, cache, GridOptions.writeBatchSize(3));

    assertThat(contents(cache).values()).hasSize(300).containsOnly(9);
  }

  private static final class Counter {
    int count;
  }

  @Test
  void aCallerMayReuseWhatItWrote() {
    String cache = small();
    JavaPairRDD<Integer, Object> reused =
        Engines.spark()
            .parallelize(List.of(0), 1)
            .flatMapToPair(
                unused -> {
                  byte[] bytes = new byte[1];
                  Counter counter = new Counter();
                  List<Integer> list = new ArrayList<>(List.of(0));
                  List<Object> holders = List.of(bytes, counter, list);
                  return IntStream.range(0, 30)
                      .mapToObj(
                          i -> {
                            bytes[0] = (byte) i;
                            counter.count = i;
                            list.set(0, i);
                            return new Tuple2<>(i, holders.get(i % 3));
                          })
                      .iterator();
                });

    grid().write(reused, cache);

    Map<Integer, Object> stored = contents(cache);
    for (int i = 0; i < 30; i += 3) {
      assertThat(stored.get(i)).isEqualTo(new byte[] {(byte) i});
      assertThat(((Counter) stored.get(i + 1)).count).isEqualTo(i + 1);
      assertThat(stored.get(i + 2)).isEqualTo(List.of(i + 2));
    }
  }

  @Test
  void tasksThatWriteTheSameKeysToATransactionalCacheDoNotDeadlock() {
    String cache = Engines.uniqueName();
    JavaPairRDD<Integer, String> opposed =
        Engines.spark()
            .parallelize(List.of(0, 1), 2)
            .flatMapToPair(
                side ->
                    IntStream.range(0, 2000)
                        .map(i -> side == 0 ? i % 200 : 199 - i % 200)
                        .mapToObj(i -> new Tuple2<>(i, "v" + i))
                        .iterator());

    grid()
        .write(
            opposed,
            cache,
            GridOptions.writeBatchSize(50),
            IgniteWrite.cacheConfiguration(
                new ClientCacheConfiguration().setAtomicityMode(CacheAtomicityMode.TRANSACTIONAL)));

    assertThat(contents(cache)).isEqualTo(numbers(200));
  }

  @Test
  void aBatchThatTheServersRefuseFailsTheWrite() {
    String cache = Engines.uniqueName();
    CLIENT
        .query(
            new SqlFieldsQuery(
                "CREATE TABLE "
                    + cache
                    + " (id INT PRIMARY KEY, code VARCHAR(2)) WITH \"template=small*,value_type=java.lang.String,cache_name="
                    + cache
                    + "\""))
        .getAll();

    assertThatThrownBy(() -> grid().write(rdd(Map.of(1, "ok", 2, "too long")), cache))
        .hasMessageContaining("Cannot write to Ignite cache " + cache);
  }

  @Test
  void aJdkClassThatIsClosedToIgniteNamesItsFlag() {
    assertThatThrownBy(() -> grid().write(rdd(Map.of(1, LocalDate.EPOCH)), small()))
        .hasMessageContaining("--add-opens=java.base/java.time=ALL-UNNAMED");
  }

  @Test
  void hadoopsWrappersAreRefusedUnlessTheCacheHoldsThem() {
    JavaPairRDD<IntWritable, String> wrapped =
        rdd(numbers(2)).mapToPair(pair -> new Tuple2<>(new IntWritable(pair._1()), pair._2()));
    String plain = Fixture.filled(small(), numbers(1));
    String earlier = Fixture.filled(small(), Map.of(new IntWritable(7), "v7"));

    assertThatThrownBy(() -> grid().write(wrapped, plain))
        .hasStackTraceContaining("IntWritable as an object of Hadoop's");
    grid().write(wrapped, earlier);

    assertThat(contents(plain)).isEqualTo(numbers(1));
    assertThat(CLIENT.cache(earlier).get(new IntWritable(1))).isEqualTo("v1");
  }
}
