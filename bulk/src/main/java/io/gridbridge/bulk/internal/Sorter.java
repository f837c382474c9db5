package io.gridbridge.bulk.internal;

import io.gridbridge.bulk.spi.SortedFormat;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/** Sorts any number of packed blocks under a memory budget, spilling sorted runs as it must. */
final class Sorter implements Closeable {
  /** Bounds the open files and their buffers. */
  private static final int MOST_SPILLS = 64;

  private final long memory;
  private final Path directory;
  private final List<byte[]> blocks = new ArrayList<>();
  private final List<Spill> spills = new ArrayList<>();
  private int cells;
  private long held;

  Sorter(long memory, Path directory) {
    // Keeps the count of cells in memory within an int.
    this.memory = Math.min(memory, 16L << 30);
    this.directory = directory;
  }

  /** Keeps the block, which the caller must not change afterwards. */
  void add(byte[] block) throws IOException {
    int count = BlockSort.countCells(block);
    blocks.add(block);
    cells += count;
    held += block.length + (long) count * BlockSort.BYTES_PER_CELL;
    if (held > memory) {
      spill();
    }
  }

  void drainTo(SortedFormat.Output out) throws IOException {
    if (spills.isEmpty()) {
      sortHeld(out);
    } else {
      spill();
      merge(spills, out);
    }
  }

  private void spill() throws IOException {
    sortHeld(newSpill());
    if (spills.size() == MOST_SPILLS) {
      List<Spill> full = List.copyOf(spills);
      merge(full, newSpill());
      for (Spill spill : full) {
        spill.close();
      }
      spills.removeAll(full);
    }
  }

  private Spill newSpill() throws IOException {
    Spill spill = new Spill(directory);
    spills.add(spill);
    return spill;
  }

  private void sortHeld(SortedFormat.Output out) throws IOException {
    BlockSort.sort(blocks, cells, out);
    blocks.clear();
    cells = 0;
    held = 0;
  }

  private static void merge(List<Spill> runs, SortedFormat.Output out) throws IOException {
    PriorityQueue<Spill> waiting = new PriorityQueue<>(Spill::compareKeys);
    for (Spill run : runs) {
      run.rewind();
      if (run.next()) {
        waiting.add(run);
      }
    }
    while (!waiting.isEmpty()) {
      Spill run = waiting.remove();
      Spill rival = waiting.peek();
      boolean more;
      do {
        run.copyCellTo(out);
        more = run.next();
      } while (more && (rival == null || run.compareKeys(rival) <= 0));
      if (more) {
        waiting.add(run);
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (Spill spill : spills) {
      spill.close();
    }
  }
}
