package io.gridbridge.bench.grids;

import com.hazelcast.client.config.ClientConfig;
import com.hazelcast.client.impl.proxy.ClientMapProxy;
import com.hazelcast.core.HazelcastInstance;
import java.util.Iterator;
import java.util.Map;
import java.util.Properties;
import java.util.function.BiConsumer;

/**
 * Hazelcast through {@code setAll} and its client's partition iterator, which is the only batched
 * read that two threads can share out.
 */
public final class HazelcastClient implements PlainClient {
  private final HazelcastInstance client;

  public HazelcastClient(Properties properties) {
    ClientConfig config = new ClientConfig();
    config.setClusterName(properties.getProperty("hazelcast.cluster.name"));
    config.setProperty("hazelcast.logging.type", "slf4j");
    config.getNetworkConfig().addAddress(properties.getProperty("hazelcast.addresses").split(","));
    config.getNetworkConfig().getAutoDetectionConfig().setEnabled(false);
    config
        .getConnectionStrategyConfig()
        .getConnectionRetryConfig()
        .setClusterConnectTimeoutMillis(10_000);
    client = com.hazelcast.client.HazelcastClient.newHazelcastClient(config);
  }

  @Override
  public void reset(String table) {
    client.getMap(table).clear();
  }

  @Override
  public void putAll(String table, Map<String, byte[]> batch) {
    client.<String, byte[]>getMap(table).setAll(batch);
  }

  @Override
  public void read(
      String table, int share, int shares, int batchSize, BiConsumer<String, byte[]> out) {
    ClientMapProxy<String, byte[]> map =
        (ClientMapProxy<String, byte[]>) client.<String, byte[]>getMap(table);
    int partitions = client.getPartitionService().getPartitions().size();
    for (int partition = share; partition < partitions; partition += shares) {
      Iterator<Map.Entry<String, byte[]>> entries = map.iterator(batchSize, partition, true);
      while (entries.hasNext()) {
        Map.Entry<String, byte[]> entry = entries.next();
        out.accept(entry.getKey(), entry.getValue());
      }
    }
  }

  @Override
  public void close() {
    client.shutdown();
  }
}
