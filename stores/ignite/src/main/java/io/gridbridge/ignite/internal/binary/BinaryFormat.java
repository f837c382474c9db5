package io.gridbridge.ignite.internal.binary;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.JavaObjects;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.records.Opaque;
import io.gridbridge.toolkit.records.RecordFormat;
import io.gridbridge.toolkit.records.Scalars;
import java.lang.reflect.InaccessibleObjectException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.binary.BinaryObjectException;
import org.apache.ignite.cache.affinity.AffinityKey;
import org.apache.ignite.internal.binary.BinaryContext;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.apache.ignite.internal.binary.GridBinaryMarshaller;
import org.apache.ignite.internal.client.thin.ClientBinary;
import org.jspecify.annotations.Nullable;

/** The keys and values of a cache that is kept binary, as records. */
public final class BinaryFormat implements RecordFormat {
  /** Ignite's own small classes, such as its tuple, and its stand-ins for sorted collections. */
  private static final Set<Integer> PREDEFINED =
      Set.of(60, 61, 62, 63, "binarytreemap".hashCode(), "binarytreeset".hashCode());

  private final BinaryTypes types;
  private final GridBinaryMarshaller marshaller;
  private final BinaryReader reader;
  private final JavaObjects objects = new JavaObjects();

  public BinaryFormat(IgniteBinary binary) {
    BinaryContext context = ((ClientBinary) binary).binaryContext();
    types = new BinaryTypes(context);
    marshaller = new GridBinaryMarshaller(context);
    reader = new BinaryReader(types, this::deserialize);
  }

  /**
   * Throws a {@link Misfit} unless Ignite's own reader can be trusted with all fields of the
   * object, and will come to an end.
   */
  public static void check(BinaryObjectEx object) {
    walk(
        new BinaryReader(new BinaryTypes(object.context()), place -> null)
            .read(object.bytes(), object.start()),
        part -> {
          if (part instanceof Opaque opaque && opaque.origin() instanceof BinaryReader.Back) {
            throw new Misfit("refers to itself");
          }
          return true;
        });
  }

  /** What stands for each layout that the cluster knows of the type with this name. */
  public List<Composite> versions(String typeName) {
    int id =
        typeName.equals(AffinityKey.class.getName())
            ? BinaryTypes.AFFINITY_KEY
            : types.context().typeId(typeName);
    return types.versions(id).stream()
        .map(type -> new Composite(type, List.of(), null, false))
        .toList();
  }

  @Override
  public @Nullable Object open(Object stored) {
    if (Scalars.has(stored.getClass())) {
      return stored;
    }
    return stored instanceof BinaryObjectEx object
            && !BinaryUtils.isBinaryEnumObject(object)
            && object.hasBytes()
        ? reader.read(object.bytes(), object.start())
        : reader.read(toBytes(stored), 0);
  }

  @Override
  public Object store(Object opened) {
    return Scalars.has(opened.getClass())
        ? opened
        : fromBytes(BinaryWriter.write(opened, types, this::serialize));
  }

  @Override
  public void checkRewritable(Object stored) {
    byte[] unused = BinaryWriter.write(open(stored), types, this::serialize);
  }

  BinaryTypes types() {
    return types;
  }

  byte[] toBytes(Object stored) {
    return marshaller.marshal(stored, false);
  }

  Object fromBytes(byte[] bytes) {
    return marshaller.unmarshal(bytes, null);
  }

  /**
   * Visits a value, and its parts if the visitor says so, without decoding what is in Java's own
   * forms.
   */
  static void walk(@Nullable Object value, Predicate<Object> visitor) {
    if (value != null
        && visitor.test(value)
        && value instanceof Composite composite
        && (composite.type().form() != NativeType.Form.WRAPPER
            || ((Tagged) composite.type()).tag() == GridBinaryMarshaller.BINARY_OBJ)) {
      composite.parts().forEach(part -> walk(part, visitor));
    }
  }

  /** Only the JDK's classes and those that serialize themselves come here. */
  private @Nullable Object deserialize(Place place) {
    try {
      if (place.bytes()[place.start()] != GridBinaryMarshaller.OBJ) {
        return objects.open(
            fromBytes(Arrays.copyOfRange(place.bytes(), place.start(), place.end())));
      }
      BinaryObjectEx object =
          BinaryUtils.binariesFactory.binaryObject(types.context(), place.bytes(), place.start());
      return PREDEFINED.contains(object.typeId())
              || types
                  .className(object.typeId())
                  .filter(name -> name.matches("(java|org.apache.ignite)\\..*"))
                  .isPresent()
          ? objects.open(object.deserialize())
          : new Opaque("an object whose content only its own class can read", place);
    } catch (RuntimeException | LinkageError e) {
      return new Opaque(
          "in a form that needs its classes ("
              + Failures.reason(e).replaceFirst("; add it, or set .*", "")
              + ")",
          place);
    }
  }

  private byte[] serialize(Object opened) {
    try {
      return toBytes(objects.store(opened));
    } catch (BinaryObjectException | InaccessibleObjectException e) {
      throw new Misfit("cannot be serialized (" + Failures.reason(e) + ")", e);
    }
  }
}
