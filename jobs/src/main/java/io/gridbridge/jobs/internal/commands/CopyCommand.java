package io.gridbridge.jobs.internal.commands;

import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.Counting;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.jobs.internal.tables.Transfer;
import io.gridbridge.jobs.internal.tables.Writing;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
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
public final class CopyCommand extends TransferJob {
  private static final int READ_BACK = 100;

  @CommandLine.Mixin Writing writing = new Writing();

  @CommandLine.Option(
      names = "--where",
      paramLabel = "SQL",
      description = "Copy only the rows that meet this condition.")
  @Nullable String where;

  @Override
  int run(SparkSession spark, Endpoint given) {
    Optional<String> rowsNeeded =
        asRows ? Optional.of("--rows") : where == null ? Optional.empty() : Optional.of("--where");
    Transfer transfer = Transfer.between(given, writing.applyTo(second()), rowsNeeded, this::say);
    Endpoint source = transfer.source();
    RowTarget table = transfer.table();
    Shape shape = table.shape();
    Endpoint target = transfer.target();
    Dataset<Row> rows = source.read(spark).where(Objects.requireNonNullElse(where, "true"));
    boolean cells = transfer.isOfCells();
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
      rows = Columns.fitted(transfer.withMetadata(rows, existing), existing, writing.keepsNested());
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
}
