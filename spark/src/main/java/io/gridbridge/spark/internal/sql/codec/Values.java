package io.gridbridge.spark.internal.sql.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Converts the values of one column between Spark's internal form and a row's. */
public final class Values {
  private final Column column;
  private final DataType sparkType;
  private final @Nullable NewerType newer;
  private final List<Values> parts;

  public Values(Column column) {
    this.column = column;
    this.sparkType = SparkTypes.toSpark(column);
    this.newer = column.declared().isEmpty() ? null : NewerType.of(sparkType).orElse(null);
    this.parts = column.type().parts().stream().map(Values::new).toList();
  }

  public DataType sparkType() {
    return sparkType;
  }

  public @Nullable Object toSpark(@Nullable Object value) {
    if (value == null || newer != null) {
      return value == null ? null : requireNonNull(newer).toSpark(value);
    }
    return switch (column.type().kind()) {
      case STRING -> UTF8String.fromString((String) value);
      case DECIMAL -> decimal((BigDecimal) value);
      case DATE -> Math.toIntExact(((LocalDate) value).toEpochDay());
      case TIMESTAMP -> DateTimeUtils.instantToMicros((Instant) value);
      case LOCAL_TIMESTAMP -> DateTimeUtils.localDateTimeToMicros((LocalDateTime) value);
      case LIST -> parts.get(0).toArray((List<?>) value);
      case MAP ->
          new ArrayBasedMapData(
              parts.get(0).toArray(((Map<?, ?>) value).keySet()),
              parts.get(1).toArray(((Map<?, ?>) value).values()));
      case STRUCT -> {
        @Nullable Object[] fields = new Object[parts.size()];
        for (int i = 0; i < fields.length; i++) {
          fields[i] = parts.get(i).toSpark(((Object[]) value)[i]);
        }
        yield new GenericInternalRow(fields);
      }
      default -> value;
    };
  }

  /** The result shares nothing with a row that Spark will reuse. */
  public @Nullable Object read(InternalRow row, int ordinal) {
    if (row.isNullAt(ordinal)) {
      return null;
    }
    if (!column.declared().isEmpty()) {
      return fromSpark(row.get(ordinal, sparkType));
    }
    // The general getter works out the type anew for each value.
    ColumnType type = column.type();
    return switch (type.kind()) {
      case INT -> row.getInt(ordinal);
      case LONG -> row.getLong(ordinal);
      case DOUBLE -> row.getDouble(ordinal);
      case STRING -> text(row.getUTF8String(ordinal));
      case DATE -> LocalDate.ofEpochDay(row.getInt(ordinal));
      case DECIMAL -> fromSpark(row.getDecimal(ordinal, type.precision(), type.scale()));
      default -> fromSpark(row.get(ordinal, sparkType));
    };
  }

  public @Nullable Object fromSpark(@Nullable Object value) {
    if (value == null || newer != null) {
      return value == null ? null : requireNonNull(newer).fromSpark(value);
    }
    return switch (column.type().kind()) {
      case STRING -> text((UTF8String) value);
      case DECIMAL ->
          ((Decimal) value)
              .toJavaBigDecimal()
              .setScale(column.type().scale(), RoundingMode.UNNECESSARY);
      case DATE -> LocalDate.ofEpochDay((Integer) value);
      case TIMESTAMP -> DateTimeUtils.microsToInstant((Long) value);
      case LOCAL_TIMESTAMP -> DateTimeUtils.microsToLocalDateTime((Long) value);
      case LIST -> parts.get(0).fromArray((ArrayData) value);
      case MAP -> {
        Iterator<@Nullable Object> values =
            parts.get(1).fromArray(((MapData) value).valueArray()).iterator();
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        parts
            .get(0)
            .fromArray(((MapData) value).keyArray())
            .forEach(k -> map.put(k, values.next()));
        yield map;
      }
      case STRUCT -> {
        @Nullable Object[] fields = new Object[parts.size()];
        Arrays.setAll(fields, i -> parts.get(i).read((InternalRow) value, i));
        yield fields;
      }
      default -> value;
    };
  }

  private ArrayData toArray(Collection<?> items) {
    @Nullable Object[] elements = Arrays.copyOf(items.toArray(), items.size(), Object[].class);
    for (int i = 0; i < elements.length; i++) {
      elements[i] = toSpark(elements[i]);
    }
    return new GenericArrayData(elements);
  }

  private List<@Nullable Object> fromArray(ArrayData array) {
    List<@Nullable Object> items = new ArrayList<>();
    for (int i = 0; i < array.numElements(); i++) {
      items.add(array.isNullAt(i) ? null : fromSpark(array.get(i, sparkType)));
    }
    return items;
  }

  private String text(UTF8String bytes) {
    String text = bytes.toString();
    if (text.indexOf('\uFFFD') >= 0 && !UTF8String.fromString(text).equals(bytes)) {
      throw new GridException(
          "Column " + column.name() + " holds a string that is not UTF-8; cast it to binary.");
    }
    return text;
  }

  /** Spark would round what does not fit, or turn it into null. */
  private Decimal decimal(BigDecimal number) {
    ColumnType type = column.type();
    return Decimal.apply(column.fitted(number), type.precision(), type.scale());
  }
}
