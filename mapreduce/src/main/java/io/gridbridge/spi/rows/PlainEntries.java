package io.gridbridge.spi.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.ColumnType.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A map of ordinary Java values, seen as the columns {@code key} and {@code value}. */
public final class PlainEntries implements EntryCodec {
  private static final List<String> NAMES = List.of("key", "value");

  private final RowSchema schema;
  private final String table;

  public PlainEntries(RowSchema schema, String table) {
    this.schema = schema;
    this.table = table;
  }

  /** Whether these are the columns of a plain map, in any order. Further columns do not count. */
  public static boolean fits(RowSchema given) {
    return given.size() == 2
        && given.names().containsAll(NAMES)
        && (given.key().isEmpty() || given.keyNames().equals(List.of("key")))
        && given.columns().stream()
            .allMatch(column -> column.type().parts().isEmpty() && column.declared().isEmpty());
  }

  /**
   * Describes a map by one of its entries. An empty map has the given types, or else strings.
   *
   * @return empty if the map is empty and the given columns are not those of a plain map
   */
  public static Optional<Shape> describe(
      String table, Map.@Nullable Entry<?, ?> sample, @Nullable RowSchema given) {
    if (sample == null && given != null && !fits(given)) {
      return Optional.empty();
    }
    List<Column> columns = new ArrayList<>();
    for (String name : NAMES) {
      int at = given == null ? -1 : given.names().indexOf(name);
      ColumnType type = given == null || at < 0 ? ColumnType.STRING : given.column(at).type();
      if (sample != null) {
        Object held = name.equals("key") ? sample.getKey() : sample.getValue();
        Kind kind = kindOf(held).orElseThrow(() -> unsupported(table, name, held));
        // A number does not tell how many digits the others have.
        type = kind == type.kind() ? type : ColumnType.of(kind);
      }
      columns.add(new Column(name, type));
    }
    return Optional.of(new Shape(new RowSchema(columns, List.of(0)), Layout.PLAIN));
  }

  /** Whether both have a column type. */
  public static boolean holds(Object key, Object value) {
    return kindOf(key).isPresent() && kindOf(value).isPresent();
  }

  /** The kind of column that holds such a value. Only its own class is ever written. */
  public static Optional<Kind> kindOf(Object value) {
    return EnumSet.range(Kind.BOOLEAN, Kind.LOCAL_TIMESTAMP).stream()
        .filter(kind -> kind.javaClass().isInstance(value))
        .findFirst();
  }

  @Override
  public @Nullable Object[] row(Object key, @Nullable Object value) {
    return new @Nullable Object[] {checked(0, key), checked(1, value)};
  }

  @Override
  public Object key(@Nullable Object[] row) {
    return requireNonNull(row[0]);
  }

  @Override
  public Object value(@Nullable Object[] row) {
    Object value = row[1];
    if (value == null) {
      throw new GridException("Table " + table + " is a plain map, which holds no null value.");
    }
    return value;
  }

  private @Nullable Object checked(int position, @Nullable Object held) {
    Column column = schema.column(position);
    if (held != null && !column.type().kind().javaClass().isInstance(held)) {
      throw new GridException(
          "Table "
              + table
              + " holds a "
              + column.name()
              + " of "
              + held.getClass()
              + ", but is read as "
              + column.type()
              + "; a column has one type, so read entries of mixed types as an RDD of Object"
              // A map that is empty is taken to hold strings.
              + (column.type().equals(ColumnType.STRING)
                  ? ", or give the reader a schema if the table was empty at first."
                  : "."));
    }
    return held;
  }

  private static GridException unsupported(String table, String role, Object held) {
    return new GridException(
        String.format(
            "Table %s holds a %s of %s, which has no column type; read it as an RDD.",
            table, role, held.getClass()));
  }
}
