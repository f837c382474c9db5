package io.gridbridge.ignite.internal.binary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BINARY_ENUM;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BINARY_OBJ;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BOOLEAN;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BYTE;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BYTE_ARR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.CHAR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.CLASS;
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
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.Opaque;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.ignite.internal.binary.GridBinaryMarshaller;
import org.jspecify.annotations.Nullable;

/**
 * Reads one key or value. It trusts no length, so its work follows the number of bytes. Only
 * handles, with which a value refers to an earlier one, can add to that, and only up to a limit.
 */
@SuppressWarnings("JavaUtilDate") // The format has these types.
final class BinaryReader {
  static final int MOST_DEPTH = 100;

  private static final int COST_OF_A_VALUE = 48;
  private static final long SHARED_BYTES = 16 << 20;
  private static final int SHARED_TIMES_LENGTH = 64;

  private final BinaryTypes types;
  private final Function<Place, @Nullable Object> deserializer;
  private long sharedLeft;

  /**
   * @param shared whether a handle leads here
   */
  private record Trail(int start, int depth, boolean shared, @Nullable Trail outer) {
    Trail inside(int at) {
      if (depth >= MOST_DEPTH) {
        throw new Misfit("nests more than " + MOST_DEPTH + " levels deep");
      }
      return new Trail(at, depth + 1, shared, this);
    }
  }

  /** Marks a reference to a value around it. */
  record Back(Object identity) {}

  /**
   * @param deserializer reads what only Ignite's own deserializer can
   */
  BinaryReader(BinaryTypes types, Function<Place, @Nullable Object> deserializer) {
    this.types = types;
    this.deserializer = deserializer;
  }

  @Nullable Object read(byte[] bytes, int start) {
    sharedLeft = SHARED_BYTES + (long) SHARED_TIMES_LENGTH * bytes.length;
    return at(bytes, start, bytes.length, new Trail(-1, 0, false, null));
  }

