package io.gridbridge.accumulo;

import io.gridbridge.accumulo.internal.options.TableLayout;
import io.gridbridge.accumulo.internal.rows.catalog.StoredSchema;
import io.gridbridge.accumulo.internal.rows.codec.PackedValues;
import io.gridbridge.accumulo.internal.rows.codec.RowIds;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.RowSchema;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the cells of a table that was created with {@code accumulo.layout=packed}, for a program
 * that reads them with Accumulo's own client. Threads may share one. It knows the columns that the
 * table had when it was made, so make another after the table is altered or replaced.
 */
public final class PackedRowDecoder {
  private final String table;
  private final List<String> columns;
  private final RowIds ids;
  private final PackedValues values;

  private PackedRowDecoder(String table, RowSchema schema) {
    this.table = table;
    this.columns = schema.names();
    this.ids = new RowIds(schema, schema.key());
    this.values = new PackedValues(schema, schema.all());
  }

  /**
   * Fetches the table's schema.
   *
   * @throws GridException if the table is missing or not packed, or its schema is hidden from the
   *     client's user
   */
  public static PackedRowDecoder of(AccumuloClient client, String table) throws IOException {
    RowSchema schema = new StoredSchema(client, table).find().orElse(null);
    if (schema == null) {
      throw new GridException(
          String.format(
              "Table %s has no schema record, or user %s needs ALTER_TABLE to see it.",
              table, client.whoami()));
    }
    if (TableLayout.of(schema) != TableLayout.PACKED) {
      throw new GridException("Table " + table + " is not packed: it has a cell for each column.");
    }
    return new PackedRowDecoder(table, schema);
  }

  /** The names of the table's columns in order, with those of its key. */
  public List<String> columns() {
    return columns;
  }

  /**
   * The row in a cell, as a new map with an entry for each of {@link #columns}. A value is null, a
   * boxed primitive, a {@code String}, {@code byte[]}, {@code BigDecimal}, {@code LocalDate},
   * {@code Instant} or {@code LocalDateTime}, a {@code List} or a {@code Map}, or for a struct an
   * {@code Object[]} of its fields.
   *
   * @throws GridException if the cell is no packed row, is damaged, or is of a newer version
   */
  public Map<String, @Nullable Object> decode(Key key, Value value) {
    if (!Slot.PACKED.holds(key)) {
      throw new GridException(
          "Cell " + key.toStringNoTime() + " of table " + table + " is no packed row.");
    }
    @Nullable Object[] row = new Object[columns.size()];
    try {
      ids.decode(key.getRowData().toArray(), row);
    } catch (RuntimeException e) {
      throw new GridException(
          "The row ID of cell " + key.toStringNoTime() + " is no key of table " + table + ".", e);
    }
    values.decode(table, key, value.get(), row);
    Map<String, @Nullable Object> named = new LinkedHashMap<>();
    for (int at = 0; at < row.length; at++) {
      named.put(columns.get(at), row[at]);
    }
    return named;
  }
}
