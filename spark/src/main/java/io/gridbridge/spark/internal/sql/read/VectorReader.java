package io.gridbridge.spark.internal.sql.read;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.paths.TaskChannel;
import io.gridbridge.spi.vectors.VectorBatch;
import io.gridbridge.spi.vectors.VectorCursor;
import java.io.IOException;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Hands one split's rows to Spark in batches, which it reads where the store decoded them. */
final class VectorReader implements PartitionReader<ColumnarBatch> {
  private final Readers scan;
  private final TaskChannel<VectorCursor> channel;
  private final VectorBatch batch;
  private final int[] required;
  private final ColumnarBatch current;

  VectorReader(Readers scan, TaskChannel<VectorCursor> channel) {
    this.scan = scan;
    this.channel = channel;
    this.batch = channel.end().batch();
    this.required = scan.required();
    this.current =
        new ColumnarBatch(
            scan.output().stream()
                .map(at -> new SparkVector(requireNonNull(batch.vector(at)), batch))
                .toArray(ColumnVector[]::new));
  }

  @Override
  public boolean next() throws IOException {
    if (!channel.end().next()) {
      return false;
    }
    channel.pass(batch.payload());
    for (int at : required) {
      if (current.column(scan.output().indexOf(at)).hasNull()) {
        throw scan.noValue(at);
      }
    }
    current.setNumRows(batch.size());
    return true;
  }

  @Override
  public ColumnarBatch get() {
    return current;
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return new CustomTaskMetric[] {new BytesRead.OfTask(channel.bytes())};
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
