package io.gridbridge.testkit.clients;

import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.apache.ignite.Ignition;
import org.apache.ignite.cache.query.ContinuousQuery;
import org.apache.ignite.cache.query.QueryCursor;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.configuration.ClientConfiguration;

/** Ignite's thin client alone: {@code putAll}, and scans by partition that go to their owners. */
public final class IgniteClient implements PlainClient {
  private final org.apache.ignite.client.IgniteClient client;

  private final int partitions;

  /** For tables of this many partitions. */
  public IgniteClient(Properties properties, int partitions) {
    this.partitions = partitions;
    client =
        Ignition.startClient(
            new ClientConfiguration()
                .setAddresses(properties.getProperty("ignite.addresses").split(","))
                .setClusterDiscoveryEnabled(false));
  }

  @Override
  public void reset(String table) {
    // Much faster than clearing a large cache.
    if (client.cacheNames().contains(table)) {
      client.destroyCache(table);
    }
    client.createCache(table);
  }

  @Override
  public void putAll(String table, Map<String, byte[]> batch) {
    client.<String, byte[]>cache(table).putAll(batch);
  }

  @Override
  public void removeAll(String table, Set<String> keys) {
    client.cache(table).removeAll(keys);
  }

  @Override
  public void read(
      String table, int share, int shares, int batchSize, BiConsumer<String, byte[]> out) {
    ClientCache<String, byte[]> cache = client.cache(table);
    for (int partition = share; partition < partitions; partition += shares) {
      try (QueryCursor<Cache.Entry<String, byte[]>> entries =
          cache.query(new ScanQuery<String, byte[]>(partition).setPageSize(batchSize))) {
        for (Cache.Entry<String, byte[]> entry : entries) {
          out.accept(entry.getKey(), entry.getValue());
        }
      }
    }
  }

  /** With the page size and interval that GridBridge uses. */
  @Override
  public AutoCloseable follow(String table, Consumer<byte[]> out) {
    ContinuousQuery<String, byte[]> query = new ContinuousQuery<>();
    query
        .setPageSize(256)
        .setTimeInterval(20)
        .setLocalListener(events -> events.forEach(event -> out.accept(event.getValue())));
    return client.cache(table).query(query);
  }

  @Override
  public void close() {
    client.close();
  }
}
