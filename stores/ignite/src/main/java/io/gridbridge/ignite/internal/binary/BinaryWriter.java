package io.gridbridge.ignite.internal.binary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BINARY_ENUM;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BINARY_OBJ;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BOOLEAN;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BYTE;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.CHAR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.COL;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.DATE;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.DECIMAL;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.DFLT_HDR_LEN;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.DOUBLE;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.ENUM;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.ENUM_ARR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.FLOAT;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.HANDLE;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.INT;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.LONG;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.MAP;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.NULL;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.OBJ;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.OBJ_ARR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.OPTM_MARSH;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.SHORT;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.STRING;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.TIME;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.TIMESTAMP;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.UNREGISTERED_TYPE_ID;

import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.JavaObjects;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.records.Opaque;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.Timestamp;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.UUID;
import java.util.function.Function;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.apache.ignite.internal.binary.GridBinaryMarshaller;
import org.jspecify.annotations.Nullable;

/**
 * Writes one key or value as the application's marshaller would. Parts that were one object stay
 * one, unless they were edited.
 */
@SuppressWarnings("JavaUtilDate") // The format has these types.
final class BinaryWriter {
  private static final Set<Byte> REFERABLE = Set.of(OBJ, COL, MAP, OBJ_ARR);

  private final BinaryTypes types;
  private final Function<Object, byte[]> serializer;

  /** Where the stored values now begin, and which of them were written unchanged. */
  private final Map<Object, Integer> written = new HashMap<>();

  private final Map<Object, Integer> unchanged = new HashMap<>();
  private ByteBuffer out = ByteBuffer.allocate(128).order(ByteOrder.LITTLE_ENDIAN);

  private BinaryWriter(BinaryTypes types, Function<Object, byte[]> serializer) {
    this.types = types;
    this.serializer = serializer;
  }

  /**
   * @param serializer writes what only Ignite's own marshaller can
   */
  static byte[] write(
      @Nullable Object value, BinaryTypes types, Function<Object, byte[]> serializer) {
    BinaryWriter writer = new BinaryWriter(types, serializer);
    writer.value(value);
    return Arrays.copyOf(writer.out.array(), writer.out.position());
  }

  private void value(@Nullable Object value) {
    if (value == null) {
      room(1).put(NULL);
    } else if (value instanceof Composite composite) {
      composite(composite);
    } else if (value instanceof Opaque opaque
        && opaque.origin() instanceof BinaryReader.Back back) {
      handle(requireNonNull(written.get(back.identity())));
    } else if (value instanceof Opaque opaque && opaque.origin() instanceof Place place) {
      raw(place);
    } else if (Tagged.tagOf(value.getClass()) == 0) {
      bytes(serializer.apply(value));
    } else {
      room(1).put(Tagged.tagOf(value.getClass()));
      scalar(value);
    }
  }

  private void composite(Composite value) {
    if (value.origin() instanceof Place place) {
      Integer earlier =
          value.edited() || !REFERABLE.contains(place.bytes()[place.start()])
              ? null
              : unchanged.putIfAbsent(place.identity(), out.position());
      if (earlier != null) {
        handle(earlier);
        return;
      }
      written.put(place.identity(), out.position());
    }
    if (value.type() instanceof ObjectType type) {
      object(type, value);
    } else if (!(value.type() instanceof Tagged type)) {
      collectionOrBean(value);
    } else if (type.form() == NativeType.Form.WRAPPER) {
      wrapper(type, value);
    } else {
      items(type, value.parts());
    }
  }

