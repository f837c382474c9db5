package io.gridbridge.spark.internal.sql.read;

import io.gridbridge.internal.clients.Background;
import io.gridbridge.internal.paths.Holds;
import io.gridbridge.internal.paths.Split;
import io.gridbridge.spark.internal.rdd.SplitsRdd;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.ReadScope;
import io.gridbridge.spi.rows.RowQuery;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.connector.read.InputPartition;
import org.jspecify.annotations.Nullable;

/** The partitions that one task reads rows from. */
public final class RowSplit implements InputPartition, TrackedRead.Split {
  private static final long serialVersionUID = 1;

  /** Splits for each core, where partitions are many and of unknown size. */
  private static final int SPLITS_PER_CORE = 4;

  /** How long a plan keeps what the store holds for it at least, for the next query to share. */
  private static final int HELD_SECONDS = 60;

  private final Split split;
  private final transient TrackedRead read;

  /** In place of the scan's own, where a join has narrowed that. */
  private final @Nullable RowQuery query;

  private RowSplit(Split split, TrackedRead read, @Nullable RowQuery query) {
    this.split = split;
    this.read = read;
    this.query = query;
  }

  /** On the driver, for a read that stands alone. */
  public static List<RowSplit> plan(RowTarget table, RowQuery query, TrackedRead read) {
    return plan(table, query, read, new ReadScope(SparkSettings.running().defaultParallelism()));
  }

  /** On the driver. */
  public static List<RowSplit> plan(
      RowTarget table, RowQuery query, TrackedRead read, ReadScope scope) {
    Configuration hadoop = SparkSettings.running().hadoopConfiguration();
    Plan plan = table.call(rows -> rows.plan(query, scope));
    if (plan.hold() != null) {
      Future<Plan> unused = Background.THREAD.schedule(() -> plan, HELD_SECONDS, TimeUnit.SECONDS);
    }
    // A log's order would not survive grouping by server.
    int most =
        table.shape().layout() == Layout.LOG
            ? Integer.MAX_VALUE
            : SPLITS_PER_CORE * Math.max(2, scope.cores());
    return Split.of(plan, table.target(), hadoop, Holds.NO_OWNER, most).stream()
        .map(split -> new RowSplit(split, read, null))
        .toList();
  }

  public RowSplit under(RowQuery narrowed) {
    return new RowSplit(split, read, narrowed);
  }

  RowQuery queryOr(RowQuery ofScan) {
    return query == null ? ofScan : query;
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
