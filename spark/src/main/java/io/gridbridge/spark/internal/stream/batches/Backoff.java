package io.gridbridge.spark.internal.stream.batches;

import java.time.Duration;

/**
 * Spaces out the looks at a journal in which nothing happens. Spark asks again every 10 ms, and
 * each look is several requests. Times are in nanoseconds.
 */
final class Backoff {
  private static final long LONGEST = Duration.ofSeconds(1).toNanos();

  /** A look asks about each lane, so a journal of many waits longer. */
  private static final long LONGEST_PER_LANE = Duration.ofMillis(20).toNanos();

  /** A caller that stays away longer has a trigger or another source to wait for. */
  private static final long AT_ONCE = Duration.ofMillis(50).toNanos();

  private static final int SHARE_OF_IDLE_TIME = 10;

  private final long longest;
  private boolean idle;
  private long idleSince;
  private long lastLook;

  Backoff(int lanes) {
    longest = Math.max(LONGEST, lanes * LONGEST_PER_LANE);
  }

  /** How long to wait before the next look. */
  long pause(long now) {
    return idle && now - lastLook < AT_ONCE
        ? Math.min(longest, (now - idleSince) / SHARE_OF_IDLE_TIME)
        : 0;
  }

  void foundNothing(long now) {
    idleSince = idle ? idleSince : now;
    idle = true;
    lastLook = now;
  }

  void foundChanges() {
    idle = false;
  }
}
