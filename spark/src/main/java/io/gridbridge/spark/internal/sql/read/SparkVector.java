package io.gridbridge.spark.internal.sql.read;

import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spi.vectors.ValueVector;
import io.gridbridge.spi.vectors.VectorBatch;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Spark's view of one of a batch's vectors. */
final class SparkVector extends ColumnVector {
  private final ValueVector values;
  private final VectorBatch batch;

  SparkVector(ValueVector values, VectorBatch batch) {
    super(SparkTypes.toSpark(values.column()));
    this.values = values;
    this.batch = batch;
  }

  @Override
  public boolean hasNull() {
    return numNulls() > 0;
  }

  @Override
  public int numNulls() {
    int count = 0;
    for (int row = 0; row < batch.size(); row++) {
      count += values.isNull(row) ? 1 : 0;
    }
    return count;
  }

  @Override
  public boolean isNullAt(int row) {
    return values.isNull(row);
  }

  @Override
  public boolean getBoolean(int row) {
    return values.getLong(row) != 0;
  }

  @Override
  public byte getByte(int row) {
    return (byte) values.getLong(row);
  }

  @Override
  public short getShort(int row) {
    return (short) values.getLong(row);
  }

  @Override
  public int getInt(int row) {
    return (int) values.getLong(row);
  }

  @Override
  public long getLong(int row) {
    return values.getLong(row);
  }

  @Override
  public float getFloat(int row) {
    return (float) values.getDouble(row);
  }

  @Override
  public double getDouble(int row) {
    return values.getDouble(row);
  }

  @Override
  public @Nullable Decimal getDecimal(int row, int precision, int scale) {
    if (values.isNull(row)) {
      return null;
    }
    return values.holdsBytes()
        ? Decimal.apply(new BigDecimal(values.getUnscaled(row), scale), precision, scale)
        : Decimal.createUnsafe(values.getLong(row), precision, scale);
  }

  @Override
  public @Nullable UTF8String getUTF8String(int row) {
    return values.isNull(row)
        ? null
        : UTF8String.fromBytes(values.bytes(), values.start(row), values.length(row));
  }

  @Override
  public byte @Nullable [] getBinary(int row) {
    return values.isNull(row)
        ? null
        : Arrays.copyOfRange(values.bytes(), values.start(row), values.start(row + 1));
  }

  @Override
  public ColumnarArray getArray(int row) {
    throw notNested();
  }

  @Override
  public ColumnarMap getMap(int row) {
    throw notNested();
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    throw notNested();
  }

  @Override
  public void close() {}

  private IllegalStateException notNested() {
    return new IllegalStateException("Column " + values.column() + " is not nested.");
  }
}
