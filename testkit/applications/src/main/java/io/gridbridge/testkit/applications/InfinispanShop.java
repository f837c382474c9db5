package io.gridbridge.testkit.applications;

import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.infinispan.client.hotrod.DataFormat;
import org.infinispan.client.hotrod.MetadataValue;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.client.hotrod.configuration.ConfigurationBuilder;
import org.infinispan.commons.configuration.ClassAllowList;
import org.infinispan.commons.configuration.StringConfiguration;
import org.infinispan.commons.dataconversion.MediaType;
import org.infinispan.commons.marshall.JavaSerializationMarshaller;
import org.infinispan.commons.marshall.Marshaller;
import org.infinispan.commons.marshall.UTF8StringMarshaller;
import org.infinispan.commons.util.CloseableIterator;

/** The kinds are protobuf, keyed, json and sealed. */
final class InfinispanShop implements Shop {
  private final OrderSchema schema = new OrderSchemaImpl();
  private final String kind;
  private final MediaType type;
  private final RemoteCacheManager client;

  InfinispanShop(String kind, Properties properties) {
    this.kind = kind;
    type =
        switch (kind) {
          case "json" -> MediaType.APPLICATION_JSON;
          case "sealed" -> MediaType.APPLICATION_SERIALIZED_OBJECT;
          default -> MediaType.APPLICATION_PROTOSTREAM;
        };
    client =
        new RemoteCacheManager(
            new ConfigurationBuilder()
                .socketTimeout(60_000)
                .withProperties(properties)
                .addContextInitializer(schema)
                .build());
  }

  @Override
  public void create(String table) {
    client.getCache("___protobuf_metadata").put(schema.getProtoFileName(), schema.getProtoFile());
    client
        .administration()
        .createCache(
            table,
            new StringConfiguration(
                "<distributed-cache><encoding media-type='" + type + "'/></distributed-cache>"));
  }

  @Override
  public void put(String table, int from, int to, boolean expiring) {
    cache(table)
        .putAll(Shop.entries(from, to, this::key, this::value), expiring ? 1 : -1, TimeUnit.HOURS);
  }

  @Override
  public void remove(String table, int number) {
    cache(table).remove(key(number));
  }

  @Override
  public String show(String table, int number) {
    MetadataValue<Object> entry = cache(table).getWithMetadata(key(number));
    return entry == null ? "null" : entry.getValue() + (entry.getLifespan() > 0 ? " expires" : "");
  }

  @Override
  public void scan(String table, int share, int shares, int batchSize, Consumer<Order> out) {
    RemoteCache<Object, Object> cache = cache(table);
    Set<Integer> segments =
        IntStream.range(0, cache.getCacheTopologyInfo().getNumSegments())
            .filter(segment -> segment % shares == share)
            .boxed()
            .collect(Collectors.toSet());
    try (CloseableIterator<Map.Entry<Object, Object>> entries =
        cache.retrieveEntries(null, segments, batchSize)) {
      entries.forEachRemaining(entry -> out.accept((Order) entry.getValue()));
    }
  }

  @Override
  public void close() {
    client.close();
  }

  private RemoteCache<Object, Object> cache(String table) {
    if (type.equals(MediaType.APPLICATION_PROTOSTREAM)) {
      return client.getCache(table);
    }
    Marshaller marshaller =
        kind.equals("json")
            ? new UTF8StringMarshaller()
            : new JavaSerializationMarshaller(new ClassAllowList(List.of(".*")));
    return client
        .getCache(table)
        .withDataFormat(
            DataFormat.builder()
                .keyType(type)
                .keyMarshaller(marshaller)
                .valueType(type)
                .valueMarshaller(marshaller)
                .build());
  }

  private Object key(int number) {
    return switch (kind) {
      case "keyed" -> Order.Id.of(new Order.Id(), number);
      case "json" -> "\"order " + number + "\"";
      default -> Order.uuid(number);
    };
  }

  private Object value(Order order) {
    return switch (kind) {
      case "json" -> order.toString();
      case "sealed" -> new Sealed(order);
      default -> order;
    };
  }
}
