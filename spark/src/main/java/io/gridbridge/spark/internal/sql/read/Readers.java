package io.gridbridge.spark.internal.sql.read;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.internal.paths.Tally;
import io.gridbridge.internal.paths.TaskChannel;
import io.gridbridge.internal.paths.TaskReader;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Labelled;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.vectors.Columnar;
import io.gridbridge.spi.vectors.VectorCursor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.executor.InputMetrics;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * Opens the reader of each of a scan's splits.
 *
 * @param output the position in a row of each column that Spark wants, or {@link #WHOLE_ROW}
 * @param hadoop sent only to tasks that open files
 */
public record Readers(
    RowTarget table,
    RowQuery query,
    List<Integer> output,
    boolean columnar,
    @Nullable LongAccumulator labels,
    @Nullable Broadcast<SerializableConfiguration> hadoop)
    implements PartitionReaderFactory {
  /** Stands for the {@link StoredRow}. */
  public static final int WHOLE_ROW = -1;

  @Override
  public boolean supportColumnarReads(InputPartition split) {
    return columnar;
  }

  @Override
  public PartitionReader<InternalRow> createReader(InputPartition split) {
    Connections.Work<Cursor> opener =
        connection -> {
          RowTable rows = open(connection);
          return split instanceof RowSplit scanned
              ? rows.read(scanned.queryOr(query), scanned.partitions())
              : new RowsByKey(((KeySplit) split).keys().iterator(), table, rows, query.columns())
                  .asCursor();
        };
    try {
      return new RowReader(this, TaskReader.ofValues(table.target(), opener, tally()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition split) {
    RowSplit scanned = (RowSplit) split;
    Connections.Work<VectorCursor> opener =
        connection ->
            ((Columnar) open(connection)).readVectors(scanned.queryOr(query), scanned.partitions());
    try {
      return new VectorReader(
          this, new TaskChannel<>(table.target(), CommonOptions.READ_RATE, opener, tally()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** In a task: tells the driver at its end whether the table gave it labelled values. */
  static void reportLabels(RowTable rows, @Nullable LongAccumulator labels) {
    if (labels != null && rows instanceof Labelled labelled) {
      TaskCompletionListener report = task -> labels.add(labelled.hasShownLabels() ? 1 : 0);
      TaskContext.get().addTaskCompletionListener(report);
    }
  }

  /** The positions of the NOT NULL columns that are read. */
  int[] required() {
    List<Column> all = table.columns();
    Set<String> declared = table.schema().attributes().required();
    return query.columns().stream()
        .filter(at -> declared.contains(all.get(at).name()))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  GridException noValue(int required) {
    return new GridException(
        String.format(
            "A row of table %s has no value, or none that this user may see, in the NOT NULL column %s.",
            table.target().table(), table.schema().column(required).name()));
  }

  private RowTable open(Connection connection) throws IOException {
    RowTable rows =
        table.open(connection, hadoop == null ? new Configuration() : hadoop.value().value());
    reportLabels(rows, labels);
    return rows;
  }

  private static Tally tally() {
    InputMetrics metrics = TaskContext.get().taskMetrics().inputMetrics();
    return (rows, bytes) -> metrics.incBytesRead(bytes);
  }
}
