package io.gridbridge.jobs.internal.commands;

import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.Comparison;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.storage.StorageLevel;
import picocli.CommandLine;

/** Compares two tables. */
@CommandLine.Command(
    name = "verify",
    description = "Check that two tables hold the same rows. Exits with 3 if they differ.")
public final class VerifyCommand extends PairJob {
  private static final int DIFFERENT = 3;
  private static final String ROW = "gridbridge_row";
  private static final String SURPLUS = "gridbridge_surplus";

  @CommandLine.Option(
      names = "--show",
      paramLabel = "N",
      description = "How many differing rows to show (default: ${DEFAULT-VALUE}).")
  int show = 20;

  @CommandLine.Option(
      names = "--ignore",
      paramLabel = "COLUMN",
      description = "Leave out a column, such as Accumulo's timestamp.")
  List<String> ignored = new ArrayList<>();

  @CommandLine.Option(
      names = "--stored",
      description =
          "Within one grid, compare the bytes of keys and values, which needs no columns.")
  boolean stored;

  @Override
  int run(SparkSession spark, Endpoint given) {
    if (show < 0) {
      throw new GridException("--show cannot be negative.");
    }
    if (stored && !given.sharesBytesWith(second())) {
      throw new GridException(
          "--stored compares two tables of one store, and only of one that can show its entries as bytes.");
    }
    Endpoint first = stored ? given.asStored() : given;
    Endpoint second = stored ? second().asStored() : second();
    List<Endpoint> labelled = Stream.of(first, second).filter(Endpoint::mayShowLabels).toList();
    // A raw cell's label is among its columns.
    boolean labels =
        !labelled.isEmpty()
            && labelled.stream().allMatch(table -> table.shape().layout() == Layout.ROWS);
    Function<Endpoint, Dataset<Row>> read =
        table -> {
          Dataset<Row> rows = stored ? table.read(spark).select("key", "value") : table.read(spark);
          Column text = labelled.contains(table) ? Comparison.labels() : functions.lit("");
          return labels ? rows.select(functions.col("*"), text.as(Endpoint.LABELS)) : rows;
        };
    Dataset<Row> left = read.apply(first);
    Dataset<Row> right = read.apply(second);
    for (String name : ignored) {
      if (!name.equals(Endpoint.LABELS)
          && Stream.of(left, right).allMatch(rows -> !Columns.has(List.of(rows.columns()), name))) {
        throw new GridException("Neither table has the column " + name + " that --ignore names.");
      }
    }
    List<String> names = compared(left, first.shape().schema().keyNames());
    List<String> others = compared(right, List.of());
    if (names.size() != others.size()
        || names.stream().anyMatch(name -> !Columns.has(others, name))) {
      say("The tables differ in their columns: " + names + " and " + others + ".");
      return DIFFERENT;
    }
    Dataset<Row> one = left.select(Columns.named(names));
    Dataset<Row> two = right.select(Columns.named(names)).toDF(one.columns());
    Dataset<Row> totals =
        side(Comparison.flat(one, two), Comparison.flat(two, one), 1)
            .union(side(Comparison.flat(two, one), Comparison.flat(one, two), -1))
            .groupBy(ROW)
            .agg(functions.sum(SURPLUS).as(SURPLUS), functions.count("*").as("gridbridge_seen"))
            .persist(StorageLevel.DISK_ONLY());
    try {
      return report(totals, names);
    } finally {
      totals.unpersist();
    }
  }

  private int report(Dataset<Row> totals, List<String> names) {
    Row sums =
        totals
            .selectExpr(
                "nvl(sum(gridbridge_seen), 0L)",
                "nvl(sum(greatest(" + SURPLUS + ", 0L)), 0L)",
                "nvl(sum(greatest(-" + SURPLUS + ", 0L)), 0L)")
            .first();
    if (sums.getLong(1) + sums.getLong(2) == 0) {
      say("The tables are equal: " + sums.getLong(0) / 2 + " rows.");
      return 0;
    }
    say(
        String.format(
            "The tables differ: %s rows are only in the first, and %s only in the second.",
            sums.get(1), sums.get(2)));
    for (Row total : totals.where(SURPLUS + " != 0").orderBy(ROW).takeAsList(show)) {
      say(
          (total.getLong(1) > 0 ? "  first:  " : "  second: ")
              + Columns.show(total.getStruct(0), 0, names.size()));
    }
    return DIFFERENT;
  }

  /** The key comes first, so that the two versions of a row are shown together. */
  private List<String> compared(Dataset<Row> rows, List<String> key) {
    return Stream.concat(key.stream(), Stream.of(rows.columns()))
        .distinct()
        .filter(name -> !Columns.has(ignored, name))
        .toList();
  }

  /**
   * A column that has another type in the other table is compared as text. A row is one struct, as
   * Spark overflows its stack when it groups by thousands of columns.
   */
  private static Dataset<Row> side(Dataset<Row> rows, Dataset<Row> other, int sign) {
    return Columns.each(
            rows,
            field ->
                field.dataType().equals(other.schema().apply(field.name()).dataType())
                    ? Columns.named(field.name())
                    : Columns.named(field.name()).cast(DataTypes.StringType))
        .select(functions.struct(functions.col("*")).as(ROW), functions.lit(sign).as(SURPLUS));
  }
}
