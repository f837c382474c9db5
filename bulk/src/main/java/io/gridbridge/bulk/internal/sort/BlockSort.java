package io.gridbridge.bulk.internal.sort;

import io.gridbridge.bulk.spi.SortedFormat;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * Sorts the cells of packed blocks without moving them. It packs a few bytes of each key with the
 * cell's position into a {@code long}, sorts those, and repeats further into the keys that tie.
 */
final class BlockSort {
  /** The heap that sorting takes per cell, beyond the cell itself. */
  static final int BYTES_PER_CELL = 2 * Long.BYTES;

  private static final int STRETCH = 128;
  private static final int SMALL_RUN = 8;
  private static final int LENGTH_BITS = 3;

  private final byte[][] blocks;

  /** Each is a block's number in the high half and an offset in the low half. */
  private final long[] cells;

  private final long[] digits;

  /** Cells that agree on their first {@code depth} bytes. */
  private record Run(int from, int to, int depth) {}

  private BlockSort(List<byte[]> blocks, int count) {
    this.blocks = blocks.toArray(byte[][]::new);
    this.cells = new long[count];
    this.digits = new long[count];
    int next = 0;
    for (int number = 0; number < this.blocks.length; number++) {
      byte[] block = this.blocks[number];
      for (int cell = 0; cell < block.length; cell = after(block, cell)) {
        cells[next++] = (long) number << 32 | cell;
      }
    }
  }

  static int countCells(byte[] block) {
    int count = 0;
    for (int cell = 0; cell < block.length; cell = after(block, cell)) {
      count++;
    }
    return count;
  }

  /** Writes the blocks' {@code count} cells in order. Of equal keys, the last comes first. */
  static void sort(List<byte[]> blocks, int count, SortedFormat.Output out) throws IOException {
    BlockSort sort = new BlockSort(blocks, count);
    Deque<Run> runs = new ArrayDeque<>();
    sort.schedule(0, count, 0, runs);
    while (!runs.isEmpty()) {
      sort.refine(runs.pop(), runs);
    }
    sort.writeTo(out);
  }

  /** Reads a stretch of headers first, so that the processor overlaps their cache misses. */
  private void writeTo(SortedFormat.Output out) throws IOException {
    int[] keyLengths = new int[STRETCH];
    for (int from = 0; from < cells.length; from += STRETCH) {
      int count = Math.min(STRETCH, cells.length - from);
      for (int i = 0; i < count; i++) {
        keyLengths[i] = Bytes.keyLength(block(cells[from + i]), (int) cells[from + i]);
      }
      for (int i = 0; i < count; i++) {
        long cell = cells[from + i];
        out.append(
            block(cell), keyStart(cell), keyLengths[i], Bytes.valueLength(block(cell), (int) cell));
      }
    }
  }

  private void schedule(int from, int to, int depth, Deque<Run> runs) {
    if (to - from > SMALL_RUN) {
      runs.push(new Run(from, to, depth));
      return;
    }
    for (int i = from + 1; i < to; i++) {
      long cell = cells[i];
      int place = i;
      for (; place > from && compare(cells[place - 1], cell, depth) >= 0; place--) {
        cells[place] = cells[place - 1];
      }
      cells[place] = cell;
    }
  }

  private void refine(Run run, Deque<Run> runs) {
    int from = run.from();
    int to = run.to();
    int depth = commonPrefix(run);
    int positionBits = Integer.SIZE - Integer.numberOfLeadingZeros(to - from - 1);
    int width = Math.min(6, (Long.SIZE - 1 - LENGTH_BITS - positionBits) / Byte.SIZE);
    for (int i = from; i < to; i++) {
      byte[] block = block(cells[i]);
      int left = Bytes.keyLength(block, (int) cells[i]) - depth;
      long bytes =
          Bytes.prefix(block, keyStart(cells[i]) + depth, left) >>> (Long.SIZE - Byte.SIZE * width);
      // The length tells a key that has ended from one that goes on with zeros.
      digits[i] = (bytes << LENGTH_BITS | Math.min(left, width + 1)) << positionBits | (i - from);
    }
    Arrays.sort(digits, from, to);

    BitSet ties = new BitSet(to - from);
    long previous = -1;
    for (int i = from; i < to; i++) {
      long digit = digits[i] >>> positionBits;
      if (digit == previous) {
        ties.set(i - from);
      }
      previous = digit;
      digits[i] = cells[from + (int) (digits[i] & ((1L << positionBits) - 1))];
    }
    System.arraycopy(digits, from, cells, from, to - from);
    for (int tie = ties.nextSetBit(0); tie >= 0; ) {
      int end = ties.nextClearBit(tie);
      long cell = cells[from + tie];
      if (Bytes.keyLength(block(cell), (int) cell) > depth + width) {
        schedule(from + tie - 1, from + end, depth + width, runs);
      } else {
        reverse(from + tie - 1, from + end);
      }
      tie = ties.nextSetBit(end);
    }
  }

  private void reverse(int from, int to) {
    for (int low = from, high = to - 1; low < high; low++, high--) {
      long cell = cells[low];
      cells[low] = cells[high];
      cells[high] = cell;
    }
  }

  private int commonPrefix(Run run) {
    long first = cells[run.from()];
    int depth = run.depth();
    int common = Bytes.keyLength(block(first), (int) first);
    for (int i = run.from() + 1; i < run.to() && common > depth; i++) {
      long cell = cells[i];
      int length = Math.min(common, Bytes.keyLength(block(cell), (int) cell));
      int differs =
          Arrays.mismatch(
              block(first),
              keyStart(first) + depth,
              keyStart(first) + length,
              block(cell),
              keyStart(cell) + depth,
              keyStart(cell) + length);
      common = differs < 0 ? length : depth + differs;
    }
    return common;
  }

  private int compare(long left, long right, int depth) {
    byte[] a = block(left);
    byte[] b = block(right);
    return Arrays.compareUnsigned(
        a,
        keyStart(left) + depth,
        keyStart(left) + Bytes.keyLength(a, (int) left),
        b,
        keyStart(right) + depth,
        keyStart(right) + Bytes.keyLength(b, (int) right));
  }

  private byte[] block(long cell) {
    return blocks[(int) (cell >>> 32)];
  }

  private static int keyStart(long cell) {
    return (int) cell + Bytes.CELL_HEADER;
  }

  private static int after(byte[] block, int cell) {
    return cell + Bytes.CELL_HEADER + Bytes.keyLength(block, cell) + Bytes.valueLength(block, cell);
  }
}
