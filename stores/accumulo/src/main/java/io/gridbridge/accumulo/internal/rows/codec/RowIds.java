package io.gridbridge.accumulo.internal.rows.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.RowSchema;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.accumulo.core.client.lexicoder.BigIntegerLexicoder;
import org.apache.accumulo.core.client.lexicoder.DoubleLexicoder;
import org.apache.accumulo.core.client.lexicoder.FloatLexicoder;
import org.apache.accumulo.core.client.lexicoder.IntegerLexicoder;
import org.apache.accumulo.core.client.lexicoder.LongLexicoder;
import org.apache.accumulo.core.clientImpl.lexicoder.ByteUtils;
import org.apache.accumulo.core.data.Key;
import org.jspecify.annotations.Nullable;

/**
 * Turns a key into a row ID that sorts as the key does. Stored rows depend on the form, which
 * docs/stored-rows.md describes.
 */
public final class RowIds {
  private static final IntegerLexicoder INTS = new IntegerLexicoder();
  private static final LongLexicoder LONGS = new LongLexicoder();
  private static final FloatLexicoder FLOATS = new FloatLexicoder();
  private static final DoubleLexicoder DOUBLES = new DoubleLexicoder();
  private static final BigIntegerLexicoder BIG = new BigIntegerLexicoder();
  private static final int MICROS_PER_SECOND = 1_000_000;

  private final List<String> names;
  private final int[] positions;
  private final ColumnType[] types;

  public RowIds(RowSchema schema, List<Integer> key) {
    names = key.stream().map(at -> schema.column(at).name()).toList();
    positions = key.stream().mapToInt(Integer::intValue).toArray();
    types = key.stream().map(at -> schema.column(at).type()).toArray(ColumnType[]::new);
  }

  int parts() {
    return positions.length;
  }

  /** Which part of the ID a column is, or -1. */
  int partOf(int column) {
    return IntStream.range(0, parts()).filter(i -> positions[i] == column).findFirst().orElse(-1);
  }

  public byte[] of(@Nullable Object[] row) {
    byte[][] parts = new byte[parts()][];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = part(i, requireNonNull(row[positions[i]]));
    }
    return parts.length == 1 ? parts[0] : ByteUtils.concat(parts);
  }

  /** One part as it stands in the ID. Throws {@link ArithmeticException} if no key can equal it. */
  byte[] part(int index, Object value) {
    byte[] bytes = encode(types[index], value);
    return parts() == 1 ? bytes : ByteUtils.escape(bytes);
  }

  /** Sets the key's columns from a cell of this table, or throws an error that names the cell. */
  public void decode(Key cell, String table, @Nullable Object[] row) {
    try {
      decode(cell.getRowData().toArray(), row);
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw CellValues.unreadable(table, cell, "a row with the key " + names, e);
    }
  }

  public void decode(byte[] id, @Nullable Object[] row) {
    if (parts() == 1) {
      row[positions[0]] = decode(types[0], id);
      return;
    }
    byte[][] parts = ByteUtils.split(id);
    if (parts.length != parts()) {
      throw new IllegalArgumentException("expected " + parts() + " parts");
    }
    for (int i = 0; i < parts.length; i++) {
      row[positions[i]] = decode(types[i], ByteUtils.unescape(parts[i]));
    }
  }

  private static byte[] encode(ColumnType type, Object value) {
    return switch (type.kind()) {
      case BOOLEAN -> INTS.encode((Boolean) value ? 1 : 0);
      case BYTE, SHORT, INT -> INTS.encode(((Number) value).intValue());
      case LONG -> LONGS.encode((Long) value);
      // Adding zero turns -0.0 into 0.0.
      case FLOAT -> FLOATS.encode(((Float) value).isNaN() ? Float.NaN : (Float) value + 0f);
      case DOUBLE -> DOUBLES.encode(((Double) value).isNaN() ? Double.NaN : (Double) value + 0d);
      case DECIMAL ->
          BIG.encode(
              ((BigDecimal) value)
                  .setScale(type.scale(), RoundingMode.UNNECESSARY)
                  .unscaledValue());
      case DATE -> LONGS.encode(((LocalDate) value).toEpochDay());
      case TIMESTAMP -> LONGS.encode(micros((Instant) value));
      case LOCAL_TIMESTAMP ->
          LONGS.encode(micros(((LocalDateTime) value).toInstant(ZoneOffset.UTC)));
      default -> CellValues.encode(value);
    };
  }

  private static Object decode(ColumnType type, byte[] bytes) {
    return switch (type.kind()) {
      case BOOLEAN -> INTS.decode(bytes) != 0;
      case BYTE -> INTS.decode(bytes).byteValue();
      case SHORT -> INTS.decode(bytes).shortValue();
      case INT -> INTS.decode(bytes);
      case LONG -> LONGS.decode(bytes);
      case FLOAT -> FLOATS.decode(bytes);
      case DOUBLE -> DOUBLES.decode(bytes);
      case DECIMAL -> new BigDecimal(BIG.decode(bytes), type.scale());
      case DATE -> LocalDate.ofEpochDay(LONGS.decode(bytes));
      case TIMESTAMP -> instant(LONGS.decode(bytes));
      case LOCAL_TIMESTAMP -> LocalDateTime.ofInstant(instant(LONGS.decode(bytes)), ZoneOffset.UTC);
      default -> CellValues.decode(type, bytes);
    };
  }

  static long micros(Instant time) {
    return time.getEpochSecond() * MICROS_PER_SECOND + time.get(ChronoField.MICRO_OF_SECOND);
  }

  static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}
