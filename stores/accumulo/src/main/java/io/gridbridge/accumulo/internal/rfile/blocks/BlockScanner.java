package io.gridbridge.accumulo.internal.rfile.blocks;

import com.google.common.primitives.Ints;
import io.gridbridge.accumulo.internal.raw.Field;
import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.accumulo.internal.raw.SortedCells;
import java.io.IOException;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.PartialKey;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.file.rfile.MultiLevelIndex;
import org.apache.hadoop.io.WritableUtils;
import org.jspecify.annotations.Nullable;

/**
 * Scans one locality group of an RFile. It decodes whole blocks from an array, where Accumulo's
 * reader makes several locked stream calls and a few objects per cell.
 */
final class BlockScanner implements SortedCells {
  private static final byte[] EMPTY = {};

  /** The least key there is. */
  private static final Key LEAST = new Key(EMPTY, EMPTY, EMPTY, EMPTY, Long.MAX_VALUE, true);

  /**
   * A search inflates a part of the index anew, which takes as long as passing this many entries.
   */
  private static final int NEAR_BLOCKS = 500;

  private final BlockFile file;
  private final MultiLevelIndex.Reader index;
  private final long time;
  private final ReadAhead ahead = new ReadAhead();
  private final RawCell cell = new RawCell();
  private final RawCell start = new RawCell();
  private final RawCell end = new RawCell();

  private MultiLevelIndex.Reader.IndexIterator blocks = new MultiLevelIndex.Reader.IndexIterator();
  private Range range = new Range();
  private @Nullable Key sought;
  private byte[] block = EMPTY;
  private long loadedOffset = -1;
  private int size;
  private int at;
  private int cellsLeft;
  private boolean blockReachesEnd;
  private long storedTime;

  /** A time that is not negative replaces every timestamp. */
  BlockScanner(BlockFile file, MultiLevelIndex.Reader index, long time) {
    this.file = file;
    this.index = index;
    this.time = time;
  }

  @Override
  public @Nullable RawCell seek(Range wanted) throws IOException {
    range = wanted;
    Key first = wanted.isInfiniteStartKey() ? LEAST : wanted.getStartKey();
    start.set(first);
    end.set(wanted.isInfiniteStopKey() ? LEAST : wanted.getEndKey());
    if (sought == null || first.compareTo(sought) < 0 || !walkPast(first)) {
      blocks = index.lookup(first);
    }
    sought = first;
    // A block's index key may be its last key, or just beyond it.
    while (blocks.hasPrevious() && blocks.peekPrevious().getKey().compareTo(first) >= 0) {
      blocks.previous();
    }
    cellsLeft = 0;
    int least = wanted.isInfiniteStartKey() || wanted.isStartKeyInclusive() ? 0 : 1;
    RawCell found = next();
    while (found != null && found.compare(start) < least) {
      found = next();
    }
    return found;
  }

  @Override
  public @Nullable RawCell next() throws IOException {
    if (cellsLeft == 0 && !nextBlock()) {
      return null;
    }
    cellsLeft--;
    try {
      readCell();
    } catch (IndexOutOfBoundsException e) {
      throw new IOException(
          "The block at byte " + loadedOffset + " of " + file + " is corrupt.", e);
    }
    return blockReachesEnd && cell.compare(end) >= (range.isEndKeyInclusive() ? 1 : 0)
        ? null
        : cell;
  }

  /** Goes on in the index until a block has this key or a later one. False if that is far off. */
  private boolean walkPast(Key key) {
    for (int steps = 0; steps < NEAR_BLOCKS; steps++) {
      if (!blocks.hasNext() || blocks.next().getKey().compareTo(key) >= 0) {
        return true;
      }
    }
    return false;
  }

  private void readCell() {
    int same = block[at++];
    int prefixed = (same & CellFlags.HAS_SECOND_BYTE) == 0 ? 0 : block[at++];
    boolean newRow = (same & 1) == 0 && readField(cell.row, prefixed & 1);
    boolean newColumn = (same & 2) == 0 && readField(cell.family, prefixed & 2);
    newColumn |= (same & 4) == 0 && readField(cell.qualifier, prefixed & 4);
    newColumn |= (same & 8) == 0 && readField(cell.visibility, prefixed & 8);
    cell.starts = RawCell.Start.of(newRow, newColumn);
    if ((same & CellFlags.TIMESTAMP) == 0) {
      storedTime = readNumber() + ((prefixed & CellFlags.TIMESTAMP) == 0 ? 0 : storedTime);
      cell.timestamp = time < 0 ? storedTime : time;
    }
    cell.deleted = (same & CellFlags.DELETED) != 0;
    cell.valueLength = Ints.fromBytes(block[at], block[at + 1], block[at + 2], block[at + 3]);
    at += Integer.BYTES;
    cell.valueAt = skip(cell.valueLength);
  }

  /** Returns where those bytes begin. */
  private int skip(int length) {
    if (length < 0 || length > size - at) {
      throw new IndexOutOfBoundsException(length);
    }
    at += length;
    return at - length;
  }

  private boolean nextBlock() throws IOException {
    if (!blocks.hasNext()) {
      return false;
    }
    MultiLevelIndex.IndexEntry entry = blocks.next();
    if (entry.getOffset() != loadedOffset) {
      if (block.length < entry.getRawSize()) {
        block = new byte[Math.toIntExact(entry.getRawSize() + 4096)];
        cell.data = block;
      }
      loadedOffset = -1;
      file.read(entry, ahead, block);
      loadedOffset = entry.getOffset();
    }
    at = 0;
    size = (int) entry.getRawSize();
    cellsLeft = entry.getNumEntries();
    blockReachesEnd =
        !range.isInfiniteStopKey()
            && entry.getKey().compareTo(range.getEndKey(), PartialKey.ROW) >= 0;
    return true;
  }

  private boolean readField(Field field, int prefixed) {
    int shared = prefixed == 0 ? 0 : (int) readNumber();
    int own = (int) readNumber();
    if (shared < 0 || shared > field.length()) {
      throw new IndexOutOfBoundsException(shared);
    }
    return field.set(shared, block, skip(own), own);
  }

  /** Hadoop's variable-length long. */
  private long readNumber() {
    byte first = block[at++];
    return first >= 0 ? first : readLongNumber(first);
  }

  private long readLongNumber(byte first) {
    int bytes = WritableUtils.decodeVIntSize(first);
    if (bytes == 1) {
      return first;
    }
    long number = 0;
    for (int i = 1; i < bytes; i++) {
      number = number << 8 | (block[at++] & 0xff);
    }
    return WritableUtils.isNegativeVInt(first) ? ~number : number;
  }
}
