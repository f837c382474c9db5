package io.gridbridge.toolkit.rows;

import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.RowSchema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Names for the fields of a store that does not take every text as a name. */
public final class FieldNames {
  private static final Pattern SAFE = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,63}");

  private FieldNames() {}

  /** For each column, the name of the field that takes its values. See {@link #ofFields}. */
  public static List<String> of(RowSchema schema, Predicate<String> reserved) {
    List<String> names = ofFields(schema, reserved);
    return schema.fieldsByColumn().stream().map(places -> names.get(places.get(0))).toList();
  }

  /**
   * Returns a name for each of the {@linkplain RowSchema#fields fields}: its own if that is an
   * ASCII identifier, and otherwise {@code c}, its position from 1, and underscores as needed. No
   * two differ only in case. Stored rows depend on the result, so it must never change.
   *
   * @param reserved whether the store refuses a name, which it gets in lower case
   */
  public static List<String> ofFields(RowSchema schema, Predicate<String> reserved) {
    return safe(schema.fields().stream().map(field -> field.stored().name()).toList(), reserved);
  }

  /** As {@link #ofFields}, for the fields of a struct. */
  public static List<String> ofParts(ColumnType struct, Predicate<String> reserved) {
    return safe(struct.parts().stream().map(Column::name).toList(), reserved);
  }

  private static List<String> safe(List<String> given, Predicate<String> reserved) {
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (String name : given) {
      String lower = name.toLowerCase(Locale.ROOT);
      names.add(
          SAFE.matcher(name).matches() && !reserved.test(lower) && taken.add(lower) ? name : "");
    }
    for (int i = 0; i < names.size(); i++) {
      for (String name = "c" + (i + 1); names.get(i).isEmpty(); name += "_") {
        if (taken.add(name)) {
          names.set(i, name);
        }
      }
    }
    return List.copyOf(names);
  }
}
