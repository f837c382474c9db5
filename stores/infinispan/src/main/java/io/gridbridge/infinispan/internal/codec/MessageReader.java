package io.gridbridge.infinispan.internal.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.rows.ColumnType;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.infinispan.protostream.TagReader;
import org.infinispan.protostream.WrappedMessage;
import org.infinispan.protostream.descriptors.Type;
import org.infinispan.protostream.descriptors.WireType;
import org.infinispan.protostream.impl.TagReaderImpl;
import org.jspecify.annotations.Nullable;

/** Decodes messages without their classes. ProtoStream's own parser misreads packed fields. */
public final class MessageReader {
  /** A message as a cache holds it: its type, by name or by number, and its bytes. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Wrapped(Object type, byte[] body) {
    boolean isA(Message message) {
      return type.equals(message.name()) || type.equals(message.typeId());
    }
  }

  private MessageReader() {}

  /** Empty for anything but a message, such as a string. */
  public static Optional<Wrapped> unwrap(byte[] bytes) throws IOException {
    TagReader in = TagReaderImpl.newInstance(null, bytes);
    Object type = null;
    byte[] body = null;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (WireType.getTagFieldNumber(tag)) {
        case WrappedMessage.WRAPPED_TYPE_NAME -> type = in.readString();
        case WrappedMessage.WRAPPED_TYPE_ID -> type = in.readUInt32();
        case WrappedMessage.WRAPPED_MESSAGE -> body = in.readByteArray();
        default -> in.skipField(tag);
      }
    }
    return type == null || body == null ? Optional.empty() : Optional.of(new Wrapped(type, body));
  }

  /** The values of the fields, in their order. */
  public static @Nullable Object[] read(Message type, byte[] body) throws IOException {
    return read(type, body, null);
  }

  /** Passes over the fields that are not wanted, unless that is null. */
  @SuppressWarnings("unchecked") // The lists are made here.
  static @Nullable Object[] read(Message type, byte[] body, boolean @Nullable [] wanted)
      throws IOException {
    List<Message.Field> fields = type.fields();
    @Nullable Object[] values = new Object[fields.size()];
    TagReader in = TagReaderImpl.newInstance(null, body);
    int at = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      int found = position(fields, WireType.getTagFieldNumber(tag), at);
      at = Math.max(found, 0);
      if (found < 0 || (wanted != null && !wanted[found])) {
        in.skipField(tag);
        continue;
      }
      Message.Field field = fields.get(at);
      if (!field.repeated()) {
        if (WireType.fromTag(tag) != field.wire().getWireType()) {
          throw new IOException("field " + field.name() + " is not of the type that is declared");
        }
        values[at] = one(field, in);
      } else {
        values[at] = Objects.requireNonNullElseGet(values[at], ArrayList::new);
        some(field, WireType.fromTag(tag), in, (List<Object>) requireNonNull(values[at]));
      }
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = wanted == null || wanted[i] ? finished(fields.get(i), values[i]) : null;
    }
    return values;
  }

  /** A scalar as the column has it. */
  public static Object fromField(Object value, ColumnType type) {
    return switch (type.kind()) {
      case BYTE -> ((Number) value).byteValue();
      case SHORT -> ((Number) value).shortValue();
      case LONG -> value instanceof Integer unsigned ? Integer.toUnsignedLong(unsigned) : value;
      case DECIMAL ->
          new BigDecimal(
              value instanceof Long unsigned ? Long.toUnsignedString(unsigned) : (String) value);
      case DATE -> LocalDate.ofEpochDay((Integer) value);
      case TIMESTAMP -> Instant.EPOCH.plus((Long) value, ChronoUnit.MICROS);
      case LOCAL_TIMESTAMP -> LocalDate.EPOCH.atStartOfDay().plus((Long) value, ChronoUnit.MICROS);
      default -> value;
    };
  }

  /** Fields tend to come in order, so the search starts at the last one. */
  private static int position(List<Message.Field> fields, int number, int last) {
    for (int i = 0; i < fields.size(); i++) {
      int at = last + i < fields.size() ? last + i : last + i - fields.size();
      if (fields.get(at).number() == number) {
        return at;
      }
    }
    return -1;
  }

  private static void some(Message.Field field, WireType found, TagReader in, List<Object> values)
      throws IOException {
    if (found == field.wire().getWireType()) {
      values.add(one(field, in));
      return;
    }
    TagReader packed = TagReaderImpl.newInstance(null, in.readByteArray());
    while (!packed.isAtEnd()) {
      values.add(one(field, packed));
    }
  }

  private static Object one(Message.Field field, TagReader in) throws IOException {
    if (Adapters.adapts(field)) {
      return Adapters.read(field, in.readByteArray());
    }
    Object value =
        switch (field.wire()) {
          case BOOL -> in.readBool();
          case INT32 -> in.readInt32();
          case UINT32 -> in.readUInt32();
          case SINT32 -> in.readSInt32();
          case FIXED32, SFIXED32 -> in.readFixed32();
          case INT64, UINT64 -> in.readInt64();
          case SINT64 -> in.readSInt64();
          case FIXED64, SFIXED64 -> in.readFixed64();
          case FLOAT -> in.readFloat();
          case DOUBLE -> in.readDouble();
          case STRING -> in.readString();
          case BYTES -> in.readByteArray();
          case ENUM -> {
            int number = in.readEnum();
            String name = field.constants().get(number);
            yield name == null ? String.valueOf(number) : name;
          }
          case MESSAGE, MAP, GROUP -> read(requireNonNull(field.parts()), in.readByteArray());
        };
    try {
      return fromField(value, field.type());
    } catch (NumberFormatException e) {
      throw new IOException("field " + field.name() + " is not a decimal number", e);
    }
  }

  private static @Nullable Object finished(Message.Field field, @Nullable Object value) {
    if (!field.repeated()) {
      return value == null ? field.absent() : value;
    }
    List<?> values = value == null ? List.of() : (List<?>) value;
    if (field.wire() != Type.MAP) {
      return values;
    }
    Map<Object, @Nullable Object> map = new LinkedHashMap<>();
    values.forEach(entry -> map.put(((Object[]) entry)[0], ((Object[]) entry)[1]));
    return map;
  }
}