  /**
   * A collection that an application cannot name, such as that of {@code List.of}, gives way to the
   * usual one of its kind.
   */
  private void collectionOrBean(Composite value) {
    Class<?> type = JavaObjects.classOf(value).orElseThrow();
    if (value.type().form() == NativeType.Form.MAP
        && !SortedMap.class.isAssignableFrom(type)
        && !Modifier.isPublic(type.getModifiers())) {
      items(new Tagged(MAP, GridBinaryMarshaller.LINKED_HASH_MAP, null), value.parts());
    } else if (Collection.class.isAssignableFrom(type)
        && !SortedSet.class.isAssignableFrom(type)
        && !Modifier.isPublic(type.getModifiers())) {
      items(
          new Tagged(
              COL,
              Set.class.isAssignableFrom(type)
                  ? GridBinaryMarshaller.LINKED_HASH_SET
                  : GridBinaryMarshaller.ARR_LIST,
              null),
          value.parts());
    } else {
      bytes(serializer.apply(value));
    }
  }

  private void wrapper(Tagged type, Composite value) {
    if (type.tag() == ENUM || type.tag() == BINARY_ENUM) {
      typed(type);
      room(Integer.BYTES)
          .putInt(
              !value.edited() && value.origin() instanceof Integer same
                  ? same
                  : types.ordinal(type, (String) requireNonNull(value.parts().get(0))));
    } else if (type.tag() == BINARY_OBJ) {
      room(1).put(BINARY_OBJ);
      scalar(write(value.parts().get(0), types, serializer));
      room(Integer.BYTES).putInt(0);
    } else if (!value.edited() && value.origin() instanceof Place place) {
      raw(place);
    } else {
      Object part = requireNonNull(value.parts().get(0));
      byte[] time = type.tag() == OPTM_MARSH ? JavaTimes.write(part, type.id()) : null;
      if (time == null) {
        value(part);
      } else {
        room(1).put(OPTM_MARSH);
        scalar(time);
      }
    }
  }

