package io.gridbridge.testkit.clients;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.client.hotrod.annotation.ClientCacheEntryCreated;
import org.infinispan.client.hotrod.annotation.ClientCacheEntryModified;
import org.infinispan.client.hotrod.annotation.ClientListener;
import org.infinispan.client.hotrod.configuration.ConfigurationBuilder;
import org.infinispan.client.hotrod.event.ClientCacheEntryCustomEvent;
import org.infinispan.commons.configuration.StringConfiguration;
import org.infinispan.commons.io.UnsignedNumeric;
import org.infinispan.commons.marshall.Marshaller;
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
  public void removeAll(String table, Set<String> keys) {
    keys.forEach(client.getCache(table)::remove);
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
  public AutoCloseable follow(String table, Consumer<byte[]> out) {
    Values listener = new Values(client.getMarshaller(), out);
    client.getCache(table).addClientListener(listener);
    return () -> client.getCache(table).removeClientListener(listener);
  }

  /** A listener whose events carry the key, the value and a version. */
  @ClientListener(converterFactoryName = "___eager-key-value-version-converter", useRawData = true)
  public record Values(Marshaller marshaller, Consumer<byte[]> out) {
    @ClientCacheEntryCreated
    @ClientCacheEntryModified
    public void changed(ClientCacheEntryCustomEvent<byte[]> event)
        throws IOException, ClassNotFoundException {
      ByteBuffer parts = ByteBuffer.wrap(event.getEventData());
      int keyLength = UnsignedNumeric.readUnsignedInt(parts);
      parts.position(parts.position() + keyLength);
      int length = UnsignedNumeric.readUnsignedInt(parts);
      out.accept(
          (byte[]) marshaller.objectFromByteBuffer(event.getEventData(), parts.position(), length));
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
