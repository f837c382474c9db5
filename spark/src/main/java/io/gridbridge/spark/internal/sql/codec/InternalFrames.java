package io.gridbridge.spark.internal.sql.codec;

import io.gridbridge.mapreduce.GridException;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** Makes DataFrames of rows that are in Spark's internal form already. */
public final class InternalFrames {
  private InternalFrames() {}

  /** Spark 4 moved the method to a subclass. */
  @SuppressWarnings("unchecked")
  public static Dataset<Row> of(
      SparkSession session, RDD<InternalRow> rows, StructType columns, boolean streaming) {
    try {
      return (Dataset<Row>)
          session
              .getClass()
              .getMethod("internalCreateDataFrame", RDD.class, StructType.class, boolean.class)
              .invoke(session, rows, columns, streaming);
    } catch (ReflectiveOperationException e) {
      throw new GridException("Cannot hand rows to Spark " + session.version() + ".", e);
    }
  }
}
