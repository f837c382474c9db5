package io.gridbridge.accumulo.internal.raw;

import java.io.IOException;
import org.apache.accumulo.core.data.Range;
import org.jspecify.annotations.Nullable;

/** The cells of files in the order of their keys, with all versions and delete markers. */
public interface SortedCells {
  /** Returns the first cell of the range, or null if it has none. */
  @Nullable RawCell seek(Range range) throws IOException;

  /** Null after the range's last cell, and not to be called again before a seek. */
  @Nullable RawCell next() throws IOException;
}
