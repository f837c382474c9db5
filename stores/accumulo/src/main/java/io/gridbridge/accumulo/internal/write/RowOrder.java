package io.gridbridge.accumulo.internal.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Sorts items by their rows, stably. It sorts numbers made of each row's first telling bits and its
 * position, and compares only the rows that those leave tied, as each comparison misses the cache.
 */
final class RowOrder {
  private RowOrder() {}

  static <T> void sort(List<T> items, Function<T, byte[]> rowOf) {
    if (items.size() < 2) {
      return;
    }
    byte[][] rows = items.stream().map(rowOf).toArray(byte[][]::new);
    if (IntStream.range(1, rows.length)
        .allMatch(i -> Arrays.compareUnsigned(rows[i - 1], rows[i]) <= 0)) {
      return;
    }
    int shared = sharedPrefix(rows);
    int positionBits = Integer.SIZE - Integer.numberOfLeadingZeros(rows.length - 1);
    long positionMask = (1L << positionBits) - 1;
    long[] numbers = new long[rows.length];
    for (int i = 0; i < rows.length; i++) {
      numbers[i] = (signedPrefix(rows[i], shared) & ~positionMask) | i;
    }
    Arrays.sort(numbers);
    List<T> given = new ArrayList<>(items);
    Comparator<T> byRow = Comparator.comparing(rowOf, Arrays::compareUnsigned);
    int tiedFrom = 0;
    for (int i = 0; i < numbers.length; i++) {
      items.set(i, given.get((int) (numbers[i] & positionMask)));
      if (i + 1 == numbers.length || (numbers[i] ^ numbers[i + 1]) >>> positionBits != 0) {
        if (i > tiedFrom) {
          items.subList(tiedFrom, i + 1).sort(byRow);
        }
        tiedFrom = i + 1;
      }
    }
  }

  private static int sharedPrefix(byte[][] rows) {
    int shared = rows[0].length;
    for (int i = 1; i < rows.length && shared > 0; i++) {
      int differs =
          Arrays.mismatch(rows[0], 0, shared, rows[i], 0, Math.min(shared, rows[i].length));
      shared = differs < 0 ? shared : differs;
    }
    return shared;
  }

  /** Eight bytes, padded with zeros, as a signed number that sorts as they do. */
  private static long signedPrefix(byte[] row, int from) {
    long prefix = 0;
    for (int i = from; i < from + Long.BYTES; i++) {
      prefix = prefix << Byte.SIZE | (i < row.length ? row[i] & 0xff : 0);
    }
    return prefix ^ Long.MIN_VALUE;
  }
}
