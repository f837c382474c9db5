package io.gridbridge.internal;

import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Store;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** One task's reader, under every API: the store's cursor on a borrowed connection. */
public final class TaskReader implements Cursor {
  private final Connections.Lease lease;
  private final Cursor cursor;
  private final Store store;
  private final Tally tally;
  private final Throttle throttle;
  private long records;
  private long bytes;
  private boolean finished;
  private boolean closed;

  public TaskReader(Target target, Configuration hadoop, List<Partition> partitions, Tally tally)
      throws IOException {
    this.store = target.store();
    this.tally = tally;
    this.throttle = new Throttle(target.request(hadoop), CommonOptions.READ_RATE);
    lease = Connections.borrow(target.properties());
    try {
      cursor = lease.connection().read(target.request(hadoop), partitions);
    } catch (IOException | RuntimeException | Error e) {
      lease.close();
      throw e;
    }
  }

  @Override
  public boolean next() throws IOException {
    finished = finished || !cursor.next();
    if (!finished) {
      throttle.pass();
      records++;
      bytes += store.size(cursor.key()) + store.size(cursor.value());
    }
    return !finished;
  }

  @Override
  public @Nullable Object key() {
    return cursor.key();
  }

  @Override
  public @Nullable Object value() {
    return cursor.value();
  }

  @Override
  public float progress() {
    return finished ? 1 : cursor.progress();
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      long counted = cursor.bytesRead();
      tally.add(records, counted > 0 ? counted : bytes);
      try (lease) {
        cursor.close();
      }
    }
  }
}
