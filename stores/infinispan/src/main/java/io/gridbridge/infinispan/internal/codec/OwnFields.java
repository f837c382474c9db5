package io.gridbridge.infinispan.internal.codec;

import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.NestedMapping.Form;
import io.gridbridge.toolkit.rows.Widening;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves values between a row and the fields of its message, where the table was altered or has
 * nested columns. A column is written to its newest field, and read from the newest that is set.
 */
final class OwnFields {
  private final RowSchema schema;
  private final List<List<Integer>> places;
  private final List<Form> forms;

  OwnFields(RowSchema schema) {
    this.schema = schema;
    places = schema.fieldsByColumn();
    forms =
        schema.fields().stream()
            .map(field -> OwnMessages.NESTING.of(field.stored().type()))
            .toList();
  }

  @Nullable Object[] fields(@Nullable Object[] row) {
    @Nullable Object[] fields = new Object[forms.size()];
    for (int column = 0; column < places.size(); column++) {
      int at = places.get(column).get(0);
      Object value = row[column];
      fields[at] = value == null ? null : forms.get(at).toStore(value);
    }
    return fields;
  }

  @Nullable Object[] row(@Nullable Object[] fields) {
    @Nullable Object[] row = new Object[places.size()];
    for (int column = 0; column < row.length; column++) {
      List<Integer> newestFirst = places.get(column);
      for (int age = 0; age < newestFirst.size() && row[column] == null; age++) {
        int at = newestFirst.get(age);
        Object stored = fields[at];
        if (stored != null) {
          Object value = forms.get(at).fromStore(stored);
          row[column] = age == 0 ? value : Widening.widen(value, schema.column(column).type());
        }
      }
    }
    return row;
  }
}
