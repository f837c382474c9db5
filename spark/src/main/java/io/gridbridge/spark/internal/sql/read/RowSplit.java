package io.gridbridge.spark.internal.sql.read;

import io.gridbridge.internal.paths.Holds;
import io.gridbridge.internal.paths.Split;
import io.gridbridge.spark.internal.rdd.SplitsRdd;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowQuery;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.connector.read.InputPartition;

/** The partitions that one task reads rows from. */
public final class RowSplit implements InputPartition, TrackedRead.Split {
  private static final long serialVersionUID = 1;

  /** Splits for each core, where partitions are many and of unknown size. */
  private static final int SPLITS_PER_CORE = 4;

  private final Split split;
  private final transient TrackedRead read;

  private RowSplit(Split split, TrackedRead read) {
    this.split = split;
    this.read = read;
  }

  /** On the driver. */
  public static List<RowSplit> plan(RowTarget table, RowQuery query, TrackedRead read) {
    JavaSparkContext spark = SparkSettings.running();
    Configuration hadoop = spark.hadoopConfiguration();
    Plan plan = table.call(rows -> rows.plan(query));
    // A log's order would not survive grouping by server.
    int most =
        table.shape().layout() == Layout.LOG
            ? Integer.MAX_VALUE
            : SPLITS_PER_CORE * Math.max(2, spark.defaultParallelism());
    return Split.of(plan, table.target(), hadoop, Holds.NO_OWNER, most).stream()
        .map(split -> new RowSplit(split, read))
        .toList();
  }

  @Override
  public TrackedRead read() {
    return read;
  }

  public List<Partition> partitions() {
    return split.partitions();
  }

  @Override
  public String[] preferredLocations() {
    return SplitsRdd.hosts(split);
  }
}
