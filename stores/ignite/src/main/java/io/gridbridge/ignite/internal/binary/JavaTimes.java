package io.gridbridge.ignite.internal.binary;

import io.gridbridge.toolkit.records.Composite;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import org.apache.ignite.internal.binary.GridBinaryMarshaller;
import org.jspecify.annotations.Nullable;

/**
 * The common classes of {@code java.time}, which Ignite stores in their serial form. It could read
 * that only in a JVM that opens the package to it.
 */
final class JavaTimes {
  private static final byte EXTERNALIZABLE = 101;
  static final int SERIAL_CLASS = "java.time.Ser".hashCode();
  private static final int HEADER = 1 + Integer.BYTES + Short.BYTES;
  private static final int LONGEST = HEADER + 16;
  private static final byte INSTANT = 2;
  private static final byte DATE = 3;
  private static final byte TIME = 4;
  private static final byte DATE_TIME = 5;

  private JavaTimes() {}

  private static boolean begins(ByteBuffer in) {
    return in.remaining() > HEADER
        && in.get(in.position()) == EXTERNALIZABLE
        && in.getInt(in.position() + 1) == SERIAL_CLASS;
  }

  /** Null for any other value. */
  static @Nullable Composite read(ByteBuffer in) {
    if (!begins(in)) {
      return null;
    }
    short checksum = in.position(in.position() + HEADER - Short.BYTES).getShort();
    Object time =
        switch (in.get()) {
          case INSTANT -> Instant.ofEpochSecond(in.getLong(), in.getInt());
          case DATE -> date(in);
          case TIME -> time(in);
          case DATE_TIME -> date(in).atTime(time(in));
          default -> null;
        };
    return time == null
        ? null
        : Composite.wrapping(
            new Tagged(GridBinaryMarshaller.OPTM_MARSH, checksum, null), time, null);
  }

  /** Null for any other value. */
  static byte @Nullable [] write(Object value, int checksum) {
    ByteBuffer out =
        ByteBuffer.allocate(LONGEST)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(EXTERNALIZABLE)
            .putInt(SERIAL_CLASS)
            .putShort((short) checksum);
    if (value instanceof Instant instant) {
      out.put(INSTANT)
          .putLong(instant.getEpochSecond())
          .putInt(instant.get(ChronoField.NANO_OF_SECOND));
    } else if (value instanceof LocalDate day) {
      put(day, out.put(DATE));
    } else if (value instanceof LocalTime time) {
      put(time, out.put(TIME));
    } else if (value instanceof LocalDateTime both) {
      put(both.toLocalDate(), out.put(DATE_TIME));
      put(both.toLocalTime(), out);
    } else {
      return null;
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static LocalDate date(ByteBuffer in) {
    return LocalDate.of(in.getInt(), in.get(), in.get());
  }

  /** The last of hour, minute and second that is written is inverted, unless nanoseconds follow. */
  private static LocalTime time(ByteBuffer in) {
    int[] parts = new int[3];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = in.get();
      if (parts[i] < 0) {
        parts[i] = ~parts[i];
        return LocalTime.of(parts[0], parts[1], parts[2]);
      }
    }
    return LocalTime.of(parts[0], parts[1], parts[2], in.getInt());
  }

  private static void put(LocalDate day, ByteBuffer out) {
    out.putInt(day.getYear()).put((byte) day.getMonthValue()).put((byte) day.getDayOfMonth());
  }

  private static void put(LocalTime time, ByteBuffer out) {
    int[] parts = {
      time.getHour(), time.getMinute(), time.getSecond(), time.get(ChronoField.NANO_OF_SECOND)
    };
    int last = parts.length - 1;
    while (last > 0 && parts[last] == 0) {
      last--;
    }
    for (int i = 0; i < last; i++) {
      out.put((byte) parts[i]);
    }
    if (last == parts.length - 1) {
      out.putInt(parts[last]);
    } else {
      out.put((byte) ~parts[last]);
    }
  }
}
