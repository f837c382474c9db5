package io.gridbridge.secured;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.spark.GridContext;
import java.util.stream.IntStream;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * A Spark application that logs in to Accumulo once, and is still at work after its first token has
 * expired. Takes the client properties and a table's name.
 */
public final class Lingering {
  static final int CELLS = 8;

  /** Long enough for Accumulo's client to close its sockets, and for ours to close the client. */
  private static final long PAUSE_MILLIS = 9_000;

  private Lingering() {}

  public static void main(String[] arguments) throws Exception {
    try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("lingering"))) {
      GridContext grid = GridContext.of(spark, arguments[0]);
      // One task, and so one client and one writer from the first cell to the last.
      grid.write(
          spark
              .parallelize(IntStream.range(0, CELLS).boxed().toList(), 1)
              .mapToPair(
                  number -> {
                    Thread.sleep(PAUSE_MILLIS);
                    return new Tuple2<>(new Key("r" + number), new Value("1"));
                  }),
          arguments[1],
          GridOptions.createTable());
      Thread.sleep(PAUSE_MILLIS);
      grid.write(
          grid.read(arguments[1], Key.class, Value.class),
          arguments[1] + "_copy",
          GridOptions.createTable());
    }
  }
}
