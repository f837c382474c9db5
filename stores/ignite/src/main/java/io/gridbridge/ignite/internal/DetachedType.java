package io.gridbridge.ignite.internal;

import io.gridbridge.ignite.internal.binary.BinaryTypes;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.ignite.binary.BinaryField;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.binary.BinaryObjectException;
import org.apache.ignite.binary.BinaryType;
import org.apache.ignite.internal.binary.BinaryMetadata;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.apache.ignite.internal.binary.BinaryTypeImpl;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.apache.ignite.internal.binary.GridBinaryMarshaller;
import org.jspecify.annotations.Nullable;

/** The type of a {@link DetachedBinary}, as it stood when the object was read. */
public final class DetachedType implements BinaryType, Serializable {
  private static final long serialVersionUID = 1;

  /** By the names that Ignite gives to field types. */
  private static final Map<String, Class<?>> CLASSES = new HashMap<>();

  static {
    for (Class<?> type :
        List.of(
            byte.class,
            short.class,
            int.class,
            long.class,
            float.class,
            double.class,
            char.class,
            boolean.class,
            String.class,
            UUID.class,
            Date.class,
            Timestamp.class,
            java.sql.Time.class,
            BigDecimal.class)) {
      String name = type == BigDecimal.class ? "decimal" : type.getSimpleName();
      CLASSES.put(name, type);
      CLASSES.put(name + "[]", type.arrayType());
    }
    CLASSES.putAll(
        Map.of(
            "Collection",
            ArrayList.class,
            "Map",
            HashMap.class,
            "Object[]",
            Object[].class,
            "Enum",
            TimeUnit.class,
            "Enum[]",
            TimeUnit[].class));
  }

  /** Objects with the same fields share one type, which a stream of them then holds only once. */
  private static final Map<BinaryMetadata, Map<Integer, DetachedType>> SHARED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final String name;
  private final int id;
  private final LinkedHashMap<String, String> fieldTypes = new LinkedHashMap<>();
  private final @Nullable String affinityKeyField;
  private final boolean isEnum;

  private DetachedType(BinaryType type, List<String> order) {
    name = type.typeName();
    id = type.typeId();
    affinityKeyField = type.affinityKeyFieldName();
    isEnum = type.isEnum();
    order.forEach(field -> fieldTypes.put(field, type.fieldTypeName(field)));
  }

  /** Lists the fields in the object's own order, on which its bytes, and so a key, depend. */
  public static DetachedType of(BinaryObject object) {
    if (object instanceof BinaryObjectEx key && key.typeId() == BinaryTypes.AFFINITY_KEY) {
      return new DetachedType(BinaryTypes.affinityKey(key.context()), List.of("key", "affKey"));
    }
    if (object instanceof BinaryObjectEx stored
        && stored.hasBytes()
        && !BinaryUtils.isBinaryEnumObject(stored)) {
      int schema =
          ByteBuffer.wrap(stored.bytes())
              .order(ByteOrder.LITTLE_ENDIAN)
              .getInt(stored.start() + GridBinaryMarshaller.SCHEMA_ID_POS);
      if (stored.context().metadata(stored.typeId(), schema) instanceof BinaryTypeImpl type) {
        return SHARED
            .computeIfAbsent(type.metadata(), unused -> new ConcurrentHashMap<>())
            .computeIfAbsent(
                schema, unused -> new DetachedType(type, order(type.metadata(), schema)));
      }
    }
    return new DetachedType(object.type(), List.copyOf(object.type().fieldNames()));
  }

  /** The fields of each layout that objects of this type have had, in their order. */
  public static List<List<String>> layouts(@Nullable BinaryType type) {
    if (!(type instanceof BinaryTypeImpl known)) {
      return List.of();
    }
    return BinaryUtils.schemasAndFieldsIds(known.metadata()).stream()
        .map(
            schema ->
                order(known.metadata(), schema.get1()).stream()
                    .limit(schema.get2().length)
                    .toList())
        .toList();
  }

  private static List<String> order(BinaryMetadata type, int schema) {
    Map<Integer, String> names = new LinkedHashMap<>();
    type.fieldsMap().forEach((name, field) -> names.put(field.fieldId(), name));
    Stream<String> own =
        BinaryUtils.schemasAndFieldsIds(type).stream()
            .filter(known -> known.get1() == schema)
            .flatMap(known -> Arrays.stream(known.get2()).mapToObj(names::get));
    return Stream.concat(own, names.values().stream()).distinct().toList();
  }

  /** A cluster that first meets a field as null fixes its type from this class. */
  Class<?> classOfNull(String field) {
    return CLASSES.getOrDefault(fieldTypes.get(field), Object.class);
  }

  @Override
  public String typeName() {
    return name;
  }

  @Override
  public int typeId() {
    return id;
  }

  @Override
  public Collection<String> fieldNames() {
    return Collections.unmodifiableSet(fieldTypes.keySet());
  }

  @Override
  public @Nullable String fieldTypeName(String field) {
    return fieldTypes.get(field);
  }

  @Override
  public BinaryField field(String field) {
    return new NamedField(field);
  }

  @Override
  public @Nullable String affinityKeyFieldName() {
    return affinityKeyField;
  }

  @Override
  public boolean isEnum() {
    return isEnum;
  }

  @Override
  public Collection<BinaryObject> enumValues() {
    throw new BinaryObjectException("The constants of " + name + " are not kept with its objects.");
  }

  private record NamedField(String name) implements BinaryField {
    @Override
    public boolean exists(BinaryObject object) {
      return object.hasField(name);
    }

    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals") // Ignite's interface asks for it.
    public <T> T value(BinaryObject object) {
      return object.field(name);
    }
  }
}
