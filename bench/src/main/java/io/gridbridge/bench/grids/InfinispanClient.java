package io.gridbridge.bench.grids;

import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.client.hotrod.configuration.ConfigurationBuilder;
import org.infinispan.commons.configuration.StringConfiguration;
import org.infinispan.commons.util.CloseableIterator;

/** Infinispan's peer: {@code putAll}, and one iteration over each share of the segments. */
public final class InfinispanClient implements PlainClient {
  private static final StringConfiguration DISTRIBUTED =
      new StringConfiguration(
          "<distributed-cache><encoding media-type='application/x-protostream'/></distributed-cache>");

  private final RemoteCacheManager client;

  public InfinispanClient(Properties properties) {
    client =
        new RemoteCacheManager(
            new ConfigurationBuilder().socketTimeout(60_000).withProperties(properties).build());
  }

  @Override
  public void reset(String table) {
    client.administration().getOrCreateCache(table, DISTRIBUTED).clear();
  }

  @Override
  public void putAll(String table, Map<String, byte[]> batch) {
    client.getCache(table).putAll(batch);
  }

  @Override
  public void read(
      String table, int share, int shares, int batchSize, BiConsumer<String, byte[]> out) {
    RemoteCache<String, byte[]> cache = client.getCache(table);
    Set<Integer> segments =
        IntStream.range(0, cache.getCacheTopologyInfo().getNumSegments())
            .filter(segment -> segment % shares == share)
            .boxed()
            .collect(Collectors.toSet());
    try (CloseableIterator<Map.Entry<Object, Object>> entries =
        cache.retrieveEntries(null, segments, batchSize)) {
      entries.forEachRemaining(
          entry -> out.accept((String) entry.getKey(), (byte[]) entry.getValue()));
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
