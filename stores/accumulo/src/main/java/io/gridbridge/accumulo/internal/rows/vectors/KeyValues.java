package io.gridbridge.accumulo.internal.rows.vectors;

import io.gridbridge.accumulo.internal.raw.Field;
import io.gridbridge.accumulo.internal.rows.codec.RowIds;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.vectors.ValueVector;
import io.gridbridge.spi.vectors.VectorBatch;
import org.apache.accumulo.core.data.Key;
import org.jspecify.annotations.Nullable;

/**
 * Reads a key's columns from a row ID. It knows whole numbers, dates, times, strings and binary
 * values, and leaves any other ID to {@link RowIds}.
 */
final class KeyValues {
  /** In an ID of several parts, comes before a 1 or a 2 that stands for a 0 or a 1. */
  private static final byte ESCAPE = 1;

  private final RowSchema schema;
  private final RowIds ids;
  private final String table;
  private final @Nullable ValueVector[] vectors;
  private byte[] part = {};

  KeyValues(RowSchema schema, String table, VectorBatch batch) {
    this.schema = schema;
    this.table = table;
    this.ids = new RowIds(schema, schema.key());
    this.vectors = schema.key().stream().map(batch::vector).toArray(ValueVector[]::new);
  }

  /** Sets each of the key's columns that the batch has. */
  void read(RowBytes stored, int row) {
    Field id = stored.id;
    boolean done =
        vectors.length == 1
            ? readPart(id.buffer(), id.length(), vectors[0], row)
            : readParts(id, row);
    if (!done) {
      @Nullable Object[] values = new Object[schema.size()];
      ids.decode(new Key(id.toArray()), table, values);
      for (int i = 0; i < vectors.length; i++) {
        ValueVector vector = vectors[i];
        if (vector != null) {
          vector.set(row, values[schema.key().get(i)]);
        }
      }
    }
  }

  private boolean readParts(Field id, int row) {
    byte[] bytes = id.buffer();
    int end = id.length();
    if (part.length < end) {
      part = new byte[bytes.length];
    }
    int at = 0;
    for (ValueVector vector : vectors) {
      if (at > end) {
        return false;
      }
      int length = 0;
      while (at < end && bytes[at] != 0) {
        byte next = bytes[at++];
        if (next == ESCAPE) {
          next = (byte) (at < end ? bytes[at++] - 1 : -1);
          if (next != 0 && next != ESCAPE) {
            return false;
          }
        }
        part[length++] = next;
      }
      at++;
      if (!readPart(part, length, vector, row)) {
        return false;
      }
    }
    return at > end;
  }

  private static boolean readPart(byte[] bytes, int length, @Nullable ValueVector into, int row) {
    if (into == null) {
      return true;
    }
    return switch (into.column().type().kind()) {
      case BYTE, SHORT, INT -> readNumber(bytes, length, Integer.BYTES, into, row);
      case LONG, DATE, TIMESTAMP, LOCAL_TIMESTAMP ->
          readNumber(bytes, length, Long.BYTES, into, row);
      default -> TextValues.readBytes(bytes, 0, length, into, row);
    };
  }

  /**
   * A lexicoder writes all but the extreme numbers as their width, and their bytes with the sign
   * flipped.
   */
  private static boolean readNumber(
      byte[] bytes, int length, int width, ValueVector into, int row) {
    if (length != width + 1 || bytes[0] != width) {
      return false;
    }
    long number = (byte) (bytes[1] ^ 0x80);
    for (int i = 2; i < length; i++) {
      number = number << 8 | (bytes[i] & 0xff);
    }
    into.setLong(row, number);
    return TextValues.fits(into.column().type(), number);
  }
}
