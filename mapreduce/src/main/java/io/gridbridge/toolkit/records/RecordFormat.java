package io.gridbridge.toolkit.records;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes a store's keys or values apart, and puts them together. One serves one thread. */
public interface RecordFormat {
  /**
   * Gives a scalar, a {@link Composite} or an {@link Opaque}. Damaged bytes give a {@link Misfit},
   * now or with a part.
   */
  @Nullable Object open(Object stored);

  /**
   * The reverse of {@link #open}. Throws a {@link Misfit} for a value that its type cannot hold.
   */
  Object store(Object opened);

  /**
   * Throws a {@link Misfit} if the value has something that {@link #store} would not write again.
   */
  default void checkRewritable(Object stored) {}

  /** Whether the store takes two keys for one. */
  default boolean isSameKey(Object one, Object other) {
    return Objects.deepEquals(one, other);
  }
}
