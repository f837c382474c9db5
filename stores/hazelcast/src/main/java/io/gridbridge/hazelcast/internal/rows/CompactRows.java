package io.gridbridge.hazelcast.internal.rows;

import static java.util.Objects.requireNonNull;

import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.FieldNames;
import io.gridbridge.toolkit.rows.NestedMapping;
import io.gridbridge.toolkit.rows.Widening;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Rows as Compact records, which members can query without a class. The value has the newest field
 * of every column. The key is its one column as it is, or else a record too. Stored rows depend on
 * this form.
 */
final class CompactRows implements EntryCodec {
  static final String VALUE_TYPE = "GridBridgeRow";
  private static final String KEY_TYPE = "GridBridgeKey";

  private final RowSchema schema;
  private final String table;
  private final List<String> names;
  private final Set<String> known;
  private final List<List<Integer>> places;
  private final List<NestedMapping.Form> forms;
  private final List<Integer> all;
  private final int original;
  private final boolean simpleKey;
  private final CompactForms.Records keys;
  private final CompactForms.Records values;

  CompactRows(RowSchema schema, String table) {
    this.schema = schema;
    this.table = table;
    this.names = FieldNames.ofFields(schema, CompactForms::isReserved);
    this.known = new HashSet<>(names);
    this.places = schema.fieldsByColumn();
    this.forms =
        schema.fields().stream()
            .map(field -> CompactForms.MAPPING.of(field.stored().type()))
            .toList();
    this.all = schema.all();
    this.original = schema.original().size();
    this.simpleKey = EntryTable.isSimpleKey(schema);
    this.keys = records(KEY_TYPE, schema.key());
    this.values = records(VALUE_TYPE, all);
  }

  /** The fields that may hold a column's value, newest first. */
  List<String> fields(int column) {
    return places.get(column).stream().map(names::get).toList();
  }

  /** Whether a value with these fields can be a row that was written at some time. */
  boolean fits(Set<String> fields) {
    return all.stream().allMatch(at -> holds(at, fields));
  }

  /** Those of a value's fields that were never a column's. */
  List<String> unknown(Set<String> fields) {
    return fields.stream().filter(name -> !known.contains(name)).sorted().toList();
  }

  @Override
  public Object key(@Nullable Object[] row) {
    return simpleKey ? requireNonNull(row[schema.key().get(0)]) : build(keys, schema.key(), row);
  }

  @Override
  public Object value(@Nullable Object[] row) {
    return build(values, all, row);
  }

  @Override
  public @Nullable Object[] row(Object key, @Nullable Object value) {
    if (value == null && simpleKey) {
      @Nullable Object[] row = new Object[schema.size()];
      row[schema.key().get(0)] = key;
      return row;
    }
    Object held = value == null ? key : value;
    if (!(held instanceof GenericRecord record)) {
      throw new GridException(
          String.format(
              "Table %s holds rows, and also an entry of %s; read it as an RDD.",
              table, held.getClass()));
    }
    List<Integer> columns = value == null ? schema.key() : all;
    @Nullable Object[] row = row(columns, name -> CompactForms.field(record, name));
    for (int at : columns) {
      // Fields are read whatever their kind, and others may have written this record.
      Column column = schema.column(at);
      if (row[at] == null
          ? !holds(at, record.getFieldNames())
          : !column.type().kind().javaClass().isInstance(row[at])) {
        throw new GridException(
            String.format(
                "Table %s holds rows, and also a record without the column %s. If the table was altered since this read began, start it anew; otherwise read it as an RDD.",
                table, column));
      }
    }
    return row;
  }

  /** A row in which these columns are set, each from its newest field that has a value. */
  @Nullable Object[] row(List<Integer> columns, Function<String, @Nullable Object> fields) {
    @Nullable Object[] row = new Object[schema.size()];
    for (int at : columns) {
      List<Integer> newestFirst = places.get(at);
      for (int age = 0; age < newestFirst.size() && row[at] == null; age++) {
        int place = newestFirst.get(age);
        Object stored = fields.apply(names.get(place));
        if (stored != null) {
          Object value = forms.get(place).fromStore(stored);
          row[at] = age == 0 ? value : Widening.widen(value, schema.column(at).type());
        }
      }
    }
    return row;
  }

  /** Every row has a field of each column that the table was created with. */
  private boolean holds(int column, Set<String> fields) {
    List<Integer> newestFirst = places.get(column);
    for (int place : newestFirst) {
      if (fields.contains(names.get(place))) {
        return true;
      }
    }
    return newestFirst.get(newestFirst.size() - 1) >= original;
  }

  private CompactForms.Records records(String type, List<Integer> columns) {
    return new CompactForms.Records(
        type,
        columns.stream().map(at -> fields(at).get(0)).toList(),
        columns.stream().map(at -> CompactForms.MAPPING.stored(schema.column(at).type())).toList());
  }

  private Object build(
      CompactForms.Records records, List<Integer> columns, @Nullable Object[] row) {
    @Nullable Object[] fields = new Object[columns.size()];
    for (int i = 0; i < fields.length; i++) {
      int at = columns.get(i);
      Object value = row[at];
      fields[i] = value == null ? null : forms.get(places.get(at).get(0)).toStore(value);
    }
    return records.build(fields);
  }
}
