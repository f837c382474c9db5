package io.gridbridge.accumulo.internal.rows.tables;

import static java.util.Objects.requireNonNull;

import io.gridbridge.accumulo.internal.options.Visibilities;
import io.gridbridge.accumulo.internal.rows.codec.CellValues;
import io.gridbridge.accumulo.internal.rows.codec.PackedValues;
import io.gridbridge.accumulo.internal.rows.codec.RowLabels;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import io.gridbridge.spi.rows.RowSchema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/** Makes rows of their cells, which come in order. Of a column's cells, the newest counts. */
final class Assembler {
  private final MappedTable table;
  private final RowSchema schema;
  private final Slot[] slots;
  private final boolean[] shown;
  private final @Nullable Text defaultLabel;
  private final Visibilities labels = new Visibilities();

  /** Null unless the table is packed. */
  private final @Nullable PackedValues packed;

  /** For each slot, the cell that filled it in this row. */
  private final @Nullable Key[] sources;

  private @Nullable Object @Nullable [] row;
  private byte @Nullable [] packedRow;
  private int next;
  private boolean labelled;

  /**
   * @param slots in the order of their cells
   * @param columns those whose labels count as shown
   * @param defaultLabel the table's, if the rows are to have their labels as metadata
   */
  Assembler(
      MappedTable table, List<Slot> slots, List<Integer> columns, @Nullable Text defaultLabel) {
    this.table = table;
    this.schema = table.schema;
    this.slots = slots.toArray(Slot[]::new);
    this.defaultLabel = defaultLabel;
    this.packed =
        table.packed
            ? new PackedValues(schema, defaultLabel == null ? columns : schema.all())
            : null;
    this.sources = new Key[slots.size()];
    this.shown = new boolean[slots.size()];
    Set<Integer> wanted = Set.copyOf(columns);
    for (int i = 0; i < shown.length; i++) {
      shown[i] = slots.get(i).column() < 0 || wanted.contains(slots.get(i).column());
    }
  }

  void add(Key key, Value value) {
    if (table.foreign != null && table.foreign.holds(key)) {
      throw CellValues.ofOtherLayout(table.request.table(), key);
    }
    int order = 1;
    while (next < slots.length && (order = slots[next].compareTo(key)) < 0) {
      next++;
    }
    if (order != 0) {
      return;
    }
    Key earlier = sources[next];
    if (earlier != null && key.getTimestamp() <= earlier.getTimestamp()) {
      return;
    }
    sources[next] = key;
    labelled |= key.getColumnVisibilityData().length() > 0;
    if (row == null) {
      row = start(key);
    }
    int at = slots[next].column();
    if (packed != null) {
      packedRow = value.get();
    } else if (at >= 0 && shown[next]) {
      try {
        row[at] = table.codecs[at].decode(value.get());
      } catch (IllegalArgumentException e) {
        throw CellValues.unreadable(table.request.table(), key, schema.column(at).toString(), e);
      }
    }
  }

  /** The row of the cells since the last call, or null if none of them was one of its columns. */
  @Nullable Object @Nullable [] take() {
    @Nullable Object[] taken = row;
    if (taken != null && packed != null) {
      packed.decode(
          table.request.table(), requireNonNull(sources[0]), requireNonNull(packedRow), taken);
    }
    if (labelled && showsLabel()) {
      table.noteLabel();
    }
    if (taken != null && defaultLabel != null) {
      addLabels(taken, defaultLabel);
    }
    row = null;
    next = 0;
    labelled = false;
    Arrays.fill(sources, null);
    return taken;
  }

  /** Where all of a row's cells are labelled, so is its key. */
  private boolean showsLabel() {
    boolean keyIsOpen = false;
    for (int i = 0; i < sources.length; i++) {
      Key source = sources[i];
      if (source != null && source.getColumnVisibilityData().length() == 0) {
        keyIsOpen = true;
      } else if (source != null && shown[i]) {
        return true;
      }
    }
    return !keyIsOpen;
  }

  private void addLabels(@Nullable Object[] taken, Text inherited) {
    Map<String, String> byColumn = new LinkedHashMap<>();
    List<Text> all = new ArrayList<>();
    Text ofMarker = null;
    for (int i = 0; i < sources.length; i++) {
      Key source = sources[i];
      if (source != null) {
        Text label =
            source.getColumnVisibilityData().length() == 0
                ? inherited
                : source.getColumnVisibility();
        if (slots[i].column() < 0) {
          ofMarker = label;
        } else {
          all.add(label);
          byColumn.put(schema.column(slots[i].column()).name(), label.toString());
        }
      }
    }
    String ofKey = ofKey(ofMarker, all).toString();
    for (int at = 0; packed != null && at < schema.size(); at++) {
      if (taken[at] != null) {
        byColumn.put(schema.column(at).name(), ofKey);
      }
    }
    schema.key().forEach(at -> byColumn.put(schema.column(at).name(), ofKey));
    if (ofMarker != null && !ofMarker.equals(Visibilities.any(all))) {
      all.add(ofMarker);
    }
    taken[schema.size()] = Visibilities.all(all).toString();
    taken[schema.size() + 1] = byColumn;
  }

  /** Whoever sees one of a row's cells sees its key. */
  private Text ofKey(@Nullable Text ofMarker, List<Text> ofValues) {
    if (ofMarker == null) {
      return Visibilities.any(ofValues);
    }
    List<Text> seers = new ArrayList<>(List.of(ofMarker));
    for (Text label : ofValues) {
      if (!labels.isAsStrict(label, ofMarker)) {
        seers.add(label);
      }
    }
    return Visibilities.any(seers);
  }

  private @Nullable Object[] start(Key key) {
    @Nullable Object[] started =
        new Object[schema.size() + (defaultLabel == null ? 0 : RowLabels.COLUMNS.size())];
    table.ids.decode(key, table.request.table(), started);
    return started;
  }
}
