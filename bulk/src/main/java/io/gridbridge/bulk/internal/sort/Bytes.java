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
