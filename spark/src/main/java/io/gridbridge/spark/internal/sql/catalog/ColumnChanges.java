package io.gridbridge.spark.internal.sql.catalog;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.rows.Matching;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.Widening;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Applies a statement's changes to a copy of a table's columns and their {@link History}. */
final class ColumnChanges {
  /** The names that stores give to fields whose own they cannot take. */
  private static final Pattern STAND_IN = Pattern.compile("(?i)c\\d+_*");

  private static final Pattern STEM = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,55}");
  private static final int MOST_REFUSALS = 100;

  private final RowSchema before;
  private final String table;
  private final List<String> reserved;
  private final Predicate<Column> takesField;
  private final List<Draft> columns = new ArrayList<>();
  private final List<Draft> key;
  private final List<Column> fields = new ArrayList<>();

  /** For each field, the column that it belongs to, which may since have been dropped. */
  private final List<@Nullable Draft> owners = new ArrayList<>();

  private static final class Draft {
    Column column;
    boolean required;
    String comment = "";

    Draft(Column column) {
      this.column = column;
    }
  }

  /**
   * Begins with the table as it is.
   *
   * @param reserved the names of its metadata columns
   * @param takesField whether the store can add a field; it throws if no name would do
   */
  ColumnChanges(
      RowSchema before, String table, List<String> reserved, Predicate<Column> takesField) {
    this.before = before;
    this.table = table;
    this.reserved = reserved;
    this.takesField = takesField;
    for (Column column : before.columns()) {
      Draft draft = new Draft(column);
      draft.required = before.attributes().required().contains(column.name());
      draft.comment = before.attributes().comments().getOrDefault(column.name(), "");
      columns.add(draft);
    }
    key = before.key().stream().map(columns::get).toList();
    for (History.Field field : before.fields()) {
      fields.add(field.stored());
      owners.add(field.column() < 0 ? null : columns.get(field.column()));
    }
  }

  void apply(TableChange.ColumnChange change) {
    if (change.fieldNames().length > 1) {
      throw needsRewrite("Nothing inside column " + change.fieldNames()[0] + " can be altered");
    }
    String name = change.fieldNames()[0];
    if (change instanceof TableChange.AddColumn add) {
      add(name, add);
    } else if (change instanceof TableChange.DeleteColumn drop) {
      if (!drop.ifExists() || position(name) >= 0) {
        drop(find(name));
      }
    } else if (change instanceof TableChange.RenameColumn rename) {
      Draft draft = find(name);
      requireFree(rename.newName(), draft);
      draft.column = named(draft.column, rename.newName());
    } else if (change instanceof TableChange.UpdateColumnType update) {
      Draft draft = find(name);
      widen(draft, SparkTypes.column(draft.column.name(), update.newDataType()));
    } else if (change instanceof TableChange.UpdateColumnPosition update) {
      move(find(name), update.position());
    } else if (change instanceof TableChange.UpdateColumnComment update) {
      find(name).comment = orEmpty(update.newComment());
    } else if (change instanceof TableChange.UpdateColumnNullability update) {
      Draft draft = find(name);
      if (!update.nullable() && !draft.required && !key.contains(draft)) {
        throw needsRewrite("Column " + name + " may hold nulls, and so cannot become NOT NULL");
      }
      draft.required = !update.nullable();
    } else {
      throw noDefaults(name);
    }
  }

  RowSchema result(Map<String, String> properties) {
    Set<String> required = new HashSet<>();
    Map<String, String> comments = new HashMap<>();
    for (Draft draft : columns) {
      if (draft.required) {
        required.add(draft.column.name());
      }
      if (!draft.comment.isEmpty()) {
        comments.put(draft.column.name(), draft.comment);
      }
    }
    List<Column> visible = columns.stream().map(draft -> draft.column).toList();
    List<History.Field> all =
        IntStream.range(0, fields.size())
            .mapToObj(at -> new History.Field(fields.get(at), columns.indexOf(owners.get(at))))
            .toList();
    boolean same = visible.equals(before.columns()) && all.equals(before.fields());
    return new RowSchema(
        visible,
        key.stream().map(columns::indexOf).toList(),
        new Attributes(required, comments, properties),
        same ? before.history() : new History(all, before.original().size()));
  }

  private void add(String name, TableChange.AddColumn add) {
    if (!add.isNullable()) {
      throw new GridException(
          String.format(
              "The rows of table %s have no value for the new column %s; leave out NOT NULL.",
              table, name));
    }
    if (add.defaultValue() != null) {
      throw noDefaults(name);
    }
    Draft draft = new Draft(SparkTypes.column(name, add.dataType()));
    draft.comment = orEmpty(add.comment());
    requireFree(name, draft);
    columns.add(draft);
    if (add.position() != null) {
      move(draft, add.position());
    }
    addField(draft);
  }

  private void drop(Draft draft) {
    requireValue(draft, "be dropped");
    columns.remove(draft);
  }

  private void widen(Draft draft, Column wide) {
    Column narrow = draft.column;
    if (narrow.equals(wide)) {
      return;
    }
    requireValue(draft, "change its type");
    if (narrow.type().isNested()
        || SparkTypes.toSpark(narrow).equals(DataTypes.NullType)
        || !Widening.widens(narrow, wide)) {
      throw needsRewrite(
          String.format(
              "Column %s cannot change from %s to %s, as only a whole number, a float or a decimal"
                  + " can become a wider one",
              narrow.name(),
              SparkTypes.toSpark(narrow).simpleString(),
              SparkTypes.toSpark(wide).simpleString()));
    }
    draft.column = wide;
    addField(draft);
  }

  private void move(Draft draft, TableChange.ColumnPosition position) {
    Draft previous = position instanceof TableChange.After after ? find(after.column()) : null;
    if (!draft.equals(previous)) {
      columns.remove(draft);
      columns.add(columns.indexOf(previous) + 1, draft);
    }
  }

  /** Under the column's own name where that is unused, as the store's own clients will see it. */
  private void addField(Draft draft) {
    String name = draft.column.name();
    String stem = STEM.matcher(name).matches() ? name : "field";
    Column field =
        Stream.iterate(1, number -> number + 1)
            .map(number -> number == 1 ? name : stem + "_" + number)
            .filter(next -> !STAND_IN.matcher(next).matches())
            .filter(next -> fields.stream().map(Column::name).noneMatch(next::equalsIgnoreCase))
            .limit(MOST_REFUSALS)
            .map(next -> named(draft.column, next))
            .filter(takesField)
            .findFirst()
            .orElseThrow(() -> needsRewrite("The store takes no new field for column " + name));
    fields.add(field);
    owners.add(draft);
  }

  private void requireValue(Draft draft, String action) {
    if (key.contains(draft)) {
      throw needsRewrite("The key column " + draft.column.name() + " cannot " + action);
    }
  }

  private void requireFree(String name, Draft self) {
    Stream<String> others =
        columns.stream().filter(other -> !other.equals(self)).map(other -> other.column.name());
    for (String taken : Stream.concat(others, reserved.stream()).toList()) {
      if (taken.equalsIgnoreCase(name)) {
        throw new GridException(
            String.format(
                "Table %s has a %scolumn %s; choose a name that differs in more than case.",
                table, reserved.contains(taken) ? "metadata " : "", taken));
      }
    }
  }

  private Draft find(String name) {
    int at = position(name);
    if (at < 0) {
      throw new GridException("Table " + table + " has no column " + name + ".");
    }
    return columns.get(at);
  }

  private int position(String name) {
    return Matching.position(columns.stream().map(draft -> draft.column.name()).toList(), name);
  }

  private GridException needsRewrite(String reason) {
    return Alteration.needsRewrite(reason, table);
  }

  private static GridException noDefaults(String name) {
    return new GridException(
        "Column " + name + " cannot have a default value; set its values with UPDATE.");
  }

  private static Column named(Column column, String name) {
    return new Column(name, column.type(), column.declared());
  }

  private static String orEmpty(@Nullable String text) {
    return text == null ? "" : text;
  }
}
