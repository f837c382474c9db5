package io.gridbridge.hazelcast.internal.entries;

import static java.util.Objects.requireNonNull;

import io.gridbridge.hazelcast.internal.tables.Expiry;
import io.gridbridge.hazelcast.internal.tables.Row;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.rows.Expiring;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Adds to the entries of one partition their expiry, and leaves out those that have gone since. */
final class ExpiryCursor implements Cursor {
  private static final int BATCH_ENTRIES = 256;
  private static final long BATCH_BYTES = 4 << 20;

  private final Cursor entries;
  private final Expiry expiry;
  private final int partition;
  private final Queue<Row> ready = new ArrayDeque<>();
  private Row row = new Row(null, null);

  ExpiryCursor(Cursor entries, Expiry expiry, int partition) {
    this.entries = entries;
    this.expiry = expiry;
    this.partition = partition;
  }

  @Override
  public boolean next() throws IOException {
    while (ready.isEmpty()) {
      List<Row> batch = new ArrayList<>();
      long start = entries.bytesRead();
      while (batch.size() < BATCH_ENTRIES
          && entries.bytesRead() - start < BATCH_BYTES
          && entries.next()) {
        batch.add(new Row(entries.key(), entries.value()));
      }
      if (batch.isEmpty()) {
        return false;
      }
      Iterator<Row> read = batch.iterator();
      for (Expiring found :
          expiry.of(
              batch.stream().map(one -> expiry.client().toData(requireNonNull(one.key()))).toList(),
              key -> partition)) {
        Row next = read.next();
        if (found != null) {
          ready.add(new Row(next.key(), Expiring.like(found, requireNonNull(next.value()))));
        }
      }
    }
    row = ready.remove();
    return true;
  }

  @Override
  public @Nullable Object key() {
    return row.key();
  }

  @Override
  public @Nullable Object value() {
    return row.value();
  }

  @Override
  public long bytesRead() {
    return entries.bytesRead();
  }

  @Override
  public void close() throws IOException {
    entries.close();
  }
}
