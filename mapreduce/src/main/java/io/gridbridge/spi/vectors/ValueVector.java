package io.gridbridge.spi.vectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values of one column in some rows, which are set in order. Each is a long or a run of bytes.
 *
 * <p>As a long, a boolean is 0 or 1, a date is days and a time is microseconds since 1970, a float
 * or double is the bits of a double, and a decimal of up to 18 digits is its unscaled value. As
 * bytes, a string is UTF-8, and a longer decimal is its unscaled value in two's complement.
 */
public final class ValueVector {
  private static final int LONG_DIGITS = 18;
  private static final long MICROS = 1_000_000;

  private final Column column;
  private final boolean holdsBytes;
  private final boolean floating;
  private final boolean[] nulls;
  private final long[] longs;
  private final int[] starts;
  private byte[] bytes = {};

  public ValueVector(Column column, int capacity) {
    ColumnType type = column.type();
    this.column = column;
    this.holdsBytes =
        type.equals(ColumnType.STRING)
            || type.equals(ColumnType.BINARY)
            || type.precision() > LONG_DIGITS;
    this.floating = type.kind() == ColumnType.Kind.FLOAT || type.kind() == ColumnType.Kind.DOUBLE;
    this.nulls = new boolean[capacity];
    this.longs = new long[holdsBytes ? 0 : capacity];
    this.starts = new int[holdsBytes ? capacity + 1 : 0];
  }

  public static boolean holds(Column column) {
    return !column.type().isNested() && column.declared().isEmpty();
  }

  public Column column() {
    return column;
  }

  public boolean holdsBytes() {
    return holdsBytes;
  }

  public void setNull(int row) {
    nulls[row] = true;
    if (holdsBytes) {
      starts[row + 1] = starts[row];
    }
  }

  public void setLong(int row, long value) {
    nulls[row] = false;
    longs[row] = value;
  }

  public void setDouble(int row, double value) {
    setLong(row, Double.doubleToRawLongBits(value));
  }

  public void setBytes(int row, byte[] source, int at, int length) {
    int end = Math.addExact(starts[row], length);
    if (bytes.length < end) {
      bytes = Arrays.copyOf(bytes, Math.max(end, 2 * bytes.length));
    }
    System.arraycopy(source, at, bytes, starts[row], length);
    nulls[row] = false;
    starts[row + 1] = end;
  }

  /** Takes a value as a row holds it. */
  public void set(int row, @Nullable Object value) {
    if (value == null) {
      setNull(row);
      return;
    }
    switch (column.type().kind()) {
      case BOOLEAN -> setLong(row, (Boolean) value ? 1 : 0);
      case FLOAT, DOUBLE -> setDouble(row, ((Number) value).doubleValue());
      case STRING -> setAll(row, ((String) value).getBytes(UTF_8));
      case BINARY -> setAll(row, (byte[]) value);
      case DATE -> {
        int days = Math.toIntExact(((LocalDate) value).toEpochDay());
        setLong(row, days);
      }
      case TIMESTAMP -> setLong(row, micros((Instant) value));
      case LOCAL_TIMESTAMP ->
          setLong(row, micros(((LocalDateTime) value).toInstant(ZoneOffset.UTC)));
      case DECIMAL -> {
        BigInteger digits = column.fitted((BigDecimal) value).unscaledValue();
        if (holdsBytes) {
          setAll(row, digits.toByteArray());
        } else {
          setLong(row, digits.longValueExact());
        }
      }
      default -> setLong(row, ((Number) value).longValue());
    }
  }

  public boolean isNull(int row) {
    return nulls[row];
  }

  public long getLong(int row) {
    return longs[row];
  }

  public double getDouble(int row) {
    return Double.longBitsToDouble(longs[row]);
  }

  /** Of a decimal that is held as bytes. */
  public BigInteger getUnscaled(int row) {
    return new BigInteger(bytes, starts[row], length(row));
  }

  /** Holds the bytes of all rows, until the next is set. */
  public byte[] bytes() {
    return bytes;
  }

  public int start(int row) {
    return starts[row];
  }

  public int length(int row) {
    return starts[row + 1] - starts[row];
  }

  /** As a {@link Condition} compares two values of one column, neither of them null. */
  int compare(int row, ValueVector other, int otherRow) {
    if (floating) {
      // Adding zero turns -0.0 into 0.0.
      return Double.compare(getDouble(row) + 0d, other.getDouble(otherRow) + 0d);
    } else if (!holdsBytes) {
      return Long.compare(longs[row], other.longs[otherRow]);
    } else if (column.type().kind() == ColumnType.Kind.DECIMAL) {
      return getUnscaled(row).compareTo(other.getUnscaled(otherRow));
    }
    return Arrays.compareUnsigned(
        bytes,
        starts[row],
        starts[row + 1],
        other.bytes,
        other.starts[otherRow],
        other.starts[otherRow + 1]);
  }

  private void setAll(int row, byte[] value) {
    setBytes(row, value, 0, value.length);
  }

  private static long micros(Instant time) {
    // The seconds of the earliest times would overflow on their own.
    int carry = time.getEpochSecond() < 0 ? 1 : 0;
    return Math.addExact(
        Math.multiplyExact(time.getEpochSecond() + carry, MICROS),
        time.get(ChronoField.MICRO_OF_SECOND) - carry * MICROS);
  }
}
