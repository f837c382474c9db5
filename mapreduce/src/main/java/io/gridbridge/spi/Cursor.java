package io.gridbridge.spi;

import java.io.Closeable;
import java.io.IOException;

/** Steps through records. It never hands out the same mutable object twice. */
public interface Cursor extends Closeable {
  /** Moves to the next record; false at the end. If entries may be missing, it throws instead. */
  boolean next() throws IOException;

  Object key();

  Object value();

  /** How much has been read, from 0 to 1, as far as the store can tell. */
  default float progress() {
    return 0;
  }

  /** Frees whatever the server holds for this cursor, also when it is abandoned half-way. */
  @Override
  void close() throws IOException;
}