  private void items(Tagged type, List<@Nullable Object> items) {
    if (type.tag() == OBJ_ARR || type.tag() == ENUM_ARR) {
      typed(type);
    } else {
      room(1).put(type.tag());
    }
    room(Integer.BYTES).putInt(type.tag() == MAP ? items.size() / 2 : items.size());
    if (type.tag() == COL || type.tag() == MAP) {
      room(1)
          .put(
              type.id() == GridBinaryMarshaller.SINGLETON_LIST && items.size() != 1
                  ? GridBinaryMarshaller.ARR_LIST
                  : (byte) type.id());
    }
    byte element = Tagged.elementOf(type.tag());
    for (Object item : items) {
      if (element != 0
          && (item == null
              ? Tagged.isPrimitive(element)
              : Tagged.tagOf(item.getClass()) != element)) {
        throw new Misfit("is a " + type.name() + ", which cannot hold " + item);
      } else if (Tagged.isPrimitive(element)) {
        scalar(requireNonNull(item));
      } else {
        value(item);
      }
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // It is whole.
  private void object(ObjectType type, Composite value) {
    types.register(type);
    int start = out.position();
    bytes(new byte[DFLT_HDR_LEN]);
    if (type.named()) {
      value(type.name());
    }
    int first = out.position();
    int[] offsets = new int[type.fields().size()];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = out.position() - start;
      try {
        value(value.parts().get(i));
      } catch (Misfit e) {
        throw e.in(type.fields().get(i));
      }
    }
    int rawOffset = out.position() - start;
    if (value.origin() instanceof Place place) {
      raw(place);
    }
    int footer = out.position() - start;
    int flags =
        (type.flags() & ~ObjectType.HAS_RAW)
            | (footer > rawOffset ? ObjectType.HAS_RAW : 0)
            | footer(type, offsets);
    if (offsets.length > 0 && footer > rawOffset) {
      room(Integer.BYTES).putInt(rawOffset);
    }
    int end = out.position();
    out.position(start)
        .put(OBJ)
        .put(GridBinaryMarshaller.PROTO_VER)
        .putShort((short) flags)
        .putInt(type.named() ? UNREGISTERED_TYPE_ID : type.id())
        .putInt(BinaryUtils.hashCode(out.array(), first, start + footer))
        .putInt(end - start)
        .putInt(ObjectType.schemaId(type.ids()))
        .putInt(offsets.length > 0 ? footer : footer > rawOffset ? rawOffset : DFLT_HDR_LEN)
        .position(end);
  }

  /** Returns the flags that describe it. */
  private int footer(ObjectType type, int[] offsets) {
    if (offsets.length == 0) {
      return 0;
    }
    int last = offsets[offsets.length - 1];
    int width =
        last < 1 << Byte.SIZE
            ? ObjectType.OFFSET_ONE_BYTE
            : last < 1 << Short.SIZE ? ObjectType.OFFSET_TWO_BYTES : 0;
    for (int i = 0; i < offsets.length; i++) {
      if ((type.flags() & ObjectType.COMPACT_FOOTER) == 0) {
        scalar(type.ids().get(i));
      }
      scalar(
          width == ObjectType.OFFSET_ONE_BYTE
              ? (Object) (byte) offsets[i]
              : width == 0 ? (Object) offsets[i] : (Object) (short) offsets[i]);
    }
    return ObjectType.HAS_SCHEMA | width;
  }

  /** A handle counts bytes, so one that leads out of these would go astray. */
  private void raw(Place place) {
    ByteBuffer raw = place.raw();
    for (int at = raw.position();
        at + Integer.BYTES < raw.limit() && place.bytes()[place.start()] != OPTM_MARSH;
        at++) {
      long target = raw.get(at) == HANDLE ? (long) at - raw.getInt(at + 1) : -1;
      if (target >= 0
          && target < raw.position()
          && REFERABLE.contains(place.bytes()[(int) target])) {
        throw new Misfit(
            "has raw data that refers to other parts of the entry, which a change would move");
      }
    }
    room(raw.remaining()).put(raw);
  }

  private void scalar(Object value) {
    room(2 * Long.BYTES);
    switch (Tagged.tagOf(value.getClass())) {
      case BYTE -> out.put((Byte) value);
      case SHORT -> out.putShort((Short) value);
      case INT -> out.putInt((Integer) value);
      case LONG -> out.putLong((Long) value);
      case FLOAT -> out.putFloat((Float) value);
      case DOUBLE -> out.putDouble((Double) value);
      case CHAR -> out.putChar((Character) value);
      case BOOLEAN -> out.put((byte) ((Boolean) value ? 1 : 0));
      case STRING -> scalar(((String) value).getBytes(UTF_8));
      case GridBinaryMarshaller.UUID ->
          out.putLong(((UUID) value).getMostSignificantBits())
              .putLong(((UUID) value).getLeastSignificantBits());
      case DATE, TIME -> out.putLong(((Date) value).getTime());
      case TIMESTAMP ->
          out.putLong(((Timestamp) value).getTime())
              .putInt(((Timestamp) value).toInstant().get(ChronoField.NANO_OF_SECOND) % 1_000_000);
      case DECIMAL -> {
        BigDecimal number = (BigDecimal) value;
        byte[] digits = number.unscaledValue().abs().toByteArray();
        digits[0] |= number.signum() < 0 ? Byte.MIN_VALUE : 0;
        out.putInt(number.scale());
        scalar(digits);
      }
      default -> {
        out.putInt(((byte[]) value).length);
        bytes((byte[]) value);
      }
    }
  }

  private void typed(Tagged type) {
    room(1 + Integer.BYTES).put(type.tag()).putInt(type.id());
    if (type.className() != null) {
      value(type.className());
    }
  }

  private void handle(int target) {
    int distance = out.position() - target;
    room(1 + Integer.BYTES).put(HANDLE).putInt(distance);
  }

  private void bytes(byte[] bytes) {
    room(bytes.length).put(bytes);
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out =
          ByteBuffer.allocate(Math.max(2 * out.capacity(), out.position() + bytes))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(out.flip());
    }
    return out;
  }
}
