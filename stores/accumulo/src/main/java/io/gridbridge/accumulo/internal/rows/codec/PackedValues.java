package io.gridbridge.accumulo.internal.rows.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.NestedMapping;
import io.gridbridge.toolkit.rows.Widening;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.accumulo.core.data.Key;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a packed row outside its key, as the value of its one cell. docs/packed.md
 * describes the form. An instance encodes for one thread, and decodes for any number.
 */
public final class PackedValues {
  public static final int VERSION = 1;

  private static final int LENGTH_BYTES = 5;
  private static final int DECIMAL_BYTES = 16;
  private static final int LONG_DIGITS = 18;

  private final RowSchema schema;
  private final Item[] items;

  /** How many of the items a read must pass to have its columns. */
  private final int needed;

  private byte[] buffer = new byte[256];
  private int size;

  /**
   * @param column its position, or -1 if it was dropped
   * @param newest whether the column's values are written to this item, which has its type
   */
  private record Item(
      Column stored, int column, boolean newest, boolean read, NestedMapping.@Nullable Form json) {}

  /** It decodes the columns at these positions, and passes over the others. */
  public PackedValues(RowSchema schema, List<Integer> columns) {
    this.schema = schema;
    Set<Integer> wanted = Set.copyOf(columns);
    List<History.Field> fields = schema.fields();
    List<List<Integer>> places = schema.fieldsByColumn();
    List<Item> found = new ArrayList<>();
    int last = 0;
    for (int at = 0; at < fields.size(); at++) {
      Column stored = fields.get(at).stored();
      int column = fields.get(at).column();
      if (!schema.key().contains(column)) {
        found.add(
            new Item(
                stored,
                column,
                column >= 0 && places.get(column).get(0) == at,
                wanted.contains(column),
                stored.type().isNested() ? JsonCells.formOf(stored.type()) : null));
        last = wanted.contains(column) ? found.size() : last;
      }
    }
    this.items = found.toArray(Item[]::new);
    this.needed = last;
  }

  public byte[] encode(@Nullable Object[] row) {
    buffer[0] = VERSION;
    size = 1;
    int end = size;
    for (Item item : items) {
      Object value = item.newest() ? row[item.column()] : null;
      if (value == null) {
        reserve(1);
        buffer[size++] = 0;
      } else {
        put(item, value);
        end = size;
      }
    }
    return Arrays.copyOf(buffer, end);
  }

  /** Sets the columns that have a value, and throws if the cell is damaged or newer. */
  public void decode(String table, Key cell, byte[] bytes, @Nullable Object[] row) {
    if (bytes.length == 0 || bytes[0] == 0) {
      throw damaged(table, cell, "it begins with no version", null);
    }
    if (bytes[0] != VERSION) {
      throw new GridException(
          String.format(
              "Cell %s of table %s is a packed row of version %s, which needs a newer GridBridge.",
              cell.toStringNoTime(), table, bytes[0] & 0xff));
    }
    int next = 0;
    try {

      for (int at = 1; next < needed && at < bytes.length; next++) {
        long length = 0;
        int shift = 0;
        do {
          require(at < bytes.length && shift < 7 * LENGTH_BYTES, "a length does not end");
          length |= (bytes[at] & 0x7fL) << shift;
          shift += 7;
        } while (bytes[at++] < 0);
        if (length-- == 0) {
          continue;
        }
        require(length <= bytes.length - at, "it is cut short");
        Item item = items[next];
        if (item.read()) {
          Object value = get(item, bytes, at, (int) length);
          row[item.column()] =
              item.newest() ? value : Widening.widen(value, schema.column(item.column()).type());
        }
        at += (int) length;
      }
    } catch (IllegalArgumentException e) {
      throw damaged(table, cell, "its field " + items[next].stored() + " cannot be read", e);
    }
  }

  private static GridException damaged(
      String table, Key cell, String reason, @Nullable Throwable cause) {
    return new GridException(
        String.format(
            "Cell %s of table %s is a damaged packed row: %s.",
            cell.toStringNoTime(), table, reason),
        cause);
  }

