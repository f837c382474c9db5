package io.gridbridge.accumulo.internal.rfile.blocks;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.accumulo.core.data.Key;

/**
 * A cell's key as bytes that sort as a file needs them: by batch, then by locality group, then in
 * Accumulo's key order. Each field ends with a zero, so a 0 or 1 within it is written as a 1
 * followed by 1 or 2.
 */
public final class SortKeys {
  public static final int BATCH = 0;
  public static final int GROUP = 1;
  public static final int FIELDS = 2;

  /** Positions among a decoded key's fields. */
  public static final int ROW = 0;

  public static final int FAMILY = 1;

  /** The timestamp, newest first, then 0 for a delete marker and 1 for a put. */
  static final int TAIL = Long.BYTES + 1;

  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private SortKeys() {}

  /** The most bytes that a key with fields of this total size can take. */
  public static int longest(int fieldBytes) {
    return FIELDS + Math.multiplyExact(2, fieldBytes) + 4 + TAIL;
  }

  public static int putField(byte[] field, byte[] out, int start) {
    int at = start;
    for (byte b : field) {
      if ((b & 0xfe) == 0) {
        out[at++] = 1;
        out[at++] = (byte) (b + 1);
      } else {
        out[at++] = b;
      }
    }
    out[at] = 0;
    return at + 1;
  }

  public static int putTail(long timestamp, boolean deleted, byte[] out, int at) {
    LONGS.set(out, at, timestamp ^ Long.MAX_VALUE);
    out[at + Long.BYTES] = (byte) (deleted ? 0 : 1);
    return at + TAIL;
  }

  /** Decodes one key after another into buffers that it reuses. */
  public static final class Decoded {
    final byte[][] fields = {new byte[0], new byte[0], new byte[0], new byte[0]};
    final int[] lengths = new int[4];
    public long timestamp;
    public boolean deleted;

    /** Returns the key's whole length, which is one more if it was sorted without its last byte. */
    public int read(byte[] key, int offset, int length) {
      int at = offset + FIELDS;
      for (int f = 0; f < fields.length; f++) {
        if (fields[f].length < length) {
          fields[f] = new byte[2 * length];
        }
        byte[] field = fields[f];
        int size = 0;
        for (byte b = key[at++]; b != 0; b = key[at++]) {
          field[size++] = b == 1 ? (byte) (key[at++] - 1) : b;
        }
        lengths[f] = size;
      }
      timestamp = (long) LONGS.get(key, at) ^ Long.MAX_VALUE;
      deleted = key[at + Long.BYTES] == 0;
      return at + TAIL - offset;
    }

    int size() {
      return lengths[0] + lengths[1] + lengths[2] + lengths[3];
    }

    public boolean sameField(int field, Decoded other) {
      return Arrays.equals(
          fields[field], 0, lengths[field], other.fields[field], 0, other.lengths[field]);
    }

    public boolean sameColumn(Decoded other) {
      return sameField(2, other)
          && sameField(FAMILY, other)
          && sameField(ROW, other)
          && sameField(3, other);
    }

    public byte[] copy(int field) {
      return Arrays.copyOf(fields[field], lengths[field]);
    }

    public Key toKey() {
      return new Key(copy(0), copy(1), copy(2), copy(3), timestamp, deleted, false);
    }
  }
}
