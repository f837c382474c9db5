package io.gridbridge.testkit.clients;

import com.hazelcast.client.config.ClientConfig;
import com.hazelcast.client.impl.proxy.ClientMapProxy;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.map.EventJournalMapEvent;
import java.util.Iterator;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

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
  public void removeAll(String table, Set<String> keys) {
    keys.forEach(client.getMap(table)::delete);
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

  /** A waiting read of the event journal on every partition. */
  @Override
  public AutoCloseable follow(String table, Consumer<byte[]> out) {
    ClientMapProxy<String, byte[]> map =
        (ClientMapProxy<String, byte[]>) client.<String, byte[]>getMap(table);
    AtomicBoolean open = new AtomicBoolean(true);
    for (int partition = 0;
        partition < client.getPartitionService().getPartitions().size();
        partition++) {
      follow(
          map,
          partition,
          map.subscribeToEventJournal(partition).join().getNewestSequence() + 1,
          open,
          out);
    }
    return () -> open.set(false);
  }

  private static void follow(
      ClientMapProxy<String, byte[]> map,
      int partition,
      long from,
      AtomicBoolean open,
      Consumer<byte[]> out) {
    Future<?> unused =
        map.<EventJournalMapEvent<String, byte[]>>readFromEventJournal(
                from, 1, 1000, partition, null, null)
            .thenAcceptAsync(
                events -> {
                  if (open.get()) {
                    events.forEach(event -> out.accept(event.getNewValue()));
                    follow(map, partition, events.getNextSequenceToReadFrom(), open, out);
                  }
                });
  }

  @Override
  public void close() {
    client.shutdown();
  }
}
