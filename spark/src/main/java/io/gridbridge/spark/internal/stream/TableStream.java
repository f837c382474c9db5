package io.gridbridge.spark.internal.stream;

import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.streaming.MicroBatchStream;
import org.apache.spark.sql.connector.read.streaming.Offset;
import org.apache.spark.sql.connector.read.streaming.ReadLimit;
import org.apache.spark.sql.connector.read.streaming.SupportsTriggerAvailableNow;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;

/**
 * A {@link ChangeStream} in the form that Spark asks of a catalog's table. The two have the same
 * offsets, and so can take over each other's checkpoints.
 */
public final class TableStream implements MicroBatchStream, SupportsTriggerAvailableNow {
  /** Comes before the first batch. Spark writes it to no checkpoint. */
  private static final Offset NONE = new ChangeStream.Position("");

  private final ChangeStream changes;

  // Spark asks again for each copy of a plan.
  private List<Offset> planned = List.of();
  private InputPartition[] parts = {};

  private record Part(RDD<InternalRow> batch, Partition partition) implements InputPartition {}

  public TableStream(Access access, RowTarget table) {
    changes = new ChangeStream(SparkSession.active(), access, table);
  }

  @Override
  public void prepareForTriggerAvailableNow() {
    changes.prepareForTriggerAvailableNow();
  }

  @Override
  public ReadLimit getDefaultReadLimit() {
    return changes.getDefaultReadLimit();
  }

  @Override
  public Offset initialOffset() {
    return NONE;
  }

  @Override
  public Offset deserializeOffset(String json) {
    return new ChangeStream.Position(json);
  }

  @Override
  public Offset latestOffset(Offset start, ReadLimit limit) {
    return changes.latestOffset(orNull(start), limit);
  }

  @Override
  public Offset latestOffset() {
    throw new UnsupportedOperationException("Spark passes the start and a limit instead.");
  }

  @Override
  public synchronized InputPartition[] planInputPartitions(Offset start, Offset end) {
    if (!planned.equals(List.of(start, end))) {
      RDD<InternalRow> batch = changes.read(orNull(start), end);
      parts =
          Stream.of(batch.partitions())
              .map(partition -> new Part(batch, partition))
              .toArray(InputPartition[]::new);
      planned = List.of(start, end);
    }
    return parts.clone();
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return part -> new Reader((Part) part);
  }

  /** A batch is released when the next is asked for. */
  @Override
  public void commit(Offset end) {}

  @Override
  public void stop() {
    changes.stop();
  }

  @Override
  public String toString() {
    return changes.toString();
  }

  private static @Nullable Offset orNull(Offset start) {
    return start.equals(NONE) ? null : start;
  }

  private static final class Reader implements PartitionReader<InternalRow> {
    private final Iterator<InternalRow> rows;
    private InternalRow current = InternalRow.empty();

    Reader(Part part) {
      rows = part.batch().iterator(part.partition(), TaskContext.get());
    }

    @Override
    public boolean next() {
      boolean more = rows.hasNext();
      if (more) {
        current = rows.next();
      }
      return more;
    }

    @Override
    public InternalRow get() {
      return current;
    }

    /** What the batch opened closes with the task. */
    @Override
    public void close() {}
  }
}
