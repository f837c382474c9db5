package io.gridbridge.ignite.internal.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.toolkit.records.Scalars;
import java.math.BigDecimal;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Date;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.apache.ignite.binary.BinaryObject;
import org.jspecify.annotations.Nullable;

/** How the values of a column are held in a field, and named in SQL. */
public final class FieldTypes {
  private FieldTypes() {}

  /**
   * The class of a field that GridBridge creates. Dates and times are timestamps in UTC, the one
   * type of time that Ignite stores exactly and without reflection.
   */
  static Class<?> classFor(ColumnType type) {
    return switch (type.kind()) {
      case DATE, TIMESTAMP, LOCAL_TIMESTAMP -> Timestamp.class;
      case LIST -> ArrayList.class;
      case MAP -> LinkedHashMap.class;
      case STRUCT -> BinaryObject.class;
      default -> type.kind().javaClass();
    };
  }

  public static String sqlFor(ColumnType type) {
    return switch (type.kind()) {
      case BOOLEAN, INT, DOUBLE, DECIMAL -> type.toString().toUpperCase(Locale.ROOT);
      case BYTE -> "TINYINT";
      case SHORT -> "SMALLINT";
      case LONG -> "BIGINT";
      case FLOAT -> "REAL";
      case STRING -> "VARCHAR";
      case BINARY -> "VARBINARY";
      default -> "TIMESTAMP";
    };
  }

  /** The type of another's column, or empty if it has none. */
  public static Optional<ColumnType> of(Class<?> held, int precision, int scale) {
    if (held == BigDecimal.class && precision > 0 && precision <= 38) {
      return Optional.of(ColumnType.decimal(precision, Math.max(0, scale)));
    } else if (held == UUID.class || held == Time.class) {
      return Optional.of(ColumnType.STRING);
    } else if (held == java.sql.Date.class) {
      return Optional.of(ColumnType.of(ColumnType.Kind.DATE));
    } else if (held == Timestamp.class || held == Date.class) {
      return Optional.of(ColumnType.of(ColumnType.Kind.TIMESTAMP));
    }
    return EnumSet.range(ColumnType.Kind.BOOLEAN, ColumnType.Kind.LOCAL_TIMESTAMP).stream()
        .filter(kind -> kind.javaClass() == held)
        .findFirst()
        .map(ColumnType::of);
  }

  static Object toField(Object value, Class<?> held) {
    if (held.isInstance(value)) {
      return value;
    } else if (value instanceof String text) {
      return held == UUID.class ? UUID.fromString(text) : Scalars.time(text);
    } else if (value instanceof LocalDate day) {
      return held == Timestamp.class
          ? Timestamp.from(day.atStartOfDay().toInstant(ZoneOffset.UTC))
          : java.sql.Date.valueOf(day);
    }
    Instant time =
        value instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : (Instant) value;
    return held == Timestamp.class ? Timestamp.from(time) : Date.from(time);
  }

  /** Whether a row would show the field as this value. */
  static boolean readsAs(@Nullable Object field, @Nullable Object value, ColumnType type) {
    Object shown = asSparkHolds(fromField(field, type));
    return (shown instanceof BigDecimal one && value instanceof BigDecimal other)
        ? one.compareTo(other) == 0
        : Objects.deepEquals(shown, asSparkHolds(value));
  }

  /** False for a time with more in it than its column shows, such as nanoseconds. */
  public static boolean survivesRow(Object field, ColumnType type) {
    if (!(field instanceof Date || field instanceof Temporal)) {
      return true;
    }
    return field.equals(
        toField(requireNonNull(asSparkHolds(fromField(field, type))), field.getClass()));
  }

  private static @Nullable Object asSparkHolds(@Nullable Object value) {
    if (value instanceof Instant time) {
      return time.truncatedTo(ChronoUnit.MICROS);
    }
    return value instanceof LocalDateTime time ? time.truncatedTo(ChronoUnit.MICROS) : value;
  }

  public static @Nullable Object fromField(@Nullable Object field, ColumnType type) {
    if (field == null || type.kind().javaClass().isInstance(field)) {
      return field;
    } else if (field instanceof java.sql.Date day) {
      return day.toLocalDate();
    } else if (field instanceof UUID || field instanceof Time) {
      return Scalars.toRow(field);
    } else if (field instanceof Date time) {
      LocalDateTime local = LocalDateTime.ofInstant(time.toInstant(), ZoneOffset.UTC);
      return switch (type.kind()) {
        case DATE -> local.toLocalDate();
        case LOCAL_TIMESTAMP -> local;
        default -> time.toInstant();
      };
    }
    throw new GridException("A field of " + field.getClass() + " cannot be read as " + type + ".");
  }
}
