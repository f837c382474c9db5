package io.gridbridge.accumulo.internal.raw;

import io.gridbridge.accumulo.internal.records.RecordMaker;
import java.util.Arrays;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;

/** The present cell of a scan. The next one is written over it. */
public final class RawCell {
  /** What a cell is the first of. A column includes the visibility. */
  public enum Start {
    ROW,
    COLUMN,
    VERSION;

    public static Start of(boolean newRow, boolean newColumn) {
      return newRow ? ROW : newColumn ? COLUMN : VERSION;
    }
  }

  public final Field row = new Field();
  public final Field family = new Field();
  public final Field qualifier = new Field();
  public final Field visibility = new Field();
  public long timestamp;
  public boolean deleted;

  /** Holds the value, among other bytes. */
  public byte[] data = {};

  public int valueAt;
  public int valueLength;

  /** Against the cell before it. That of a scan's first cell means nothing. */
  public Start starts = Start.ROW;

  public RawCell set(Key key) {
    boolean newRow = row.set(key.getRowData());
    boolean newColumn = family.set(key.getColumnFamilyData());
    newColumn |= qualifier.set(key.getColumnQualifierData());
    newColumn |= visibility.set(key.getColumnVisibilityData());
    starts = Start.of(newRow, newColumn);
    timestamp = key.getTimestamp();
    deleted = key.isDeleted();
    return this;
  }

  public void setValue(byte[] holder, int at, int length) {
    data = holder;
    valueAt = at;
    valueLength = length;
  }

  public Key key(RecordMaker records) {
    return records.key(
        row.toArray(),
        family.toArray(),
        qualifier.toArray(),
        visibility.toArray(),
        timestamp,
        deleted);
  }

  public Value value(RecordMaker records) {
    return records.value(Arrays.copyOfRange(data, valueAt, valueAt + valueLength));
  }

  /** In the order of Accumulo's keys. */
  public int compare(RawCell other) {
    int order = row.compare(other.row);
    order = order != 0 ? order : compareColumns(other);
    order = order != 0 ? order : Long.compare(other.timestamp, timestamp);
    return order != 0 ? order : Boolean.compare(other.deleted, deleted);
  }

  int compareColumns(RawCell other) {
    int order = family.compare(other.family);
    order = order != 0 ? order : qualifier.compare(other.qualifier);
    return order != 0 ? order : visibility.compare(other.visibility);
  }
}
