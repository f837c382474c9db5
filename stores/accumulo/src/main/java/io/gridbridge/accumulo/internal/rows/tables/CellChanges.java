package io.gridbridge.accumulo.internal.rows.tables;

import io.gridbridge.accumulo.internal.write.MutationSink;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.RowChanges;
import java.io.IOException;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.PartialKey;
import org.jspecify.annotations.Nullable;

/** One task's changes to raw cells. A put only adds a cell; the others must change what shows. */
final class CellChanges implements RowChanges {
  private final CellTable table;
  private final MutationSink sink;
  private final boolean removing;
  private @Nullable CheckedCells checked;

  CellChanges(CellTable table, MutationSink sink) {
    this.table = table;
    this.sink = sink;
    this.removing = table.request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE;
  }

  @Override
  public void put(@Nullable Object[] row) throws IOException {
    write(table.key(row), row);
  }

  @Override
  public void update(@Nullable Object[] before, @Nullable Object[] after) throws IOException {
    Key was = CellTable.storedKey(before);
    Key key = CellTable.storedKey(after);
    if (key.equals(was, PartialKey.ROW_COLFAM_COLQUAL_COLVIS)
        && key.getTimestamp() < was.getTimestamp()) {
      throw new GridException(
          String.format(
              "Cell %s of table %s cannot get an earlier timestamp: the marker that deletes it would"
                  + " hide the new cell too. Overwrite the table instead.",
              was.toStringNoTime(), table.request.table()));
    }
    boolean keepsLabel = key.getColumnVisibilityData().equals(was.getColumnVisibilityData());
    change(keepsLabel ? key : table.key(after), CellTable.value(after).get());
  }

  @Override
  public void remove(@Nullable Object[] row) throws IOException {
    Key key = table.key(row);
    if (key.getTimestamp() != Long.MAX_VALUE) {
      key.setDeleted(true);
      write(key, row);
      return;
    }
    change(CellTable.storedKey(row), null);
    if (removing) {
      // A write of removals also undoes what its option accumulo.visibility has labelled.
      change(key, null);
    }
  }

  @Override
  public void close() throws IOException {
    try (sink) {
      if (checked != null) {
        checked.flush();
      }
    }
  }

  private void write(Key key, @Nullable Object[] row) throws IOException {
    if (checked != null) {
      checked.flushIfHolding(key.getRow());
    }
    sink.write(key, CellTable.value(row));
  }

  private void change(Key cell, byte @Nullable [] value) throws IOException {
    if (checked == null) {
      checked = new CheckedCells(table, sink);
    }
    checked.add(cell, value);
    checked.flushIfFull();
  }
}
