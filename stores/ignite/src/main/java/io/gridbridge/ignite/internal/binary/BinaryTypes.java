package io.gridbridge.ignite.internal.binary;

import static java.util.Objects.requireNonNull;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.toolkit.UserClasses;
import io.gridbridge.toolkit.records.Misfit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.ignite.IgniteCheckedException;
import org.apache.ignite.binary.BinaryType;
import org.apache.ignite.cache.affinity.AffinityKey;
import org.apache.ignite.internal.MarshallerPlatformIds;
import org.apache.ignite.internal.binary.BinaryContext;
import org.apache.ignite.internal.binary.BinaryFieldMetadata;
import org.apache.ignite.internal.binary.BinaryMetadata;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.apache.ignite.internal.binary.GridBinaryMarshaller;
import org.apache.ignite.internal.util.typedef.T2;
import org.jspecify.annotations.Nullable;

/** What the cluster knows of types, as one thread has looked it up. */
public final class BinaryTypes {
  /** The servers know this type without any metadata. */
  public static final int AFFINITY_KEY = "affinitykey".hashCode();

  private static final BinaryMetadata AFFINITY_KEY_TYPE =
      BinaryUtils.binaryMetadata(
          AFFINITY_KEY,
          AffinityKey.class.getName(),
          Map.of(
              "key",
              new BinaryFieldMetadata(GridBinaryMarshaller.OBJ, "key".hashCode()),
              "affKey",
              new BinaryFieldMetadata(GridBinaryMarshaller.OBJ, "affkey".hashCode())),
          "affKey",
          List.of(layout(List.of("key".hashCode(), "affkey".hashCode()))),
          false,
          null);

  private static final int MOST_REMEMBERED = 100_000;

  private final BinaryContext context;
  private final Map<Long, ObjectType> layouts = new HashMap<>();
  private final Map<Integer, Optional<String>> classNames = new HashMap<>();
  private final Map<Integer, Map<Integer, String>> constants = new HashMap<>();
  private final Set<ObjectType> registered = new HashSet<>();

  BinaryTypes(BinaryContext context) {
    this.context = context;
  }

  /** Has a client read and write an {@link AffinityKey} as the servers do. */
  public static void teachAffinityKey(BinaryContext context) {
    context.registerPredefinedType(
        AffinityKey.class, 0, AFFINITY_KEY_TYPE.affinityKeyFieldName(), true);
  }

  public static BinaryType affinityKey(BinaryContext context) {
    return AFFINITY_KEY_TYPE.wrap(context);
  }

  BinaryContext context() {
    return context;
  }

  /**
   * The layout of an object.
   *
   * @param footer gives the ids of its fields, unless its footer is compact
   */
  ObjectType of(
      int id,
      @Nullable String name,
      int flags,
      int schema,
      Supplier<@Nullable List<Integer>> footer) {
    long both = ((long) id << Integer.SIZE) | Integer.toUnsignedLong(schema);
    ObjectType known = layouts.get(both);
    if (known == null || known.flags() != flags || known.named() != (name != null)) {
      BinaryMetadata type = metadata(id, schema);
      List<Integer> ids = footer.get();
      if (type == null || (ids == null && !type.hasSchema(schema))) {
        throw new Misfit(
            "is of a type or a layout that the cluster does not know, " + id + "/" + schema);
      }
      known =
          layout(
              type,
              name,
              flags,
              ids != null
                  ? ids
                  : layoutsOf(type).stream()
                      .filter(one -> ObjectType.schemaId(one) == schema)
                      .findFirst()
                      .orElseThrow(
                          () ->
                              new Misfit("has a layout whose id does not follow from its fields")));
      layouts.put(both, known);
    }
    return known;
  }

  /** Every layout that objects of this type have had. */
  List<ObjectType> versions(int id) {
    BinaryMetadata type = latest(id);
    int flags =
        id == AFFINITY_KEY
            ? 0
            : ObjectType.USER_TYPE | (context.isCompactFooter() ? ObjectType.COMPACT_FOOTER : 0);
    return type == null
        ? List.of()
        : layoutsOf(type).stream().map(ids -> layout(type, null, flags, ids)).toList();
  }

  /** Tells the cluster of a layout that it has not seen. */
  void register(ObjectType type) {
    if (type.id() == AFFINITY_KEY || type.ids().isEmpty() || !registered.add(type)) {
      return;
    }
    BinaryMetadata known = metadata(type.id(), ObjectType.schemaId(type.ids()));
    if (known != null && !known.hasSchema(ObjectType.schemaId(type.ids()))) {
      context.updateMetadata(
          type.id(),
          BinaryUtils.binaryMetadata(
              type.id(),
              known.typeName(),
              known.fieldsMap(),
              known.affinityKeyFieldName(),
              List.of(layout(type.ids())),
              false,
              null),
          false);
    }
  }

