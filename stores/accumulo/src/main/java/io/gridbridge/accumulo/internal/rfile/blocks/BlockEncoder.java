package io.gridbridge.accumulo.internal.rfile.blocks;

import java.io.IOException;
import java.util.Arrays;

/** Builds one data block in an array. {@link BlockScanner} reads it back. */
public final class BlockEncoder {
  /** The flags, two numbers per field, a timestamp and the value's length. */
  private static final int MOST_OVERHEAD = 2 + 4 * 2 * 5 + 9 + Integer.BYTES;

  private byte[] bytes = new byte[1 << 17];
  private int size;
  private int cells;

  /** Adds a cell, leaving out what it shares with the one before it in this block. */
  public void add(
      SortKeys.Decoded key, SortKeys.Decoded previous, byte[] value, int offset, int length) {
    int most = Math.addExact(MOST_OVERHEAD + key.size(), length);
    if (bytes.length - size < most) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(size, most)));
    }
    int flagsAt = size;
    int same = key.deleted ? CellFlags.DELETED : 0;
    int prefixed = 0;
    size += 2;
    for (int f = 0; f < key.fields.length; f++) {
      int fieldLength = key.lengths[f];
      int shared =
          cells == 0
              ? 0
              : Arrays.mismatch(
                  key.fields[f], 0, fieldLength, previous.fields[f], 0, previous.lengths[f]);
      if (shared < 0) {
        same |= 1 << f;
        continue;
      }
      if (shared > 1) {
        prefixed |= 1 << f;
        putNumber(shared);
      } else {
        shared = 0;
      }
      putNumber(fieldLength - shared);
      System.arraycopy(key.fields[f], shared, bytes, size, fieldLength - shared);
      size += fieldLength - shared;
    }
    if (cells == 0) {
      putNumber(key.timestamp);
    } else if (key.timestamp == previous.timestamp) {
      same |= CellFlags.TIMESTAMP;
    } else {
      prefixed |= CellFlags.TIMESTAMP;
      putNumber(key.timestamp - previous.timestamp);
    }
    if (prefixed == 0) {
      System.arraycopy(bytes, flagsAt + 2, bytes, flagsAt + 1, --size - flagsAt - 1);
      bytes[flagsAt] = (byte) same;
    } else {
      bytes[flagsAt] = (byte) (same | CellFlags.HAS_SECOND_BYTE);
      bytes[flagsAt + 1] = (byte) prefixed;
    }
    CellFlags.INTS.set(bytes, size, length);
    System.arraycopy(value, offset, bytes, size + Integer.BYTES, length);
    size += Integer.BYTES + length;
    cells++;
  }

  public int size() {
    return size;
  }

  public int cells() {
    return cells;
  }

  /** Writes the block out, and starts the next. */
  public Container.Region drainTo(Container file) throws IOException {
    Container.Region region = file.add(bytes, size);
    size = 0;
    cells = 0;
    return region;
  }

  /** Hadoop's variable-length long: a small number as itself, or a count and then its bytes. */
  private void putNumber(long number) {
    if (number >= -112 && number <= 127) {
      bytes[size++] = (byte) number;
      return;
    }
    long magnitude = number < 0 ? ~number : number;
    int count = Long.BYTES - Long.numberOfLeadingZeros(magnitude) / Byte.SIZE;
    bytes[size++] = (byte) ((number < 0 ? -120 : -112) - count);
    for (int shift = Byte.SIZE * (count - 1); shift >= 0; shift -= Byte.SIZE) {
      bytes[size++] = (byte) (magnitude >>> shift);
    }
  }
}
