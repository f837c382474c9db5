package io.gridbridge.spi.vectors;

import java.io.Closeable;
import java.io.IOException;

/** Steps through rows, a batch at a time. */
public interface VectorCursor extends Closeable {
  /** Writes the next rows over those in {@link #batch}; false if there are none. */
  boolean next() throws IOException;

  /** The same object each time. */
  VectorBatch batch();
}
