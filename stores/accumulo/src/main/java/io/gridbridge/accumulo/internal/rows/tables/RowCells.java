package io.gridbridge.accumulo.internal.rows.tables;

import com.google.common.collect.Iterables;
import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.Visibilities;
import io.gridbridge.accumulo.internal.rows.catalog.KeyScan;
import io.gridbridge.accumulo.internal.rows.codec.RowLabels;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import io.gridbridge.mapreduce.GridException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/**
 * Works out the puts and deletes that store a row, for a batch write and a bulk load alike. A label
 * is part of a cell's key, so where cells may have labels it first asks which ones they have.
 */
sealed class RowCells permits PackedCells {
  static final byte[] NOTHING = {};
  static final Text NO_LABEL = new Text();

  private final MappedTable table;
  private final List<Slot> slots;
  private final RowLabels labels;
  private final Map<List<ByteSequence>, Slot> byColumn = new HashMap<>();
  private @Nullable Facts facts;
  private @Nullable Boolean forbidsDeletes;

  /** Takes a put, or with a null value a delete. */
  interface Out {
    void accept(Slot slot, byte[] label, byte @Nullable [] value);
  }

  /** The stored cells of one row. Null stands for a row that was not looked up. */
  record Stored(Map<Slot, List<Key>> cells) {}

  private record Facts(boolean readable, KeyScan keys) {}

  RowCells(MappedTable table, List<Slot> slots) {
    this.table = table;
    this.slots = slots;
    this.labels = new RowLabels(table.request, table.schema);
    for (Slot slot : Iterables.concat(slots, table.dropped)) {
      byColumn.put(
          List.of(new ArrayByteSequence(slot.family()), new ArrayByteSequence(slot.qualifier())),
          slot);
    }
  }

  final RowLabels labels() {
    return labels;
  }

  /** Whether the cells of this row, as the user sees them, may have other labels than it will. */
  boolean needsLookUp(@Nullable Object[] row) throws IOException {
    if (table.startedEmpty && !labels.areIn(row)) {
      return false;
    }
    return seesLabels() || (facts().readable() && (labels.areIn(row) || labels.coverWrite()));
  }

  /** Otherwise each cell that the user has read is unlabelled. */
  boolean seesLabels() throws IOException {
    return facts().readable() && !facts().keys().authorizations().isEmpty();
  }

  private Facts facts() throws IOException {
    if (facts == null) {
      facts =
          new Facts(
              Tables.hasPermission(table.client, table.request.table(), TablePermission.READ),
              KeyScan.asAsked(table.client, table.request));
    }
    return facts;
  }

  /** Has an entry for each of these rows, of which {@link #needsLookUp} said so. */
  Map<Text, Stored> lookUp(Set<Text> ids) throws IOException {
    Map<Text, Stored> found = new HashMap<>();
    ids.forEach(id -> found.put(id, new Stored(new HashMap<>())));
    if (facts != null && !ids.isEmpty()) {
      facts
          .keys()
          .each(
              ids.stream().map(Range::new).toList(),
              scanner -> {
                if (!table.marked) {
                  slots.forEach(
                      slot ->
                          scanner.fetchColumn(new Text(slot.family()), new Text(slot.qualifier())));
                }
              },
              key -> {
                Slot slot =
                    byColumn.get(List.of(key.getColumnFamilyData(), key.getColumnQualifierData()));
                Stored row = found.get(key.getRow());
                if (slot != null && row != null) {
                  row.cells().computeIfAbsent(slot, unused -> new ArrayList<>(1)).add(key);
                }
              });
    }
    return found;
  }

  /** Throws for a row that cannot be stored, whatever the table holds. */
  void check(@Nullable Object[] row) throws IOException {
    put(row, new Stored(Map.of()), (slot, label, value) -> {});
  }

