package io.gridbridge.accumulo.internal.rows.vectors;

import io.gridbridge.spi.vectors.ValueVector;

/** How a layout's cells hold the columns outside the key. */
interface StoredValues {
  /** Before any column of this row is read. */
  default void begin(RowBytes stored) {}

  void read(RowBytes stored, int column, ValueVector into, int row);
}