  private void put(Item item, Object value) {
    ColumnType type = item.stored().type();
    switch (type.kind()) {
      case BOOLEAN -> putNumber((Boolean) value ? 1 : 0, 1);
      case BYTE, SHORT, INT, LONG -> putWhole(((Number) value).longValue());
      case FLOAT -> putNumber(Float.floatToRawIntBits((Float) value), Float.BYTES);
      case DOUBLE -> putNumber(Double.doubleToRawLongBits((Double) value), Double.BYTES);
      case DECIMAL -> {
        BigDecimal number = ((BigDecimal) value).setScale(type.scale(), RoundingMode.UNNECESSARY);
        if (number.precision() <= LONG_DIGITS) {
          putWhole(number.scaleByPowerOfTen(type.scale()).longValue());
        } else {
          putBytes(number.unscaledValue().toByteArray());
        }
      }
      case DATE -> putWhole(((LocalDate) value).toEpochDay());
      case TIMESTAMP -> putWhole(RowIds.micros((Instant) value));
      case LOCAL_TIMESTAMP ->
          putWhole(RowIds.micros(((LocalDateTime) value).toInstant(ZoneOffset.UTC)));
      case STRING -> putBytes(((String) value).getBytes(UTF_8));
      case BINARY -> putBytes((byte[]) value);
      case LIST, MAP, STRUCT -> putBytes((byte[]) requireNonNull(item.json()).toStore(value));
    }
  }

  private void putWhole(long value) {
    int bits = Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? ~value : value);
    putNumber(value, bits / Byte.SIZE + 1);
  }

  private void putNumber(long value, int length) {
    putLength(length);
    for (int shift = Byte.SIZE * (length - 1); shift >= 0; shift -= Byte.SIZE) {
      buffer[size++] = (byte) (value >> shift);
    }
  }

  private void putBytes(byte[] bytes) {
    putLength(bytes.length);
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
  }

  /** Also makes room for that many bytes. */
  private void putLength(int length) {
    reserve(Math.addExact(length, LENGTH_BYTES));
    int rest = length + 1;
    for (; rest > 0x7f; rest >>>= 7) {
      buffer[size++] = (byte) (rest | 0x80);
    }
    buffer[size++] = (byte) rest;
  }

  private void reserve(int more) {
    if (more > buffer.length - size) {
      buffer = Arrays.copyOf(buffer, Math.max(Math.addExact(size, more), 2 * buffer.length));
    }
  }

  private static Object get(Item item, byte[] bytes, int at, int length) {
    ColumnType type = item.stored().type();
    return switch (type.kind()) {
      case BOOLEAN -> {
        require(length == 1 && (bytes[at] & ~1) == 0, "it is neither 0 nor 1");
        yield bytes[at] == 1;
      }
      case BYTE -> (byte) number(bytes, at, length, 1, Byte.BYTES);
      case SHORT -> (short) number(bytes, at, length, 1, Short.BYTES);
      case INT -> (int) number(bytes, at, length, 1, Integer.BYTES);
      case LONG -> number(bytes, at, length, 1, Long.BYTES);
      case FLOAT -> Float.intBitsToFloat((int) number(bytes, at, length, Float.BYTES, Float.BYTES));
      case DOUBLE -> Double.longBitsToDouble(number(bytes, at, length, Double.BYTES, Double.BYTES));
      case DECIMAL -> decimal(type, bytes, at, length);
      case DATE -> LocalDate.ofEpochDay(number(bytes, at, length, 1, Integer.BYTES));
      case TIMESTAMP -> RowIds.instant(number(bytes, at, length, 1, Long.BYTES));
      case LOCAL_TIMESTAMP ->
          LocalDateTime.ofInstant(
              RowIds.instant(number(bytes, at, length, 1, Long.BYTES)), ZoneOffset.UTC);
      case STRING, BINARY -> CellValues.decode(type, Arrays.copyOfRange(bytes, at, at + length));
      case LIST, MAP, STRUCT ->
          requireNonNull(item.json()).fromStore(Arrays.copyOfRange(bytes, at, at + length));
    };
  }

  private static BigDecimal decimal(ColumnType type, byte[] bytes, int at, int length) {
    require(length <= DECIMAL_BYTES, "it is too long");
    BigDecimal number =
        length <= Long.BYTES
            ? BigDecimal.valueOf(number(bytes, at, length, 1, Long.BYTES), type.scale())
            : new BigDecimal(new BigInteger(bytes, at, length), type.scale());
    require(number.precision() <= type.precision(), "it has too many digits");
    return number;
  }

  private static long number(byte[] bytes, int at, int length, int least, int most) {
    require(length >= least && length <= most, "it has the wrong length");
    long value = bytes[at];
    for (int i = 1; i < length; i++) {
      value = (value << Byte.SIZE) | (bytes[at + i] & 0xff);
    }
    return value;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
