package io.gridbridge.toolkit.records;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;

/** Values of one class, or numbers of several that the column's type holds. */
final class ScalarMold extends Mold {
  private static final long serialVersionUID = 1;

  /** Spark counts days in an int and microseconds in a long. */
  private static final int LAST_YEAR = 290_000;

  private final Class<?> usual;
  private final boolean alone;

  /** That which all decimals in the sample had, or else 0. */
  private final int scale;

  ScalarMold(
      ColumnType type, @Nullable NativeType wrapper, Class<?> usual, boolean alone, int scale) {
    super(type, wrapper);
    this.usual = usual;
    this.alone = alone;
    this.scale = scale;
  }

  @Override
  public boolean isExact() {
    return alone
        && (usual == BigInteger.class
            || usual == LocalDate.class
            || !EnumSet.of(
                    Kind.FLOAT,
                    Kind.DOUBLE,
                    Kind.DECIMAL,
                    Kind.DATE,
                    Kind.TIMESTAMP,
                    Kind.LOCAL_TIMESTAMP)
                .contains(type().kind()));
  }

  @Override
  public boolean isPlain() {
    return alone && !isWrapped() && usual == type().kind().javaClass();
  }

  @Override
  Object show(Object stored) {
    Class<?> shown = type().kind().javaClass();
    if (shown.isInstance(stored)
        && type().kind() != Kind.DECIMAL
        && type().kind().compareTo(Kind.DATE) < 0) {
      return stored;
    }
    Object value =
        stored instanceof Number number && Number.class.isAssignableFrom(shown)
            ? Scalars.exactly(number, shown)
            : Scalars.has(stored.getClass()) ? Scalars.toRow(stored) : null;
    if (value == null || !shown.isInstance(value)) {
      throw unlike(stored);
    }
    if (!fits(value)) {
      throw new Misfit("holds " + value + ", which is beyond " + type());
    }
    return value;
  }

  @Override
  Object build(Object value, @Nullable Object old) {
    boolean known = old != null && Scalars.has(old.getClass());
    if (!(value instanceof Number number)) {
      return Scalars.toStore(value, known ? requireNonNull(old).getClass() : usual, old);
    }
    Object stored = known ? Scalars.exactly(number, requireNonNull(old).getClass()) : null;
    stored = stored == null ? Scalars.exactly(number, usual) : stored;
    if (stored == null) {
      throw new Misfit("takes a " + usual.getSimpleName() + ", which " + value + " is not");
    }
    if (stored instanceof BigDecimal decimal) {
      return Scalars.withScale(decimal, old instanceof BigDecimal had ? had.scale() : scale);
    }
    return stored;
  }

  private boolean fits(Object value) {
    if (value instanceof BigDecimal number) {
      return number.signum() == 0
          || ((long) number.precision() - number.scale() <= type().precision() - type().scale()
              && (number.scale() <= type().scale()
                  || number.stripTrailingZeros().scale() <= type().scale()));
    } else if (value instanceof Instant time) {
      return Math.abs(time.getEpochSecond())
          < LAST_YEAR * ChronoUnit.YEARS.getDuration().toSeconds();
    }
    return !(value instanceof Temporal local) || Math.abs(local.get(ChronoField.YEAR)) < LAST_YEAR;
  }
}
