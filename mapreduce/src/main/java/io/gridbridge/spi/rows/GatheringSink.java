package io.gridbridge.spi.rows;

import io.gridbridge.spi.Sink;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Holds writes back until there are enough of them to fetch the entries that they change at once.
 */
public abstract class GatheringSink<T> implements Closeable {
  protected final Sink sink;
  private final long mostBytes;
  private final List<T> batch = new ArrayList<>();
  private long bytes;

  protected GatheringSink(Sink sink, long mostBytes) {
    this.sink = sink;
    this.mostBytes = mostBytes;
  }

  /** Passes a batch on to the sink. One that fails stays, so that closing fails too. */
  protected abstract void send(List<T> batch) throws IOException;

  protected final void gather(T write, long size, long mostWrites) throws IOException {
    batch.add(write);
    bytes += size;
    if (batch.size() >= mostWrites || bytes >= mostBytes) {
      send(batch);
      batch.clear();
      bytes = 0;
    }
  }

  @Override
  public final void close() throws IOException {
    try (sink) {
      send(batch);
    }
  }
}
