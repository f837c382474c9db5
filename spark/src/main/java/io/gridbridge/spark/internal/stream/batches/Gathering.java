package io.gridbridge.spark.internal.stream.batches;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets a flood of changes gather for a moment. Each batch costs Spark as much as tens of thousands
 * of changes do, so batches that follow each other without a pause take a core from those who
 * write.
 */
final class Gathering {
  private static final long FLOOD_PER_SECOND = 20_000;

  /** Few enough for the driver's buffer, and for the last batch of a flood to be over soon. */
  private static final long MOST_CHANGES = 100_000;

  private static final Duration LONGEST = Duration.ofSeconds(1);

  /** How many changes wait for a batch. */
  interface Backlog {
    long size() throws IOException;
  }

  private long lastCut = System.nanoTime();
  private boolean flood;

  /**
   * Returns at once unless the last batch showed a flood, and otherwise as soon as that ends.
   *
   * @param step how long it must have been quiet
   */
  void await(Backlog backlog, long limit, Duration step) throws IOException {
    for (long before = -1;
        flood
            && System.nanoTime() - lastCut < LONGEST.toNanos()
            && !Thread.currentThread().isInterrupted(); ) {
      long size = backlog.size();
      if (size == before || size >= Math.min(limit, MOST_CHANGES)) {
        return;
      }
      before = size;
      LockSupport.parkNanos(step.toNanos());
    }
  }

  void cut(long changes) {
    long now = System.nanoTime();
    flood = changes * 1e9 >= FLOOD_PER_SECOND * (double) (now - lastCut);
    lastCut = now;
  }
}
