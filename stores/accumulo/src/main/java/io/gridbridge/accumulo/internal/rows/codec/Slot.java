package io.gridbridge.accumulo.internal.rows.codec;

import io.gridbridge.accumulo.internal.options.TableLayout;
import java.util.Arrays;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.data.Key;

/** The cell that holds the column at a position, which is -1 for a marker or a dropped column. */
@SuppressWarnings("ArrayRecordComponent") // A table has one object for each slot.
public record Slot(byte[] family, byte[] qualifier, int column) {
  /** In every row that has a cell for each column, so that a row of nulls exists too. */
  public static final Slot MARKER = new Slot(new IteratorSetting.Column("", "row"), -1);

  /** The one cell of a packed row, which marks the row too. */
  public static final Slot PACKED = new Slot(new IteratorSetting.Column("", "packed"), -1);

  /** The cell that each row of a table of GridBridge's own has. */
  public static Slot markerOf(TableLayout layout) {
    return layout == TableLayout.PACKED ? PACKED : MARKER;
  }

  public Slot(IteratorSetting.Column cell, int column) {
    this(cell.getColumnFamily().copyBytes(), cell.getColumnQualifier().copyBytes(), column);
  }

  public boolean holds(Key cell) {
    return compareTo(cell) == 0;
  }

  /** Below zero if this slot comes before the cell. */
  public int compareTo(Key cell) {
    int order = Arrays.compareUnsigned(family, cell.getColumnFamilyData().toArray());
    return order != 0
        ? order
        : Arrays.compareUnsigned(qualifier, cell.getColumnQualifierData().toArray());
  }
}