  String constant(Tagged type, int ordinal) {
    String name = constants(type, known -> known.containsKey(ordinal)).get(ordinal);
    if (name == null) {
      throw new Misfit("is constant " + ordinal + " of an enum that has no such one");
    }
    return name;
  }

  int ordinal(Tagged type, String name) {
    Map<Integer, String> all = constants(type, known -> known.containsValue(name));
    return all.entrySet().stream()
        .filter(constant -> constant.getValue().equals(name))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseThrow(
            () -> new Misfit("cannot hold '" + name + "', as its enum has only " + all.values()));
  }

  /** Null for a type without any. It is asked for again if it lacks the layout. */
  @Nullable BinaryMetadata metadata(int id, int schema) {
    BinaryMetadata known = id == AFFINITY_KEY ? AFFINITY_KEY_TYPE : context.metadata0(id);
    return known == null || id == AFFINITY_KEY || known.hasSchema(schema) ? known : latest(id);
  }

  /** The client keeps what it has once fetched, until it meets a layout that is missing there. */
  @Nullable BinaryMetadata latest(int id) {
    BinaryType unused = context.metadata(id, 0);
    return id == AFFINITY_KEY ? AFFINITY_KEY_TYPE : context.metadata0(id);
  }

  Optional<String> className(int id) {
    if (classNames.size() > MOST_REMEMBERED) {
      classNames.clear();
    }
    return classNames.computeIfAbsent(
        id,
        absent -> {
          try {
            return Optional.of(
                context.marshaller().getContext().getClassName(MarshallerPlatformIds.JAVA_ID, id));
          } catch (ClassNotFoundException | IgniteCheckedException e) {
            // The servers answer with an error for a number that is no type's.
            if (e instanceof ClassNotFoundException
                || Failures.reason(e)
                    .matches("(?s).*(Unknown pair|Unknown type|resolve class).*")) {
              return Optional.empty();
            }
            throw Failures.of("Cannot ask Ignite for the name of a type", e);
          }
        });
  }

  /** Ignite keeps no metadata for the JDK's own enums, whose classes are at hand. */
  private Map<Integer, String> constants(Tagged type, Predicate<Map<Integer, String>> enough) {
    int id = type.className() == null ? type.id() : context.typeId(type.className());
    Map<Integer, String> known = constants.get(id);
    if (known != null && enough.test(known)) {
      return known;
    }
    Map<Integer, String> fresh = new TreeMap<>();
    BinaryMetadata metadata = latest(id);
    if (metadata != null && metadata.isEnum() && !metadata.enumMap().isEmpty()) {
      metadata.enumMap().forEach((name, ordinal) -> fresh.put(ordinal, name));
    } else {
      try {
        Object[] all =
            UserClasses.load(
                    Optional.ofNullable(type.className()).or(() -> className(id)).orElse(""))
                .getEnumConstants();
        Stream.ofNullable(all)
            .flatMap(Stream::of)
            .forEach(constant -> fresh.put(fresh.size(), ((Enum<?>) constant).name()));
      } catch (ClassNotFoundException e) {
        throw new Misfit(
            "is an enum whose constants neither the cluster nor the class path has", e);
      }
    }
    constants.put(id, fresh);
    return fresh;
  }

  private static T2<Integer, List<Integer>> layout(List<Integer> ids) {
    return new T2<>(ObjectType.schemaId(ids), ids);
  }

  private static List<List<Integer>> layoutsOf(BinaryMetadata type) {
    return BinaryUtils.schemasAndFieldsIds(type).stream()
        .map(schema -> Arrays.stream(schema.get2()).boxed().toList())
        .toList();
  }

  private static ObjectType layout(
      BinaryMetadata type, @Nullable String name, int flags, List<Integer> ids) {
    Map<Integer, String> names = new HashMap<>();
    type.fieldsMap().forEach((field, known) -> names.put(known.fieldId(), field));
    if (!names.keySet().containsAll(ids)) {
      throw new Misfit("has a field that the cluster does not know of " + type.typeName());
    }
    List<String> fields = ids.stream().map(names::get).toList();
    return new ObjectType(
        Objects.requireNonNullElse(name, type.typeName()),
        type.typeId(),
        name != null,
        flags,
        fields,
        ids,
        fields.stream()
            .map(field -> (byte) requireNonNull(type.fieldsMap().get(field)).typeId())
            .toList());
  }
}
