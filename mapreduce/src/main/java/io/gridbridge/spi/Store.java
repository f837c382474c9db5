package io.gridbridge.spi;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.mapreduce.ReadMode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Writable;
import org.jspecify.annotations.Nullable;

/**
 * A kind of store, found with {@link ServiceLoader}. Every store on the class path is created to be
 * asked its name and options, so the constructor must be cheap.
 */
public interface Store {
  /** The value of {@code grid.store} that picks this store, and the prefix of its own options. */
  String name();

  /** Whether these properties hold this store's native keys. */
  boolean recognizes(ClientProperties properties);

  /** The options that it honours beyond {@link CommonOptions#EVERY_STORE}. Others are refused. */
  List<Option<?>> options();

  /**
   * Connects and logs in. On failure it throws a {@link GridException} within seconds, having
   * closed whatever it opened.
   */
  Connection connect(ClientProperties properties) throws IOException;

  default Set<ReadMode> readModes() {
    return Set.of(ReadMode.LIVE);
  }

  default Set<WriteOperation> writeOperations() {
    return Set.of(WriteOperation.PUT, WriteOperation.REMOVE);
  }

  /**
   * Returns properties that work on another machine, for instance with the files that they name
   * read in. It is called on whatever was just loaded, and must accept its own result.
   */
  default ClientProperties portable(ClientProperties properties, Configuration hadoop)
      throws IOException {
    return properties;
  }

  /** Returns a key or value in a form that Java serialization accepts. */
  default Object serializable(Object keyOrValue) {
    return keyOrValue;
  }

  /** About how many bytes a key or value holds, for counters. An unknown object counts as eight. */
  default long size(@Nullable Object keyOrValue) {
    return Sizes.of(keyOrValue);
  }

  /** The options of a read that only measures its records, and so can do without their classes. */
  default Options forMeasuring(Options given) {
    return given;
  }

  /** Those of its options that a write of keys and values has no use for, and so warns of. */
  default List<Option<?>> rowOptions() {
    return List.of();
  }

  /** Whether its tables are logs, whose records are appended under keys of the store's choice. */
  default boolean keepsLogs() {
    return false;
  }

  /** The store's own record classes, to be registered with Kryo. */
  default List<Class<? extends Writable>> recordClasses() {
    return List.of();
  }

  /** Translates the settings of an earlier connector, found among an application's settings. */
  default Adopted adopt(Map<String, String> settings) {
    return new Adopted(Map.of(), Options.none());
  }

  /** What an earlier connector's settings mean: client properties, and defaults for options. */
  record Adopted(Map<String, String> properties, Options options) {}
}
