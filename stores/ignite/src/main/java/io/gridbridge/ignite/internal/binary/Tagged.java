package io.gridbridge.ignite.internal.binary;

import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BOOLEAN;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BYTE;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.BYTE_ARR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.CHAR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.COL;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.DATE;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.DECIMAL;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.DOUBLE;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.ENUM_ARR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.FLOAT;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.INT;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.LONG;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.MAP;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.OBJ_ARR;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.SHORT;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.STRING;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.TIME;
import static org.apache.ignite.internal.binary.GridBinaryMarshaller.TIMESTAMP;

import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.rows.NestedMapping.Form;
import java.math.BigDecimal;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.apache.ignite.internal.binary.GridBinaryMarshaller;
import org.jspecify.annotations.Nullable;

/**
 * What precedes the parts of any composite but an object.
 *
 * @param id the type of an enum or of an array's elements, the kind of a collection or a map, or
 *     the checksum of a time's class
 * @param className in place of a type that is not registered
 */
record Tagged(byte tag, int id, @Nullable String className) implements NativeType {
  /** Around a value that Ignite's own deserializer has read. */
  static final Tagged JAVA = new Tagged((byte) 0, 0, null);

  private static final Map<Byte, Class<?>> SCALARS =
      Map.ofEntries(
          Map.entry(BYTE, Byte.class),
          Map.entry(SHORT, Short.class),
          Map.entry(INT, Integer.class),
          Map.entry(LONG, Long.class),
          Map.entry(FLOAT, Float.class),
          Map.entry(DOUBLE, Double.class),
          Map.entry(CHAR, Character.class),
          Map.entry(BOOLEAN, Boolean.class),
          Map.entry(DECIMAL, BigDecimal.class),
          Map.entry(STRING, String.class),
          Map.entry(GridBinaryMarshaller.UUID, UUID.class),
          Map.entry(DATE, Date.class),
          Map.entry(TIMESTAMP, Timestamp.class),
          Map.entry(TIME, Time.class),
          Map.entry(BYTE_ARR, byte[].class));

  private static final Map<Class<?>, Byte> TAGS =
      SCALARS.entrySet().stream().collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));

  /** The tag of the elements of an array of scalars, or 0 for any other tag. */
  static byte elementOf(byte tag) {
    return switch (tag) {
      case GridBinaryMarshaller.DECIMAL_ARR -> DECIMAL;
      case GridBinaryMarshaller.TIMESTAMP_ARR -> TIMESTAMP;
      case GridBinaryMarshaller.TIME_ARR -> TIME;
      default -> tag > BYTE_ARR && tag < OBJ_ARR ? (byte) (tag - BYTE_ARR + BYTE) : 0;
    };
  }

  /** Such elements have no tags of their own, and are never null. */
  static boolean isPrimitive(byte tag) {
    return tag >= BYTE && tag <= BOOLEAN;
  }

  /** 0 for a class that the format lacks. */
  static byte tagOf(Class<?> scalar) {
    return TAGS.getOrDefault(scalar, (byte) 0);
  }

  /** As {@link NativeType#declared}, for a field with this tag. */
  static @Nullable Object example(byte tag) {
    return elementOf(tag) == 0
        ? SCALARS.get(tag)
        : new Composite(new Tagged(tag, 0, null), List.of(), null, false);
  }

  @Override
  public Form form() {
    return tag == MAP
        ? Form.MAP
        : tag == COL || tag == OBJ_ARR || tag == ENUM_ARR || elementOf(tag) != 0
            ? Form.LIST
            : Form.WRAPPER;
  }

  @Override
  public String name() {
    return Objects.requireNonNullElse(BinaryUtils.fieldTypeName(tag), "Object");
  }

  @Override
  public @Nullable Object declared(int part) {
    return SCALARS.get(elementOf(tag));
  }
}
