package io.gridbridge.jobs.internal.tables;

import java.util.HashMap;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.util.AccumulatorV2;

/**
 * Counts rows as they pass, which saves reading them a second time. A partition counts once, even
 * if a bulk load samples it first.
 */
public final class Counting extends AccumulatorV2<Integer, Long> {
  private static final long serialVersionUID = 1;

  private final HashMap<Integer, Long> byPartition = new HashMap<>();

  public Dataset<Row> of(Dataset<Row> rows, SparkSession spark) {
    spark.sparkContext().register(this);
    UDF0<Boolean> pass =
        () -> {
          add(TaskContext.getPartitionId());
          return true;
        };
    return rows.where(functions.udf(pass, DataTypes.BooleanType).asNondeterministic().apply());
  }

  @Override
  public synchronized void add(Integer partition) {
    byPartition.merge(partition, 1L, Long::sum);
  }

  @Override
  public synchronized void merge(AccumulatorV2<Integer, Long> task) {
    ((Counting) task)
        .byPartition.forEach((partition, count) -> byPartition.merge(partition, count, Math::max));
  }

  @Override
  public synchronized Long value() {
    return byPartition.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public synchronized boolean isZero() {
    return byPartition.isEmpty();
  }

  @Override
  public synchronized void reset() {
    byPartition.clear();
  }

  @Override
  public AccumulatorV2<Integer, Long> copy() {
    Counting copy = new Counting();
    copy.merge(this);
    return copy;
  }
}
