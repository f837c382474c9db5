package io.gridbridge.accumulo.internal.rows.vectors;

import io.gridbridge.accumulo.internal.rows.codec.PackedValues;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.vectors.ValueVector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads columns from a row's one packed cell, whose items it passes over only as far as it must.
 * Whatever is unusual or damaged is left to {@link PackedValues}.
 */
final class PackedRow implements StoredValues {
  private static final int NULL = -1;

  private final RowSchema schema;
  private final String table;

  /** For each column, the item with its type, and whether an older one may hold its value. */
  private final int[] itemOf;

  private final boolean[] widened;
  private final int[] starts;
  private final int[] lengths;
  private final @Nullable PackedValues[] plain;
  private int found;
  private int at;
  private int end;
  private boolean usual;

  PackedRow(RowSchema schema, String table) {
    this.schema = schema;
    this.table = table;
    this.itemOf = new int[schema.size()];
    this.widened = new boolean[schema.size()];
    this.plain = new PackedValues[schema.size()];
    int items = 0;
    boolean[] seen = new boolean[schema.size()];
    for (History.Field field : schema.fields()) {
      int column = field.column();
      if (schema.key().contains(column)) {
        continue;
      }
      if (column >= 0) {
        itemOf[column] = items;
        widened[column] = seen[column];
        seen[column] = true;
      }
      items++;
    }
    this.starts = new int[items];
    this.lengths = new int[items];
  }

  @Override
  public void begin(RowBytes stored) {
    at = stored.starts[0];
    end = at + stored.lengths[0];
    usual = at < end && stored.data[at++] == PackedValues.VERSION;
    found = 0;
    if (!usual) {
      new PackedValues(schema, List.of())
          .decode(table, stored.key(0), stored.value(0), new Object[0]);
    }
  }

  @Override
  public void read(RowBytes stored, int column, ValueVector into, int row) {
    int item = itemOf[column];
    while (found <= item && usual) {
      findNext(stored.data);
    }
    if (usual && lengths[item] == NULL && !widened[column]) {
      into.setNull(row);
    } else if (!usual
        || lengths[item] == NULL
        || !set(stored.data, starts[item], lengths[item], into, row)) {
      PackedValues values = plain[column];
      if (values == null) {
        values = new PackedValues(schema, List.of(column));
        plain[column] = values;
      }
      @Nullable Object[] decoded = new Object[schema.size()];
      values.decode(table, stored.key(0), stored.value(0), decoded);
      into.set(row, decoded[column]);
    }
  }

  private void findNext(byte[] data) {
    int size = at < end ? data[at++] : 0;
    if (size < 0) {
      size &= 0x7f;
      int shift = 7;
      do {
        usual = at < end && shift < 28;
        size |= usual ? (data[at] & 0x7f) << shift : 0;
        shift += 7;
      } while (usual && data[at++] < 0);
    }
    starts[found] = at;
    lengths[found++] = size - 1;
    at += Math.max(0, size - 1);
    usual &= at <= end;
  }

  private static boolean set(byte[] data, int start, int length, ValueVector into, int row) {
    if (into.holdsBytes()) {
      return TextValues.readBytes(data, start, start + length, into, row);
    } else if (length == 0 || length > Long.BYTES) {
      return false;
    }
    long number = data[start];
    for (int i = 1; i < length; i++) {
      number = number << 8 | (data[start + i] & 0xff);
    }
    ColumnType type = into.column().type();
    if (type.kind() == ColumnType.Kind.FLOAT) {
      into.setDouble(row, Float.intBitsToFloat((int) number));
      return length == Float.BYTES;
    }
    into.setLong(row, number);
    return switch (type.kind()) {
      case DOUBLE -> length == Double.BYTES;
      case BOOLEAN -> length == 1 && (number & ~1) == 0;
      case BYTE -> length == Byte.BYTES;
      case SHORT -> length <= Short.BYTES;
      case INT, DATE -> length <= Integer.BYTES;
      default -> TextValues.fits(type, number);
    };
  }
}
