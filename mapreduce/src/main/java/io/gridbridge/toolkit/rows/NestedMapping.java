package io.gridbridge.toolkit.rows;

import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one walk between nested values and a store's own records, arrays and maps. A store says how
 * it holds each of those. What it cannot hold is spelt with what it can: a map as a list of records
 * with a {@code key} and a {@code value}, and an element as a record with an {@code element}.
 * Stored rows depend on these forms.
 */
public abstract class NestedMapping {
  /** Translates the values of one type, and is never given a null. One serves one thread. */
  public interface Form {
    Object toStore(Object value);

    Object fromStore(Object stored);

    static Form of(UnaryOperator<Object> toStore, UnaryOperator<Object> fromStore) {
      return new Form() {
        @Override
        public Object toStore(Object value) {
          return toStore.apply(value);
        }

        @Override
        public Object fromStore(Object stored) {
          return fromStore.apply(stored);
        }
      };
    }
  }

  /** Whether the store has a map of its own for such keys and values, null values too. */
  protected abstract boolean holdsMap(ColumnType map);

  /** Whether its arrays take elements of this {@linkplain #stored stored} type, and nulls. */
  protected abstract boolean holdsElements(ColumnType element);

  /**
   * How the store holds a value of a {@linkplain #stored stored} type. A nested one is a {@code
   * List}, a {@code Map} or an {@code Object[]} whose parts are in the store's form already.
   */
  protected abstract Form level(ColumnType stored);

  /** The type as the store holds it. */
  public final ColumnType stored(ColumnType type) {
    if (type.kind() == Kind.MAP && !holdsMap(type)) {
      return stored(ColumnType.list(ColumnType.struct(type.parts())), false);
    }
    return stored(type, true);
  }

  /** The form of a column's values. */
  public final Form of(ColumnType type) {
    if (!type.isNested()) {
      return level(type);
    }
    ColumnType stored = stored(type);
    List<Form> parts = type.parts().stream().map(part -> of(part.type())).toList();
    Form inside;
    if (type.kind() == Kind.STRUCT) {
      inside = fields(parts);
    } else if (stored.kind() == Kind.MAP) {
      inside = entries(parts.get(0), parts.get(1));
    } else if (type.kind() == Kind.MAP) {
      Form entry = then(fields(parts), level(stored.parts().get(0).type()));
      inside = then(Form.of(NestedMapping::asPairs, NestedMapping::asMap), elements(entry));
    } else if (holdsElements(stored(type.parts().get(0).type()))) {
      inside = elements(parts.get(0));
    } else {
      Form box = then(fields(parts), level(stored.parts().get(0).type()));
      inside = then(Form.of(NestedMapping::boxed, NestedMapping::unboxed), elements(box));
    }
    return then(inside, level(stored));
  }

  /** An entry of a map is never null, and so needs no box. */
  private ColumnType stored(ColumnType type, boolean mayBox) {
    List<Column> parts =
        type.parts().stream()
            .map(part -> new Column(part.name(), stored(part.type()), part.declared()))
            .toList();
    return mayBox && type.kind() == Kind.LIST && !holdsElements(parts.get(0).type())
        ? ColumnType.list(ColumnType.struct(parts))
        : new ColumnType(type.kind(), type.precision(), type.scale(), parts);
  }

  private static Form then(Form first, Form second) {
    return Form.of(
        value -> second.toStore(first.toStore(value)),
        stored -> first.fromStore(second.fromStore(stored)));
  }

  private static Form fields(List<Form> parts) {
    return Form.of(
        value -> eachField(value, parts, Form::toStore),
        stored -> eachField(stored, parts, Form::fromStore));
  }

  private static Form elements(Form part) {
    return Form.of(
        value -> eachElement(value, part::toStore), stored -> eachElement(stored, part::fromStore));
  }

  private static Form entries(Form key, Form value) {
    return Form.of(
        map -> eachEntry(map, key::toStore, value::toStore),
        map -> eachEntry(map, key::fromStore, value::fromStore));
  }

  private static Object eachField(
      Object struct, List<Form> parts, BiFunction<Form, Object, Object> step) {
    @Nullable Object[] fields = new Object[parts.size()];
    for (int i = 0; i < fields.length; i++) {
      Object field = ((Object[]) struct)[i];
      fields[i] = field == null ? null : step.apply(parts.get(i), field);
    }
    return fields;
  }

  private static Object eachElement(Object list, UnaryOperator<Object> step) {
    List<@Nullable Object> items = new ArrayList<>(((List<?>) list).size());
    for (Object item : (List<?>) list) {
      items.add(item == null ? null : step.apply(item));
    }
    return items;
  }

  private static Object eachEntry(
      Object map, UnaryOperator<Object> key, UnaryOperator<Object> value) {
    Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
    ((Map<?, ?>) map)
        .forEach((k, v) -> entries.put(key.apply(k), v == null ? null : value.apply(v)));
    return entries;
  }

  private static Object asPairs(Object map) {
    List<Object[]> pairs = new ArrayList<>();
    ((Map<?, ?>) map).forEach((key, value) -> pairs.add(new Object[] {key, value}));
    return pairs;
  }

  private static Object asMap(Object pairs) {
    Map<Object, @Nullable Object> map = new LinkedHashMap<>();
    ((List<?>) pairs).forEach(pair -> map.put(((Object[]) pair)[0], ((Object[]) pair)[1]));
    return map;
  }

  private static Object boxed(Object list) {
    List<Object[]> boxes = new ArrayList<>();
    ((List<?>) list).forEach(item -> boxes.add(new Object[] {item}));
    return boxes;
  }

  private static Object unboxed(Object boxes) {
    List<@Nullable Object> items = new ArrayList<>();
    ((List<?>) boxes).forEach(box -> items.add(box == null ? null : ((Object[]) box)[0]));
    return items;
  }
}
