package io.gridbridge.spark.internal.stream.batches;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spi.changes.Feed;
import io.gridbridge.spi.changes.Journal.Span;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Batches of pushed changes, which wait in the driver's memory and so do not survive it. */
final class FeedBatches extends Batches {
  private static final Logger LOG = LoggerFactory.getLogger(FeedBatches.class);

  private static final Duration QUIET = Duration.ofMillis(60);

  private final long capacity;
  private FeedBuffer buffer;
  private @Nullable Closeable subscription;
  private long present = Long.MAX_VALUE;

  FeedBatches(Access access, Origin origin, Connections.Lease lease, Feed feed) throws IOException {
    super(access, origin, lease);
    capacity = access.get(SparkOptions.BUFFER);
    buffer = new FeedBuffer(capacity);
    subscription = feed.subscribe(buffer);
  }

  @Override
  public synchronized void stopAtPresent() {
    present = buffer.end();
  }

  @Override
  synchronized Batch cut(@Nullable Batch previous, long limit) throws IOException {
    if (previous == null) {
      return first(limit);
    }
    if (!previous.identity().equals(buffer.identity)) {
      gaps.found("this store cannot replay what changed while the stream was stopped");
      return first(limit);
    }
    long position = previous.spans().get(0).end();
    Optional<FeedBuffer.Break> broken = buffer.breakAt(position);
    if (broken.isPresent() && present == Long.MAX_VALUE) {
      if (subscription != null) {
        unsubscribe();
        gaps.found(
            "changes since "
                + broken.get().time()
                + " are missing, because "
                + broken.get().reason(),
            broken.get().cause());
      }
      return resubscribed() ? first(limit) : previous;
    }
    // A buffer that is filling up must not wait.
    gathering.await(
        () -> buffer.hasRoom() ? Math.min(present, buffer.end()) - position : Long.MAX_VALUE,
        limit,
        QUIET);
    Batch batch = from(position, limit);
    return batch.isEmpty() ? previous : batch;
  }

  /** All in one task, which keeps their order. A batch from an earlier run is gone. */
  @Override
  synchronized JavaRDD<Change<?, ?>> changes(JavaSparkContext spark, Batch batch) {
    Span span = batch.spans().get(0);
    if (batch.isEmpty() || !batch.identity().equals(buffer.identity)) {
      return spark.emptyRDD();
    }
    List<Change<?, ?>> changes = buffer.slice(span.start(), span.end());
    return origin instanceof Origin.OfRows
        ? PackedRows.distribute(spark, changes)
        : spark.parallelize(changes, 1);
  }

  @Override
  public synchronized void release(Batch batch) {
    if (batch.identity().equals(buffer.identity)) {
      buffer.releaseBefore(batch.spans().get(0).end());
    }
  }

  @Override
  public synchronized void close() {
    unsubscribe();
    super.close();
  }

  private Batch first(long limit) {
    return start.equals(LATEST)
        ? from(0, limit)
        : new Batch(buffer.identity, true, List.of(new Span(0, 0, 0)), table, Map.of());
  }

  private Batch from(long position, long limit) {
    long end = position + Math.min(limit, Math.min(present, buffer.end()) - position);
    return new Batch(buffer.identity, false, List.of(new Span(0, position, end)), table, Map.of());
  }

  private boolean resubscribed() {
    try {
      FeedBuffer fresh = new FeedBuffer(capacity);
      subscription = ((Feed) source()).subscribe(fresh);
      buffer = fresh;
      return true;
    } catch (IOException | GridException e) {
      LOG.warn("Cannot subscribe to {} again yet: {}", gaps.table(), e.getMessage());
      return false;
    }
  }

  private void unsubscribe() {
    try (Closeable closing = subscription) {
      subscription = null;
    } catch (IOException | RuntimeException e) {
      LOG.warn("Could not end the subscription to {}", gaps.table(), e);
    }
  }
}
