package io.gridbridge.internal;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.Cursor;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads several sources as one, with only one of them open at a time. */
public final class CursorChain<S> implements Cursor {
  /** Opens the cursor of one source. */
  public interface Opener<S> {
    Cursor open(S source) throws IOException;
  }

  private final List<S> sources;
  private final Opener<S> opener;
  private int opened;
  private long bytesOfClosed;
  private @Nullable Cursor current;

  public CursorChain(List<S> sources, Opener<S> opener) {
    this.sources = sources;
    this.opener = opener;
  }

  @Override
  public boolean next() throws IOException {
    while (current == null || !current.next()) {
      close();
      if (opened == sources.size()) {
        return false;
      }
      current = opener.open(sources.get(opened++));
    }
    return true;
  }

  @Override
  public @Nullable Object key() {
    return requireNonNull(current).key();
  }

  @Override
  public @Nullable Object value() {
    return requireNonNull(current).value();
  }

  @Override
  public float progress() {
    Cursor open = current;
    return (open == null ? opened : opened - 1 + open.progress()) / Math.max(1, sources.size());
  }

  @Override
  public long bytesRead() {
    return bytesOfClosed + (current == null ? 0 : current.bytesRead());
  }

  @Override
  public void close() throws IOException {
    Cursor closing = current;
    current = null;
    if (closing != null) {
      bytesOfClosed += closing.bytesRead();
      closing.close();
    }
  }
}
