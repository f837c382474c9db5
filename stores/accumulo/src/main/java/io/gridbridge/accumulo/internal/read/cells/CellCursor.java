package io.gridbridge.accumulo.internal.read.cells;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Closer;
import com.google.common.primitives.Longs;
import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.spi.Cursor;
import java.io.IOException;
import java.util.Arrays;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.jspecify.annotations.Nullable;

/** A cursor over cells, which closes whatever was opened for it. */
public abstract class CellCursor implements Cursor {
  protected final RawCell raw = new RawCell();

  private final Range bounds;
  private final Closer opened;
  private @Nullable Key key;
  private @Nullable Value value;

  public CellCursor(Range bounds, Closer opened) {
    this.bounds = bounds;
    this.opened = opened;
  }

  /**
   * In place of {@link #next}, for a reader that needs no keys and values: the next cell, or null
   * at the end. It may be of a column that was not asked for.
   */
  public @Nullable RawCell nextRaw() throws IOException {
    if (!next()) {
      return null;
    }
    raw.set(key()).setValue(value().get(), 0, value().getSize());
    return raw;
  }

  /** Makes this the current cell, and returns true. */
  public final boolean show(Key nextKey, Value nextValue) {
    key = nextKey;
    value = nextValue;
    return true;
  }

  @Override
  public final Key key() {
    return requireNonNull(key);
  }

  @Override
  public final Value value() {
    return requireNonNull(value);
  }

  /** Assumes that rows are spread evenly between the bounds. */
  @Override
  public final float progress() {
    Key current = key;
    if (current == null) {
      return 0;
    }
    byte[] first =
        bounds.isInfiniteStartKey() ? new byte[0] : bounds.getStartKey().getRowData().toArray();
    byte[] last =
        bounds.isInfiniteStopKey() ? new byte[] {-1} : bounds.getEndKey().getRowData().toArray();
    int shared = Math.max(0, Arrays.mismatch(first, last));
    double start = position(first, shared);
    double done =
        (position(current.getRowData().toArray(), shared) - start)
            / (position(last, shared) - start + 1);
    return (float) Math.max(0, Math.min(1, done));
  }

  private static double position(byte[] row, int from) {
    int start = Math.min(from, row.length);
    return (double) (Longs.fromByteArray(Arrays.copyOfRange(row, start, start + Long.BYTES)) >>> 1);
  }

  @Override
  public final void close() throws IOException {
    opened.close();
  }
}
