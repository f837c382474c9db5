package io.gridbridge.examples;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.spark.GridContext;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Copies a table's keys and values as an RDD. Arguments: CLIENT_PROPERTIES FROM TO [STAGING]. With
 * a staging directory it is a bulk load, and otherwise a batch write.
 */
public final class CopyPairs {
  private CopyPairs() {}

  public static void main(String[] arguments) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate());
    GridContext grid = GridContext.of(spark, arguments[0]);

    JavaPairRDD<Object, Object> pairs = grid.read(arguments[1], Object.class, Object.class);
    if (arguments.length > 3) {
      grid.bulkLoad(pairs, arguments[2], arguments[3], GridOptions.createTable());
    } else {
      grid.write(pairs, arguments[2], GridOptions.createTable());
    }
  }
}
