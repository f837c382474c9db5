package io.gridbridge.spark.internal.stream.batches;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BackoffTest {
  private static final long MILLI = 1_000_000;

  private Backoff backoff = new Backoff(1);
  private long now;

  @Test
  void anIdleStreamEndsUpLookingOnceASecond() {
    assertThat(looksIn(60_000, 10)).isLessThan(120);
    assertThat(looksIn(60_000, 10)).isEqualTo(60);
    backoff.foundChanges();
    assertThat(backoff.pause(now)).isZero();
    assertThat(looksIn(100, 10)).isGreaterThan(5);
  }

  @Test
  void anIdleJournalOfManyLanesGetsFiftyRequestsASecond() {
    backoff = new Backoff(250);
    int unusedWhileSlowingDown = looksIn(60_000, 10);
    assertThat(looksIn(60_000, 10) * 250).isEqualTo(60 * 50);
  }

  @Test
  void aTriggersIntervalIsNotStretched() {
    assertThat(looksIn(60_000, 100)).isEqualTo(600);
  }

  private int looksIn(long millis, long between) {
    int looks = 0;
    for (long end = now + millis * MILLI; now < end; now += between * MILLI) {
      now += backoff.pause(now);
      backoff.foundNothing(now);
      looks++;
    }
    return looks;
  }
}
