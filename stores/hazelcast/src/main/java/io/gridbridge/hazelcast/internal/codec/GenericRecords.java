package io.gridbridge.hazelcast.internal.codec;

import static java.util.Objects.requireNonNull;

import com.hazelcast.internal.serialization.InternalSerializationService;
import com.hazelcast.internal.serialization.impl.AbstractGenericRecord;
import com.hazelcast.internal.serialization.impl.compact.CompactGenericRecord;
import com.hazelcast.internal.serialization.impl.compact.DeserializedGenericRecord;
import com.hazelcast.internal.serialization.impl.compact.FieldDescriptor;
import com.hazelcast.internal.serialization.impl.compact.Schema;
import com.hazelcast.internal.serialization.impl.portable.DeserializedPortableGenericRecord;
import com.hazelcast.internal.serialization.impl.portable.FieldDefinitionImpl;
import com.hazelcast.internal.serialization.impl.portable.FieldTypeToFieldKind;
import com.hazelcast.internal.serialization.impl.portable.PortableGenericRecord;
import com.hazelcast.nio.serialization.ClassDefinition;
import com.hazelcast.nio.serialization.ClassDefinitionBuilder;
import com.hazelcast.nio.serialization.FieldKind;
import com.hazelcast.nio.serialization.FieldType;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import io.gridbridge.hazelcast.internal.client.Failures;
import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.Misfit;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes Compact and Portable records apart, and builds them. One serves one thread. */
@SuppressWarnings({"deprecation", "removal"}) // Applications still store Portables.
final class GenericRecords {
  private static final int MOST_TYPES = 1000;

  private final InternalSerializationService serialization;
  private final IdentityHashMap<Object, GenericType> types = new IdentityHashMap<>();
  private final Map<GenericType, Schema> schemas = new HashMap<>();

  GenericRecords(InternalSerializationService serialization) {
    this.serialization = serialization;
  }

  Composite open(GenericRecord record) {
    if (types.size() > MOST_TYPES) {
      types.clear();
    }
    GenericType type =
        record instanceof CompactGenericRecord compact
            ? types.computeIfAbsent(compact.getSchema(), schema -> GenericType.of((Schema) schema))
            : types.computeIfAbsent(
                ((PortableGenericRecord) record).getClassDefinition(),
                known -> GenericType.of((ClassDefinition) known));
    return Composite.lazy(
        type,
        type.fields().size(),
        at -> field((AbstractGenericRecord) record, type.fields().get(at), type.slots().get(at)),
        null);
  }

  GenericRecord store(Composite record) {
    GenericType type = (GenericType) record.type();
    NavigableMap<String, @Nullable Object> fields = new TreeMap<>();
    for (int i = 0; i < type.fields().size(); i++) {
      String name = type.fields().get(i);
      try {
        List<FieldKind> kinds = type.slots().get(i).kinds();
        Object part = record.parts().get(i);
        for (int turn = 0; turn < kinds.size(); turn++) {
          fields.put(
              storedName(name, kinds, turn),
              part instanceof Composite items && items.type() instanceof GenericType.Slot
                  ? array(items, kinds, turn)
                  : single(part));
        }
      } catch (Misfit e) {
        throw e.in(name);
      }
    }
    GenericType.Id id = type.portable();
    if (id == null) {
      return new DeserializedGenericRecord(
          schemas.computeIfAbsent(type, GenericRecords::schema), fields);
    }
    return new DeserializedPortableGenericRecord(
        definition(type, id), type.fields().stream().map(fields::get).toArray());
  }

  private @Nullable Object field(AbstractGenericRecord record, String name, GenericType.Slot slot) {
    int width = slot.kinds().size();
    Object first = read(record, storedName(name, slot.kinds(), 0));
    if (first == null || !slot.isContainer()) {
      return element(first);
    }
    Object second = width == 1 ? first : read(record, name + GenericType.VALUES);
    if (second == null || Array.getLength(second) != Array.getLength(first)) {
      throw new Misfit("is a map whose keys and values differ in number");
    }
    return Composite.lazy(
        slot,
        width * Array.getLength(first),
        at -> element(Array.get(at % width == 0 ? first : second, at / width)),
        null);
  }

  private static @Nullable Object read(AbstractGenericRecord record, String name) {
    try {
      return record.readAny(name);
    } catch (RuntimeException e) {
      throw new Misfit("is damaged (" + Failures.root(e) + ")", e);
    }
  }

  private @Nullable Object element(@Nullable Object value) {
    // A test for an interface that fails is slow.
    return value instanceof AbstractGenericRecord inner ? open(inner) : value;
  }

  private @Nullable Object single(@Nullable Object part) {
    return part instanceof Composite inner ? store(inner) : part;
  }

  private Object array(Composite items, List<FieldKind> kinds, int turn) {
    Class<?> element = GenericType.classOf(kinds.get(turn)).getComponentType();
    Object array = Array.newInstance(element, items.parts().size() / kinds.size());
    for (int i = 0; i < Array.getLength(array); i++) {
      Object item = single(items.parts().get(i * kinds.size() + turn));
      try {
        Array.set(array, i, item);
      } catch (IllegalArgumentException e) {
        throw new Misfit(
            "is an array of " + element.getSimpleName() + ", which cannot hold " + item, e);
      }
    }
    return array;
  }

  private static String storedName(String name, List<FieldKind> kinds, int turn) {
    return kinds.size() == 1 ? name : name + (turn == 0 ? GenericType.KEYS : GenericType.VALUES);
  }

  private static Schema schema(GenericType type) {
    List<FieldDescriptor> fields = new ArrayList<>();
    for (int i = 0; i < type.fields().size(); i++) {
      List<FieldKind> kinds = type.slots().get(i).kinds();
      for (int turn = 0; turn < kinds.size(); turn++) {
        fields.add(
            new FieldDescriptor(storedName(type.fields().get(i), kinds, turn), kinds.get(turn)));
      }
    }
    return new Schema(type.name(), fields);
  }

  /**
   * A record without its inner ones does not tell their versions, and the client takes only one
   * definition.
   */
  private ClassDefinition definition(GenericType type, GenericType.Id id) {
    ClassDefinition known =
        serialization
            .getPortableContext()
            .lookupClassDefinition(id.factory(), id.type(), id.version());
    if (known != null) {
      return known;
    }
    ClassDefinitionBuilder built =
        new ClassDefinitionBuilder(id.factory(), id.type(), id.version());
    for (int i = 0; i < type.fields().size(); i++) {
      GenericType.Slot slot = type.slots().get(i);
      GenericType.Id inner = requireNonNull(slot.inner());
      FieldType held =
          Stream.of(FieldType.values())
              .filter(one -> FieldTypeToFieldKind.toFieldKind(one) == slot.kinds().get(0))
              .findFirst()
              .orElseThrow();
      built.addField(
          new FieldDefinitionImpl(
              i, type.fields().get(i), held, inner.factory(), inner.type(), inner.version()));
    }
    return built.build();
  }
}
