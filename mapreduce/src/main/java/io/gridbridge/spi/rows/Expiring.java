package io.gridbridge.spi.rows;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A value with its expiry, on its way from or to a store that has the {@link #COLUMN}.
 *
 * @param end when its time to live is over, or null if it has none
 * @param idle after how long without use it expires, or null
 */
public record Expiring(Object value, @Nullable Instant end, @Nullable Duration idle) {
  /** The metadata of a row that shows {@link #end}, and sets it. */
  public static final Column COLUMN =
      new Column("_expires", ColumnType.of(ColumnType.Kind.TIMESTAMP));

  /**
   * Among a table's {@linkplain RowTable#omissions omissions}, unless its rows are read with the
   * {@link #COLUMN}.
   */
  public static final String OMISSION = "their time to live";

  /** Stores count in seconds, and take zero for no limit. */
  private static final long LEAST_MILLIS = 1000;

  /** The value itself, whether or not it comes with an expiry. */
  public static Object bare(Object value) {
    return value instanceof Expiring timed ? timed.value : value;
  }

  /** Another value, with the expiry of the first if that has one. */
  public static Object like(Object given, Object value) {
    return given instanceof Expiring timed ? new Expiring(value, timed.end, timed.idle) : value;
  }

  /** What is left of the time to live, unless the job gives another. Empty for none. */
  public Optional<Duration> timeToLive(Optional<Duration> given) {
    return given.or(
        () ->
            Optional.ofNullable(end)
                .map(
                    time ->
                        Duration.ofMillis(
                            Math.max(
                                LEAST_MILLIS, time.toEpochMilli() - System.currentTimeMillis()))));
  }
}
