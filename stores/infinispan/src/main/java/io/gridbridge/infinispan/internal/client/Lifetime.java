package io.gridbridge.infinispan.internal.client;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Expiring;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.infinispan.client.hotrod.Metadata;

/** When an entry expires. Both are in milliseconds, with -1 for never. */
public record Lifetime(long lifespan, long maxIdle) {
  /** To Hot Rod, a zero stands for the cache's own setting. */
  public static final Lifetime CACHE_DEFAULT = new Lifetime(0, 0);

  /**
   * What an entry that was just read has left. The servers tell whole seconds, and not their time,
   * so this stays between a second and the whole lifespan whatever this machine's clock says.
   */
  public static Lifetime leftOf(Metadata entry) {
    long whole = millis(entry.getLifespan());
    long age = Math.max(0, System.currentTimeMillis() - entry.getCreated());
    return new Lifetime(
        whole < 0 ? -1 : Math.max(SECONDS.toMillis(1), whole - age), millis(entry.getMaxIdle()));
  }

  /** The value with the expiry that its entry has. */
  public static Expiring of(Object value, Metadata entry) {
    return new Expiring(
        value,
        entry.getLifespan() < 0
            ? null
            : Instant.ofEpochMilli(entry.getCreated()).plusSeconds(entry.getLifespan()),
        entry.getMaxIdle() < 0 ? null : Duration.ofMillis(millis(entry.getMaxIdle())));
  }

  public static Lifetime of(Expiring value, Optional<Duration> given) {
    return new Lifetime(
        value.timeToLive(given).map(Duration::toMillis).orElse(-1L),
        value.idle() == null ? -1 : value.idle().toMillis());
  }

  public static boolean isFinite(Metadata entry) {
    return entry.getLifespan() >= 0 || entry.getMaxIdle() >= 0;
  }

  /** With the lifespan that the job asks for, if it does. */
  public Lifetime unlessSetBy(Request request) {
    return new Lifetime(
        request.find(CommonOptions.TIME_TO_LIVE).map(Duration::toMillis).orElse(lifespan), maxIdle);
  }

  private static long millis(int seconds) {
    return seconds < 0 ? -1 : SECONDS.toMillis(Math.max(1, seconds));
  }
}
