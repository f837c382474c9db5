package io.gridbridge.jobs.internal.tables;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** Brings the columns of two tables into forms that Spark can compare. */
public final class Comparison {
  private Comparison() {}

  /** A row's labels as text, from its metadata. */
  public static Column labels() {
    return functions.expr(
        "concat_ws(' ', array_sort(transform(filter(map_entries("
            + Endpoint.LABELS
            + "), cell -> cell.value != ''), cell -> cell.key || '[' || cell.value || ']')))");
  }

  /** Where both tables nest a column, the order of a map's entries does not count. */
  public static Dataset<Row> flat(Dataset<Row> rows, Dataset<Row> other) {
    return Columns.each(
        rows,
        field ->
            Columns.isNested(field.dataType())
                    && Columns.isNested(other.schema().apply(field.name()).dataType())
                ? functions.to_json(MapColumns.sorted(field), Columns.EXACT_JSON)
                : Columns.flat(field));
  }
}
