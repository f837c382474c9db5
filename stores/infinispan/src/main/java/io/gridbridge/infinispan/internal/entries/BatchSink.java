package io.gridbridge.infinispan.internal.entries;

import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.infinispan.internal.client.Lifetime;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.read.SegmentCursor;
import io.gridbridge.infinispan.internal.read.ServerFilter;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.toolkit.PageSize;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Writes in batches, several at a time. A key always takes the same lane, and a lane has one batch
 * in flight, so a task's last value for a key is the one that stays.
 */
public final class BatchSink implements Sink {
  private static final int LANES = 4;
  private static final int BATCH_BYTES = 1 << 20;
  private static final byte[] NO_VALUE = {};

  private final Table table;
  private final boolean removing;
  private final int batchSize;
  private final Optional<Duration> timeToLive;
  private final String action;
  private final List<Lane> lanes = Stream.generate(Lane::new).limit(LANES).toList();

  public BatchSink(Table table, Request request) {
    this.table = table;
    removing = request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE;
    batchSize = request.get(InfinispanOptions.WRITE_BATCH_SIZE);
    timeToLive = request.find(CommonOptions.TIME_TO_LIVE);
    action = (removing ? "remove from cache " : "write to cache ") + table.name();
  }

  /** Entry by entry, because listeners hear nothing when a cache is cleared. */
  public static void removeAll(Table table, ServerFilter filter, Request request) {
    Table raw = table.raw();
    int pageSize =
        PageSize.fitting(
            request.get(InfinispanOptions.WRITE_BATCH_SIZE), SegmentCursor.entryBytes(raw));
    try (SegmentCursor entries = new SegmentCursor(raw, null, filter, pageSize);
        BatchSink removals =
            new BatchSink(raw, request.with(CommonOptions.OPERATION.is(WriteOperation.REMOVE)))) {
      while (entries.next()) {
        removals.write(entries.key(), NO_VALUE);
      }
    }
  }

  @Override
  public void write(Object key, Object value) {
    ByteBuffer keyBytes = ByteBuffer.wrap(table.keys().toBytes(key));
    byte[] valueBytes = removing ? NO_VALUE : table.values().toBytes(Expiring.bare(value));
    Lane lane = lanes.get(Math.floorMod(keyBytes.hashCode(), LANES));
    lane.batch.put(keyBytes, valueBytes);
    if (value instanceof Expiring timed) {
      lane.expiring.put(keyBytes, timed);
    } else if (!lane.expiring.isEmpty()) {
      lane.expiring.remove(keyBytes);
    }
    lane.bytes += (long) keyBytes.remaining() + valueBytes.length;
    if (lane.batch.size() >= batchSize || lane.bytes >= BATCH_BYTES) {
      flush(lane);
    }
  }

  @Override
  public void close() {
    for (Lane lane : lanes) {
      if (!lane.batch.isEmpty()) {
        flush(lane);
      }
    }
    for (Lane lane : lanes) {
      table.client().await(lane.inFlight, action);
    }
  }

  private void flush(Lane lane) {
    // A failed batch stays in its lane, so close fails too.
    table.client().await(lane.inFlight, action);
    lane.inFlight = removing ? remove(lane.batch.keySet()) : put(lane);
    lane.batch.clear();
    lane.expiring.clear();
    lane.bytes = 0;
  }

  @SuppressWarnings({"ArrayAsKeyOfSetOrMap", "ByteBufferBackingArray"}) // Whole and distinct.
  private CompletableFuture<Void> put(Lane lane) {
    List<CompletableFuture<?>> calls = new ArrayList<>();
    Map<byte[], byte[]> entries = new HashMap<>(2 * lane.batch.size());
    lane.batch.forEach(
        (key, value) -> {
          Expiring timed = lane.expiring.isEmpty() ? null : lane.expiring.get(key);
          if (timed == null) {
            entries.put(key.array(), value);
          } else {
            Lifetime left = Lifetime.of(timed, timeToLive);
            calls.add(
                table
                    .bytes()
                    .putAsync(
                        key.array(),
                        value,
                        left.lifespan(),
                        TimeUnit.MILLISECONDS,
                        left.maxIdle(),
                        TimeUnit.MILLISECONDS));
          }
        });
    if (!entries.isEmpty()) {
      calls.add(
          timeToLive.isPresent()
              ? table
                  .bytes()
                  .putAllAsync(entries, timeToLive.get().toMillis(), TimeUnit.MILLISECONDS)
              : table.bytes().putAllAsync(entries));
    }
    return CompletableFuture.allOf(calls.toArray(CompletableFuture<?>[]::new));
  }

  /** Hot Rod has no request that removes several keys. */
  private CompletableFuture<Void> remove(Set<ByteBuffer> keys) {
    return CompletableFuture.allOf(
        keys.stream()
            .map(ByteBuffer::array)
            .map(table.bytes()::removeAsync)
            .toArray(CompletableFuture<?>[]::new));
  }

  private static final class Lane {
    final Map<ByteBuffer, byte[]> batch = new HashMap<>();

    /** Those in the batch that have an expiry of their own. */
    final Map<ByteBuffer, Expiring> expiring = new HashMap<>();

    long bytes;
    CompletableFuture<Void> inFlight = CompletableFuture.completedFuture(null);
  }
}
