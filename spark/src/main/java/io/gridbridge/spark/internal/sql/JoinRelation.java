package io.gridbridge.spark.internal.sql;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.read.FrameJoin;
import io.gridbridge.spark.internal.sql.rows.Matching;
import io.gridbridge.spi.Use;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.TableScan;
import org.apache.spark.sql.types.StructType;

/**
 * A look-up join that is asked for by options alone, which is all that Python, SQL and Spark
 * Connect can pass. Only the older kind of source is told its session, and so can find the view.
 */
final class JoinRelation extends BaseRelation implements TableScan {
  private final SQLContext sql;
  private final Dataset<Row> joined;
  private List<TrackedRead> latest = List.of();

  /** Offers no read, which makes Spark turn to the older kind of source. */
  record Placeholder(String name) implements Table {
    @Override
    @SuppressWarnings("deprecation") // Spark 3.5 demands it.
    public StructType schema() {
      return new StructType();
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of();
    }
  }

  JoinRelation(SQLContext sql, Access access) {
    access.allowOnly("a look-up join", SparkOptions.JOIN_ROWS, SparkOptions.JOIN_TYPE);
    String view = access.get(SparkOptions.JOIN_ROWS);
    Dataset<Row> rows = sql.sparkSession().table(view);
    if (rows.isStreaming()) {
      throw new GridException(
          "View " + view + " is a stream; join each of its batches, in foreachBatch.");
    }
    Target table =
        access.withDefaults(GridOptions.readMode(ReadMode.LIVE).asMap()).target(Use.READ);
    this.sql = sql;
    this.joined = FrameJoin.of(rows, table, access.get(SparkOptions.JOIN_TYPE));
    List<String> own = List.of(rows.columns());
    for (String name : List.of(joined.columns()).subList(own.size(), joined.columns().length)) {
      if (Matching.position(own, name) >= 0) {
        throw new GridException(
            String.format(
                "View %s and table %s both have a column %s; rename or drop it in the view.",
                view, access.table(), name));
      }
    }
  }

  static boolean isAskedFor(Access access) {
    return access.given().asMap().containsKey(SparkOptions.JOIN_ROWS.name());
  }

  @Override
  public SQLContext sqlContext() {
    return sql;
  }

  @Override
  public StructType schema() {
    return joined.schema();
  }

  /** The scan's rows are Spark's internal ones, despite its type. */
  @Override
  public boolean needConversion() {
    return false;
  }

  @Override
  @SuppressWarnings("unchecked")
  public RDD<Row> buildScan() {
    // A DataFrame keeps the results of its stages, so each query takes a new one.
    QueryExecution query = joined.toDF(joined.columns()).queryExecution();
    List<TrackedRead> planned = TrackedRead.in(query);
    RDD<?> scan = query.toRdd();
    latest = Stream.concat(planned.stream(), TrackedRead.behind(scan).stream()).distinct().toList();
    TrackedRead.mark(scan, latest);
    return (RDD<Row>) scan;
  }

  /** Another join may broadcast the scan, and then only the plan shows its reads. */
  @Override
  public String toString() {
    return "GridLookUp " + latest;
  }
}
