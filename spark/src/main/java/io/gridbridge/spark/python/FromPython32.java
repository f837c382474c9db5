package io.gridbridge.spark.python;

import io.gridbridge.mapreduce.GridException;
import java.math.BigInteger;

/** As {@link FromPython}, for a table that holds {@link Integer}s and {@link Float}s. */
public final class FromPython32 extends FromPython {
  private static final long serialVersionUID = 1;

  @Override
  Number number(Number given) {
    if (given instanceof Long whole && whole == whole.intValue()) {
      return whole.intValue();
    } else if (given instanceof Double real
        && Float.isFinite(real.floatValue()) == Double.isFinite(real)) {
      return real.floatValue();
    } else if (given instanceof Long || given instanceof BigInteger || given instanceof Double) {
      throw new GridException(
          "A number does not fit 32 bits; use the converter " + FromPython.class.getName() + ".");
    }
    return given;
  }
}
