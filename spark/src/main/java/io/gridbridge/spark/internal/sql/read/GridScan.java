package io.gridbridge.spark.internal.sql.read;

import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowTable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A batch read, once Spark has pushed down what it can. */
final class GridScan implements Batch, SupportsReportStatistics {
  private static final Logger LOG = LoggerFactory.getLogger(GridScan.class);
  private static final int FIRST_SAMPLE_ROWS = 2;
  private static final int SAMPLE_ROWS = 100;
  private static final long SAMPLE_BYTES = 4L << 20;

  /** What Spark itself reckons for a row beyond its columns. */
  private static final int ROW_OVERHEAD = 8;

  private final RowTarget table;
  private final RowQuery query;
  private final StructType schema;
  private final List<Integer> output;
  private final Purpose purpose;
  private final String pushed;
  private final TrackedRead source;

  // Spark asks again for each copy of a plan, and a snapshot must be taken only once.
  private @Nullable List<? extends InputPartition> splits;
  private @Nullable Statistics statistics;

  private record Estimate(OptionalLong numRows, OptionalLong sizeInBytes) implements Statistics {}

  GridScan(
      RowTarget table,
      RowQuery query,
      StructType schema,
      List<Integer> output,
      Purpose purpose,
      String pushed) {
    this.output = output;
    this.purpose = purpose;
    this.table = table;
    this.query = query;
    this.schema = schema;
    this.pushed = pushed;
    // A row that is changed in its place keeps its labels, so no write need know of that read.
    this.source =
        purpose == Purpose.QUERY
            ? table.trackRead(query.columns())
            : new TrackedRead(table.target(), table.shape(), query.columns(), null);
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public String description() {
    String limit = query.limit() == Integer.MAX_VALUE ? "" : ", PushedLimit: " + query.limit();
    return "GridScan "
        + pushed
        + limit
        + ", ReadColumns: "
        + List.of(schema.fieldNames())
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
    return ColumnarSupportMode.UNSUPPORTED;
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return new CustomMetric[] {new BytesRead()};
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    if (splits == null) {
      Optional<List<String>> keys =
          purpose == Purpose.QUERY || !isLive() || !table.call(RowTable::findsEveryRow)
              ? Optional.empty()
              : KeyJoin.keys(this, table.schema().keyNames())
                  .flatMap(
                      named -> FewKeys.of(table.schema(), estimateStatistics().numRows(), named));
      splits =
          keys.isPresent()
              ? KeySplit.of(keys.get(), SparkSettings.running().defaultParallelism())
              : RowSplit.plan(table, query, source);
    }
    return splits.toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    JavaSparkContext spark = SparkSettings.running();
    return new RowReader.Factory(
        table,
        query,
        output,
        source.labels(),
        isLive()
            ? null
            : spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration())));
  }

  @Override
  public synchronized Statistics estimateStatistics() {
    if (statistics == null) {
      try {
        statistics = table.call(this::estimate);
      } catch (RuntimeException e) {
        // The sample may have met a row that the query never reads.
        LOG.debug("No size estimate for table {}", table.target().table(), e);
        statistics = new Estimate(OptionalLong.empty(), OptionalLong.empty());
      }
    }
    return statistics;
  }

  /** Filters are left out of account, because too low a figure makes Spark broadcast the table. */
  private Statistics estimate(RowTable rows) throws IOException {
    OptionalLong count = rows.estimateRows();
    if (count.isEmpty()) {
      return new Estimate(count, count);
    }
    long width = ROW_OVERHEAD + Math.max(schema.defaultSize(), isLive() ? sampleWidth(rows) : 0);
    return new Estimate(count, OptionalLong.of(Math.max(1, count.getAsLong()) * width));
  }

  private long sampleWidth(RowTable rows) throws IOException {
    List<Partition> partitions =
        rows.plan(new RowQuery(query.columns(), List.of(), SAMPLE_ROWS)).partitions();
    if (partitions.isEmpty()) {
      return 0;
    }
    long first = sampleWidth(rows, partitions, FIRST_SAMPLE_ROWS);
    int affordable = (int) Math.min(SAMPLE_ROWS, SAMPLE_BYTES / Math.max(1, first));
    return affordable <= FIRST_SAMPLE_ROWS ? first : sampleWidth(rows, partitions, affordable);
  }

  private long sampleWidth(RowTable rows, List<Partition> partitions, int count)
      throws IOException {
    RowQuery few = new RowQuery(query.columns(), List.of(), count);
    long bytes = 0;
    int seen = 0;
    try (Cursor cursor = rows.read(few, partitions)) {
      for (; seen < count && bytes < SAMPLE_BYTES && cursor.next(); seen++) {
        bytes += Sizes.of(cursor.value());
      }
    }
    return bytes / Math.max(1, seen);
  }

  private boolean isLive() {
    return table.target().request().get(CommonOptions.READ_MODE) == ReadMode.LIVE;
  }
}
