package io.gridbridge.hazelcast.internal.codec;

import static java.util.Objects.requireNonNull;

import com.hazelcast.internal.serialization.impl.compact.FieldDescriptor;
import com.hazelcast.internal.serialization.impl.compact.Schema;
import com.hazelcast.internal.serialization.impl.portable.FieldTypeToFieldKind;
import com.hazelcast.nio.serialization.ClassDefinition;
import com.hazelcast.nio.serialization.FieldDefinition;
import com.hazelcast.nio.serialization.FieldKind;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.rows.NestedMapping.Form;
import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a Compact or Portable type.
 *
 * @param portable null for a Compact one
 */
@SuppressWarnings({"deprecation", "removal"}) // Applications still store Portables.
record GenericType(String name, List<String> fields, List<Slot> slots, @Nullable Id portable)
    implements NativeType {
  /** How Hazelcast stores a map of a class that has no serializer of its own. */
  static final String KEYS = "!keys";

  static final String VALUES = "!values";

  private static final String ARRAY = "ARRAY_OF_";
  private static final String NULLABLE = "NULLABLE_";
  private static final Map<FieldKind, Class<?>> CLASSES =
      Map.ofEntries(
          Map.entry(FieldKind.BOOLEAN, boolean.class),
          Map.entry(FieldKind.INT8, byte.class),
          Map.entry(FieldKind.CHAR, char.class),
          Map.entry(FieldKind.INT16, short.class),
          Map.entry(FieldKind.INT32, int.class),
          Map.entry(FieldKind.INT64, long.class),
          Map.entry(FieldKind.FLOAT32, float.class),
          Map.entry(FieldKind.FLOAT64, double.class),
          Map.entry(FieldKind.STRING, String.class),
          Map.entry(FieldKind.DECIMAL, BigDecimal.class),
          Map.entry(FieldKind.TIME, LocalTime.class),
          Map.entry(FieldKind.DATE, LocalDate.class),
          Map.entry(FieldKind.TIMESTAMP, LocalDateTime.class),
          Map.entry(FieldKind.TIMESTAMP_WITH_TIMEZONE, OffsetDateTime.class),
          Map.entry(FieldKind.COMPACT, GenericRecord.class),
          Map.entry(FieldKind.PORTABLE, GenericRecord.class));

  record Id(int factory, int type, int version) implements Serializable {
    static Id of(FieldDefinition field) {
      return new Id(field.getFactoryId(), field.getClassId(), field.getVersion());
    }
  }

  /**
   * A field, or the two arrays of a map.
   *
   * @param inner the type of a Portable's inner records
   */
  record Slot(List<FieldKind> kinds, @Nullable Id inner) implements NativeType {
    @Override
    public Form form() {
      return kinds.size() == 1 ? Form.LIST : Form.MAP;
    }

    @Override
    public String name() {
      return kinds.toString();
    }

    @Override
    public @Nullable Object declared(int part) {
      return scalar(classOf(kinds.get(part)).getComponentType());
    }

    boolean isContainer() {
      return kinds.size() > 1
          || (classOf(kinds.get(0)).isArray() && kinds.get(0) != FieldKind.ARRAY_OF_INT8);
    }
  }

  static GenericType of(Schema schema) {
    List<String> names = new ArrayList<>();
    List<Slot> slots = new ArrayList<>();
    for (FieldDescriptor field : schema.getFields()) {
      String name = field.getFieldName();
      String map = name.replaceFirst("(" + KEYS + "|" + VALUES + ")$", "");
      List<FieldKind> pair =
          Stream.of(KEYS, VALUES)
              .filter(end -> schema.hasField(map + end))
              .map(end -> schema.getField(map + end).getKind())
              .filter(kind -> classOf(kind).isArray())
              .toList();
      if (pair.size() < 2 || schema.hasField(map)) {
        names.add(name);
        slots.add(new Slot(List.of(field.getKind()), null));
      } else if (name.endsWith(KEYS)) {
        names.add(map);
        slots.add(new Slot(pair, null));
      }
    }
    return new GenericType(schema.getTypeName(), List.copyOf(names), List.copyOf(slots), null);
  }

  static GenericType of(ClassDefinition type) {
    List<FieldDefinition> fields =
        IntStream.range(0, type.getFieldCount()).mapToObj(type::getField).toList();
    return new GenericType(
        "Portable " + type.getFactoryId() + "." + type.getClassId(),
        fields.stream().map(FieldDefinition::getName).toList(),
        fields.stream()
            .map(
                field ->
                    new Slot(
                        List.of(FieldTypeToFieldKind.toFieldKind(field.getType())), Id.of(field)))
            .toList(),
        new Id(type.getFactoryId(), type.getClassId(), type.getVersion()));
  }

  private static final Map<FieldKind, Class<?>> ALL_CLASSES =
      Stream.of(FieldKind.values())
          .filter(kind -> kind != FieldKind.NOT_AVAILABLE)
          .collect(
              Collectors.toMap(
                  kind -> kind,
                  kind -> named(kind.name()),
                  (one, same) -> one,
                  () -> new EnumMap<>(FieldKind.class)));

  /** That of the field's values in a generic record. */
  static Class<?> classOf(FieldKind kind) {
    return requireNonNull(ALL_CLASSES.get(kind));
  }

  @Override
  public Form form() {
    return Form.RECORD;
  }

  @Override
  public @Nullable Object declared(int field) {
    Slot slot = slots.get(field);
    return slot.isContainer()
        ? new Composite(slot, List.of(), null, false)
        : scalar(classOf(slot.kinds().get(0)));
  }

  @Override
  public boolean takesNull(int field) {
    return !classOf(slots.get(field).kinds().get(0)).isPrimitive();
  }

  /** A Compact record brings its own schema. A Portable can only take on a whole version. */
  @Override
  public NativeType with(String field, NativeType donor) {
    GenericType other = (GenericType) donor;
    if (portable != null) {
      return other.fields.containsAll(fields) ? other : NativeType.super.with(field, donor);
    }
    return new GenericType(
        name,
        Stream.concat(fields.stream(), Stream.of(field)).toList(),
        Stream.concat(slots.stream(), Stream.of(other.slots.get(other.fields.indexOf(field))))
            .toList(),
        null);
  }

  private static Class<?> named(String kind) {
    if (kind.startsWith(ARRAY)) {
      return named(kind.substring(ARRAY.length())).arrayType();
    }
    return kind.startsWith(NULLABLE)
        ? boxed(named(kind.substring(NULLABLE.length())))
        : requireNonNull(CLASSES.get(FieldKind.valueOf(kind)));
  }

  private static @Nullable Class<?> scalar(Class<?> held) {
    return held == GenericRecord.class ? null : boxed(held);
  }

  private static Class<?> boxed(Class<?> type) {
    return MethodType.methodType(type).wrap().returnType();
  }
}
