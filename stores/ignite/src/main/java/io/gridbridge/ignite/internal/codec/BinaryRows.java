package io.gridbridge.ignite.internal.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.KeyForms;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.NestedMapping;
import io.gridbridge.toolkit.rows.Widening;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.jspecify.annotations.Nullable;

/** Rows as the binary objects that Ignite's SQL, or the table's application, would make of them. */
public final class BinaryRows implements EntryCodec {
  private static final int MOST_KEY_FORMS = 10_000;

  private final IgniteBinary binary;
  private final RowSchema schema;
  private final Mapping mapping;
  private final EntryForms forms;
  private final List<Integer> values;
  private final List<Integer> valueFields;
  private final int valueTypeId;

  /** By column: null unless it is nested. */
  private final NestedMapping.@Nullable Form[] nested;

  /** By column: the fields that it had before it was widened, newest first. */
  private final List<List<String>> narrower = new ArrayList<>();

  /** The fields of earlier rows that no new row has. */
  private final List<String> retired;

  public BinaryRows(IgniteBinary binary, RowSchema schema, Mapping mapping) {
    this.binary = binary;
    this.schema = schema;
    this.mapping = mapping;
    this.forms = mapping.formsOf(schema);
    this.values = schema.values();
    this.valueFields = Stream.concat(forms.repeated().stream(), values.stream()).toList();
    this.valueTypeId = mapping.valueType().isEmpty() ? 0 : binary.typeId(mapping.valueType());
    this.nested = new NestedMapping.Form[schema.size()];
    BinaryForms inner = new BinaryForms(binary);
    Arrays.setAll(nested, at -> type(at).isNested() ? inner.of(type(at)) : null);
    List<String> names =
        mapping.own()
            ? Mapping.ownFields(schema).stream().map(Mapping.Field::name).toList()
            : List.of();
    for (List<Integer> places : schema.fieldsByColumn()) {
      narrower.add(places.stream().skip(1).map(names::get).toList());
    }
    Set<String> current =
        mapping.fields().stream().map(Mapping.Field::name).collect(Collectors.toSet());
    this.retired = names.stream().filter(name -> !current.contains(name)).toList();
  }

  /** Whether an entry with this value is a row of the table, as a cache may hold others too. */
  public boolean holds(Object value) {
    return mapping.valueType().isEmpty()
        ? mapping.fields().get(values.get(0)).type().isInstance(value)
        : value instanceof BinaryObject object && typeId(object) == valueTypeId;
  }

  private static int typeId(BinaryObject object) {
    return object instanceof BinaryObjectEx stored ? stored.typeId() : object.type().typeId();
  }

  @Override
  public Object key(@Nullable Object[] row) {
    return build(mapping.keyType(), forms.keyOrders().get(0), fields(schema.key(), row));
  }

  /** Every key that would read as this row's. */
  public List<Object> keys(@Nullable Object[] row) {
    if (mapping.own()) {
      return List.of(key(row));
    }
    List<@Nullable Object[]> variants = new ArrayList<>();
    variants.add(fields(schema.key(), row));
    for (int at : schema.key()) {
      List<@Nullable Object[]> wider = new ArrayList<>();
      for (@Nullable Object[] variant : variants) {
        for (Object form : KeyForms.ofNumber(requireNonNull(variant[at]), type(at).scale())) {
          @Nullable Object[] other = variant.clone();
          other[at] = form;
          wider.add(other);
        }
      }
      if (wider.size() > MOST_KEY_FORMS) {
        throw new GridException(
            "The key of cache "
                + mapping.cache()
                + " has too many decimals to look for each of their scales; use an RDD.");
      }
      variants = wider;
    }
    List<Object> keys = new ArrayList<>(variants.size());
    for (List<Integer> order : forms.keyOrders()) {
      variants.forEach(variant -> keys.add(build(mapping.keyType(), order, variant)));
    }
    return keys;
  }

