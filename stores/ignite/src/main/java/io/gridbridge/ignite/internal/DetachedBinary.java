package io.gridbridge.ignite.internal;

import static java.util.Objects.requireNonNull;

import io.gridbridge.ignite.internal.binary.BinaryTypes;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.codec.BinaryObjects;
import io.gridbridge.mapreduce.GridException;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.apache.ignite.binary.BinaryObjectException;
import org.apache.ignite.binary.BinaryType;
import org.apache.ignite.cache.affinity.AffinityKey;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.apache.ignite.internal.client.thin.ClientBinary;
import org.jspecify.annotations.Nullable;

/**
 * A binary object that carries its own field names. Ignite's can be read only beside the client
 * that fetched them; this one survives Java serialization and Kryo, and is equal to another with
 * the same type and fields.
 */
@SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Ignite's interfaces ask for it.
public final class DetachedBinary implements BinaryObject {
  private static final long serialVersionUID = 1;

  /** A flag in the header of Ignite's binary format. */
  private static final short HAS_RAW_DATA = 0x0004;

  private final DetachedType type;
  private final LinkedHashMap<String, @Nullable Object> fields;
  private final @Nullable String enumName;
  private final int enumOrdinal;
  private final int size;
  private final boolean hasRawData;

  /** Ignite's hash of the stored bytes; null once the fields have been changed. */
  private final @Nullable Integer storedHash;

  /** The bytes of an {@code AffinityKey}, which no builder can make. */
  private final byte @Nullable [] affinityKey;

  private DetachedBinary(BinaryObject object, int depth) {
    type = DetachedType.of(object);
    fields = new LinkedHashMap<>();
    enumName = type.isEnum() ? object.enumName() : null;
    enumOrdinal = type.isEnum() ? object.enumOrdinal() : -1;
    size = type.isEnum() ? 0 : object.size();
    hasRawData =
        !type.isEnum() && object instanceof BinaryObjectEx stored && stored.isFlagSet(HAS_RAW_DATA);
    storedHash = object.hashCode();
    affinityKey =
        type.typeId() == BinaryTypes.AFFINITY_KEY && object instanceof BinaryObjectEx key
            ? Arrays.copyOfRange(key.bytes(), key.start(), key.start() + size)
            : null;
    for (String name : type.fieldNames()) {
      Object value = object.field(name);
      if (value != null || object.hasField(name)) {
        fields.put(name, value == null ? null : BinaryObjects.detach(value, depth + 1));
      }
    }
  }

  private DetachedBinary(DetachedBinary original, Map<String, @Nullable Object> changed) {
    type = original.type;
    fields = new LinkedHashMap<>(changed);
    enumName = null;
    enumOrdinal = -1;
    size = original.size;
    hasRawData = original.hasRawData;
    storedHash = null;
    affinityKey = null;
  }

  public static DetachedBinary copyOf(BinaryObject object, int depth) {
    return new DetachedBinary(object, depth);
  }

  /** Makes it one of a client's own objects again. */
  public BinaryObject rebuild(IgniteBinary binary) {
    if (enumName != null) {
      BinaryType known = binary.type(type.typeName());
      if (known == null
          || known.enumValues().stream()
              .noneMatch(constant -> enumName.equals(constant.enumName()))) {
        binary.registerEnum(type.typeName(), Map.of(enumName, enumOrdinal));
      }
      return binary.buildEnum(type.typeName(), enumName);
    }
    if (hasRawData) {
      throw new GridException(
          "A binary "
              + type.typeName()
              + " holds raw data outside its fields, which would be lost; read it with its class to write it.");
    }
    if (type.typeId() == BinaryTypes.AFFINITY_KEY) {
      // This also tells the cluster of the types inside.
      Object key = BinaryObjects.attach(requireNonNull(field("key")), binary);
      Object place = BinaryObjects.attach(Objects.requireNonNullElse(field("affKey"), key), binary);
      return affinityKey == null
          ? binary.toBinary(new AffinityKey<>(key, place))
          : BinaryUtils.binariesFactory.binaryObject(
              ((ClientBinary) binary).binaryContext(), affinityKey, 0);
    }
    BinaryObjectBuilder builder = binary.builder(type.typeName());
    fields.forEach(
        (name, value) -> {
          if (value == null) {
            builder.setField(name, null, type.classOfNull(name));
          } else {
            builder.setField(name, BinaryObjects.attach(value, binary));
          }
        });
    BinaryObject rebuilt = builder.build();
    // Ignite does not say what class an array's elements were declared as.
    if (!Objects.equals(storedHash, rebuilt.hashCode())
        && fields.values().stream()
            .anyMatch(value -> value != null && value.getClass() == Object[].class)) {
      throw new GridException(
          "A binary "
              + type.typeName()
              + " holds an array of objects, whose element type would be lost; read it with its class to write it.");
    }
    return rebuilt;
  }

