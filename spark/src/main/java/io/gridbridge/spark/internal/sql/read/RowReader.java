package io.gridbridge.spark.internal.sql.read;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spark.internal.sql.codec.Values;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.rows.Column;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.jspecify.annotations.Nullable;

/** Hands one split's rows to Spark. */
final class RowReader implements PartitionReader<InternalRow> {
  private final Cursor cursor;
  private final int width;
  private final int[] columns;
  private final Readers scan;
  private final int[] required;
  private final Values[] values;
  private final @Nullable Object[] fields;
  private final InternalRow current;
  private long left;

  RowReader(Readers scan, Cursor cursor) {
    List<Column> all = scan.table().columns();
    List<Integer> output = scan.output();
    int limit = scan.query().limit();
    this.cursor = cursor;
    this.width = all.size();
    this.columns = output.stream().mapToInt(Integer::intValue).toArray();
    this.values =
        output.stream()
            .map(
                at ->
                    new Values(at == Readers.WHOLE_ROW ? new StoredRow(all).column() : all.get(at)))
            .toArray(Values[]::new);
    this.scan = scan;
    this.required = scan.required();
    this.fields = new Object[columns.length];
    this.current = new GenericInternalRow(fields);
    this.left = limit == Integer.MAX_VALUE ? Long.MAX_VALUE : limit;
  }

  @Override
  public boolean next() throws IOException {
    if (left <= 0 || !cursor.next()) {
      left = 0;
      return false;
    }
    left--;
    Object[] row = (Object[]) requireNonNull(cursor.value());
    for (int at : required) {
      if (row[at] == null) {
        throw scan.noValue(at);
      }
    }
    for (int i = 0; i < columns.length; i++) {
      fields[i] =
          values[i].toSpark(
              columns[i] == Readers.WHOLE_ROW ? Arrays.copyOf(row, width) : row[columns[i]]);
    }
    return true;
  }

  @Override
  public InternalRow get() {
    return current;
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return new CustomTaskMetric[] {new BytesRead.OfTask(cursor.bytesRead())};
  }

  @Override
  public void close() throws IOException {
    cursor.close();
  }
}
