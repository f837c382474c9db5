package io.gridbridge.accumulo.internal.rows.vectors;

import com.google.common.base.Utf8;
import com.google.common.math.LongMath;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.vectors.ValueVector;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.stream.IntStream;

/**
 * Reads the usual spelling of a value from a cell's bytes. It declines any other, and whatever is
 * out of range, for {@link ColumnCodec} to read or refuse.
 */
final class TextValues {
  private static final long DECLINED = Long.MIN_VALUE;
  private static final int MOST_DIGITS = 18;

  /** A double holds a whole number of this many digits exactly, so one division rounds rightly. */
  private static final int DOUBLE_DIGITS = 15;

  private static final int DATE_LENGTH = "2001-02-03".length();
  private static final int TIME_LENGTH = "2001-02-03T04:05:06".length();
  private static final int MICRO_DIGITS = 6;
  private static final long MICROS = 1_000_000;

  private static final long[] POWERS =
      IntStream.rangeClosed(0, MOST_DIGITS).mapToLong(n -> LongMath.pow(10, n)).toArray();

  private TextValues() {}

  /** False if it has set nothing. */
  static boolean read(byte[] text, int at, int end, ValueVector into, int row) {
    ColumnType type = into.column().type();
    if (into.holdsBytes()) {
      return readBytes(text, at, end, into, row);
    }
    long value =
        switch (type.kind()) {
          case BYTE, SHORT, INT, LONG, DECIMAL -> scaled(text, at, end, type.scale());
          case DATE -> end - at == DATE_LENGTH ? days(text, at) : DECLINED;
          case TIMESTAMP -> end > at && text[end - 1] == 'Z' ? micros(text, at, end - 1) : DECLINED;
          case LOCAL_TIMESTAMP -> micros(text, at, end);
          case DOUBLE -> bitsOfDouble(text, at, end);
          default -> DECLINED;
        };
    if (value == DECLINED || !fits(type, value)) {
      return false;
    }
    into.setLong(row, value);
    return true;
  }

  /** For a string or a binary value, which every layout stores as it is. */
  static boolean readBytes(byte[] bytes, int at, int end, ValueVector into, int row) {
    ColumnType.Kind kind = into.column().type().kind();
    boolean fits =
        kind == ColumnType.Kind.BINARY
            || (kind == ColumnType.Kind.STRING && Utf8.isWellFormed(bytes, at, end - at));
    if (fits) {
      into.setBytes(row, bytes, at, end - at);
    }
    return fits;
  }

  /** Whether a vector of this type takes the long. */
  static boolean fits(ColumnType type, long value) {
    return switch (type.kind()) {
      case BYTE -> value == (byte) value;
      case SHORT -> value == (short) value;
      case INT, DATE -> value == (int) value;
      case DECIMAL -> {
        long bound = POWERS[type.precision()];
        yield -bound < value && value < bound;
      }
      default -> true;
    };
  }

  /** The digits of a number that has just this many after its point. */
  private static long scaled(byte[] text, int at, int end, int scale) {
    boolean negative = at < end && text[at] == '-';
    int first = negative ? at + 1 : at;
    int point = scale == 0 ? end : end - scale - 1;
    if (point <= first
        || point - first + scale > MOST_DIGITS
        || (scale > 0 && text[point] != '.')) {
      return DECLINED;
    }
    long whole = digits(text, first, point);
    long fraction = digits(text, end - scale, end);
    if ((whole | fraction) < 0) {
      return DECLINED;
    }
    long value = whole * POWERS[scale] + fraction;
    return negative ? -value : value;
  }

  private static long bitsOfDouble(byte[] text, int at, int end) {
    int scale = 0;
    while (scale < end - at && scale < DOUBLE_DIGITS && text[end - scale - 1] != '.') {
      scale++;
    }
    long digits = end - at > DOUBLE_DIGITS + 1 ? DECLINED : scaled(text, at, end, scale);
    // Zero has a sign.
    return digits == DECLINED || (digits == 0 && text[at] == '-') || scale == 0
        ? DECLINED
        : Double.doubleToRawLongBits((double) digits / (double) POWERS[scale]);
  }

  private static long days(byte[] text, int at) {
    int year = (int) digits(text, at, at + 4);
    int month = (int) digits(text, at + 5, at + 7);
    int day = (int) digits(text, at + 8, at + 10);
    boolean valid =
        text[at + 4] == '-'
            && text[at + 7] == '-'
            && year >= 0
            && month >= 1
            && month <= 12
            && day >= 1
            && (day <= 28 || day <= Month.of(month).length(Year.isLeap(year)));
    return valid ? LocalDate.of(year, month, day).toEpochDay() : DECLINED;
  }

  private static long micros(byte[] text, int at, int end) {
    int places = Math.max(0, end - at - TIME_LENGTH - 1);
    boolean shaped =
        (end - at == TIME_LENGTH
                || (places > 0 && places <= MICRO_DIGITS && text[at + TIME_LENGTH] == '.'))
            && text[at + 10] == 'T'
            && text[at + 13] == ':'
            && text[at + 16] == ':';
    long days = shaped ? days(text, at) : DECLINED;
    if (days == DECLINED) {
      return DECLINED;
    }
    long hour = digits(text, at + 11, at + 13);
    long minute = digits(text, at + 14, at + 16);
    long second = digits(text, at + 17, at + 19);
    long fraction = digits(text, end - places, end);
    if ((hour | minute | second | fraction) < 0 || hour > 23 || minute > 59 || second > 59) {
      return DECLINED;
    }
    long seconds = ((days * 24 + hour) * 60 + minute) * 60 + second;
    return seconds * MICROS + fraction * POWERS[MICRO_DIGITS - places];
  }

  /** Negative if one of the bytes is no digit. */
  private static long digits(byte[] text, int at, int end) {
    long number = 0;
    for (int i = at; i < end; i++) {
      int digit = text[i] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      number = number * 10 + digit;
    }
    return number;
  }
}
