package io.gridbridge.hazelcast.internal.rows;

import com.hazelcast.internal.serialization.impl.AbstractGenericRecord;
import com.hazelcast.internal.serialization.impl.compact.DeserializedGenericRecord;
import com.hazelcast.internal.serialization.impl.compact.FieldDescriptor;
import com.hazelcast.internal.serialization.impl.compact.Schema;
import com.hazelcast.nio.serialization.FieldKind;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import io.gridbridge.toolkit.rows.FieldNames;
import io.gridbridge.toolkit.rows.NestedMapping;
import java.lang.reflect.Array;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Values as the fields of Compact records, which have inner records and arrays, but no maps and no
 * arrays of arrays. Stored rows depend on these forms.
 */
final class CompactForms extends NestedMapping {
  static final CompactForms MAPPING = new CompactForms();

  private static final String STRUCT_TYPE = "GridBridgeStruct";

  private CompactForms() {}

  /** Hazelcast's queries give this name a meaning of their own. */
  static boolean isReserved(String name) {
    return name.equals("this");
  }

  /** Makes and reads the records of one schema, which is costly to work out. */
  static final class Records {
    private final List<String> names;
    private final Schema schema;

    /** The types are {@linkplain #stored stored} ones. */
    Records(String typeName, List<String> names, List<ColumnType> types) {
      List<FieldDescriptor> fields = new ArrayList<>();
      for (int i = 0; i < names.size(); i++) {
        fields.add(new FieldDescriptor(names.get(i), kindOf(types.get(i))));
      }
      this.names = names;
      this.schema = new Schema(typeName, fields);
    }

    GenericRecord build(@Nullable Object[] values) {
      SortedMap<String, @Nullable Object> fields = new TreeMap<>();
      for (int i = 0; i < values.length; i++) {
        fields.put(names.get(i), values[i]);
      }
      return new DeserializedGenericRecord(schema, fields);
    }

    @Nullable Object[] read(GenericRecord record) {
      @Nullable Object[] values = new Object[names.size()];
      Arrays.setAll(values, i -> field(record, names.get(i)));
      return values;
    }
  }

  /** Null if the record lacks the field. */
  static @Nullable Object field(GenericRecord record, String name) {
    AbstractGenericRecord fields = (AbstractGenericRecord) record;
    return fields.hasField(name) ? fields.readAny(name) : null;
  }

  /** A record of the old one's type, with the given fields of it and all those of the new one. */
  static GenericRecord merged(GenericRecord old, List<String> kept, GenericRecord fresh) {
    List<FieldDescriptor> descriptors = new ArrayList<>();
    SortedMap<String, @Nullable Object> fields = new TreeMap<>();
    for (GenericRecord record : List.of(old, fresh)) {
      for (String name : record == old ? kept : record.getFieldNames()) {
        descriptors.add(new FieldDescriptor(name, record.getFieldKind(name)));
        fields.put(name, field(record, name));
      }
    }
    String type = ((DeserializedGenericRecord) old).getSchema().getTypeName();
    return new DeserializedGenericRecord(new Schema(type, descriptors), fields);
  }

  @Override
  protected boolean holdsMap(ColumnType map) {
    return false;
  }

  @Override
  protected boolean holdsElements(ColumnType element) {
    return element.kind() != Kind.LIST && element.kind() != Kind.BINARY;
  }

  @Override
  protected Form level(ColumnType stored) {
    return switch (stored.kind()) {
      case STRUCT -> struct(stored);
      case LIST -> array(stored.parts().get(0).type().kind());
      case TIMESTAMP ->
          Form.of(
              time -> ((Instant) time).atOffset(ZoneOffset.UTC),
              time -> ((OffsetDateTime) time).toInstant());
      default -> Form.of(UnaryOperator.identity(), UnaryOperator.identity());
    };
  }

  private static Form struct(ColumnType struct) {
    Records records =
        new Records(
            STRUCT_TYPE,
            FieldNames.ofParts(struct, CompactForms::isReserved),
            struct.parts().stream().map(part -> part.type()).toList());
    return Form.of(
        fields -> records.build((Object[]) fields), record -> records.read((GenericRecord) record));
  }

  private static Form array(Kind element) {
    Class<?> held =
        switch (element) {
          case STRUCT -> GenericRecord.class;
          case TIMESTAMP -> OffsetDateTime.class;
          default -> element.javaClass();
        };
    Object[] empty = (Object[]) Array.newInstance(held, 0);
    return Form.of(list -> ((List<?>) list).toArray(empty), CompactForms::elements);
  }

  /** An array that takes no nulls is one of primitives. */
  private static Object elements(Object array) {
    if (array instanceof Object[] objects) {
      return Arrays.asList(objects);
    }
    Object[] boxed = new Object[Array.getLength(array)];
    Arrays.setAll(boxed, i -> Array.get(array, i));
    return Arrays.asList(boxed);
  }

  private static FieldKind kindOf(ColumnType stored) {
    return switch (stored.kind()) {
      case BOOLEAN -> FieldKind.NULLABLE_BOOLEAN;
      case BYTE -> FieldKind.NULLABLE_INT8;
      case SHORT -> FieldKind.NULLABLE_INT16;
      case INT -> FieldKind.NULLABLE_INT32;
      case LONG -> FieldKind.NULLABLE_INT64;
      case FLOAT -> FieldKind.NULLABLE_FLOAT32;
      case DOUBLE -> FieldKind.NULLABLE_FLOAT64;
      case DECIMAL -> FieldKind.DECIMAL;
      case STRING -> FieldKind.STRING;
      case BINARY -> FieldKind.ARRAY_OF_INT8;
      case DATE -> FieldKind.DATE;
      case TIMESTAMP -> FieldKind.TIMESTAMP_WITH_TIMEZONE;
      case LOCAL_TIMESTAMP -> FieldKind.TIMESTAMP;
      case STRUCT -> FieldKind.COMPACT;
      case LIST, MAP -> FieldKind.valueOf("ARRAY_OF_" + kindOf(stored.parts().get(0).type()));
    };
  }
}
