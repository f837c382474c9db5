package io.gridbridge.hazelcast;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.hazelcast.cache.HazelcastCachingProvider;
import com.hazelcast.cache.ICache;
import com.hazelcast.client.HazelcastClient;
import com.hazelcast.client.cache.HazelcastClientCachingProvider;
import com.hazelcast.client.config.ClientConfig;
import com.hazelcast.core.HazelcastInstance;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.spark.api.java.JavaPairRDD;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import scala.Tuple2;

/** The shared sandbox, Hazelcast's own client of it, and short ways to use both. */
final class Fixtures {
  /** Spares a test the 271 tasks of a default read. */
  static final Options GROUPED = GridOptions.splitsPerServer(1);

  private static HazelcastInstance client;
  private static CacheManager caches;

  private Fixtures() {}

  static Sandbox sandbox() {
    return Sandbox.shared("hazelcast");
  }

  static String member() {
    return sandbox().properties().getProperty("hazelcast.addresses").split(",", -1)[0];
  }

  static GridContext grid() {
    return GridContext.of(Engines.spark(), sandbox().propertiesPath());
  }

  static synchronized HazelcastInstance client() {
    if (client == null) {
      client = connect(sandbox());
    }
    return client;
  }

  static HazelcastInstance connect(Sandbox sandbox) {
    Properties properties = sandbox.properties();
    ClientConfig config = new ClientConfig();
    config.setClusterName(properties.getProperty("hazelcast.cluster.name"));
    config.getNetworkConfig().addAddress(properties.getProperty("hazelcast.addresses").split(","));
    config.getNetworkConfig().getAutoDetectionConfig().setEnabled(false);
    return HazelcastClient.newHazelcastClient(config);
  }

  /** JCache's default manager, on the client above. */
  static synchronized CacheManager caches() {
    if (caches == null) {
      caches =
          new HazelcastClientCachingProvider()
              .getCacheManager(
                  null, null, HazelcastCachingProvider.propertiesByInstanceItself(client()));
    }
    return caches;
  }

  @SuppressWarnings("unchecked")
  static <K, V> ICache<K, V> newCache() {
    return caches()
        .createCache(Engines.uniqueName(), new MutableConfiguration<K, V>())
        .unwrap(ICache.class);
  }

  static String newMap(Map<?, ?> entries) {
    String name = Engines.uniqueName();
    client().getMap(name).putAll(entries);
    return name;
  }

  static Map<Integer, String> numbered(int count, String prefix) {
    Map<Integer, String> entries = new HashMap<>();
    for (int i = 0; i < count; i++) {
      entries.put(i, prefix + i);
    }
    return entries;
  }

  static <K, V> JavaPairRDD<K, V> rdd(Map<K, V> entries) {
    List<Tuple2<K, V>> pairs =
        entries.entrySet().stream().map(e -> new Tuple2<>(e.getKey(), e.getValue())).toList();
    return Engines.spark().parallelizePairs(pairs, 2);
  }

  /** Fails on a key that comes twice. */
  static <K, V> Map<K, V> collect(JavaPairRDD<K, V> pairs) {
    Map<K, V> entries = new HashMap<>();
    for (Tuple2<K, V> pair : pairs.collect()) {
      if (entries.containsKey(pair._1())) {
        throw new AssertionError("Key " + pair._1() + " came twice.");
      }
      entries.put(pair._1(), pair._2());
    }
    return entries;
  }

  static Job inputJob(Properties properties, String table, Options options) throws IOException {
    Job job = Engines.job();
    GridInputFormat.configure().clientProperties(properties).table(table).with(options).store(job);
    return job;
  }

  /** Opens a split as a task would, for tests that act between two records. */
  static <K, V> RecordReader<K, V> open(Configuration hadoop, InputSplit split)
      throws IOException, InterruptedException {
    TaskAttemptContextImpl task = new TaskAttemptContextImpl(hadoop, new TaskAttemptID());
    RecordReader<K, V> reader = new GridInputFormat<K, V>().createRecordReader(split, task);
    reader.initialize(split, task);
    return reader;
  }

  static AbstractThrowableAssert<?, ?> assertRefused(ThrowingCallable call, String... words) {
    return assertThatThrownBy(call)
        .isInstanceOf(GridException.class)
        .hasMessageContainingAll(words)
        .hasMessageNotContaining("\n");
  }
}
