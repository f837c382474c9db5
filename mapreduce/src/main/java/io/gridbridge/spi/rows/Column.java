package io.gridbridge.spi.rows;

import io.gridbridge.mapreduce.GridException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * A named column. Its name may be any text.
 *
 * @param declared the engine's own type where that says more than {@code type}, as for an interval
 *     that is stored as a number; otherwise empty. Stores only keep it.
 */
public record Column(String name, ColumnType type, String declared) implements Serializable {
  public Column(String name, ColumnType type) {
    this(name, type, "");
  }

  /**
   * A number at this decimal column's scale. Throws if that would round it, or it has too many
   * digits.
   */
  public BigDecimal fitted(BigDecimal number) {
    BigDecimal digits = number.scale() <= type.scale() ? number : number.stripTrailingZeros();
    if (digits.scale() > type.scale()
        || (digits.signum() != 0
            && (long) digits.precision() - digits.scale() > type.precision() - type.scale())) {
      throw new GridException(
          "Column " + this + " cannot hold " + number + "; give the reader a schema that can.");
    }
    return digits.setScale(type.scale(), RoundingMode.UNNECESSARY);
  }

  @Override
  public String toString() {
    return name + " " + (declared.isEmpty() ? type : declared);
  }
}
