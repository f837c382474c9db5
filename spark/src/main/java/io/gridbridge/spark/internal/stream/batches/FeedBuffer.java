package io.gridbridge.spark.internal.stream.batches;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.changes.Feed;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.spark.util.SizeEstimator;
import org.jspecify.annotations.Nullable;

/**
 * The changes of one subscription, numbered from 0, from their arrival until their batch is done.
 * Once one could not be kept, none after it is.
 */
final class FeedBuffer implements Feed.Listener {
  /** About what a change's own objects take. */
  private static final int OVERHEAD = 160;

  /** Why and when the subscription stopped being whole. */
  record Break(String reason, @Nullable Throwable cause, Instant time) {}

  private record Held(Change<?, ?> change, long size) {}

  final String identity = "feed-" + UUID.randomUUID();
  private final long capacity;
  private final List<Held> held = new ArrayList<>();
  private long first;
  private long size;
  private @Nullable Break broken;

  FeedBuffer(long capacity) {
    this.capacity = capacity;
  }

  @Override
  public void changed(Change<?, ?> change) {
    long more = OVERHEAD + size(change.key()) + size(change.value());
    synchronized (this) {
      if (size + more > capacity) {
        broken("the buffer of " + capacity + " bytes (stream.buffer) was full", null);
      }
      if (broken == null) {
        held.add(new Held(change, more));
        size += more;
      }
    }
  }

  @Override
  public synchronized void broken(String reason, @Nullable Throwable cause) {
    if (broken == null) {
      broken = new Break(reason, cause, Instant.now());
    }
  }

  /** The break, once every change before it has been handed out. */
  synchronized Optional<Break> breakAt(long position) {
    return position == end() ? Optional.ofNullable(broken) : Optional.empty();
  }

  /** Whether at most an eighth of it is in use. */
  synchronized boolean hasRoom() {
    return size <= capacity / 8;
  }

  synchronized long end() {
    return first + held.size();
  }

  synchronized List<Change<?, ?>> slice(long start, long end) {
    List<Change<?, ?>> changes = new ArrayList<>();
    held.subList((int) Math.max(0, start - first), (int) Math.max(0, end - first))
        .forEach(item -> changes.add(item.change()));
    return changes;
  }

  synchronized void releaseBefore(long end) {
    List<Held> done = held.subList(0, (int) Math.max(0, end - first));
    size -= done.stream().mapToLong(Held::size).sum();
    first += done.size();
    done.clear();
  }

  private static long size(@Nullable Object part) {
    boolean simple =
        part == null
            || part instanceof Object[]
            || part instanceof byte[]
            || part instanceof String
            || part instanceof Number;
    return simple ? Sizes.of(part) : SizeEstimator.estimate(part);
  }
}
