package io.gridbridge.testkit.applications;

import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import javax.cache.Cache;
import org.apache.ignite.Ignition;
import org.apache.ignite.binary.BinaryReader;
import org.apache.ignite.binary.BinaryWriter;
import org.apache.ignite.binary.Binarylizable;
import org.apache.ignite.cache.QueryEntity;
import org.apache.ignite.cache.affinity.AffinityKey;
import org.apache.ignite.cache.affinity.rendezvous.RendezvousAffinityFunction;
import org.apache.ignite.cache.query.QueryCursor;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;

/** The kinds are binary, placed, sql and sealed. A thin client cannot tell an entry's expiry. */
final class IgniteShop implements Shop {
  private final String kind;
  private final IgniteClient client;

  /** Has no fields to anyone who lacks this class. */
  static final class Raw implements Binarylizable {
    private Order order = new Order();

    @Override
    public void writeBinary(BinaryWriter out) {
      out.rawWriter().writeObject(order);
    }

    @Override
    public void readBinary(BinaryReader in) {
      order = in.rawReader().readObject();
    }

    @Override
    public String toString() {
      return order.toString();
    }
  }

  IgniteShop(String kind, Properties properties) {
    this.kind = kind;
    client =
        Ignition.startClient(
            new ClientConfiguration()
                .setAddresses(properties.getProperty("ignite.addresses").split(",", -1))
                .setClusterDiscoveryEnabled(false));
  }

  @Override
  public void create(String table) {
    if (!kind.equals("sql")) {
      client.createCache(table);
      return;
    }
    QueryEntity orders =
        new QueryEntity(Order.Id.class.getName(), Order.class.getName())
            .setTableName(table)
            .setKeyFields(Set.of("region", "number"));
    new TreeMap<>(
            Map.of(
                "region",
                String.class,
                "number",
                Integer.class,
                "total",
                Long.class,
                "customer",
                String.class,
                "status",
                Order.Status.class))
        .forEach((field, type) -> orders.addQueryField(field, type.getName(), null));
    client.createCache(new ClientCacheConfiguration().setName(table).setQueryEntities(orders));
  }

  @Override
  public void put(String table, int from, int to, boolean expiring) {
    client.cache(table).putAll(Shop.entries(from, to, this::key, this::value));
  }

  @Override
  public void remove(String table, int number) {
    client.cache(table).remove(key(number));
  }

  @Override
  public String show(String table, int number) {
    return String.valueOf(client.cache(table).get(key(number)));
  }

  @Override
  public void scan(String table, int share, int shares, int batchSize, Consumer<Order> out) {
    for (int partition = share;
        partition < RendezvousAffinityFunction.DFLT_PARTITION_COUNT;
        partition += shares) {
      try (QueryCursor<Cache.Entry<Object, Order>> entries =
          client
              .cache(table)
              .query(new ScanQuery<Object, Order>(partition).setPageSize(batchSize))) {
        entries.forEach(entry -> out.accept(entry.getValue()));
      }
    }
  }

  @Override
  public void close() {
    client.close();
  }

  private Object key(int number) {
    return switch (kind) {
      case "placed" -> new AffinityKey<>(number, "r" + number % 3);
      case "sql" -> Order.Id.of(new Order.Id(), number);
      default -> Order.uuid(number);
    };
  }

  private Object value(Order order) {
    Raw raw = new Raw();
    raw.order = order;
    return kind.equals("sealed") ? raw : order;
  }
}
