package io.gridbridge.testkit.clients;

import java.io.Closeable;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The peer of a grid benchmark: what a careful programmer would write on the store's own client,
 * with its batch calls. Two threads call it at once, each with its own share of the work.
 */
public interface PlainClient extends Closeable {
  /** The entries in one call, unless the caller says otherwise. */
  int BATCH = 10_000;

  /** Creates an empty table as the store would by default, or empties it. */
  void reset(String table) throws Exception;

  /** Stores one batch, and returns when the store has accepted it. */
  void putAll(String table, Map<String, byte[]> batch) throws Exception;

  /**
   * Passes on every entry of share number {@code share}, from 0, of {@code shares} disjoint ones.
   */
  void read(String table, int share, int shares, int batchSize, BiConsumer<String, byte[]> out)
      throws Exception;

  /**
   * Hands the new value of every later put to {@code out}, from any thread, until the result is
   * closed. Returns once no put can be missed.
   */
  AutoCloseable follow(String table, Consumer<byte[]> out) throws Exception;

  /** Removes one batch. A log keeps all its events. */
  default void removeAll(String table, Set<String> keys) throws Exception {}
}