  void put(@Nullable Object[] row, @Nullable Stored stored, Out out) throws IOException {
    requireCell(row);
    deleteDropped(row, stored, out);
    if (isUnlabelled(row, stored)) {
      for (Slot slot : slots) {
        byte[] value = valueOf(row, slot);
        if (value == null) {
          delete(slot, NO_LABEL, out);
        } else {
          out.accept(slot, NOTHING, value);
        }
      }
      return;
    }
    boolean blind = isBlind(row, stored);
    Text ofRow = labels.ofRow(row);
    Text ofId = labels.ofKey(row);
    Text ofMarker = newest(stored, Slot.MARKER);
    List<Text> given = new ArrayList<>();
    for (Slot slot : slots) {
      if (slot.column() < 0) {
        continue;
      }
      Text label = labels.ofColumn(row, slot.column());
      label = label != null ? label : ofRow;
      byte[] value = valueOf(row, slot);
      if (value == null) {
        deleteAll(slot, label == null ? null : covering(label, ofId), stored, out);
        continue;
      }
      label = label != null ? label : newest(stored, slot);
      label = label != null ? label : ofMarker != null ? ofMarker : NO_LABEL;
      label = covering(label, ofId);
      given.add(label);
      set(slot, label, value, stored, blind, out);
    }
    if (table.marked) {
      Text ofKey = labels.ofColumn(row, table.schema.key().get(0));
      Text base = ofKey != null ? ofKey : ofRow != null ? ofRow : ofMarker;
      // Whoever sees a cell sees its row ID, and must see the marker for counts to agree.
      Set<Text> seers = new HashSet<>(given);
      if (base != null) {
        seers.add(base);
      }
      boolean settled =
          ofKey != null || (ofRow == null && ofMarker != null && !labels.namesColumns(row));
      Text label = settled && base != null ? base : Visibilities.any(seers);
      set(Slot.MARKER, covering(label, ofId), NOTHING, stored, blind, out);
    }
  }

  final boolean isUnlabelled(@Nullable Object[] row, @Nullable Stored stored) {
    return stored == null && !labels.areIn(row) && !labels.coverWrite();
  }

  /** Unless a row was looked up, an unlabelled cell may lie under a labelled one. */
  final boolean isBlind(@Nullable Object[] row, @Nullable Stored stored) {
    return stored == null && (labels.areIn(row) || !table.startedEmpty);
  }

  /**
   * Stores a changed row under the labels that it was read with.
   *
   * @param stored the cells under its new key
   * @return whether that replaces the row, or else only changes some of its cells
   */
  boolean update(
      @Nullable Object[] before, @Nullable Object[] after, @Nullable Stored stored, Out out)
      throws IOException {
    if (labels.relabel(before, after)) {
      put(after, stored, out);
      return true;
    }
    requireCell(after);
    Text ofKey = keyAsRead(before);
    boolean moved = !Arrays.equals(table.ids.of(before), table.ids.of(after));
    for (Slot slot : slots) {
      byte[] value = valueOf(after, slot);
      if (!moved && Arrays.equals(value, valueOf(before, slot))) {
        continue;
      }
      if (value == null) {
        deleteAll(slot, null, stored, out);
        continue;
      }
      Text label = moved ? null : newest(stored, slot);
      if (label != null) {
        out.accept(slot, label.copyBytes(), value);
        continue;
      }
      label = slot.column() < 0 ? ofKey : labels.asRead(before, slot.column());
      label = label != null ? label : ofNewCell(after, moved ? ofKey : ofRow(stored, ofKey));
      replace(slot, label, value, stored, moved && stored == null, out);
    }
    if (moved) {
      deleteDropped(after, stored, out);
    }
    return moved;
  }

  final Text keyAsRead(@Nullable Object[] row) throws IOException {
    Text ofKey = labels.asRead(row, table.schema.key().get(0));
    if (ofKey == null && seesLabels()) {
      throw new GridException(
          "A row of table " + table.request.table() + " was read without its labels.");
    }
    return ofKey == null ? NO_LABEL : ofKey;
  }

  /** What a write would give it, made as strict as the label of its row. */
  final Text ofNewCell(@Nullable Object[] row, Text ofRow) throws IOException {
    Text stated = labels.ofRow(row);
    if (stated == null || stated.getLength() == 0) {
      return ofRow;
    }
    return labels.both(stated, ofRow.getLength() == 0 ? table.inherited().cover() : ofRow);
  }

  /** A read puts the table's default in the place of no label, which the stored cells undo. */
  private Text ofRow(@Nullable Stored stored, Text asRead) {
    Text ofMarker = newest(stored, Slot.MARKER);
    if (ofMarker != null) {
      return ofMarker;
    }
    return slots.stream().anyMatch(slot -> NO_LABEL.equals(newest(stored, slot)))
        ? NO_LABEL
        : asRead;
  }

  private void requireCell(@Nullable Object[] row) {
    if (!table.marked && slots.stream().allMatch(slot -> row[slot.column()] == null)) {
      throw new GridException(
          "A row for table "
              + table.request.table()
              + " has only nulls, and so would have no cell.");
    }
  }

