package io.gridbridge.toolkit.entries;

import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.RowQuery;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One table's keys and values as the store's client moves them, without the application's classes.
 */
public interface RawEntries {
  /** Takes entries, for as long as it returns true. */
  interface Sampler {
    boolean take(Object key, Object value, long bytes);
  }

  void checkRead() throws IOException;

  Plan plan() throws IOException;

  /** For a read that ends after this many entries of each split. */
  default Plan plan(int limit) throws IOException {
    return plan();
  }

  /**
   * Gives the entries of these partitions.
   *
   * @param expiring whether each value is an {@link Expiring}, where the store can tell that
   */
  Cursor scan(RowQuery query, List<Partition> partitions, boolean expiring) throws IOException;

  /** Begins with the same entries for as long as the table stays as it is. */
  void sample(Sampler sampler) throws IOException;

  /** For each key in turn its value, or null. */
  List<@Nullable Object> fetch(List<Object> keys, boolean expiring) throws IOException;

  long size() throws IOException;

  /** Whether entries expire, as far as a sample or the configuration tells. */
  boolean expires() throws IOException;

  /** Whether {@link #scan} can tell when. */
  boolean tellsExpiry();

  void checkWrite() throws IOException;

  /** Throws if the user could not both empty the table and fill it. */
  default void checkOverwrite() throws IOException {}

  void clear() throws IOException;

  Sink sink(WriteTask task) throws IOException;

  /** Gives new values to entries that are there, which keep their expiry. */
  Sink replacer() throws IOException;

  ChangeSource changes() throws IOException;
}
