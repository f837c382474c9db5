package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.read.BytesRead;
import io.gridbridge.spark.internal.sql.read.Readers;
import io.gridbridge.spark.internal.sql.read.RowSplit;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.RowQuery;
import java.util.List;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A batch read, once Spark has pushed down what it can. */
abstract class GridScan implements Batch, SupportsReportStatistics {
  final Agreed agreed;
  final RowTarget table;
  final RowQuery query;
  final TrackedRead source;
  private final long born = Scopes.now();

  // Spark asks again for each copy of a plan, and a snapshot must be taken only once.
  private @Nullable List<? extends InputPartition> splits;
  private @Nullable Estimate estimate;

  /**
   * What Spark and the store have agreed on.
   *
   * @param output the position in a row of each of the schema's columns
   * @param relied the query's conditions that Spark does not test again
   */
  record Agreed(
      RowTarget table,
      RowQuery query,
      StructType schema,
      List<Integer> output,
      List<Condition> relied,
      String pushed) {}

  GridScan(Agreed agreed, TrackedRead source) {
    this.agreed = agreed;
    this.table = agreed.table();
    this.query = agreed.query();
    this.source = source;
  }

  abstract List<? extends InputPartition> plan();

  /** Whether its tasks give batches of columns. */
  abstract boolean isColumnar();

  @Override
  public StructType readSchema() {
    return agreed.schema();
  }

  @Override
  public String description() {
    String limit = query.limit() == Integer.MAX_VALUE ? "" : ", PushedLimit: " + query.limit();
    return "GridScan "
        + agreed.pushed()
        + limit
        + ", ReadColumns: "
        + List.of(readSchema().fieldNames())
        + ", "
        + source;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  /** Said outright, or else Spark would plan the splits to find out, even for an explain. */
  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return isColumnar() ? ColumnarSupportMode.SUPPORTED : ColumnarSupportMode.UNSUPPORTED;
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return new CustomMetric[] {new BytesRead()};
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    if (splits == null) {
      splits = plan();
    }
    return splits.toArray(InputPartition[]::new);
  }

  final List<RowSplit> splitsOf(RowQuery asked) {
    return RowSplit.plan(table, asked, source, Scopes.of(born));
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {

    return new Readers(
        table,
        query,
        agreed.output(),
        isColumnar(),
        source.labels(),
        table.isLive() ? null : SparkSettings.hadoopForTasks(SparkSettings.running()));
  }

  @Override
  public synchronized Statistics estimateStatistics() {
    if (estimate == null) {
      estimate = Estimate.of(table, query, readSchema());
    }
    return estimate;
  }
}
