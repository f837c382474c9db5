package io.gridbridge.accumulo.internal.rows.vectors;

import io.gridbridge.accumulo.internal.rows.codec.CellValues;
import io.gridbridge.accumulo.internal.rows.codec.ColumnCodec;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.vectors.ValueVector;
import java.util.List;

/** Reads each column from the text of a cell of its own. */
final class CellPerColumn implements StoredValues {
  private final String table;
  private final ColumnCodec[] codecs;
  private final int[] slotOf;

  CellPerColumn(RowSchema schema, String table, List<Slot> slots) {
    this.table = table;
    this.codecs = ColumnCodec.of(schema);
    this.slotOf = new int[schema.size()];
    for (int slot = 0; slot < slots.size(); slot++) {
      if (slots.get(slot).column() >= 0) {
        slotOf[slots.get(slot).column()] = slot;
      }
    }
  }

  @Override
  public void read(RowBytes stored, int column, ValueVector into, int row) {
    int slot = slotOf[column];
    int at = stored.starts[slot];
    if (at == RowBytes.ABSENT) {
      into.setNull(row);
    } else if (codecs[column].mayHoldFloats()
        || !TextValues.read(stored.data, at, at + stored.lengths[slot], into, row)) {
      try {
        into.set(row, codecs[column].decode(stored.value(slot)));
      } catch (IllegalArgumentException e) {
        throw CellValues.unreadable(table, stored.key(slot), into.column().toString(), e);
      }
    }
  }
}
