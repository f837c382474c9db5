package io.gridbridge.spark.internal.stream;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.tasks.Pulling;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.rows.RowTable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.jspecify.annotations.Nullable;

/**
 * Replaces each new value by the row that its key has now, with its metadata. No store's changes
 * tell an expiry.
 */
record PresentEntries(RowTarget table)
    implements FlatMapFunction<Iterator<Change<?, ?>>, Change<?, ?>> {
  private static final int BATCH_CHANGES = 500;
  private static final long BATCH_BYTES = 4 << 20;

  @Override
  public Iterator<Change<?, ?>> call(Iterator<Change<?, ?>> changes) throws IOException {
    RowTable rows = table.open(new Configuration());
    Queue<Change<?, ?>> ready = new ArrayDeque<>();
    return new Pulling<>() {
      @Override
      protected @Nullable Change<?, ?> pull() throws IOException {
        if (ready.isEmpty()) {
          fill(changes, rows, ready);
        }
        return ready.poll();
      }
    };
  }

  /** Of several changes to one key in a batch, only the last counts. */
  private void fill(Iterator<Change<?, ?>> changes, RowTable rows, Queue<Change<?, ?>> ready)
      throws IOException {
    Map<List<Object>, Change<?, ?>> last = new LinkedHashMap<>();
    for (long bytes = 0;
        changes.hasNext() && last.size() < BATCH_CHANGES && bytes < BATCH_BYTES; ) {
      Change<?, ?> change = changes.next();
      last.put(table.schema().keyOf(rowOf(change)), change);
      bytes += Sizes.of(change.value());
    }
    List<@Nullable Object[]> wanted =
        last.values().stream()
            .filter(change -> !change.kind().removes())
            .map(PresentEntries::rowOf)
            .toList();
    Iterator<@Nullable Object @Nullable []> found = rows.lookUpWithMetadata(wanted).iterator();
    for (Change<?, ?> change : last.values()) {
      @Nullable Object[] present = change.kind().removes() ? null : found.next();
      ready.add(
          present == null
              ? new Change<>(Change.Kind.REMOVED, "", rowOf(change))
              : new Change<>(change.kind(), "", present));
    }
  }

  private static @Nullable Object[] rowOf(Change<?, ?> change) {
    return (Object[]) requireNonNull(change.value());
  }
}