  private @Nullable Object at(byte[] bytes, int start, int end, Trail trail) {
    try {
      return next(ByteBuffer.wrap(bytes, start, end - start).order(ByteOrder.LITTLE_ENDIAN), trail);
    } catch (BufferUnderflowException
        | IndexOutOfBoundsException
        | IllegalArgumentException
        | DateTimeException
        | ArithmeticException e) {
      throw new Misfit("is damaged", e);
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // Positions count from the array's start.
  private @Nullable Object next(ByteBuffer in, Trail trail) {
    int start = in.position();
    byte tag = in.get();
    Object value =
        switch (tag) {
          case NULL -> null;
          case OBJ -> object(in, start, trail);
          case HANDLE -> handle(in.array(), start, start - in.getInt(), trail);
          case ENUM, BINARY_ENUM -> {
            Tagged type = typed(tag, in);
            int ordinal = in.getInt();
            yield Composite.lazy(type, 1, only -> types.constant(type, ordinal), ordinal);
          }
          case OBJ_ARR, ENUM_ARR -> items(typed(tag, in), in.getInt(), in, start, trail);
          case COL, MAP -> {
            long size = in.getInt();
            yield items(
                new Tagged(tag, in.get(), null), tag == MAP ? 2 * size : size, in, start, trail);
          }
          case BINARY_OBJ -> {
            byte[] inner = bytes(in);
            yield new Composite(
                new Tagged(tag, 0, null),
                Collections.singletonList(
                    at(
                        inner,
                        in.getInt(),
                        inner.length,
                        new Trail(-1, trail.inside(start).depth(), trail.shared(), null))),
                null,
                false);
          }
          case OPTM_MARSH -> {
            ByteBuffer serial = ByteBuffer.wrap(bytes(in)).order(ByteOrder.LITTLE_ENDIAN);
            Composite time = JavaTimes.read(serial);
            yield time != null ? time : asJava(Place.whole(in.array(), start, in.position()));
          }
          case CLASS -> {
            Tagged unused = typed(tag, in);
            yield new Opaque("a class", Place.whole(in.array(), start, in.position()));
          }
          default ->
              Tagged.elementOf(tag) == 0
                  ? scalar(tag, in)
                  : items(new Tagged(tag, 0, null), in.getInt(), in, start, trail);
        };
    if (trail.shared()) {
      charge(COST_OF_A_VALUE + (tag == OBJ ? 0L : in.position() - start));
    }
    return value;
  }

  private static Object scalar(byte tag, ByteBuffer in) {
    return switch (tag) {
      case BYTE -> in.get();
      case SHORT -> in.getShort();
      case INT -> in.getInt();
      case LONG -> in.getLong();
      case FLOAT -> in.getFloat();
      case DOUBLE -> in.getDouble();
      case CHAR -> in.getChar();
      case BOOLEAN -> in.get() != 0;
      case STRING -> text(in);
      case BYTE_ARR -> bytes(in);
      case GridBinaryMarshaller.UUID -> new UUID(in.getLong(), in.getLong());
      case DATE -> new Date(in.getLong());
      case TIME -> new Time(in.getLong());
      case TIMESTAMP -> Timestamp.from(Instant.ofEpochMilli(in.getLong()).plusNanos(in.getInt()));
      case DECIMAL -> {
        int scale = in.getInt();
        byte[] digits = bytes(in);
        boolean negative = digits[0] < 0;
        digits[0] &= Byte.MAX_VALUE;
        yield new BigDecimal(
            negative ? new BigInteger(digits).negate() : new BigInteger(digits), scale);
      }
      default -> throw new Misfit("has the tag " + tag + ", which is damage, or a proxy");
    };
  }

  @SuppressWarnings("ByteBufferBackingArray")
  private Composite items(Tagged type, long count, ByteBuffer in, int start, Trail outer) {
    require(count >= 0 && count <= in.remaining());
    Trail trail = outer.inside(start);
    byte element = Tagged.elementOf(type.tag());
    List<@Nullable Object> items = new ArrayList<>();
    while (items.size() < count) {
      items.add(Tagged.isPrimitive(element) ? scalar(element, in) : next(in, trail));
    }
    return new Composite(type, items, new Place(in.array(), start, in.position(), 0, 0), false);
  }

  @SuppressWarnings("ByteBufferBackingArray")
  private @Nullable Object object(ByteBuffer in, int start, Trail outer) {
    require(in.get() == GridBinaryMarshaller.PROTO_VER);
    int flags = in.getShort();
    int given = in.getInt();
    int length = in.position(start + GridBinaryMarshaller.TOTAL_LEN_POS).getInt();
    int schema = in.getInt();
    int offset = in.getInt();
    require(
        length >= DFLT_HDR_LEN && length <= in.limit() - start && offset >= 0 && offset <= length);
    String name = given == UNREGISTERED_TYPE_ID ? name(in) : null;
    int id = name == null ? given : types.context().typeId(name);
    int first = in.position();
    int end = start + length;
    in.position(end);
    byte[] bytes = in.array();
    if ((flags & ObjectType.USER_TYPE) == 0 && id != BinaryTypes.AFFINITY_KEY) {
      return asJava(Place.whole(bytes, start, end));
    }
    boolean hasFields = (flags & ObjectType.HAS_SCHEMA) != 0;
    boolean hasRaw = (flags & ObjectType.HAS_RAW) != 0;
    int footer = hasFields ? start + offset : end;
    int footerEnd = hasFields && hasRaw ? end - Integer.BYTES : end;
    int raw = !hasRaw ? footer : start + (hasFields ? in.getInt(footerEnd) : offset);
    int idBytes = (flags & ObjectType.COMPACT_FOOTER) == 0 ? Integer.BYTES : 0;
    int offsetBytes =
        (flags & ObjectType.OFFSET_ONE_BYTE) != 0
            ? 1
            : (flags & ObjectType.OFFSET_TWO_BYTES) != 0 ? 2 : Integer.BYTES;
    int step = idBytes + offsetBytes;
    require(
        first <= raw && raw <= footer && footer <= footerEnd && (footerEnd - footer) % step == 0);
    int count = (footerEnd - footer) / step;
    int[] starts = new int[count + 1];
    starts[count] = raw;
    for (int i = count - 1; i >= 0; i--) {
      int at = footer + i * step + idBytes;
      starts[i] =
          start
              + (offsetBytes == 1
                  ? Byte.toUnsignedInt(in.get(at))
                  : offsetBytes == 2 ? in.getChar(at) : in.getInt(at));
      require(starts[i] >= first && starts[i] < starts[i + 1]);
    }
    ObjectType type =
        types.of(
            id,
            name,
            flags & ~ObjectType.OF_THE_OBJECT,
            schema,
            () ->
                idBytes == 0 && hasFields
                    ? null
                    : IntStream.range(0, count)
                        .mapToObj(i -> in.getInt(footer + i * step))
                        .toList());
    require(type.fields().size() == count);
    if (type.name().startsWith("java.") || (hasRaw && !hasFields)) {
      return asJava(Place.whole(bytes, start, end));
    }
    Trail trail = outer.inside(start);
    return Composite.lazy(
        type,
        count,
        i -> at(bytes, starts[i], starts[i + 1], trail),
        new Place(bytes, start, end, raw, footer));
  }

  private @Nullable Object handle(byte[] bytes, int start, int target, Trail trail) {
    require(target >= 0 && target < start && bytes[target] != HANDLE);
    for (Trail step = trail; step != null; step = step.outer()) {
      if (step.start() == target) {
        return new Opaque(
            "a reference back to a value around it",
            new Back(Place.whole(bytes, target, target).identity()));
      }
    }
    charge(COST_OF_A_VALUE);
    return at(bytes, target, bytes.length, new Trail(-1, trail.depth(), true, trail));
  }

  private Composite asJava(Place place) {
    return Composite.lazy(Tagged.JAVA, 1, only -> deserializer.apply(place), place);
  }

  private void charge(long cost) {
    sharedLeft -= cost;
    if (sharedLeft < 0) {
      throw new Misfit(
          "refers to its own parts so often that a row of it would be many times its size");
    }
  }

  private static Tagged typed(byte tag, ByteBuffer in) {
    int id = in.getInt();
    return new Tagged(tag, id, id == UNREGISTERED_TYPE_ID ? name(in) : null);
  }

  private static String name(ByteBuffer in) {
    require(in.get() == STRING);
    String name = text(in);
    require(!name.isEmpty());
    return name;
  }

  @SuppressWarnings("ByteBufferBackingArray")
  private static String text(ByteBuffer in) {
    int length = length(in);
    return new String(
        in.array(), in.position(in.position() + length).position() - length, length, UTF_8);
  }

  private static byte[] bytes(ByteBuffer in) {
    byte[] bytes = new byte[length(in)];
    in.get(bytes);
    return bytes;
  }

  private static int length(ByteBuffer in) {
    int length = in.getInt();
    require(length >= 0 && length <= in.remaining());
    return length;
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new Misfit("is damaged");
    }
  }
}
