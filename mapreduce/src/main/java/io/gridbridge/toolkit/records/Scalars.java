package io.gridbridge.toolkit.records;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The Java classes whose values a column shows as one value. Times lose what is finer than a
 * microsecond.
 */
@SuppressWarnings("JavaUtilDate") // Applications chose these types.
public final class Scalars {
  private static final Pattern TIME =
      Pattern.compile("((?:[01]?\\d|2[0-3]):[0-5]?\\d:[0-5]?\\d)(?:\\.(\\d{1,3})0*)?");

  private static final Map<Class<?>, Conversion<?, ?>> ALL = new HashMap<>();

  /**
   * A class whose values say more than a row takes the rest from the old value, if there is one.
   */
  private record Conversion<S, R>(
      Class<S> stored,
      Kind kind,
      Class<R> shown,
      Function<S, R> show,
      BiFunction<R, @Nullable S, S> store) {
    Object toRow(Object value) {
      return show.apply(stored.cast(value));
    }

    Object toStore(Object value, @Nullable Object old) {
      return store.apply(shown.cast(value), stored.isInstance(old) ? stored.cast(old) : null);
    }
  }

  static {
    for (Kind kind : EnumSet.range(Kind.BOOLEAN, Kind.DATE)) {
      asItIs(kind.javaClass(), kind);
    }
    text(Character.class, Scalars::character);
    text(UUID.class, Scalars::uuid);
    text(LocalTime.class, LocalTime::parse);
    text(Duration.class, Duration::parse);
    add(Time.class, Kind.STRING, String.class, Scalars::print, (text, old) -> time(text));
    add(
        BigInteger.class,
        Kind.DECIMAL,
        BigDecimal.class,
        BigDecimal::new,
        (number, old) -> number.toBigIntegerExact());
    add(
        java.sql.Date.class,
        Kind.DATE,
        LocalDate.class,
        java.sql.Date::toLocalDate,
        (day, old) -> java.sql.Date.valueOf(day));
    add(
        LocalDateTime.class,
        Kind.LOCAL_TIMESTAMP,
        LocalDateTime.class,
        time -> time.truncatedTo(ChronoUnit.MICROS),
        (time, old) -> time);
    moment(Instant.class, time -> time, (time, old) -> time);
    moment(Date.class, Date::toInstant, (time, old) -> Date.from(time));
    moment(Timestamp.class, Timestamp::toInstant, (time, old) -> Timestamp.from(time));
    moment(
        OffsetDateTime.class,
        OffsetDateTime::toInstant,
        (time, old) -> time.atOffset(old == null ? ZoneOffset.UTC : old.getOffset()));
    moment(
        ZonedDateTime.class,
        ZonedDateTime::toInstant,
        (time, old) -> time.atZone(old == null ? ZoneOffset.UTC : old.getZone()));
  }

  private Scalars() {}

  public static boolean has(Class<?> type) {
    return ALL.containsKey(type);
  }

  /** The type of a column of such values. */
  public static ColumnType typeOf(Class<?> type) {
    return type == BigInteger.class
        ? ColumnType.decimal(38, 0)
        : ColumnType.of(conversion(type).kind());
  }

  public static Object toRow(Object stored) {
    return conversion(stored.getClass()).toRow(stored);
  }

  /**
   * Throws a {@link Misfit} if the class has no such value. A time keeps the zone of the old one.
   */
  public static Object toStore(Object value, Class<?> type, @Nullable Object old) {
    try {
      return conversion(type).toStore(value, old);
    } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
      throw new Misfit("takes a " + type.getSimpleName() + ", which '" + value + "' is not", e);
    }
  }

  /** The same number with this scale, or with the least above it that holds all its digits. */
  public static BigDecimal withScale(BigDecimal number, int scale) {
    BigDecimal shortest = number.stripTrailingZeros();
    return shortest.setScale(Math.max(shortest.scale(), scale), RoundingMode.UNNECESSARY);
  }

  /** The number in another class of numbers, or null if that would change it. */
  static @Nullable Object exactly(Number number, Class<?> type) {
    if (type.isInstance(number)) {
      return number;
    }
    if (isFloating(number.getClass()) && isFloating(type)) {
      Number other =
          type == Double.class ? (Number) number.doubleValue() : (Number) number.floatValue();
      return Double.compare(other.doubleValue(), number.doubleValue()) == 0 ? other : null;
    }
    try {
      BigDecimal exact = decimal(number);
      Number other =
          type == Byte.class
              ? (Number) exact.byteValue()
              : type == Short.class
                  ? (Number) exact.shortValue()
                  : type == Integer.class
                      ? (Number) exact.intValue()
                      : type == Long.class
                          ? (Number) exact.longValue()
                          : type == Float.class
                              ? (Number) exact.floatValue()
                              : type == Double.class
                                  ? (Number) exact.doubleValue()
                                  : type == BigInteger.class ? exact.toBigInteger() : exact;
      return type.isInstance(other) && decimal(other).compareTo(exact) == 0 ? other : null;
    } catch (NumberFormatException infinite) {
      return null;
    }
  }

  static boolean isFloating(Class<?> type) {
    return type == Float.class || type == Double.class;
  }

  private static BigDecimal decimal(Number number) {
    return number instanceof BigDecimal exact ? exact : new BigDecimal(number.toString());
  }

  private static Conversion<?, ?> conversion(Class<?> type) {
    return requireNonNull(ALL.get(type), type.getName());
  }

  private static <T> void asItIs(Class<T> type, Kind kind) {
    add(type, kind, type, value -> value, (value, old) -> value);
  }

  private static <S> void text(Class<S> type, Function<String, S> parse) {
    add(type, Kind.STRING, String.class, Object::toString, (text, old) -> parse.apply(text));
  }

  private static <S> void moment(
      Class<S> type, Function<S, Instant> show, BiFunction<Instant, @Nullable S, S> store) {
    add(
        type,
        Kind.TIMESTAMP,
        Instant.class,
        time -> show.apply(time).truncatedTo(ChronoUnit.MICROS),
        store);
  }

  private static <S, R> void add(
      Class<S> type,
      Kind kind,
      Class<R> shown,
      Function<S, R> show,
      BiFunction<R, @Nullable S, S> store) {
    ALL.put(type, new Conversion<>(type, kind, shown, show, store));
  }

  private static Character character(String text) {
    if (text.length() != 1) {
      throw new IllegalArgumentException("expected one character");
    }
    return text.charAt(0);
  }

  /** The JDK would fill in missing digits. */
  private static UUID uuid(String text) {
    UUID id = UUID.fromString(text);
    if (!id.toString().equalsIgnoreCase(text)) {
      throw new IllegalArgumentException("expected all 32 digits");
    }
    return id;
  }

  /** With the milliseconds, which {@link Time} neither prints nor parses. */
  private static String print(Time time) {
    int millis = Math.floorMod(time.getTime(), 1000);
    return millis == 0 ? time.toString() : String.format(Locale.ROOT, "%s.%03d", time, millis);
  }

  /** Throws {@link IllegalArgumentException} unless it is as {@link #toRow} gives a time of day. */
  public static Time time(String text) {
    Matcher parts = TIME.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("expected HH:mm:ss, with at most three more digits");
    }
    String fraction = Objects.requireNonNullElse(parts.group(2), "") + "000";
    return new Time(Time.valueOf(parts.group(1)).getTime() + Integer.parseInt(fraction, 0, 3, 10));
  }
}
