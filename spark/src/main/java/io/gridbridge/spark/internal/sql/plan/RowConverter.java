package io.gridbridge.spark.internal.sql.plan;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.codec.Keys;
import io.gridbridge.spark.internal.sql.codec.Values;
import io.gridbridge.spark.internal.sql.rows.Incoming;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.Widening;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Turns Spark's rows into a table's. One serves one thread. */
public final class RowConverter {
  private final String table;
  private final Incoming incoming;
  private final List<Column> columns;
  private final List<Values> values;
  private final int[] sources;
  private final List<Integer> key;
  private final List<Integer> required;
  private final boolean removing;
  private final boolean plain;

  public RowConverter(WritePlan plan) {
    RowSchema schema = plan.table().schema();
    table = plan.name();
    incoming = plan.incoming();
    columns = plan.table().columns();
    values = incoming.schema().columns().stream().map(Values::new).toList();
    sources = plan.sources();
    key = plan.isLog() ? List.of() : schema.key();
    removing = plan.operation() == WriteOperation.REMOVE;
    plain = plan.table().shape().layout() == Layout.PLAIN;
    Set<String> names = plain ? Set.of("value") : schema.attributes().required();
    required =
        schema.all().stream().filter(at -> names.contains(schema.column(at).name())).toList();
  }

  /** Whether the row asks for its key to be removed. */
  public boolean removes(InternalRow given) {
    if (incoming.kind() < 0) {
      return removing;
    }
    String kind = given.isNullAt(incoming.kind()) ? "null" : given.getString(incoming.kind());
    return switch (kind) {
      case "created", "updated" -> false;
      case "removed", "expired" -> true;
      default ->
          throw new GridException(
              "A change's kind is " + kind + ", not created, updated, removed or expired.");
    };
  }

  /** Throws for a row that the table cannot take. */
  public @Nullable Object[] convert(InternalRow given) {
    @Nullable Object[] row = new Object[sources.length];
    for (int i = 0; i < row.length; i++) {
      if (sources[i] >= 0) {
        Object value = incoming.read(given, sources[i], values.get(sources[i]));
        row[i] = Widening.widen(value, columns.get(i).type());
      }
    }
    for (int i : key) {
      row[i] = Keys.normal(required(row, i, "key"));
    }
    if (!required.isEmpty() && !removes(given)) {
      for (int i : required) {
        required(row, i, plain ? "bare entry's" : "NOT NULL");
      }
    }
    return row;
  }

  private Object required(@Nullable Object[] row, int position, String role) {
    Object value = row[position];
    if (value == null) {
      throw new GridException(
          String.format(
              "A row for table %s has null in the %s column %s.",
              table, role, columns.get(position).name()));
    }
    return value;
  }
}
