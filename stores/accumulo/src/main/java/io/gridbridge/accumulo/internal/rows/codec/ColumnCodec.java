package io.gridbridge.accumulo.internal.rows.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.NestedMapping;
import io.gridbridge.toolkit.rows.Widening;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cells of one column, which may hold values of the narrower types that it had before. */
public final class ColumnCodec {
  /** Java ends no float's digits so, which lets a double be told from one. */
  private static final String OF_DOUBLE = "00";

  private static final int FLOAT_DIGITS = 9;

  private final ColumnType type;
  private final boolean widened;
  private final boolean wasFloat;
  private final NestedMapping.@Nullable Form nested;

  private ColumnCodec(ColumnType type, ColumnType oldest) {
    this.type = type;
    this.widened = !oldest.equals(type);
    this.wasFloat = widened && oldest.kind() == ColumnType.Kind.FLOAT;
    this.nested = type.isNested() ? JsonCells.formOf(type) : null;
  }

  /** One for each column in turn. */
  public static ColumnCodec[] of(RowSchema schema) {
    List<History.Field> fields = schema.fields();
    return schema.fieldsByColumn().stream()
        .map(
            places ->
                new ColumnCodec(
                    fields.get(places.get(0)).stored().type(),
                    fields.get(places.get(places.size() - 1)).stored().type()))
        .toArray(ColumnCodec[]::new);
  }

  /** Whether some of this double's cells may be the text of a float. */
  public boolean mayHoldFloats() {
    return wasFloat;
  }

  public byte[] encode(Object value) {
    if (nested != null) {
      return (byte[]) nested.toStore(value);
    }
    if (wasFloat && Double.isFinite((Double) value)) {
      String text = value.toString();
      int end = endOfDigits(text);
      return (text.substring(0, end) + OF_DOUBLE + text.substring(end)).getBytes(UTF_8);
    }
    return CellValues.encode(value);
  }

  /** Throws {@link IllegalArgumentException} if the bytes are no value of the column. */
  public Object decode(byte[] bytes) {
    if (nested != null) {
      return nested.fromStore(bytes);
    }
    Object value = CellValues.decode(type, bytes);
    return widened ? widen(value, new String(bytes, UTF_8)) : value;
  }

  private Object widen(Object value, String text) {
    if (value instanceof BigDecimal number && number.scale() < type.scale()) {
      return requireNonNull(Widening.widen(number, type));
    }
    boolean isFloat =
        wasFloat
            && Math.abs((Double) value) < 2.0 * Float.MAX_VALUE
            && !text.startsWith(OF_DOUBLE, endOfDigits(text) - OF_DOUBLE.length())
            && new BigDecimal(text).precision() <= FLOAT_DIGITS;
    return isFloat ? (Object) (double) Float.parseFloat(text) : value;
  }

  private static int endOfDigits(String number) {
    int exponent = Math.max(number.indexOf('E'), number.indexOf('e'));
    return exponent < 0 ? number.length() : exponent;
  }
}
