package io.gridbridge.spark.internal.sql;

import io.gridbridge.internal.Sizes;
import io.gridbridge.internal.Throttle;
import io.gridbridge.spark.internal.Writes;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.RowChanges;
import java.io.IOException;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.write.DataWriter;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.jspecify.annotations.Nullable;

/** One task's rows on their way into a table's sink. */
final class RowWriter implements DataWriter<InternalRow> {
  /** There is nothing to tell the driver: rows are visible once the store accepts them. */
  enum Accepted implements WriterCommitMessage {
    ALL
  }

  private final RowChanges sink;
  private final Throttle throttle;
  private final RowConverter converter;
  private long rows;
  private long bytes;
  private boolean closed;

  RowWriter(WritePlan plan, WriteTask task) throws IOException {
    converter = new RowConverter(plan);
    throttle = plan.table().target().throttle(CommonOptions.WRITE_RATE);
    sink = plan.table().write(task);
  }

  @Override
  public void write(InternalRow given) throws IOException {
    @Nullable Object[] row = converter.convert(given);
    throttle.pass();
    rows++;
    bytes += Sizes.of(row);
    if (converter.removes(given)) {
      sink.remove(row);
    } else {
      sink.put(row);
    }
  }

  @Override
  public WriterCommitMessage commit() throws IOException {
    close();
    Writes.report(rows, bytes);
    return Accepted.ALL;
  }

  @Override
  public void abort() {}

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      sink.close();
    }
  }
}
