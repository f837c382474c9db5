package io.gridbridge.spi.rows;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's columns. A row is an {@code Object[]} in their order.
 *
 * @param key the positions of the key's columns, the most significant first
 */
public record RowSchema(
    List<Column> columns, List<Integer> key, Attributes attributes, History history)
    implements Serializable {
  public RowSchema {
    columns = List.copyOf(columns);
    key = List.copyOf(key);
    // An older checkpoint holds none.
    attributes = Objects.requireNonNullElse(attributes, Attributes.NONE);
    history = Objects.requireNonNullElse(history, History.NONE);
  }

  public RowSchema(List<Column> columns, List<Integer> key, Attributes attributes) {
    this(columns, key, attributes, History.NONE);
  }

  public RowSchema(List<Column> columns, List<Integer> key) {
    this(columns, key, Attributes.NONE);
  }

  public int size() {
    return columns.size();
  }

  public Column column(int position) {
    return columns.get(position);
  }

  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  /** The positions of all columns. */
  public List<Integer> all() {
    return IntStream.range(0, size()).boxed().toList();
  }

  /** The positions of the columns outside the key. */
  public List<Integer> values() {
    return all().stream().filter(position -> !key.contains(position)).toList();
  }

  public List<String> keyNames() {
    return key.stream().map(position -> column(position).name()).toList();
  }

  /**
   * Every field that a stored row may have, oldest first. Until an ALTER, these are the columns.
   */
  public List<History.Field> fields() {
    return history.fields().isEmpty()
        ? all().stream().map(at -> new History.Field(column(at), at)).toList()
        : history.fields();
  }

  /**
   * For each column, the positions among {@link #fields} that may hold its value, newest first. The
   * first has the column's type, and the others the narrower ones that it had before.
   */
  public List<List<Integer>> fieldsByColumn() {
    List<List<Integer>> places = new ArrayList<>();
    columns.forEach(column -> places.add(new ArrayList<>(1)));
    List<History.Field> fields = fields();
    for (int at = fields.size() - 1; at >= 0; at--) {
      if (fields.get(at).column() >= 0) {
        places.get(fields.get(at).column()).add(at);
      }
    }
    return places;
  }

  /** The columns and key that the table was created with. */
  public RowSchema original() {
    if (history.fields().isEmpty()) {
      return new RowSchema(columns, key);
    }
    List<List<Integer>> places = fieldsByColumn();
    return new RowSchema(
        history.fields().stream().limit(history.original()).map(History.Field::stored).toList(),
        key.stream().map(at -> places.get(at).get(0)).toList());
  }

  /** Equal for two rows just if their keys are. */
  public List<Object> keyOf(@Nullable Object[] row) {
    List<Object> parts = new ArrayList<>(key.size());
    for (int position : key) {
      Object part = requireNonNull(row[position]);
      parts.add(part instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : part);
    }
    return parts;
  }
}
