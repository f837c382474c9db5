package io.gridbridge.accumulo.internal.read.plan;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.ReadScope;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.accumulo.core.client.AccumuloClient;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot that reads of rows have in common, which lasts until the last of them lets go. It
 * serves all scans of its table in one query, and a later query if the table has not changed.
 */
final class SharedSnapshot {
  /** The newest of each table, by the client and the table's ID. */
  private static final Map<Object, SharedSnapshot> NEWEST = new ConcurrentHashMap<>();

  private final Object key;
  private final Snapshot snapshot;
  private int users = 1;

  /** One scan's hold on a snapshot, as of a time in epoch milliseconds. */
  record Use(SharedSnapshot shared, long time) implements Closeable {
    TableState state() {
      return shared.snapshot.state();
    }

    @Override
    public void close() throws IOException {
      shared.release();
    }

    @Override
    public String toString() {
      return shared.snapshot.toString();
    }
  }

  /** What a query has chosen for one table. */
  private static final class Choice {
    @Nullable Use first;
  }

  private SharedSnapshot(Object key, Snapshot snapshot) {
    this.key = key;
    this.snapshot = snapshot;
  }

  static Use use(AccumuloClient client, Request request, ReadScope scope) throws IOException {
    Object key = List.of(client, Tables.id(client, request.table()));
    Choice choice = scope.share(key, Choice.class, Choice::new);
    synchronized (choice) {
      if (choice.first == null || !choice.first.shared.retain()) {
        choice.first = new Use(ofPresent(key, client, request), System.currentTimeMillis());
      }
      return choice.first;
    }
  }

  private static SharedSnapshot ofPresent(Object key, AccumuloClient client, Request request)
      throws IOException {
    List<Tablet> flushed = Snapshot.flush(client, request.table());
    SharedSnapshot known = NEWEST.get(key);
    if (known != null
        && known.snapshot.state().standsFor(client, request.table(), flushed)
        && known.snapshot.exists()
        && known.retain()) {
      return known;
    }
    SharedSnapshot made =
        new SharedSnapshot(key, Snapshot.take(client, request, flushed, Tablet.EVERY_ROW));
    NEWEST.put(key, made);
    return made;
  }

  /** False if it has been dropped. */
  private synchronized boolean retain() {
    return users > 0 && ++users > 0;
  }

  private synchronized void release() throws IOException {
    if (--users == 0) {
      NEWEST.remove(key, this);
      snapshot.close();
    }
  }
}
