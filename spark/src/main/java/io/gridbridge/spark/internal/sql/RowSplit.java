package io.gridbridge.spark.internal.sql;

import io.gridbridge.internal.Grouping;
import io.gridbridge.internal.Holds;
import io.gridbridge.spark.internal.SparkSettings;
import io.gridbridge.spark.internal.TrackedRead;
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

  private final List<Partition> partitions;

  /** Never read: while any split of a plan is reachable, the plan's hold stays. */
  @SuppressWarnings("unused")
  private final transient Object plan;

  private final transient TrackedRead read;

  private RowSplit(List<Partition> partitions, Plan plan, TrackedRead read) {
    this.read = read;
    this.partitions = List.copyOf(partitions);
    this.plan = plan;
  }

  /** On the driver. */
  public static List<RowSplit> plan(RowTarget table, RowQuery query, TrackedRead read) {
    JavaSparkContext spark = SparkSettings.running();
    Configuration hadoop = spark.hadoopConfiguration();
    Plan plan = table.call(rows -> rows.plan(query));
    Holds.keep(plan, table.target().properties(), hadoop);
    // A log's order would not survive grouping by server.
    int most =
        table.shape().layout() == Layout.LOG
            ? Integer.MAX_VALUE
            : SPLITS_PER_CORE * Math.max(2, spark.defaultParallelism());
    return Grouping.group(table.target().request(hadoop), plan.partitions(), most).stream()
        .map(group -> new RowSplit(group, plan, read))
        .toList();
  }

  @Override
  public TrackedRead read() {
    return read;
  }

  public List<Partition> partitions() {
    return partitions;
  }

  @Override
  public String[] preferredLocations() {
    return Grouping.hosts(partitions);
  }
}
