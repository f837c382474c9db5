package io.gridbridge.spi.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.Experimental;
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
public record RowSchema(List<Column> columns, List<Integer> key, Attributes attributes)
    implements Serializable {
  public RowSchema {
    columns = List.copyOf(columns);
    key = List.copyOf(key);
    // An older checkpoint holds none.
    attributes = Objects.requireNonNullElse(attributes, Attributes.NONE);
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

  /** Equal for two rows just if their keys are. */
  @Experimental
  public List<Object> keyOf(@Nullable Object[] row) {
    List<Object> parts = new ArrayList<>(key.size());
    for (int position : key) {
      Object part = requireNonNull(row[position]);
      parts.add(part instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : part);
    }
    return parts;
  }
}