  void remove(@Nullable Object[] row, @Nullable Stored stored, Out out) throws IOException {
    deleteDropped(row, stored, out);
    Text ofRow = labels.ofRow(row);
    Text ofId = labels.ofKey(row);
    for (Slot slot : slots) {
      Text label =
          labels.ofColumn(row, slot.column() < 0 ? table.schema.key().get(0) : slot.column());
      label = label != null ? label : ofRow;
      deleteAll(slot, label == null ? null : covering(label, ofId), stored, out);
    }
  }

  /** No read shows these cells, so a table that takes no delete markers may keep them. */
  private void deleteDropped(@Nullable Object[] row, @Nullable Stored stored, Out out)
      throws IOException {
    for (Slot slot : table.dropped) {
      boolean absent = stored == null ? table.startedEmpty : cells(stored, slot).isEmpty();
      if (!absent && !forbidsDeletes()) {
        deleteAll(slot, labels.ofRow(row), stored, out);
      }
    }
  }

  /** Each cell shows its row ID, and so may let in no one whom the key's labels keep out. */
  final Text covering(Text label, Text ofId) throws IOException {
    if (ofId.getLength() == 0) {
      return label;
    }
    return labels.both(label.getLength() == 0 ? table.inherited().cover() : label, ofId);
  }

  /**
   * If the column's newest cell has this label, its cells for other readers stay. Otherwise the
   * label changes, and no cell under an earlier one is left.
   */
  private void set(
      Slot slot, Text label, byte[] value, @Nullable Stored stored, boolean blind, Out out)
      throws IOException {
    Text present = newest(stored, slot);
    if (present != null && standsFor(present, label)) {
      out.accept(slot, present.copyBytes(), value);
    } else {
      replace(slot, label, value, stored, blind, out);
    }
  }

  /** A cell without a label has the table's default. */
  final boolean standsFor(Text present, Text label) throws IOException {
    return present.equals(label)
        || (present.getLength() == 0 && table.inherited().cover().equals(label));
  }

  final void replace(
      Slot slot, Text label, byte[] value, @Nullable Stored stored, boolean blind, Out out)
      throws IOException {
    out.accept(slot, label.copyBytes(), value);
    Set<Text> others = labelsOf(stored, slot);
    if (blind) {
      others.add(NO_LABEL);
    }
    others.remove(label);
    for (Text other : others) {
      delete(slot, other, out);
    }
  }

  private void deleteAll(Slot slot, @Nullable Text stated, @Nullable Stored stored, Out out)
      throws IOException {
    Set<Text> all = labelsOf(stored, slot);
    all.add(NO_LABEL);
    if (stated != null) {
      all.add(stated);
    }
    for (Text label : all) {
      delete(slot, label, out);
    }
  }

  private boolean forbidsDeletes() throws IOException {
    if (forbidsDeletes == null) {
      forbidsDeletes = Tables.forbidsDeletes(table.client, table.request.table());
    }
    return forbidsDeletes;
  }

  private void delete(Slot slot, Text label, Out out) throws IOException {
    if (forbidsDeletes()) {
      throw Tables.noDeletes(table.request.table(), "a null, a removal or a change of label");
    }
    out.accept(slot, label.getLength() == 0 ? NOTHING : label.copyBytes(), null);
  }

  private byte @Nullable [] valueOf(@Nullable Object[] row, Slot slot) {
    if (slot.column() < 0) {
      return NOTHING;
    }
    Object value = row[slot.column()];
    return value == null ? null : table.codecs[slot.column()].encode(value);
  }

  private static Set<Text> labelsOf(@Nullable Stored stored, Slot slot) {
    Set<Text> found = new HashSet<>();
    cells(stored, slot).forEach(key -> found.add(key.getColumnVisibility()));
    return found;
  }

  /** The label of the cell that a read takes: the newest, and of equals the first. */
  static @Nullable Text newest(@Nullable Stored stored, Slot slot) {
    List<Key> cells = cells(stored, slot);
    return cells.isEmpty()
        ? null
        : Collections.max(
                cells,
                Comparator.comparingLong(Key::getTimestamp)
                    .thenComparing(Comparator.reverseOrder()))
            .getColumnVisibility();
  }

  private static List<Key> cells(@Nullable Stored stored, Slot slot) {
    return stored == null ? List.of() : stored.cells().getOrDefault(slot, List.of());
  }
}
