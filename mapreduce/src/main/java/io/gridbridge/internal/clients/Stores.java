package io.gridbridge.internal.clients;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Store;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;

/** The stores on the class path, and which of them a {@code client.properties} picks. */
public final class Stores {
  public static final String STORE_KEY = "grid.store";

  private static final List<Store> ALL =
      ServiceLoader.load(Store.class, Store.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  private Stores() {}

  /** Sorted by name. Includes those that only the job's own jars bring. */
  public static List<Store> all() {
    Map<String, Store> stores = new TreeMap<>();
    ALL.forEach(store -> stores.put(store.name(), store));
    if (Thread.currentThread().getContextClassLoader() != Store.class.getClassLoader()) {
      ServiceLoader.load(Store.class).forEach(store -> stores.putIfAbsent(store.name(), store));
    }
    return List.copyOf(stores.values());
  }

  public static Store named(String name) {
    return pick(new ClientProperties(Map.of(STORE_KEY, name), null));
  }

  public static Store pick(ClientProperties properties) {
    Optional<String> named = properties.find(STORE_KEY).map(name -> name.toLowerCase(Locale.ROOT));
    if (named.isPresent()) {
      return byName(ALL, named.get())
          .or(() -> byName(all(), named.get()))
          .orElseThrow(
              () ->
                  new GridException(
                      String.format(
                          "%s in %s is none of the stores on the class path, %s.",
                          STORE_KEY, properties, names(all()))));
    }
    List<Store> matches = all().stream().filter(store -> store.recognizes(properties)).toList();
    if (matches.isEmpty()) {
      throw new GridException(
          String.format(
              "Cannot tell the store from %s, which has no key of the stores on the class path, %s; add"
                  + " another store's runtime jar if it is for that, or else add client settings or set %s.",
              properties, names(all()), STORE_KEY));
    }
    if (matches.size() > 1) {
      throw new GridException(
          String.format(
              "Cannot tell the store from %s: found the keys of %s; set %s to one of them.",
              properties, names(matches), STORE_KEY));
    }
    return matches.get(0);
  }

  /** Returns properties that name their store and need nothing else from this machine. */
  public static ClientProperties portable(ClientProperties properties, Configuration hadoop) {
    Store store = pick(properties);
    try {
      return store.portable(properties, hadoop).with(STORE_KEY, store.name());
    } catch (IOException e) {
      throw new GridException("Cannot read what " + properties + " refers to: " + e + ".", e);
    }
  }

  private static Optional<Store> byName(List<Store> stores, String name) {
    return stores.stream().filter(store -> store.name().equals(name)).findFirst();
  }

  private static List<String> names(List<Store> stores) {
    return stores.stream().map(Store::name).toList();
  }
}
