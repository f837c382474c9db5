package io.gridbridge.accumulo.internal.rows.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.toolkit.rows.ValueText;
import org.apache.accumulo.core.data.Key;

/** A column's value as a cell holds it: binary as it is, and anything else as text in UTF-8. */
public final class CellValues {
  private static final char REPLACEMENT = '\uFFFD';

  private CellValues() {}

  public static byte[] encode(Object value) {
    return value instanceof byte[] bytes ? bytes : ValueText.print(value).getBytes(UTF_8);
  }

  /** Throws {@link IllegalArgumentException} if the bytes are no value of the type. */
  public static Object decode(ColumnType type, byte[] bytes) {
    if (type.kind() == ColumnType.Kind.BINARY) {
      return bytes;
    }
    String text = new String(bytes, UTF_8);
    if (type.kind() != ColumnType.Kind.STRING) {
      return ValueText.parse(type, text);
    }
    if (text.indexOf(REPLACEMENT) >= 0 && !Utf8.isWellFormed(bytes)) {
      throw new IllegalArgumentException("it is not UTF-8");
    }
    return text;
  }

  public static GridException unreadable(
      String table, Key cell, String expected, RuntimeException cause) {
    return new GridException(
        String.format(
            "Cell %s of table %s cannot be read as %s. Leave its row out by a condition on the key, or see its bytes through the option accumulo.mapping, with that column as binary.",
            cell.toStringNoTime(), table, expected),
        cause);
  }

  public static GridException ofOtherLayout(String table, Key key) {
    return new GridException(
        String.format(
            "Cell %s of table %s belongs to a row of another layout than this read expects. If the table was replaced, read it anew. Otherwise a writer did not know its layout; delete that row with Accumulo's own tools, and write it again.",
            key.toStringNoTime(), table));
  }
}
