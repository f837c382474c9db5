package io.gridbridge.spi;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Steps through records. It never hands out the same mutable object twice. */
public interface Cursor extends Closeable {
  /** Moves to the next record; false at the end. If entries may be missing, it throws instead. */
  boolean next() throws IOException;

  /** Null only where the read's own query makes it so; likewise the value. */
  @Nullable Object key();

  @Nullable Object value();

  /** How much has been read, from 0 to 1, as far as the store can tell. */
  default float progress() {
    return 0;
  }

  /**
   * The bytes read so far, from a cursor whose records cannot be measured as they are returned.
   * Otherwise 0, and {@link Store#size} measures each.
   */
  default long bytesRead() {
    return 0;
  }

  /** Frees whatever the server holds for this cursor, also when it is abandoned half-way. */
  @Override
  void close() throws IOException;
}
