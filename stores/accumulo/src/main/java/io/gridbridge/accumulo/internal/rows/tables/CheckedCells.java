package io.gridbridge.accumulo.internal.rows.tables;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.Visibilities;
import io.gridbridge.accumulo.internal.read.Finder;
import io.gridbridge.accumulo.internal.rows.catalog.KeyScan;
import io.gridbridge.accumulo.internal.write.MutationSink;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.WriteOperation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.accumulo.core.client.BatchScanner;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.accumulo.core.security.VisibilityEvaluator;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/**
 * Changes cells of a table that others set up, and reads them back. A combiner would add a new
 * value to the old one, and a later timestamp would outlast it, so such a cell is deleted at its
 * own timestamp and written one tick later. Most users may not see the settings that would tell.
 */
final class CheckedCells {
  private static final long BATCH_BYTES = 16L << 20;
  private static final int CELL_OVERHEAD = 600;
  private static final long TABLE_TIME = Long.MAX_VALUE;

  private final AccumuloTable table;
  private final MutationSink sink;
  private final boolean raw;
  private final boolean combines;
  private final boolean readable;
  private final Authorizations authorizations;

  /** By their keys without a timestamp. */
  private final NavigableMap<Key, Edit> edits = new TreeMap<>();

  private long bytes;

  /** A null value deletes the cell. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Edit(long timestamp, byte @Nullable [] value) {}

  private record Shown(long timestamp, Value value, boolean alone) {}

  CheckedCells(AccumuloTable table, MutationSink sink) throws IOException {
    this.table = table;
    this.sink = sink;
    this.raw = table instanceof CellTable;
    this.combines = table.showsCombiner();
    this.readable = Tables.hasPermission(table.client, table.request.table(), TablePermission.READ);
    this.authorizations = KeyScan.asAsked(table.client, table.request).authorizations();
  }

  void add(Key cell, byte @Nullable [] value) {
    edits.put(Finder.timeless(cell), new Edit(cell.getTimestamp(), value));
    bytes += CELL_OVERHEAD + cell.getSize() + (value == null ? 0L : value.length);
  }

  /** To be called between rows, so that each goes in one mutation. */
  void flushIfFull() throws IOException {
    if (bytes >= BATCH_BYTES) {
      flush();
    }
  }

  /** Keeps the order of changes, before one to this row goes straight to the sink. */
  void flushIfHolding(Text row) throws IOException {
    Key next = edits.ceilingKey(new Key(row));
    if (next != null && next.compareRow(row) == 0) {
      flush();
    }
  }

  void flush() throws IOException {
    if (edits.isEmpty()) {
      return;
    }
    try {
      sink.flush();
      Map<Key, Shown> before = raw || combines ? find() : Map.of();
      if (raw && table.request.get(CommonOptions.OPERATION) != WriteOperation.REMOVE) {
        before.forEach(this::requireAlone);
      }
      send(before, combines);

      VisibilityEvaluator user = new VisibilityEvaluator(authorizations);
      edits.keySet().removeIf(cell -> !readable || !Visibilities.shows(cell, user));
      Map<Key, Shown> after = find();
      edits.entrySet().removeIf(edit -> isDone(edit.getValue(), after.get(edit.getKey())));
      // The table's time gets past a delete marker that hides a cell with a time of its own.
      edits.replaceAll((cell, edit) -> new Edit(TABLE_TIME, edit.value()));
      send(after, true);

      edits.keySet().removeAll(after.keySet());
      edits.keySet().removeAll(find().keySet());
      if (!edits.isEmpty()) {
        throw new GridException(
            String.format(
                "Cell %s was written to table %s and does not show: an iterator of the table hides"
                    + " it, or a delete marker with a later timestamp, which a compaction drops.",
                edits.firstKey().toStringNoTime(), table.request.table()));
      }
    } finally {
      edits.clear();
      bytes = 0;
    }
  }

  private boolean isDone(Edit edit, @Nullable Shown shown) {
    return shown == null
        ? edit.value() == null
        : Arrays.equals(edit.value(), shown.value().get()) && (shown.alone() || !raw);
  }

  private void requireAlone(Key cell, Shown shown) {
    if (!shown.alone()) {
      throw new GridException(
          String.format(
              "Cell %s of table %s shows several versions, and Accumulo cannot change or delete one"
                  + " alone. Append the new cells, or remove the old ones with"
                  + " write.operation=remove.",
              cell.toStringNoTime(), table.request.table()));
    }
  }

  /** With {@code clearing}, what a cell showed is deleted before its new value is written. */
  private void send(Map<Key, Shown> stored, boolean clearing) throws IOException {
    Mutation row = null;
    for (Map.Entry<Key, Edit> entry : edits.entrySet()) {
      Key cell = entry.getKey();
      if (row == null || !Arrays.equals(row.getRow(), cell.getRowData().toArray())) {
        write(row);
        row = new Mutation(cell.getRow());
      }
      byte[] value = entry.getValue().value();
      long time = entry.getValue().timestamp();
      Shown old = stored.get(cell);
      if (value == null) {
        at(row, cell, old == null ? time : old.timestamp()).delete();
      } else if (old == null || (time == TABLE_TIME && !clearing)) {
        at(row, cell, time).put(value);
      } else {
        long next = requireRoom(cell, old.timestamp()) + 1;
        // A combiner leaves one version, so several that show may stay as a column's past.
        if (clearing && (raw || old.alone())) {
          at(row, cell, old.timestamp()).delete();
        }
        column(row, cell).timestamp(time == TABLE_TIME ? next : Math.max(time, next)).put(value);
      }
    }
    write(row);
    sink.flush();
  }

  private long requireRoom(Key cell, long timestamp) {
    if (timestamp == Long.MAX_VALUE) {
      throw new GridException(
          String.format(
              "Cell %s of table %s has the greatest timestamp, so no value can follow it; overwrite"
                  + " the table.",
              cell.toStringNoTime(), table.request.table()));
    }
    return timestamp;
  }

  private void write(@Nullable Mutation row) throws IOException {
    if (row != null) {
      sink.write(sink.keyForNull(), row);
    }
  }

  private static Mutation.MutationOptions at(Mutation row, Key cell, long time) {
    return time == TABLE_TIME ? column(row, cell) : column(row, cell).timestamp(time);
  }

  private static Mutation.TimestampOptions column(Mutation row, Key cell) {
    return row.at()
        .family(cell.getColumnFamily())
        .qualifier(cell.getColumnQualifier())
        .visibility(cell.getColumnVisibility());
  }

  /** As the table itself shows them, without the iterators or ranges of the job. */
  private Map<Key, Shown> find() throws IOException {
    Map<Key, Shown> found = new HashMap<>();
    if (edits.isEmpty() || !readable) {
      return found;
    }
    List<Range> ranges = new ArrayList<>();
    edits.keySet().forEach(cell -> ranges.add(Finder.versions(cell)));
    try (BatchScanner scanner =
        Tables.batchScanner(table.client, table.request, authorizations, ranges)) {
      scanner.forEach(
          (key, value) ->
              found.merge(
                  Finder.timeless(key),
                  new Shown(key.getTimestamp(), value, true),
                  (one, other) -> {
                    Shown newer = one.timestamp() >= other.timestamp() ? one : other;
                    return new Shown(newer.timestamp(), newer.value(), false);
                  }));
    }
    return found;
  }
}
