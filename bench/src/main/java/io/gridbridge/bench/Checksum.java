package io.gridbridge.bench;

import java.util.Arrays;
import java.util.zip.CRC32C;

/** A count and a sum of hashes of entries, which does not depend on their order. */
public final class Checksum {
  private final CRC32C crc = new CRC32C();
  private long count;
  private long sum;

  /** Adds an entry whose key is in two parts. */
  public void add(byte[] key, byte[] moreKey, byte[] value) {
    crc.reset();
    crc.update(key);
    crc.update(moreKey);
    crc.update(value);
    sum += crc.getValue();
    count++;
  }

  /** The count and the sum, in a form that any serializer takes. */
  public long[] result() {
    return new long[] {count, sum};
  }

  public static long[] merge(long[] left, long[] right) {
    return new long[] {left[0] + right[0], left[1] + right[1]};
  }

  public static void require(long[] actual, long[] expected) {
    if (!Arrays.equals(actual, expected)) {
      throw new IllegalStateException(
          "Wrong result: count and sum are "
              + Arrays.toString(actual)
              + ", not "
              + Arrays.toString(expected));
    }
  }
}
