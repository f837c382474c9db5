package io.gridbridge.jobs.internal.mirror;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import io.gridbridge.spark.internal.sql.codec.InternalFrames;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Drops the digests that two tables have in common, which is several times as fast as Spark's
 * aggregation of them all. They are shuffled in blocks, and a task that has no more room passes the
 * rest on.
 *
 * @param width the fields of a digest. The first four are longs: a hash of the key, one of the
 *     values, the expiry, which is negative for the target, and 1 for the source or 0 for the
 *     target.
 * @param slack by how much two expiries may differ
 */
record Pairing(int width, int tasks, long slack, long roomBytes) implements Serializable {
  static final long DIGESTS_IN_TASK = 400_000;
  static final long ROOM_BYTES = 64 << 20;

  /** The blocks that one task fills hold this much between them. */
  private static final int FILLING_BYTES = 4 << 20;

  Dataset<Row> unpaired(Dataset<Row> digests) {
    StructType columns = digests.schema();
    JavaRDD<InternalRow> left =
        digests
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitionsToPair(rows -> blocks(rows, UnsafeProjection.create(columns)))
            .partitionBy(new HashPartitioner(tasks))
            .values()
            .mapPartitions(this::pair);
    return InternalFrames.of(digests.sparkSession(), left.rdd(), columns, false);
  }

  /** Each row follows its length, as a long, which keeps it aligned. */
  Iterator<Tuple2<Integer, byte[]>> blocks(Iterator<InternalRow> rows, UnsafeProjection unsafe) {
    @Nullable ByteBuffer[] filling = new ByteBuffer[tasks];
    return new AbstractIterator<>() {
      private int flushed;

      @Override
      protected @Nullable Tuple2<Integer, byte[]> computeNext() {
        while (flushed == 0 && rows.hasNext()) {
          InternalRow next = rows.next();
          UnsafeRow row = next instanceof UnsafeRow same ? same : unsafe.apply(next);
          int task = Math.floorMod(row.getLong(0) >> Integer.SIZE, tasks);
          int size = Long.BYTES + row.getSizeInBytes();
          ByteBuffer before = filling[task];
          boolean full = before != null && before.remaining() < size;
          ByteBuffer block =
              before == null || full
                  ? ByteBuffer.allocate(Math.max(size, Math.min(1 << 16, FILLING_BYTES / tasks)))
                  : before;
          filling[task] = block;
          row.writeTo(block.putLong(row.getSizeInBytes()));
          if (full) {
            return sealed(task, requireNonNull(before));
          }
        }
        while (flushed < tasks) {
          ByteBuffer block = filling[flushed++];
          if (block != null) {
            return sealed(flushed - 1, block);
          }
        }
        return endOfData();
      }
    };
  }

  @SuppressWarnings("ByteBufferBackingArray") // It is whole.
  private static Tuple2<Integer, byte[]> sealed(int task, ByteBuffer block) {
    return new Tuple2<>(task, Arrays.copyOf(block.array(), block.position()));
  }

  Iterator<InternalRow> pair(Iterator<byte[]> blocks) {
    return new Waiting(blocks);
  }

  /** The digests that have no partner yet, by the hash of their key. */
  private final class Waiting extends AbstractIterator<InternalRow> {
    private final Iterator<byte[]> blocks;
    private final Map<Long, UnsafeRow> waiting = new HashMap<>(1 << 18);
    private ByteBuffer block = ByteBuffer.allocate(0);
    private long heldBytes;
    private @Nullable Iterator<UnsafeRow> left;

    Waiting(Iterator<byte[]> blocks) {
      this.blocks = blocks;
    }

    @Override
    @SuppressWarnings("ByteBufferBackingArray") // It is whole.
    protected @Nullable InternalRow computeNext() {
      while (left == null && (block.hasRemaining() || blocks.hasNext())) {
        if (!block.hasRemaining()) {
          block = ByteBuffer.wrap(blocks.next());
          heldBytes += block.capacity();
        }
        UnsafeRow row = new UnsafeRow(width);
        int size = (int) block.getLong();
        row.pointTo(block.array(), Platform.BYTE_ARRAY_OFFSET + (long) block.position(), size);
        block.position(block.position() + size);
        UnsafeRow other =
            heldBytes <= roomBytes
                ? waiting.putIfAbsent(row.getLong(0), row)
                : waiting.get(row.getLong(0));
        if (other != null && agree(row, other)) {
          waiting.remove(row.getLong(0));
        } else if (other != null || heldBytes > roomBytes) {
          return row;
        }
      }
      left = Objects.requireNonNullElse(left, waiting.values().iterator());
      return left.hasNext() ? left.next() : endOfData();
    }

    private boolean agree(UnsafeRow one, UnsafeRow other) {
      return one.getLong(1) == other.getLong(1)
          && Math.abs(one.getLong(2) + other.getLong(2)) <= slack
          && one.getLong(3) != other.getLong(3);
    }
  }
}
