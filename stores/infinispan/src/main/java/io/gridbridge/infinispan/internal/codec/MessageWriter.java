package io.gridbridge.infinispan.internal.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.infinispan.protostream.TagWriter;
import org.infinispan.protostream.WrappedMessage;
import org.infinispan.protostream.descriptors.JavaType;
import org.infinispan.protostream.impl.TagWriterImpl;
import org.jspecify.annotations.Nullable;

/** Encodes messages without their classes, in the bytes that ProtoStream would give. */
public final class MessageWriter {
  private static final int MICROS_PER_SECOND = 1_000_000;

  /** Picks among the ways to write one message. By default, all fields come as declared. */
  interface Style {
    Style DECLARED = new Style() {};

    /** The position of the field that is written in this turn. */
    default int position(Message type, int turn) {
      return turn;
    }

    default boolean omits(Message type, Message.Field field, Object value) {
      return false;
    }
  }

  private MessageWriter() {}

  /** As a cache holds a message. Throws a {@link GridException} if the schema forbids it. */
  static byte[] wrap(Message type, @Nullable Object[] values, Style style) throws IOException {
    check(type, values);
    return wrap(type, body(type, values, style));
  }

  public static byte[] wrap(Message type, byte[] body) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TagWriter out = TagWriterImpl.newInstanceNoBuffer(null, bytes);
    if (type.typeId() == null) {
      out.writeString(WrappedMessage.WRAPPED_TYPE_NAME, type.name());
    } else {
      out.writeUInt32(WrappedMessage.WRAPPED_TYPE_ID, type.typeId());
    }
    out.writeBytes(WrappedMessage.WRAPPED_MESSAGE, body);
    out.flush();
    return bytes.toByteArray();
  }

  /** A column's value as a scalar field has it. */
  public static Object toField(Object value) {
    if (value instanceof Byte || value instanceof Short) {
      return ((Number) value).intValue();
    } else if (value instanceof BigDecimal number) {
      return number.toPlainString();
    } else if (value instanceof LocalDate day) {
      return Math.toIntExact(day.toEpochDay());
    } else if (value instanceof LocalDateTime local) {
      return toField(local.toInstant(ZoneOffset.UTC));
    }
    return value instanceof Instant time
        ? time.getEpochSecond() * MICROS_PER_SECOND + time.get(ChronoField.MICRO_OF_SECOND)
        : value;
  }

  /** Unchecked, so it takes whatever was read. */
  public static byte[] body(Message type, @Nullable Object[] values) throws IOException {
    return body(type, values, Style.DECLARED);
  }

  private static void check(Message type, @Nullable Object[] values) {
    for (int i = 0; i < values.length; i++) {
      Message.Field field = type.fields().get(i);
      Object value = values[i];
      if (value == null) {
        if (field.is(Message.Trait.REQUIRED)) {
          throw new GridException(
              String.format(
                  "Field %s of %s is required, so it takes no null.", field.name(), type.name()));
        }
        continue;
      }
      if (field.choice() != null) {
        requireOnlyMember(type, values, i);
      }
      if (value instanceof Map<?, ?> map) {
        Message.Field held = requireNonNull(field.parts()).fields().get(1);
        map.values().forEach(element -> checkElement(field.name(), held, element));
      } else if (value instanceof List<?> list) {
        list.forEach(element -> checkElement(field.name(), field, element));
      } else {
        checkElement(field.name(), field, value);
      }
    }
  }

  private static void checkElement(String name, Message.Field field, @Nullable Object element) {
    if (element == null) {
      throw new GridException("Protobuf has no null in a list or a map, such as " + name + ".");
    }
    if (field.parts() != null && !Adapters.adapts(field)) {
      check(field.parts(), (Object[]) element);
    }
  }

  private static void requireOnlyMember(Message type, @Nullable Object[] values, int position) {
    Message.Field field = type.fields().get(position);
    for (int i = 0; i < position; i++) {
      Message.Field other = type.fields().get(i);
      if (values[i] != null && Objects.equals(field.choice(), other.choice())) {
        throw new GridException(
            String.format(
                "Fields %s and %s of %s belong to the oneof %s, so one of them must be null.",
                other.name(), field.name(), type.name(), field.choice()));
      }
    }
  }

  private static byte[] body(Message type, @Nullable Object[] values, Style style)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TagWriter out = TagWriterImpl.newInstanceNoBuffer(null, bytes);
    for (int turn = 0; turn < values.length; turn++) {
      int at = style.position(type, turn);
      Message.Field field = type.fields().get(at);
      Object value = values[at];
      if (value instanceof Map<?, ?> map) {
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          one(field, new Object[] {entry.getKey(), entry.getValue()}, style, out);
        }
      } else if (value instanceof List<?> list) {
        for (Object element : list) {
          one(field, element, style, out);
        }
      } else if (value != null && !style.omits(type, field, value)) {
        one(field, value, style, out);
      }
    }
    out.flush();
    return bytes.toByteArray();
  }

  private static void one(Message.Field field, Object given, Style style, TagWriter out)
      throws IOException {
    if (Adapters.adapts(field)) {
      out.writeBytes(field.number(), Adapters.write(field, given, null));
      return;
    }
    Object value =
        switch (field.wire()) {
          case UINT32, FIXED32, UINT64, FIXED64 -> bits(field, given);
          default -> toField(given);
        };
    int number = field.number();
    switch (field.wire()) {
      case BOOL -> out.writeBool(number, (Boolean) value);
      case INT32 -> out.writeInt32(number, (Integer) value);
      case UINT32 -> out.writeUInt32(number, (Integer) value);
      case SINT32 -> out.writeSInt32(number, (Integer) value);
      case FIXED32, SFIXED32 -> out.writeFixed32(number, (Integer) value);
      case INT64, UINT64 -> out.writeInt64(number, (Long) value);
      case SINT64 -> out.writeSInt64(number, (Long) value);
      case FIXED64, SFIXED64 -> out.writeFixed64(number, (Long) value);
      case FLOAT -> out.writeFloat(number, (Float) value);
      case DOUBLE -> out.writeDouble(number, (Double) value);
      case STRING -> out.writeString(number, (String) value);
      case BYTES -> out.writeBytes(number, (byte[]) value);
      case ENUM -> out.writeEnum(number, constant(field, value));
      case MESSAGE, MAP, GROUP ->
          out.writeBytes(number, body(requireNonNull(field.parts()), (Object[]) value, style));
    }
  }

  /** The signed number that is stored for an unsigned one. */
  private static Object bits(Message.Field field, Object value) {
    if (value instanceof Long number) {
      if (field.wire().getJavaType() == JavaType.LONG) {
        // An older checkpoint has the column as narrow as the field.
        return number;
      }
      if (number >>> Integer.SIZE != 0) {
        throw outOfRange(field, Integer.toUnsignedString(-1));
      }
      return number.intValue();
    } else if (value instanceof BigDecimal number) {
      if (number.signum() < 0 || number.toBigInteger().bitLength() > Long.SIZE) {
        throw outOfRange(field, Long.toUnsignedString(-1));
      }
      return number.longValue();
    }
    return value;
  }

  private static GridException outOfRange(Message.Field field, String most) {
    return new GridException(
        "Field " + field.name() + " takes only numbers from 0 to " + most + ".");
  }

  /** A number that the schema has no name for is read as its digits, and so is written again. */
  private static int constant(Message.Field field, Object name) {
    for (Map.Entry<Integer, String> constant : field.constants().entrySet()) {
      if (constant.getValue().equals(name)) {
        return constant.getKey();
      }
    }
    try {
      return Integer.parseInt((String) name);
    } catch (NumberFormatException e) {
      throw new GridException(
          "Field " + field.name() + " takes only " + field.constants().values() + ".", e);
    }
  }
}
