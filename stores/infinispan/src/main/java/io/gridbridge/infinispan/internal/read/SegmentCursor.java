package io.gridbridge.infinispan.internal.read;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.HotRodClient;
import io.gridbridge.infinispan.internal.client.Lifetime;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Sizes;
import io.gridbridge.toolkit.PageSize;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.infinispan.client.hotrod.MetadataValue;
import org.infinispan.commons.util.IntSet;
import org.jspecify.annotations.Nullable;

/** Reads a split's segments with one iteration for each server that owns some of them. */
public final class SegmentCursor implements Cursor {
  private final Table table;
  private final Iterator<Supplier<Iteration>> waiting;
  private final int segmentCount;
  private @Nullable Iteration iteration;
  private Iterator<Map.Entry<byte[], Object>> batch = Collections.emptyIterator();
  private int finishedSegments;
  private long bytesRead;
  private @Nullable Object key;
  private @Nullable Object value;

  /** Without segments it reads the whole cache. */
  public SegmentCursor(Table table, @Nullable IntSet segments, ServerFilter filter, int batchSize) {
    this(table, segments, filter, batchSize, false);
  }

  /**
   * @param expiring whether each value is an {@link Expiring}
   */
  public SegmentCursor(
      Table table,
      @Nullable IntSet segments,
      ServerFilter filter,
      int batchSize,
      boolean expiring) {
    this.table = table;
    HotRodClient client = table.client();
    List<Supplier<Iteration>> iterations = new ArrayList<>();
    if (segments == null) {
      iterations.add(() -> Iteration.of(table, null, filter, batchSize, expiring));
    } else {
      client
          .byPrimary(table.name(), segments)
          .forEach(
              (server, owned) ->
                  iterations.add(
                      () -> new Iteration(table, server, owned, filter, batchSize, expiring)));
    }
    waiting = iterations.iterator();
    segmentCount = segments == null ? 0 : segments.size();
  }

  /** The size of a typical entry of the cache, or 0 if it is empty. */
  public static long entryBytes(Table table) {
    try (SegmentCursor all =
        new SegmentCursor(table.raw(), null, ServerFilter.NONE, PageSize.FIRST)) {
      return PageSize.sample(() -> all.next() ? Sizes.of(all.key()) + Sizes.of(all.value()) : -1);
    }
  }

  @Override
  public boolean next() {
    while (!batch.hasNext()) {
      if (iteration == null) {
        if (!waiting.hasNext()) {
          return false;
        }
        iteration = waiting.next().get();
      }
      batch = iteration.nextBatch().iterator();
      if (!batch.hasNext()) {
        finishedSegments += iteration.finishedSegments();
        close();
      }
    }
    Map.Entry<byte[], Object> entry = batch.next();
    bytesRead += entry.getKey().length + Sizes.of(entry.getValue());
    key = table.keys().toObject(entry.getKey());
    value = decodeValue(entry.getValue());
    return true;
  }

  @Override
  public Object key() {
    return requireNonNull(key);
  }

  @Override
  public @Nullable Object value() {
    return value;
  }

  @Override
  public float progress() {
    int finished = finishedSegments + (iteration == null ? 0 : iteration.finishedSegments());
    return segmentCount == 0 ? 0 : Math.min(1, (float) finished / segmentCount);
  }

  @Override
  public long bytesRead() {
    return bytesRead;
  }

  @Override
  public void close() {
    if (iteration != null) {
      iteration.close();
      iteration = null;
    }
  }

  private @Nullable Object decodeValue(@Nullable Object raw) {
    if (raw instanceof MetadataValue<?> entry) {
      bytesRead += Table.bytesOf(entry).length;
      return Lifetime.of(requireNonNull(table.values().toObject(Table.bytesOf(entry))), entry);
    }
    if (!(raw instanceof Object[] fields)) {
      return table.values().toObject((byte[]) raw);
    }
    @Nullable Object[] decoded = new Object[fields.length];
    for (int i = 0; i < fields.length; i++) {
      decoded[i] = table.values().toObject((byte[]) fields[i]);
    }
    return decoded;
  }
}
