package io.gridbridge.testkit.applications;

import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Orders in one store, under keys and in values of one kind. An order's number gives its key. */
public interface Shop extends AutoCloseable {
  /** The kinds are those that each store's class lists. */
  static Shop open(String store, String kind, Properties client) {
    return switch (store) {
      case "hazelcast" -> new HazelcastShop(kind, client);
      case "ignite" -> new IgniteShop(kind, client);
      default -> new InfinispanShop(kind, client);
    };
  }

  void create(String table);

  /** Stores the orders from one number up to but without another, perhaps for an hour. */
  void put(String table, int from, int to, boolean expiring);

  void remove(String table, int number);

  /** The order under that key, as its own class prints it, and whether it is known to expire. */
  String show(String table, int number);

  /** Passes on one of several disjoint shares of a table whose values are {@link Order}s. */
  void scan(String table, int share, int shares, int batchSize, Consumer<Order> out);

  @Override
  void close();

  static Map<Object, Object> entries(
      int from, int to, IntFunction<Object> key, Function<Order, Object> value) {
    Map<Object, Object> entries = new HashMap<>();
    IntStream.range(from, to)
        .forEach(number -> entries.put(key.apply(number), value.apply(Order.of(number))));
    return entries;
  }
}
