package io.gridbridge.accumulo.internal.read.cells;

import com.google.common.io.Closer;
import io.gridbridge.accumulo.internal.raw.Field;
import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.accumulo.internal.raw.SortedCells;
import io.gridbridge.accumulo.internal.records.RecordMaker;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.iterators.IteratorUtil;
import org.apache.accumulo.core.security.ColumnVisibility;
import org.apache.accumulo.core.security.VisibilityEvaluator;
import org.apache.accumulo.core.security.VisibilityParseException;
import org.jspecify.annotations.Nullable;

/**
 * Does in one loop what a server's stack does for a table whose only iterator is the versioning
 * one: deletes, columns, visibilities and versions.
 */
public final class PlainCursor extends CellCursor {
  private static final int REMEMBERED_VISIBILITIES = 10_000;

  /** What a table's settings and a request ask of the cells in its files. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Rules(
      Columns columns, int mostVersions, byte[] defaultVisibility, RecordMaker records) {}

  private final SortedCells source;
  private final Iterator<Range> ranges;
  private final Rules rules;
  private final VisibilityEvaluator evaluator;
  private final boolean unlabelledVisible;
  private final Map<ByteSequence, Boolean> visible = new HashMap<>();
  private byte @Nullable [] lastLabel;
  private boolean lastLabelVisible;

  /** The range being read, until its start has been passed. */
  private @Nullable Range starting;

  private final Field lastRow = new Field();
  private int versionsLeft;
  private boolean inRange;
  private boolean rowShown;

  public PlainCursor(SortedCells source, Work work, Work.Piece piece, Rules rules, Closer opened) {
    super(piece.bounds(), opened);
    this.source = source;
    this.ranges = piece.ranges().iterator();
    this.rules = rules;
    this.evaluator = new VisibilityEvaluator(work.authorizations());
    this.unlabelledVisible = evaluate(rules.defaultVisibility());
  }

  @Override
  public boolean next() throws IOException {
    for (RawCell cell = nextRaw(); cell != null; cell = nextRaw()) {
      if (rules.columns().accepts(cell)) {
        return show(cell.key(rules.records()), cell.value(rules.records()));
      }
    }
    return false;
  }

  @Override
  public @Nullable RawCell nextRaw() throws IOException {
    while (true) {
      RawCell cell = inRange ? source.next() : null;
      if (cell == null && (cell = nextRange()) == null) {
        return null;
      }
      if (cell.starts != RawCell.Start.VERSION) {
        rowShown &= cell.starts != RawCell.Start.ROW;
        versionsLeft = isVisible(cell.visibility) ? rules.mostVersions() : 0;
      }
      if (cell.deleted) {
        versionsLeft = 0;
      } else if (versionsLeft > 0) {
        versionsLeft--;
        if (starting == null || !starting.beforeStartKey(cell.key(RecordMaker.PLAIN))) {
          starting = null;
          if (!rowShown) {
            // Two ranges may lie within one row.
            boolean newRow = lastRow.set(0, cell.row.buffer(), 0, cell.row.length());
            cell.starts = RawCell.Start.of(newRow, true);
            rowShown = true;
          }
          return cell;
        }
      }
    }
  }

  /** Starts at the newest version of the first column, where a delete may hide what follows. */
  private @Nullable RawCell nextRange() throws IOException {
    inRange = false;
    while (ranges.hasNext()) {
      starting = ranges.next();
      RawCell first = source.seek(IteratorUtil.maximizeStartKeyTimeStamp(starting));
      if (first != null) {
        inRange = true;
        first.starts = RawCell.Start.ROW;
        return first;
      }
    }
    return null;
  }

  private boolean isVisible(Field expression) {
    return expression.length() == 0 ? unlabelledVisible : isVisible(expression.toArray());
  }

  private boolean isVisible(byte[] label) {
    if (!Arrays.equals(label, lastLabel)) {
      if (visible.size() == REMEMBERED_VISIBILITIES) {
        visible.clear();
      }
      lastLabelVisible =
          visible.computeIfAbsent(new ArrayByteSequence(label), unseen -> evaluate(label));
      lastLabel = label;
    }
    return lastLabelVisible;
  }

  private boolean evaluate(byte[] expression) {
    try {
      return evaluator.evaluate(new ColumnVisibility(expression));
    } catch (VisibilityParseException | IllegalArgumentException hiddenAsOnAServer) {
      return false;
    }
  }
}
