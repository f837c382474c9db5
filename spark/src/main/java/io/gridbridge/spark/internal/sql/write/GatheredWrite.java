package io.gridbridge.spark.internal.sql.write;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.tasks.Chunk;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.write.BatchWrite;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.DataWriterFactory;
import org.apache.spark.sql.connector.write.PhysicalWriteInfo;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.apache.spark.sql.connector.write.streaming.StreamingDataWriterFactory;

/**
 * A write that must see all its rows first, where Spark offers no DataFrame. Tasks bring the rows
 * to the driver, compressed, and from there they take the way of any other write.
 */
final class GatheredWrite implements BatchWrite {
  private final RowsWrite write;
  private final String id;
  private final Gatherers gatherers;
  private final AtomicLong gathered = new AtomicLong();

  private static final class Rows implements WriterCommitMessage {
    private static final long serialVersionUID = 1;
    private final byte[] chunk;

    Rows(byte[] chunk) {
      this.chunk = chunk;
    }
  }

  /** The advice completes "..., or", and tells how to write more rows than the driver can hold. */
  record Gatherers(long limit, String advice)
      implements DataWriterFactory, StreamingDataWriterFactory {
    @Override
    public DataWriter<InternalRow> createWriter(int partition, long attempt, long batch) {
      return createWriter(partition, attempt);
    }

    @Override
    public DataWriter<InternalRow> createWriter(int partition, long attempt) {
      Chunk chunk = new Chunk();
      return new DataWriter<>() {
        @Override
        public void write(InternalRow row) {
          chunk.add(row.copy());
          requireRoomFor(chunk.size());
        }

        @Override
        public WriterCommitMessage commit() {
          return new Rows(chunk.finish());
        }

        @Override
        public void abort() {}

        @Override
        public void close() {}
      };
    }

    void requireRoomFor(long bytes) {
      if (bytes > limit) {
        throw new GridException(
            String.format(
                "Nothing was written: these rows pass through the driver, and take more than the"
                    + " %s MiB that its heap allows. Give it more memory, or %s.",
                limit >> 20, advice));
      }
    }
  }

  GatheredWrite(RowsWrite write, String id, String advice) {
    this.write = write;
    this.id = id;
    this.gatherers =
        new Gatherers(Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 10), advice);
  }

  @Override
  public Gatherers createBatchWriterFactory(PhysicalWriteInfo info) {
    return gatherers;
  }

  @Override
  public boolean useCommitCoordinator() {
    return false;
  }

  @Override
  public void onDataWriterCommit(WriterCommitMessage message) {
    gatherers.requireRoomFor(gathered.addAndGet(((Rows) message).chunk.length));
  }

  @Override
  public void commit(WriterCommitMessage[] messages) {
    List<byte[]> chunks = Stream.of(messages).map(message -> ((Rows) message).chunk).toList();
    write.run(
        () ->
            SparkSettings.running()
                .parallelize(chunks, Math.max(1, chunks.size()))
                .flatMap(chunk -> Chunk.read(chunk, InternalRow.class)),
        TrackedRead.ofRunning(),
        id);
  }

  @Override
  public void abort(WriterCommitMessage[] messages) {}
}
