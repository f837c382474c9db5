package io.gridbridge.accumulo.internal.rows.tables;

import io.gridbridge.accumulo.internal.rows.catalog.Divider;
import io.gridbridge.accumulo.internal.write.MutationSink;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowSink;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/** One task's rows, as a mutation each. Those whose labels must be looked up wait for a batch. */
final class RowSender implements RowChanges, RowSink {
  private static final long BATCH_BYTES = 16L << 20;

  /** What a stored cell's key takes on the heap, roughly. */
  private static final int KEY_BYTES = 250;

  private final MappedTable table;
  private final RowCells cells;
  private final MutationSink sink;
  private final boolean removing;
  private final Map<Text, Change> waiting = new HashMap<>();
  private long waitingBytes;
  private boolean lookingUp;
  private boolean sent;
  private boolean labelled;
  private boolean deletes;
  private boolean decided;
  private @Nullable CheckedCells checked;
  private @Nullable Divider divider;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Change(
      @Nullable Object[] row, boolean removal, @Nullable Object @Nullable [] before) {}

  RowSender(MappedTable table, RowCells cells, @Nullable Divider divider) {
    this.divider = divider;
    this.table = table;
    this.cells = cells;
    this.removing = table.request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE;
    this.sink = new MutationSink(table.client, table.request);
  }

  @Override
  public void write(@Nullable Object[] row) throws IOException {
    take(new Change(row, removing, null));
  }

  @Override
  public void put(@Nullable Object[] row) throws IOException {
    take(new Change(row, false, null));
  }

  @Override
  public void update(@Nullable Object[] before, @Nullable Object[] after) throws IOException {
    take(new Change(after, false, before));
  }

  @Override
  public void remove(@Nullable Object[] row) throws IOException {
    take(new Change(row, true, null));
  }

  @Override
  public void close() throws IOException {
    try (sink) {
      sendWaiting();
      flushChecked();
    }
  }

  private void take(Change change) throws IOException {
    byte[] id = table.ids.of(change.row());
    lookingUp =
        lookingUp
            || (change.before() == null ? cells.needsLookUp(change.row()) : cells.seesLabels());
    if (!lookingUp) {
      send(id, change, null);
      return;
    }
    // An update may change only some cells, and so cannot stand in for an earlier change.
    if (change.before() != null && waiting.containsKey(new Text(id))) {
      sendWaiting();
    }
    labelled |= cells.labels().areIn(change.row());
    waiting.put(new Text(id), change);
    waitingBytes += change.before() == null ? 0 : Sizes.of(change.before());
    waitingBytes += Sizes.of(change.row()) + (long) table.cellsPerRow() * (KEY_BYTES + id.length);
    if (waitingBytes >= BATCH_BYTES) {
      sendWaiting();
    }
  }

  private void sendWaiting() throws IOException {
    if (waiting.isEmpty()) {
      return;
    }
    try {
      // The look-up must see under which labels this task has already written a key.
      if (sent && labelled) {
        flushChecked();
        sink.flush();
      }
      for (Map.Entry<Text, RowCells.Stored> row : cells.lookUp(waiting.keySet()).entrySet()) {
        Change change = waiting.get(row.getKey());
        if (change != null) {
          send(row.getKey().copyBytes(), change, row.getValue());
        }
      }
    } finally {
      waiting.clear();
      waitingBytes = 0;
    }
  }

  private void send(byte[] id, Change change, RowCells.@Nullable Stored stored) throws IOException {
    sent = true;
    CheckedCells checking = change.before() != null || change.removal() ? checked() : null;
    if (checking != null) {
      apply(
          change,
          stored,
          (slot, label, value) ->
              checking.add(
                  new Key(id, slot.family(), slot.qualifier(), label, Long.MAX_VALUE), value));
      labelled = true;
      checking.flushIfFull();
      return;
    }
    if (checked != null) {
      checked.flushIfHolding(new Text(id));
    }
    Mutation mutation = new Mutation(id);
    deletes = false;
    RowCells.Out out =
        (slot, label, value) -> {
          Mutation.TimestampOptions cell =
              mutation.at().family(slot.family()).qualifier(slot.qualifier()).visibility(label);
          labelled |= label.length > 0;
          if (value == null) {
            deletes = true;
            cell.delete();
          } else {
            cell.put(value);
          }
        };
    boolean whole = apply(change, stored, out);
    // A split point would show a labelled key to every user.
    if (divider != null
        && (labelled || change.removal() || !divider.add(id, mutation.numBytes()))) {
      divider = null;
    }
    if (whole) {
      sink.replaceRow(mutation, deletes);
    } else if (mutation.size() > 0) {
      sink.changeRow(mutation, deletes);
    }
  }

  /** Returns whether all of the row's cells were set or deleted. */
  private boolean apply(Change change, RowCells.@Nullable Stored stored, RowCells.Out out)
      throws IOException {
    if (change.before() != null) {
      return cells.update(change.before(), change.row(), stored, out);
    }
    if (change.removal()) {
      cells.remove(change.row(), stored, out);
    } else {
      cells.put(change.row(), stored, out);
    }
    return true;
  }

  /** Null where a plain mutation will do: in our own layout, unless it has a combiner. */
  private @Nullable CheckedCells checked() throws IOException {
    if (!decided) {
      checked = !table.marked || table.showsCombiner() ? new CheckedCells(table, sink) : null;
      decided = true;
    }
    return checked;
  }

  private void flushChecked() throws IOException {
    if (checked != null) {
      checked.flush();
    }
  }
}
