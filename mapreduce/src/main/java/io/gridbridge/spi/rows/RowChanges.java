package io.gridbridge.spi.rows;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Takes one task's puts and removals. Of two changes to one key, the later wins. No key column is
 * null or -0.0, and the arrays may be kept.
 */
public interface RowChanges extends Closeable {
  /** Replaces the row with this key, so a null leaves no earlier value behind. */
  void put(@Nullable Object[] row) throws IOException;

  /**
   * Stores a row that a statement has changed, and keeps what else its entry has, such as labels.
   * If the key differs, this replaces the row under the new key. The engine removes the old one,
   * which another change may have replaced by now.
   *
   * @param before as it was read, followed by its {@linkplain Rows#metadata metadata}
   * @param after the columns alone. Unless the key differs, some value does.
   */
  default void update(@Nullable Object[] before, @Nullable Object[] after) throws IOException {
    put(after);
  }

  /** Only the key's columns need be set. */
  void remove(@Nullable Object[] row) throws IOException;

  /** Returns only when the store has accepted every change. Frees its resources either way. */
  @Override
  void close() throws IOException;
}
