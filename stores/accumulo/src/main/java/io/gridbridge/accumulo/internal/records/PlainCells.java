package io.gridbridge.accumulo.internal.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.accumulo.AccumuloRow;
import io.gridbridge.mapreduce.GridException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/** Cells as plain values: a key is a tuple of its five parts, and a value is its bytes. */
public final class PlainCells {
  private PlainCells() {}

  /** Returns an object of any other class as it is. */
  public static Object toPlain(Object keyOrValue) {
    if (keyOrValue instanceof Key key) {
      return new Object[] {
        key.getRowData().toArray(),
        key.getColumnFamilyData().toArray(),
        key.getColumnQualifierData().toArray(),
        key.getColumnVisibilityData().toArray(),
        key.getTimestamp()
      };
    } else if (keyOrValue instanceof Value value) {
      return value.get();
    } else if (keyOrValue instanceof Text row) {
      return row.copyBytes();
    } else if (keyOrValue instanceof AccumuloRow row) {
      List<Object> cells = new ArrayList<>();
      row.forEach(cell -> cells.add(new Object[] {cell.getKey(), cell.getValue()}));
      return cells;
    }
    return keyOrValue;
  }

  public static Key key(Object plain) {
    List<?> parts =
        plain instanceof Object[] tuple
            ? Arrays.asList(tuple)
            : plain instanceof List<?> list ? list : List.of();
    if (parts.size() < 3 || parts.size() > 5) {
      throw new GridException(
          "A cell's key is (row, family, qualifier), which a visibility and then a timestamp may"
              + " follow.");
    }
    return new Key(
        bytes(parts.get(0), "row"),
        bytes(parts.get(1), "family"),
        bytes(parts.get(2), "qualifier"),
        bytes(parts.size() > 3 ? parts.get(3) : "", "visibility"),
        parts.size() > 4 ? timestamp(parts.get(4)) : Long.MAX_VALUE);
  }

  public static Value value(Object plain) {
    return new Value(bytes(plain, "value"), false);
  }

  private static long timestamp(@Nullable Object part) {
    if (part instanceof Long || part instanceof Integer) {
      return ((Number) part).longValue();
    }
    throw new GridException("A cell's timestamp must be a whole number of 64 bits.");
  }

  private static byte[] bytes(@Nullable Object part, String name) {
    if (part instanceof byte[] bytes) {
      return bytes;
    } else if (part instanceof String text) {
      return text.getBytes(UTF_8);
    }
    throw new GridException("A cell's " + name + " must be bytes or text.");
  }
}
