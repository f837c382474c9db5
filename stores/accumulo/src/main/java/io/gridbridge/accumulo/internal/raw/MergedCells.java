package io.gridbridge.accumulo.internal.raw;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.accumulo.core.data.Range;
import org.jspecify.annotations.Nullable;

/** Several sorted sources as one. It compares cells only within a row that two of them share. */
public final class MergedCells implements SortedCells {
  private final List<SortedCells> sources;
  private final PriorityQueue<Head> waiting = new PriorityQueue<>((a, b) -> a.cell.compare(b.cell));
  private @Nullable Head leader;
  private boolean sharesRow;

  private static final class Head {
    final SortedCells source;
    RawCell cell;

    Head(SortedCells source, RawCell cell) {
      this.source = source;
      this.cell = cell;
    }
  }

  private MergedCells(List<SortedCells> sources) {
    this.sources = List.copyOf(sources);
  }

  public static SortedCells of(List<SortedCells> sources) {
    return sources.size() == 1 ? sources.get(0) : new MergedCells(sources);
  }

  @Override
  public @Nullable RawCell seek(Range range) throws IOException {
    waiting.clear();
    for (SortedCells source : sources) {
      RawCell first = source.seek(range);
      if (first != null) {
        waiting.add(new Head(source, first));
      }
    }
    return lead(waiting.poll(), RawCell.Start.ROW);
  }

  @Override
  public @Nullable RawCell next() throws IOException {
    Head head = requireNonNull(leader);
    Head second = waiting.peek();
    if (second == null) {
      return head.source.next();
    }
    // Told now, as the leader's cell is about to be written over.
    RawCell.Start ofSecond =
        RawCell.Start.of(!sharesRow, sharesRow && head.cell.compareColumns(second.cell) != 0);
    RawCell cell = head.source.next();
    if (cell == null) {
      return lead(waiting.poll(), ofSecond);
    }
    head.cell = cell;
    if (!sharesRow && cell.starts != RawCell.Start.ROW) {
      return cell;
    }
    if (cell.compare(second.cell) <= 0) {
      return lead(head, cell.starts);
    }
    waiting.remove();
    waiting.add(head);
    return lead(second, ofSecond);
  }

  private @Nullable RawCell lead(@Nullable Head head, RawCell.Start starts) {
    leader = head;
    if (head == null) {
      return null;
    }
    Head second = waiting.peek();
    sharesRow = second != null && head.cell.row.compare(second.cell.row) == 0;
    head.cell.starts = starts;
    return head.cell;
  }
}
