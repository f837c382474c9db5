package io.gridbridge.bulk.internal.sort;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads and writes the numbers in a packed block. */
public final class Bytes {
  /** A cell is its key's length, its value's length, the key and the value. */
  public static final int CELL_HEADER = 2 * Integer.BYTES;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private Bytes() {}

  public static int keyLength(byte[] block, int cell) {
    return (int) INTS.get(block, cell);
  }

  public static int valueLength(byte[] block, int cell) {
    return (int) INTS.get(block, cell + Integer.BYTES);
  }

  public static void putHeader(byte[] block, int cell, int keyLength, int valueLength) {
    INTS.set(block, cell, keyLength);
    INTS.set(block, cell + Integer.BYTES, valueLength);
  }

  /** How many bytes two stretches of this length begin with in common. Made for short ones. */
  static int shared(byte[] a, int aFrom, byte[] b, int bFrom, int length) {
    int at = 0;
    for (; at + Long.BYTES <= length; at += Long.BYTES) {
      long differences = (long) LONGS.get(a, aFrom + at) ^ (long) LONGS.get(b, bFrom + at);
      if (differences != 0) {
        return at + (Long.numberOfLeadingZeros(differences) >>> 3);
      }
    }
    while (at < length && a[aFrom + at] == b[bFrom + at]) {
      at++;
    }
    return at;
  }

  /** The first eight bytes as an unsigned number, padded with zeros. */
  static long prefix(byte[] bytes, int offset, int length) {
    if (length >= Long.BYTES) {
      return (long) LONGS.get(bytes, offset);
    }
    long prefix = 0;
    for (int i = 0; i < length; i++) {
      prefix |= (bytes[offset + i] & 0xffL) << (56 - 8 * i);
    }
    return prefix;
  }
}
