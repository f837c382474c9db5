package io.gridbridge.ignite.internal.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.toolkit.rows.FieldNames;
import io.gridbridge.toolkit.rows.NestedMapping;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Nested values as Ignite's collections, maps and inner binary objects. Stored rows depend on these
 * forms.
 */
final class BinaryForms extends NestedMapping {
  private final IgniteBinary binary;

  BinaryForms(IgniteBinary binary) {
    this.binary = binary;
  }

  @Override
  protected boolean holdsMap(ColumnType map) {
    return true;
  }

  @Override
  protected boolean holdsElements(ColumnType element) {
    return true;
  }

  @Override
  protected Form level(ColumnType stored) {
    return switch (stored.kind()) {
      case STRUCT -> struct(stored);
      case LIST ->
          Form.of(UnaryOperator.identity(), held -> held instanceof List ? held : elements(held));
      case MAP -> Form.of(UnaryOperator.identity(), UnaryOperator.identity());
      default -> {
        Class<?> held = FieldTypes.classFor(stored);
        yield Form.of(
            value -> FieldTypes.toField(value, held),
            field -> requireNonNull(FieldTypes.fromField(field, stored)));
      }
    };
  }

  /** Those of an array, or of a collection that is no list. */
  private static List<?> elements(Object held) {
    if (held instanceof Collection<?> collection) {
      return new ArrayList<>(collection);
    }
    Object[] elements = new Object[Array.getLength(held)];
    Arrays.setAll(elements, i -> Array.get(held, i));
    return Arrays.asList(elements);
  }

  private Form struct(ColumnType struct) {
    List<Mapping.Field> fields = new ArrayList<>();
    Set<Integer> ids = new HashSet<>();
    StringJoiner layout = new StringJoiner(",");
    for (String safe : FieldNames.ofParts(struct, name -> false)) {
      String name = safe.toUpperCase(Locale.ROOT);
      while (!ids.add(Mapping.fieldId(name))) {
        name += "_";
      }
      Class<?> held = FieldTypes.classFor(struct.parts().get(fields.size()).type());
      fields.add(new Mapping.Field("", name, held));
      layout.add(name + " " + held.getSimpleName());
    }
    String type = "GridBridgeStruct_" + Mapping.hash(layout.toString());
    return Form.of(
        values -> build(type, fields, (Object[]) values),
        object -> {
          @Nullable Object[] values = new Object[fields.size()];
          Arrays.setAll(values, i -> ((BinaryObject) object).field(fields.get(i).name()));
          return values;
        });
  }

  private Object build(String type, List<Mapping.Field> fields, @Nullable Object[] values) {
    BinaryObjectBuilder object = binary.builder(type);
    for (int i = 0; i < values.length; i++) {
      fields.get(i).set(object, values[i]);
    }
    return object.build();
  }
}
