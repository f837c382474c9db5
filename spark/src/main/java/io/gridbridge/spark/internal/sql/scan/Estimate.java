package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How much a scan gives. Too low a figure makes Spark broadcast more than it should. */
record Estimate(OptionalLong numRows, OptionalLong sizeInBytes) implements Statistics {
  private static final Logger LOG = LoggerFactory.getLogger(Estimate.class);
  private static final int FIRST_SAMPLE_ROWS = 2;
  private static final int SAMPLE_ROWS = 100;
  private static final long SAMPLE_BYTES = 4L << 20;

  /** What Spark itself reckons for a row beyond its columns. */
  private static final int ROW_OVERHEAD = 8;

  /** Each test of a value is taken to halve the rows, this often at most. */
  private static final int MOST_HALVINGS = 2;

  private static final int MOST_REMEMBERED = 1_000;

  /** By table, columns and count of rows, so that a table which has changed is sampled again. */
  private static final Map<List<Object>, Long> WIDTHS = new ConcurrentHashMap<>();

  static Estimate of(RowTarget table, RowQuery query, StructType schema) {
    OptionalLong all = rows(table, query.conditions());
    if (all.isEmpty()) {
      return new Estimate(all, all);
    }
    try {
      long width =
          ROW_OVERHEAD
              + Math.max(schema.defaultSize(), width(table, query.columns(), all.getAsLong()));
      long rows =
          Math.min(
              passing(table.schema(), query.conditions(), all.getAsLong()),
              query.limit() == Integer.MAX_VALUE ? Long.MAX_VALUE : query.limit());
      return new Estimate(OptionalLong.of(rows), OptionalLong.of(Math.max(1, rows) * width));
    } catch (RuntimeException e) {
      // The sample may have met a row that the query never reads.
      LOG.debug("No size estimate for table {}", table.target().table(), e);
      return new Estimate(OptionalLong.empty(), OptionalLong.empty());
    }
  }

  /** The rows that a scan passes over, before its values are tested. */
  static OptionalLong rows(RowTarget table, List<Condition> conditions) {
    try {
      return table.call(rows -> rows.estimateRows(conditions));
    } catch (RuntimeException e) {
      LOG.debug("No count of rows for table {}", table.target().table(), e);
      return OptionalLong.empty();
    }
  }

  private static long passing(RowSchema schema, List<Condition> conditions, long rows) {
    double named = 1;
    for (int column : schema.key()) {
      named *=
          conditions.stream()
              .mapToDouble(condition -> valuesLeft(condition, column))
              .min()
              .orElse(Double.POSITIVE_INFINITY);
    }
    long tests =
        conditions.stream()
            .filter(
                condition ->
                    !keepsMost(condition)
                        && Collections.disjoint(schema.key(), condition.columns()))
            .count();
    long guess = rows == 0 ? 0 : Math.max(1, rows >> Math.min(MOST_HALVINGS, tests));
    return schema.key().isEmpty() ? guess : (long) Math.min((double) guess, named);
  }

  private static double valuesLeft(Condition condition, int column) {
    if (condition instanceof Condition.In in && in.column() == column) {
      return in.operands().size();
    }
    return condition instanceof Condition.Compare compare
            && compare.column() == column
            && compare.operator() == Condition.Operator.EQUAL
        ? 1
        : Double.POSITIVE_INFINITY;
  }

  private static boolean keepsMost(Condition condition) {
    return condition instanceof Condition.NotNull
        || (condition instanceof Condition.Compare compare
            && compare.operator() == Condition.Operator.NOT_EQUAL);
  }

  /** Zero where Spark's own figure will do, or a sample would take a snapshot. */
  private static long width(RowTarget table, List<Integer> columns, long rows) {
    List<Column> all = table.columns();
    boolean varies =
        columns.stream()
            .map(at -> all.get(at).type())
            .anyMatch(
                type ->
                    type.isNested()
                        || type.equals(ColumnType.STRING)
                        || type.equals(ColumnType.BINARY));
    if (!varies || !table.isLive()) {
      return 0;
    }
    List<Object> key = List.of(table, columns, rows);
    Long width = WIDTHS.get(key);
    if (width == null) {
      width = table.call(store -> sampleWidth(store, columns));
      if (WIDTHS.size() >= MOST_REMEMBERED) {
        WIDTHS.clear();
      }
      WIDTHS.put(key, width);
    }
    return width;
  }

  private static long sampleWidth(RowTable rows, List<Integer> columns) throws IOException {
    List<Partition> partitions =
        rows.plan(new RowQuery(columns, List.of(), SAMPLE_ROWS)).partitions();
    if (partitions.isEmpty()) {
      return 0;
    }
    long first = sampleWidth(rows, new RowQuery(columns, List.of(), FIRST_SAMPLE_ROWS), partitions);
    int affordable = (int) Math.min(SAMPLE_ROWS, SAMPLE_BYTES / Math.max(1, first));
    return affordable <= FIRST_SAMPLE_ROWS
        ? first
        : sampleWidth(rows, new RowQuery(columns, List.of(), affordable), partitions);
  }

  private static long sampleWidth(RowTable rows, RowQuery few, List<Partition> partitions)
      throws IOException {
    long bytes = 0;
    int seen = 0;
    try (Cursor cursor = rows.read(few, partitions)) {
      for (; seen < few.limit() && bytes < SAMPLE_BYTES && cursor.next(); seen++) {
        bytes += Sizes.of(cursor.value());
      }
    }
    return bytes / Math.max(1, seen);
  }
}
