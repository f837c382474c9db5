package io.gridbridge.spi.rows;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The type of a column's values, any of which may be null.
 *
 * @param parts the element of a list, the key and value of a map, or the fields of a struct
 */
public record ColumnType(Kind kind, int precision, int scale, List<Column> parts)
    implements Serializable {
  public static final ColumnType BOOLEAN = of(Kind.BOOLEAN);
  public static final ColumnType INT = of(Kind.INT);
  public static final ColumnType LONG = of(Kind.LONG);
  public static final ColumnType STRING = of(Kind.STRING);
  public static final ColumnType BINARY = of(Kind.BINARY);

  /** The {@link #depth} that a column of a table that GridBridge creates may have. */
  public static final int MOST_DEPTH = 32;

  /**
   * Each with the class of its values. What is inside a nested one may be null, but for a map's
   * keys.
   */
  public enum Kind {
    BOOLEAN(Boolean.class),
    BYTE(Byte.class),
    SHORT(Short.class),
    INT(Integer.class),
    LONG(Long.class),
    FLOAT(Float.class),
    DOUBLE(Double.class),
    /** What is written has exactly the column's scale. */
    DECIMAL(BigDecimal.class),
    STRING(String.class),
    BINARY(byte[].class),
    /** In the proleptic Gregorian calendar, any number of days that an int holds from 1970. */
    DATE(LocalDate.class),
    /** Any number of microseconds that a long holds from 1970; likewise the next. */
    TIMESTAMP(Instant.class),
    LOCAL_TIMESTAMP(LocalDateTime.class),
    LIST(List.class),
    MAP(Map.class),
    STRUCT(Object[].class);

    private final Class<?> javaClass;

    Kind(Class<?> javaClass) {
      this.javaClass = javaClass;
    }

    public Class<?> javaClass() {
      return javaClass;
    }
  }

  public ColumnType {
    parts = List.copyOf(parts);
  }

  /** A type without parts. A decimal gets 38 digits, 18 of them after the point. */
  public static ColumnType of(Kind kind) {
    return kind == Kind.DECIMAL ? decimal(38, 18) : new ColumnType(kind, 0, 0, List.of());
  }

  public static ColumnType decimal(int precision, int scale) {
    return new ColumnType(Kind.DECIMAL, precision, scale, List.of());
  }

  public static ColumnType list(ColumnType element) {
    return new ColumnType(Kind.LIST, 0, 0, List.of(new Column("element", element)));
  }

  public static ColumnType map(ColumnType key, ColumnType value) {
    return new ColumnType(
        Kind.MAP, 0, 0, List.of(new Column("key", key), new Column("value", value)));
  }

  public static ColumnType struct(List<Column> fields) {
    return new ColumnType(Kind.STRUCT, 0, 0, fields);
  }

  /** Whether this is a list, a map or a struct. */
  public boolean isNested() {
    return kind == Kind.LIST || kind == Kind.MAP || kind == Kind.STRUCT;
  }

  /** How many nested types lie within each other here, this one included. */
  public int depth() {
    return isNested()
        ? 1 + parts.stream().mapToInt(part -> part.type().depth()).max().orElse(0)
        : 0;
  }

  /** Reads what {@link #toString} gives for a type without parts. */
  public static ColumnType parse(String text) {
    String name = text.strip().toUpperCase(Locale.ROOT);
    Matcher decimal = Pattern.compile("DECIMAL\\( *(\\d\\d?) *, *(\\d\\d?) *\\)").matcher(name);
    if (decimal.matches()) {
      int precision = Integer.parseInt(decimal.group(1));
      int scale = Integer.parseInt(decimal.group(2));
      if (precision >= Math.max(1, scale) && precision <= 38) {
        return decimal(precision, scale);
      }
    }
    List<Kind> flat = List.copyOf(EnumSet.range(Kind.BOOLEAN, Kind.LOCAL_TIMESTAMP));
    return flat.stream()
        .filter(kind -> kind.name().equals(name))
        .map(ColumnType::of)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "expected a type among " + flat.toString().toLowerCase(Locale.ROOT)));
  }

  @Override
  public String toString() {
    String name = kind.name().toLowerCase(Locale.ROOT);
    if (kind == Kind.DECIMAL) {
      return name + "(" + precision + "," + scale + ")";
    }
    return parts.isEmpty() ? name : name + parts;
  }
}