  /** Ignite compares keys by their bytes, so a key that comes out otherwise is another key. */
  public void checkSameKey(Object rebuilt) {
    if (storedHash != null && storedHash != rebuilt.hashCode()) {
      throw new GridException(
          "A binary key of type "
              + type.typeName()
              + " cannot be rebuilt with the bytes that it was stored with; read it with its class to write it.");
    }
  }

  @Override
  public BinaryType type() {
    return type;
  }

  @Override
  public <F> @Nullable F field(String name) {
    return (F) fields.get(spelling(fields, name));
  }

  @Override
  public boolean hasField(String name) {
    return fields.containsKey(spelling(fields, name));
  }

  /** Ignite ignores the case of field names, which SQL tables keep in capitals. */
  private static String spelling(Map<String, ?> fields, String name) {
    return fields.containsKey(name)
        ? name
        : fields.keySet().stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
  }

  @Override
  public <T> T deserialize() {
    throw new BinaryObjectException(
        String.format(
            "This %s is detached from its client; read without %s to get objects.",
            type.typeName(), IgniteOptions.KEEP_BINARY.name()));
  }

  @Override
  public <T> T deserialize(ClassLoader loader) {
    return deserialize();
  }

  @Override
  public BinaryObject clone() throws CloneNotSupportedException {
    return (BinaryObject) super.clone();
  }

  @Override
  public BinaryObjectBuilder toBuilder() {
    if (enumName != null) {
      throw new UnsupportedOperationException("An enum has no builder.");
    }
    return new Builder(this);
  }

  @Override
  public int enumOrdinal() {
    String unused = enumName();
    return enumOrdinal;
  }

  @Override
  public String enumName() {
    if (enumName == null) {
      throw new BinaryObjectException(type.typeName() + " is not an enum.");
    }
    return enumName;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DetachedBinary that
        && type.typeId() == that.type.typeId()
        && enumOrdinal == that.enumOrdinal
        && (!hasRawData || Objects.equals(storedHash, that.storedHash))
        && fields.keySet().equals(that.fields.keySet())
        && fields.keySet().stream()
            .allMatch(name -> Objects.deepEquals(fields.get(name), that.fields.get(name)));
  }

  @Override
  public int hashCode() {
    int hash = 31 * type.typeId() + enumOrdinal;
    for (Map.Entry<String, @Nullable Object> field : fields.entrySet()) {
      Object value = field.getValue();
      // A Java enum, alone or in a container, hashes differently in each JVM of a shuffle.
      if (!(value instanceof Enum
          || value instanceof Collection
          || value instanceof Map
          || value instanceof Object[])) {
        hash += field.getKey().hashCode() * Arrays.deepHashCode(new Object[] {value});
      }
    }
    return hash;
  }

  @Override
  public String toString() {
    return type.typeName() + (enumName == null ? " " + fields : "." + enumName);
  }

  private static final class Builder implements BinaryObjectBuilder {
    private final DetachedBinary original;
    private final Map<String, @Nullable Object> fields;

    Builder(DetachedBinary original) {
      this.original = original;
      this.fields = new LinkedHashMap<>(original.fields);
    }

    @Override
    public <T> @Nullable T getField(String given) {
      String name = spelling(fields, given);
      // Ignite's builder hands out nested objects as builders, whose changes it keeps.
      if (fields.get(name) instanceof DetachedBinary nested && nested.enumName == null) {
        fields.put(name, nested.toBuilder());
      }
      return (T) fields.get(name);
    }

    @Override
    public BinaryObjectBuilder setField(String name, @Nullable Object value) {
      fields.put(spelling(fields, name), value);
      return this;
    }

    @Override
    public <T> BinaryObjectBuilder setField(String name, @Nullable T value, Class<? super T> type) {
      return setField(name, (Object) value);
    }

    @Override
    public BinaryObjectBuilder setField(String name, @Nullable BinaryObjectBuilder builder) {
      return setField(name, (Object) builder);
    }

    @Override
    public BinaryObjectBuilder removeField(String name) {
      fields.remove(spelling(fields, name));
      return this;
    }

    @Override
    public BinaryObject build() {
      Map<String, @Nullable Object> built = new LinkedHashMap<>(fields);
      built.replaceAll(
          (name, value) ->
              value == null
                  ? null
                  : BinaryObjects.detach(
                      value instanceof BinaryObjectBuilder nested ? nested.build() : value));
      return new DetachedBinary(original, built);
    }
  }
}
