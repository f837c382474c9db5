package io.gridbridge.accumulo.internal.raw;

import java.util.Arrays;
import org.apache.accumulo.core.data.ByteSequence;
import org.jspecify.annotations.Nullable;

/** The row, family, qualifier or visibility of a {@link RawCell}. */
public final class Field {
  private static final byte[] EMPTY = {};

  private byte[] bytes = new byte[32];
  private int length;
  private byte @Nullable [] copy = EMPTY;

  /** Its first {@link #length} bytes count, until the cell moves on. */
  public byte[] buffer() {
    return bytes;
  }

  public int length() {
    return length;
  }

  /** Keeps its first bytes, and takes the rest from the source. Returns whether it has changed. */
  public boolean set(int kept, byte[] source, int at, int count) {
    int total = kept + count;
    if (total == length && difference(bytes, kept, source, at, count) == 0) {
      return false;
    }
    if (bytes.length < total) {
      bytes = Arrays.copyOf(bytes, total + total / 8);
    }
    System.arraycopy(source, at, bytes, kept, count);
    length = total;
    copy = null;
    return true;
  }

  public boolean set(ByteSequence source) {
    return set(0, source.getBackingArray(), source.offset(), source.length());
  }

  /** An array that never changes, and is the same for as long as this field is. */
  public byte[] toArray() {
    if (copy == null) {
      copy = Arrays.copyOf(bytes, length);
    }
    return copy;
  }

  public int compare(byte[] other) {
    return compare(other, other.length);
  }

  public int compare(Field other) {
    return compare(other.bytes, other.length);
  }

  private int compare(byte[] other, int otherLength) {
    int order = difference(bytes, 0, other, 0, Math.min(length, otherLength));
    return order != 0 ? order : length - otherLength;
  }

  /**
   * Fields are short, and the JIT compiler takes seconds over a scan that inlines the JDK's
   * comparison.
   */
  private static int difference(byte[] left, int leftAt, byte[] right, int rightAt, int count) {
    for (int i = 0; i < count; i++) {
      if (left[leftAt + i] != right[rightAt + i]) {
        return (left[leftAt + i] & 0xff) - (right[rightAt + i] & 0xff);
      }
    }
    return 0;
  }
}
