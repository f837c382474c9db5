package io.gridbridge.accumulo.internal.rows.tables;

import io.gridbridge.accumulo.internal.rows.codec.PackedValues;
import io.gridbridge.accumulo.internal.rows.codec.RowLabels;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import io.gridbridge.mapreduce.GridException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/**
 * Stores a row as one cell, under the label that each of its columns would get in a cell of its
 * own. No copy under another label that the user can see outlasts the write.
 */
final class PackedCells extends RowCells {
  private final MappedTable table;
  private final RowLabels labels;
  private final PackedValues values;
  private final List<Integer> valueColumns;

  PackedCells(MappedTable table) {
    super(table, List.of(Slot.PACKED));
    this.table = table;
    this.labels = labels();
    this.values = new PackedValues(table.schema, List.of());
    this.valueColumns = table.schema.values();
  }

  @Override
  void put(@Nullable Object[] row, @Nullable Stored stored, Out out) throws IOException {
    if (isUnlabelled(row, stored)) {
      out.accept(Slot.PACKED, NOTHING, values.encode(row));
      return;
    }
    Text label = labelOf(row, newest(stored, Slot.PACKED));
    store(label, values.encode(row), stored, isBlind(row, stored), out);
  }

  @Override
  boolean update(
      @Nullable Object[] before, @Nullable Object[] after, @Nullable Stored stored, Out out)
      throws IOException {
    if (labels.relabel(before, after)) {
      put(after, stored, out);
      return true;
    }
    Text asRead = keyAsRead(before);
    boolean moved = !Arrays.equals(table.ids.of(before), table.ids.of(after));
    byte[] value = values.encode(after);
    if (!moved && Arrays.equals(value, values.encode(before))) {
      return false;
    }
    // The cell also carries the values that were read, and another job may have relabelled it.
    Text present = moved ? null : newest(stored, Slot.PACKED);
    Text label = present == null ? asRead : labels.both(present, asRead);
    for (int column : valueColumns) {
      if (before[column] == null && after[column] != null) {
        requireSame(
            label,
            ofNewCell(after, label),
            column,
            "Append the whole row under the label that it is to have, or run the statement"
                + " without the option that gives new values another");
      }
    }
    store(label, value, stored, moved && stored == null, out);
    return true;
  }

  private Text labelOf(@Nullable Object[] row, @Nullable Text present) throws IOException {
    Text ofId = labels.ofKey(row);
    Text ofRow = labels.ofRow(row);
    Text unnamed = covering(ofRow != null ? ofRow : present != null ? present : NO_LABEL, ofId);
    if (!labels.namesColumns(row)) {
      return unnamed;
    }
    Text shared = null;
    for (int column = 0; column < table.schema.size(); column++) {
      Text named = labels.ofColumn(row, column);
      if (row[column] == null || (named == null && table.schema.key().contains(column))) {
        continue;
      }
      Text label = named == null ? unnamed : covering(named, ofId);
      shared = shared == null ? label : shared;
      requireSame(
          shared,
          label,
          column,
          "Select _visibility in place of _visibilities, which gives the row a label as strict as"
              + " all of them, or use a table with accumulo.layout=cells");
    }
    return shared == null ? unnamed : shared;
  }

  private void requireSame(Text label, Text other, int column, String advice) {
    if (!labels.areSame(label, other)) {
      throw new GridException(
          String.format(
              "A row of the packed table %s has one label, but column %s would have '%s' where"
                  + " another has '%s'. %s.",
              table.request.table(), table.schema.column(column).name(), other, label, advice));
    }
  }

  private void store(Text label, byte[] value, @Nullable Stored stored, boolean blind, Out out)
      throws IOException {
    Text present = newest(stored, Slot.PACKED);
    Text kept = present != null && standsFor(present, label) ? present : label;
    replace(Slot.PACKED, kept, value, stored, blind, out);
  }
}
