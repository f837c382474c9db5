package io.gridbridge.spark.internal.sql.write;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.plan.Intent;
import io.gridbridge.spark.internal.sql.plan.LabelGuard;
import io.gridbridge.spark.internal.sql.plan.WritePlan;
import io.gridbridge.spi.WriteTask;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.PhysicalWriteInfo;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.connector.write.streaming.StreamingDataWriterFactory;
import org.apache.spark.sql.connector.write.streaming.StreamingWrite;

/**
 * Writes a batch of a streaming query. Its rows go straight to the table, as a replay writes the
 * same, unless they replace the table or may hold labelled values.
 */
final class StreamWrite implements StreamingWrite {
  private static final String ADVICE = "write each batch in foreachBatch";

  private final RowsWrite write;
  private final WritePlan plan;
  private final String query;
  private boolean gathering;

  /** The query's id lives in its checkpoint, so a replayed task is the same task to the store. */
  private record Writers(WritePlan plan, String query) implements StreamingDataWriterFactory {
    @Override
    public DataWriter<InternalRow> createWriter(int partition, long attempt, long batch) {
      try {
        return new RowWriter(plan, new WriteTask(query + "/" + batch, partition));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  StreamWrite(RowsWrite given, String query) {
    Access access = given.access();
    access.allowOnly(
        "a streaming write",
        SparkOptions.KEY,
        SparkOptions.PLAIN,
        SparkOptions.CHANGES,
        SparkOptions.LABELS);
    if (access.get(SparkOptions.CHANGES) && access.store().keepsLogs()) {
      throw new GridException("A log only grows, so option write.changes does not apply to it.");
    }
    this.write =
        new RowsWrite(given.inBatches(), given.intent(), given.attributes(), given.columns());
    this.query = query;
    WritePlan first = write.plan();
    if (first.isNew()) {
      new RowsWrite(write.access(), Intent.APPEND, write.attributes(), write.columns()).runEmpty();
    }
    this.plan = first.isNew() && write.intent() == Intent.APPEND ? write.plan() : first;
  }

  @Override
  public StreamingDataWriterFactory createStreamingWriterFactory(PhysicalWriteInfo info) {
    gathering =
        write.intent() != Intent.APPEND
            || new LabelGuard(TrackedRead.ofRunning(), plan, write.access()).isWatching();
    return gathering
        ? new GatheredWrite(write, query, ADVICE).createBatchWriterFactory(info)
        : new Writers(plan, query);
  }

  @Override
  public boolean useCommitCoordinator() {
    return false;
  }

  @Override
  public void commit(long batch, WriterCommitMessage[] messages) {
    if (gathering) {
      new GatheredWrite(write, query + "/" + batch, ADVICE).commit(messages);
    }
  }

  @Override
  public void abort(long batch, WriterCommitMessage[] messages) {}
}
