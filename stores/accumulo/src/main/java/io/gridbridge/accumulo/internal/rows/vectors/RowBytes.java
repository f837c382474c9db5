package io.gridbridge.accumulo.internal.rows.vectors;

import io.gridbridge.accumulo.internal.raw.Field;
import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.accumulo.internal.records.RecordMaker;
import io.gridbridge.accumulo.internal.rows.codec.CellValues;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.accumulo.core.data.Key;
import org.jspecify.annotations.Nullable;

/** Gathers the cells of one row, which come in order. Of a slot's cells, the newest counts. */
final class RowBytes {
  static final int ABSENT = -1;

  final Field id = new Field();

  /** Holds the values. */
  byte[] data = new byte[256];

  /** For each slot, where its value begins, or {@link #ABSENT}. */
  final int[] starts;

  final int[] lengths;

  private final String table;
  private final @Nullable Slot foreign;
  private final byte[][] families;
  private final byte[][] qualifiers;
  private final boolean[] shown;
  private final boolean[] labelled;
  private final long[] timestamps;
  private int size;
  private int next;
  private boolean empty = true;
  private boolean anyLabelled;

  /** The labels of these columns count as shown. */
  RowBytes(RowVectors.Source source, List<Integer> columns) {
    List<Slot> slots = source.slots();
    Set<Integer> wanted = Set.copyOf(columns);
    table = source.request().table();
    foreign = source.foreign();
    families = slots.stream().map(Slot::family).toArray(byte[][]::new);
    qualifiers = slots.stream().map(Slot::qualifier).toArray(byte[][]::new);
    starts = new int[slots.size()];
    lengths = new int[slots.size()];
    timestamps = new long[slots.size()];
    labelled = new boolean[slots.size()];
    shown = new boolean[slots.size()];
    for (int i = 0; i < shown.length; i++) {
      shown[i] = slots.get(i).column() < 0 || wanted.contains(slots.get(i).column());
    }
  }

  /** Forgets the last row, and begins that of this cell. */
  void begin(RawCell first) {
    id.set(0, first.row.buffer(), 0, first.row.length());
    Arrays.fill(starts, ABSENT);
    size = 0;
    next = 0;
    empty = true;
    anyLabelled = false;
    add(first);
  }

  void add(RawCell cell) {
    if (cell.family.length() == 0
        && foreign != null
        && cell.qualifier.compare(foreign.qualifier()) == 0) {
      throw CellValues.ofOtherLayout(table, cell.key(RecordMaker.PLAIN));
    }
    int order = -1;
    for (; next < families.length; next++) {
      order = cell.family.compare(families[next]);
      order = order != 0 ? order : cell.qualifier.compare(qualifiers[next]);
      if (order <= 0) {
        break;
      }
    }
    if (order != 0 || (starts[next] != ABSENT && cell.timestamp <= timestamps[next])) {
      return;
    }
    size = starts[next] == ABSENT ? size : starts[next];
    int end = Math.addExact(size, cell.valueLength);
    if (data.length < end) {
      data = Arrays.copyOf(data, Math.max(end, 2 * data.length));
    }
    System.arraycopy(cell.data, cell.valueAt, data, size, cell.valueLength);
    starts[next] = size;
    lengths[next] = cell.valueLength;
    timestamps[next] = cell.timestamp;
    labelled[next] = cell.visibility.length() > 0;
    anyLabelled |= labelled[next];
    size = end;
    empty = false;
  }

  /** Whether none of the row's cells was in a slot. */
  boolean isEmpty() {
    return empty;
  }

  /** Where all of a row's cells are labelled, so is its key. */
  boolean showsLabel() {
    if (!anyLabelled) {
      return false;
    }
    boolean keyIsOpen = false;
    for (int i = 0; i < starts.length; i++) {
      if (starts[i] != ABSENT && labelled[i] && shown[i]) {
        return true;
      }
      keyIsOpen |= starts[i] != ABSENT && !labelled[i];
    }
    return !keyIsOpen;
  }

  byte[] value(int slot) {
    return Arrays.copyOfRange(data, starts[slot], starts[slot] + lengths[slot]);
  }

  /** For an error. */
  Key key(int slot) {
    return new Key(id.toArray(), families[slot], qualifiers[slot], new byte[0], Long.MAX_VALUE);
  }
}
