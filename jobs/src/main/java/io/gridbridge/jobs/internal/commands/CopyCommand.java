package io.gridbridge.jobs.internal.commands;

import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.jobs.internal.tables.Writing;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.rows.Labelled;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Copies a table. */
@CommandLine.Command(
    name = "copy",
    description = "Copy TABLE into TABLE_2, which is created if missing.")
public final class CopyCommand extends PairJob {
  private static final int READ_BACK = 100;

  @CommandLine.Mixin Writing writing = new Writing();

  @CommandLine.Option(
      names = "--where",
      paramLabel = "SQL",
      description = "Copy only the rows that meet this condition.")
  String where = "true";

  @Override
  int run(SparkSession spark, Endpoint source) {
    RowTarget table = source.source();
    Shape shape = table.shape();
    Endpoint target = writing.applyTo(second()).laidOutAs(shape);
    Dataset<Row> rows = source.read(spark).where(where);
    boolean cells = shape.layout() == Layout.PLAIN && table.call(raw -> raw instanceof Labelled);
    if (!target.keepsLogs()) {
      Optional<Shape> existing = target.existing();
      List<String> own = shape.schema().keyNames();
      List<String> key = Writing.keyOf(target, existing).orElse(own);
      // The versions of a raw cell share a key, and their timestamps tell the target which counts.
      if ((!own.stream().allMatch(name -> Columns.has(key, name))
              || (!cells && !table.call(RowTable::hasUniqueKeys)))
          && key.stream().allMatch(name -> Columns.has(shape.schema().names(), name))) {
        Writing.requireDistinct(
            Columns.flat(rows.select(Columns.named(key))),
            key,
            functions.lit(null).cast(DataTypes.StringType));
      }
      rows =
          Columns.fitted(
              withLabels(rows, source, target, existing), existing, writing.keepsNested());
      target =
          existing.isPresent()
              ? target
              : target.preset(SparkOptions.KEY.name(), SparkOptions.printColumns(key));
    }
    Counting copied = new Counting();
    writing.write(copied.of(rows, spark), target);
    say(
        String.format(
            "Copied %s rows from %s to %s.", copied.value(), source.access(), target.access()));
    table.omissionWarning(false).ifPresent(warning -> say("Warning: " + warning));
    if (cells
        && target.takesLabels()
        && target.existing().map(found -> found.layout() == Layout.PLAIN).orElse(true)) {
      warnOfHidden(rows, RowTarget.of(target.writeTarget(), shape));
    }
    return 0;
  }

  /** Raw cells keep their timestamps, so they may be stored and yet not show. */
  private void warnOfHidden(Dataset<Row> cells, RowTarget target) {
    List<@Nullable Object[]> sample = new ArrayList<>();
    for (Row cell : cells.takeAsList(READ_BACK)) {
      sample.add(target.schema().names().stream().map(cell::<Object>getAs).toArray());
    }
    if (sample.isEmpty()) {
      return;
    }
    try {
      int hidden = Collections.frequency(target.call(table -> table.lookUp(sample)), null);
      if (hidden > 0) {
        say(
            String.format(
                "Warning: Of the first %s cells, %s do not show in the copy. They keep their"
                    + " timestamps, so a later delete marker or an age-off may hide them."
                    + " --overwrite drops the markers.",
                sample.size(), hidden));
      }
    } catch (RuntimeException e) {
      say("Warning: The copy could not be read back: " + e.getMessage());
    }
  }

  /** Where they cannot be carried, the write refuses any labelled value that it meets. */
  private static Dataset<Row> withLabels(
      Dataset<Row> rows, Endpoint source, Endpoint target, Optional<Shape> existing) {
    boolean cells = source.shape().layout() == Layout.PLAIN;
    boolean toCells =
        existing
            .map(found -> found.layout() == Layout.PLAIN)
            .orElse(cells && target.access().get(SparkOptions.PLAIN));
    if (toCells
        || !source.mayShowLabels()
        || !target.takesLabels()
        || target.access().get(SparkOptions.LABELS) == SparkOptions.Labels.DROP) {
      return rows;
    }
    return cells
        ? rows.withColumn("_visibility", functions.col("visibility"))
        : rows.select("*", Endpoint.LABELS);
  }
}