  /** False if no entry reads as this key, such as a {@code UUID} in capitals. */
  public boolean canHaveKey(@Nullable Object[] row) {
    for (int at : schema.key()) {
      try {
        if (row[at] instanceof String text
            && !FieldTypes.readsAs(
                FieldTypes.toField(text, mapping.fields().get(at).type()), text, type(at))) {
          return false;
        }
      } catch (IllegalArgumentException e) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Object value(@Nullable Object[] row) {
    return build(mapping.valueType(), valueFields, fields(valueFields, row));
  }

  /**
   * The stored value with the row's columns. Another's table changes only where the row differs.
   */
  public Object changed(Object value, @Nullable Object[] row) {
    if (mapping.own()) {
      BinaryObjectBuilder object = ((BinaryObject) value).toBuilder();
      retired.forEach(object::removeField);
      return set(object, values, fields(values, row));
    }
    List<Integer> changes = new ArrayList<>();
    for (int at : values) {
      if (!FieldTypes.readsAs(stored(value, at), row[at], type(at))) {
        changes.add(at);
      }
    }
    if (changes.isEmpty()) {
      return value;
    }
    return value instanceof BinaryObject object
        ? set(object.toBuilder(), changes, fields(changes, row))
        : value(row);
  }

  /** Throws what the servers would, once it is too late, for a row that breaks a constraint. */
  public void checkConstraints(@Nullable Object[] row) {
    for (int at = 0; at < schema.size(); at++) {
      Mapping.Field field = mapping.fields().get(at);
      Object value = row[at];
      if (value == null && field.required()) {
        throw refused(at, "is NOT NULL, and a row has no value for it");
      }
      int length =
          value instanceof byte[] bytes
              ? bytes.length
              : value instanceof String text && field.type() == String.class ? text.length() : 0;
      if (field.precision() > 0 && length > field.precision()) {
        throw refused(at, "takes a length of " + field.precision() + ", and a row has " + length);
      }
    }
  }

  @Override
  public @Nullable Object[] row(Object key, @Nullable Object value) {
    @Nullable Object[] row = new Object[schema.size()];
    read(key, mapping.keyType(), schema.key(), row);
    if (value != null) {
      read(value, mapping.valueType(), values, row);
    }
    return row;
  }

  /** A column's field as it is stored, in the key or the value that holds it. */
  public @Nullable Object stored(Object held, int at) {
    if (!(held instanceof BinaryObject object)) {
      return held;
    }
    Mapping.Field field = mapping.fields().get(at);
    if (!field.isNested()) {
      return object.field(field.name());
    }
    Object inner = object;
    for (String step : field.name().split("\\.", -1)) {
      inner = inner instanceof BinaryObject outer ? outer.field(step) : null;
    }
    return inner;
  }

  private Object build(String type, List<Integer> columns, @Nullable Object[] fields) {
    if (!type.isEmpty()) {
      return set(
          binary.builder(type),
          mapping.own()
              ? columns
              : columns.stream()
                  .filter(at -> fields[at] != null || !mapping.fields().get(at).isNested())
                  .toList(),
          fields);
    }
    Object field = fields[columns.get(0)];
    if (field == null) {
      throw new GridException(
          String.format(
              "Column %s is the whole value of cache %s, so it cannot be null.",
              schema.column(columns.get(0)).name(), mapping.cache()));
    }
    return field;
  }

  private Object set(BinaryObjectBuilder object, List<Integer> columns, @Nullable Object[] fields) {
    for (int at : columns) {
      Mapping.Field field = mapping.fields().get(at);
      if (field.isNested()) {
        throw refused(
            at,
            "is the field " + field.name() + " of an inner object, which only an RDD can change");
      }
      field.set(object, fields[at]);
    }
    return object.build();
  }

  private @Nullable Object[] fields(List<Integer> columns, @Nullable Object[] row) {
    @Nullable Object[] fields = new Object[schema.size()];
    for (int at : columns) {
      Object value = row[at];
      fields[at] = value == null ? null : field(value, at);
    }
    return fields;
  }

  private Object field(Object value, int at) {
    NestedMapping.Form form = nested[at];
    if (form != null) {
      return form.toStore(value);
    }
    Mapping.Field field = mapping.fields().get(at);
    if (value instanceof BigDecimal number && !mapping.own()) {
      BigDecimal shortest = number.stripTrailingZeros();
      Integer usual = forms.scales().get(at);
      if (usual != null && usual >= shortest.scale()) {
        return shortest.setScale(usual);
      }
      // Without a declared precision, the column's scale is only Spark's.
      return field.precision() == type(at).precision()
          ? number
          : shortest.setScale(Math.max(0, shortest.scale()));
    }
    try {
      return FieldTypes.toField(value, field.type());
    } catch (IllegalArgumentException e) {
      throw new GridException(
          String.format(
              "A value of column %s is no %s.",
              schema.column(at).name(), field.type().getSimpleName()),
          e);
    }
  }

  private void read(Object held, String type, List<Integer> columns, @Nullable Object[] row) {
    if (!type.isEmpty() && !(held instanceof BinaryObject)) {
      throw new GridException(
          String.format(
              "Cache %s holds rows, and also an entry of %s; read it as an RDD.",
              mapping.cache(), held.getClass()));
    }
    for (int at : columns) {
      Object field = stored(held, at);
      NestedMapping.Form form = nested[at];
      if (field == null) {
        row[at] = widened(held, at);
      } else {
        row[at] = form == null ? FieldTypes.fromField(field, type(at)) : form.fromStore(field);
      }
    }
  }

  private @Nullable Object widened(Object held, int at) {
    for (String name : narrower.get(at)) {
      Object field = ((BinaryObject) held).field(name);
      if (field != null) {
        return Widening.widen(field, type(at));
      }
    }
    return null;
  }

  private ColumnType type(int at) {
    return schema.column(at).type();
  }

  private GridException refused(int at, String reason) {
    return new GridException(
        "Column " + schema.column(at).name() + " of cache " + mapping.cache() + " " + reason + ".");
  }
}
