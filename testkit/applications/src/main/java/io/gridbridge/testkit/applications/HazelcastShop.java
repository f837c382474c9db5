package io.gridbridge.testkit.applications;

import com.hazelcast.client.HazelcastClient;
import com.hazelcast.client.config.ClientConfig;
import com.hazelcast.client.impl.proxy.ClientMapProxy;
import com.hazelcast.config.CacheSimpleConfig;
import com.hazelcast.core.EntryView;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastJsonValue;
import com.hazelcast.partition.PartitionAware;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.cache.Cache;

/** The kinds are compact, placed, portable, json, cache and sealed. */
final class HazelcastShop implements Shop {
  private final String kind;
  private final HazelcastInstance client;

  /** The orders of a region share a partition. */
  static final class Placed extends Order.Id implements PartitionAware<String> {
    @Override
    public String getPartitionKey() {
      return region;
    }
  }

  @SuppressWarnings({"deprecation", "removal"}) // Applications still store Portables.
  HazelcastShop(String kind, Properties properties) {
    this.kind = kind;
    ClientConfig config = new ClientConfig();
    config
        .setClusterName(properties.getProperty("hazelcast.cluster.name"))
        .setProperty("hazelcast.logging.type", "none");
    config
        .getNetworkConfig()
        .addAddress(properties.getProperty("hazelcast.addresses").split(",", -1));
    config.getNetworkConfig().getAutoDetectionConfig().setEnabled(false);
    config.getSerializationConfig().addPortableFactory(PortableOrder.FACTORY, PortableOrder::blank);
    client = HazelcastClient.newHazelcastClient(config);
  }

  @Override
  public void create(String table) {
    if (kind.equals("cache")) {
      client.getConfig().addCacheConfig(new CacheSimpleConfig(table));
    }
  }

  @Override
  public void put(String table, int from, int to, boolean expiring) {
    Map<Object, Object> entries = Shop.entries(from, to, this::key, this::value);
    if (kind.equals("cache")) {
      cache(table).putAll(entries);
    } else if (expiring) {
      entries.forEach((key, value) -> client.getMap(table).set(key, value, 1, TimeUnit.HOURS));
    } else {
      client.getMap(table).setAll(entries);
    }
  }

  @Override
  public void remove(String table, int number) {
    if (kind.equals("cache")) {
      cache(table).remove(key(number));
    } else {
      client.getMap(table).delete(key(number));
    }
  }

  @Override
  public String show(String table, int number) {
    if (kind.equals("cache")) {
      return String.valueOf(cache(table).get(key(number)));
    }
    EntryView<Object, Object> entry = client.getMap(table).getEntryView(key(number));
    return entry == null
        ? "null"
        : entry.getValue()
            + (entry.getExpirationTime() - System.currentTimeMillis()
                    <= Duration.ofMinutes(61).toMillis()
                ? " expires"
                : "");
  }

  @Override
  public void scan(String table, int share, int shares, int batchSize, Consumer<Order> out) {
    ClientMapProxy<Object, Order> map =
        (ClientMapProxy<Object, Order>) client.<Object, Order>getMap(table);
    int partitions = client.getPartitionService().getPartitions().size();
    for (int partition = share; partition < partitions; partition += shares) {
      map.iterator(batchSize, partition, true)
          .forEachRemaining(entry -> out.accept(entry.getValue()));
    }
  }

  @Override
  public void close() {
    client.shutdown();
  }

  private Cache<Object, Object> cache(String table) {
    return client.getCacheManager().getCache(table);
  }

  private Object key(int number) {
    return kind.equals("placed") ? Order.Id.of(new Placed(), number) : Order.uuid(number);
  }

  private Object value(Order order) {
    return switch (kind) {
      case "portable" -> new PortableOrder(order);
      case "json" -> new HazelcastJsonValue(order.toString());
      case "sealed" -> new Sealed(order);
      default -> order;
    };
  }
}
