package io.gridbridge.toolkit.records;

import io.gridbridge.spi.rows.ColumnType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The type of a column, or of a part of one, and how its values are stored. A {@link Survey} learns
 * it. One serves one thread.
 */
public abstract class Mold implements Serializable {
  private static final long serialVersionUID = 1;

  /** In place of an old value: it is not known, and the result will not be stored. */
  public static final Object TRIAL = new Object();

  private final ColumnType type;

  /** What new values are wrapped in. */
  private final @Nullable NativeType wrapper;

  Mold(ColumnType type, @Nullable NativeType wrapper) {
    this.type = type;
    this.wrapper = wrapper;
  }

  public final ColumnType type() {
    return type;
  }

  /**
   * Takes what a {@link RecordFormat} gave, and throws a {@link Misfit} if the column cannot show
   * it.
   */
  public final @Nullable Object toRow(@Nullable Object stored) {
    Object bare = Composite.bare(stored);
    if (bare instanceof Opaque opaque) {
      throw new Misfit("is " + opaque.reason());
    }
    return bare == null ? null : show(bare);
  }

  /**
   * What to store in place of the old value. Whatever a row shows alike in the two stays as it is.
   */
  public final @Nullable Object toStore(@Nullable Object value, @Nullable Object old) {
    if (old != null && !isTrial(old) && same(toRow(old), value)) {
      return old;
    } else if (value == null) {
      return null;
    }
    Object stored = build(value, Composite.bare(old));
    if (old instanceof Composite outer && outer.type().form() == NativeType.Form.WRAPPER) {
      return Composite.of(outer.type(), List.of(stored), outer);
    }
    return wrapper == null || (old != null && !isTrial(old))
        ? stored
        : Composite.of(wrapper, List.of(stored), null);
  }

  /** Whether a row tells all of each value, so that equal keys are stored alike. */
  public boolean isExact() {
    return false;
  }

  /** The one class of all its values, if they are scalars that a row shows as they are. */
  public boolean isPlain() {
    return false;
  }

  /** Neither is wrapped. */
  abstract Object show(Object stored);

  abstract Object build(Object value, @Nullable Object old);

  final boolean isWrapped() {
    return wrapper != null;
  }

  @SuppressWarnings("ReferenceEquality")
  static boolean isTrial(@Nullable Object old) {
    return old == TRIAL;
  }

  /** What stands for the old value of a part that had none. */
  static @Nullable Object absentIn(@Nullable Object old) {
    return isTrial(old) ? TRIAL : null;
  }

  final Misfit unlike(Object stored) {
    return new Misfit("holds " + describe(stored) + ", where the sample showed " + type);
  }

  static String describe(Object stored) {
    if (stored instanceof Composite composite) {
      return "a "
          + composite.type().form().name().toLowerCase(Locale.ROOT)
          + " of type "
          + composite.type().name();
    }
    return "a "
        + (stored instanceof Class<?> declared ? declared : stored.getClass()).getSimpleName();
  }

  /** Compares two values of a column. A map's order counts. */
  public static boolean same(@Nullable Object one, @Nullable Object other) {
    if (one instanceof BigDecimal first && other instanceof BigDecimal second) {
      return first.compareTo(second) == 0;
    } else if (one instanceof Object[] first && other instanceof Object[] second) {
      return sameItems(Arrays.asList(first), Arrays.asList(second));
    } else if (one instanceof List<?> first && other instanceof List<?> second) {
      return sameItems(first, second);
    } else if (one instanceof Map<?, ?> first && other instanceof Map<?, ?> second) {
      return sameItems(first.keySet(), second.keySet())
          && sameItems(first.values(), second.values());
    }
    return Objects.deepEquals(one, other);
  }

  private static boolean sameItems(Collection<?> one, Collection<?> other) {
    Iterator<?> others = other.iterator();
    return one.size() == other.size() && one.stream().allMatch(item -> same(item, others.next()));
  }

  /**
   * For a field whose values no column shows, or of which nothing is known. It reads and writes
   * only null.
   */
  static final class Unusable extends Mold {
    private static final long serialVersionUID = 1;

    private final String reason;

    Unusable(String reason) {
      super(ColumnType.STRING, null);
      this.reason = reason;
    }

    @Override
    Object show(Object stored) {
      throw new Misfit(reason);
    }

    @Override
    Object build(Object value, @Nullable Object old) {
      throw new Misfit(reason);
    }
  }
}
