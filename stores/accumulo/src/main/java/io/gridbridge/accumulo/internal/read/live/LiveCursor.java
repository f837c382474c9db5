package io.gridbridge.accumulo.internal.read.live;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Closer;
import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.accumulo.internal.read.cells.CellCursor;
import io.gridbridge.accumulo.internal.records.RecordMaker;
import java.io.IOException;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Yields what a direct scan returns, if there is one, and then what one of Accumulo's scanners
 * does.
 */
final class LiveCursor extends CellCursor {
  private final Supplier<Iterator<Map.Entry<Key, Value>>> scanner;
  private @Nullable DirectScan direct;
  private @Nullable ScanBatch batch;
  private @Nullable Iterator<Map.Entry<Key, Value>> cells;

  LiveCursor(
      Range bounds,
      @Nullable DirectScan direct,
      Supplier<Iterator<Map.Entry<Key, Value>>> scanner,
      Closer opened) {
    super(bounds, opened);
    this.direct = direct;
    this.scanner = scanner;
  }

  @Override
  public boolean next() {
    if (nextDirect()) {
      RecordMaker records = requireNonNull(direct).records;
      return show(raw.key(records), raw.value(records));
    }
    if (cells == null) {
      cells = scanner.get();
    }
    if (!cells.hasNext()) {
      return false;
    }
    Map.Entry<Key, Value> cell = cells.next();
    return show(cell.getKey(), cell.getValue());
  }

  @Override
  public @Nullable RawCell nextRaw() throws IOException {
    return nextDirect() ? raw : super.nextRaw();
  }

  private boolean nextDirect() {
    while (direct != null) {
      if (batch != null && batch.next(raw)) {
        return true;
      }
      batch = direct.next();
      if (batch == null) {
        direct = null;
      }
    }
    return false;
  }
}
