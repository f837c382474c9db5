package io.gridbridge.spark;

import io.gridbridge.internal.Target;
import io.gridbridge.internal.TaskWriter;
import io.gridbridge.spi.WriteTask;
import java.io.IOException;
import java.util.Iterator;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/** Runs one {@link TaskWriter} per partition of an RDD. */
final class Writes {
  private Writes() {}

  static <K, V> void write(JavaPairRDD<K, V> pairs, Target target) {
    target.prepareWrite(pairs.context().hadoopConfiguration());
    String write = UUID.randomUUID().toString();
    pairs.foreachPartition(records -> writePartition(records, target, write));
  }

  private static <K, V> void writePartition(
      Iterator<Tuple2<K, V>> records, Target target, String write) throws IOException {
    TaskContext task = TaskContext.get();
    long count = 0;
    try (TaskWriter writer =
        new TaskWriter(target, new Configuration(), new WriteTask(write, task.partitionId()))) {
      for (; records.hasNext(); count++) {
        Tuple2<K, V> record = records.next();
        writer.write(record._1(), record._2());
      }
    }
    task.taskMetrics().outputMetrics().setRecordsWritten(count);
  }
}
