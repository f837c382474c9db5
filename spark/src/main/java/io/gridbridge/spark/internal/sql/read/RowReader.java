package io.gridbridge.spark.internal.sql.read;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.internal.paths.TaskReader;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.codec.Values;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Labelled;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.executor.InputMetrics;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Hands one split's rows to Spark. */
final class RowReader implements PartitionReader<InternalRow> {
  /** Among the positions of the output, stands for the {@link StoredRow}. */
  static final int WHOLE_ROW = -1;

  /** Hadoop's settings are sent only to tasks that open files. */
  record Factory(
      RowTarget table,
      RowQuery query,
      List<Integer> output,
      @Nullable LongAccumulator labels,
      @Nullable Broadcast<SerializableConfiguration> hadoop)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition split) {
      try {
        Configuration settings = hadoop == null ? new Configuration() : hadoop.value().value();
        InputMetrics metrics = TaskContext.get().taskMetrics().inputMetrics();
        Connections.Work<Cursor> opener =
            connection -> {
              RowTable rows = table.open(connection, settings);
              reportLabels(rows, labels);
              return split instanceof KeySplit keys
                  ? new RowsByKey(keys.keys().iterator(), table, rows, query.columns()).asCursor()
                  : rows.read(query, ((RowSplit) split).partitions());
            };
        return new RowReader(
            table,
            query,
            output,
            TaskReader.ofValues(
                table.target(), opener, (rows, bytes) -> metrics.incBytesRead(bytes)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private final Cursor cursor;
  private final int width;
  private final int[] columns;
  private final RowTarget table;
  private final int[] required;
  private final Values[] values;
  private final @Nullable Object[] fields;
  private final InternalRow current;
  private long left;

  private RowReader(RowTarget table, RowQuery query, List<Integer> output, Cursor cursor) {
    List<Column> all = table.columns();
    Set<String> declared = table.schema().attributes().required();
    this.cursor = cursor;
    this.width = all.size();
    this.columns = output.stream().mapToInt(Integer::intValue).toArray();
    this.values =
        output.stream()
            .map(at -> new Values(at == WHOLE_ROW ? new StoredRow(all).column() : all.get(at)))
            .toArray(Values[]::new);
    this.table = table;
    this.required =
        query.columns().stream()
            .filter(at -> declared.contains(all.get(at).name()))
            .mapToInt(Integer::intValue)
            .toArray();
    this.fields = new Object[columns.length];
    this.current = new GenericInternalRow(fields);
    this.left = query.limit() == Integer.MAX_VALUE ? Long.MAX_VALUE : query.limit();
  }

  /** In a task: tells the driver at its end whether the table gave it labelled values. */
  static void reportLabels(RowTable rows, @Nullable LongAccumulator labels) {
    if (labels != null && rows instanceof Labelled labelled) {
      TaskCompletionListener report = task -> labels.add(labelled.hasShownLabels() ? 1 : 0);
      TaskContext.get().addTaskCompletionListener(report);
    }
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
        throw new GridException(
            String.format(
                "A row of table %s has no value, or none that this user may see, in the NOT NULL"
                    + " column %s.",
                table.target().table(), table.schema().column(at).name()));
      }
    }
    for (int i = 0; i < columns.length; i++) {
      fields[i] =
          values[i].toSpark(columns[i] == WHOLE_ROW ? Arrays.copyOf(row, width) : row[columns[i]]);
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
