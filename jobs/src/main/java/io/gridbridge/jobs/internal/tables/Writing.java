package io.gridbridge.jobs.internal.tables;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spi.rows.Shape;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags of a job that fills a table, and what it does with them. */
public final class Writing {
  static final int SHOWN = 10;

  @CommandLine.Option(
      names = "--key",
      paramLabel = "COLUMNS",
      description = "The key's columns, comma-separated, for a new table.")
  @Nullable String key;

  @CommandLine.Option(
      names = "--overwrite",
      description = "Replace what the table holds, instead of adding to it.")
  boolean overwrite;

  @CommandLine.Option(
      names = "--staging",
      paramLabel = "DIR",
      description = "Bulk-load through this new or empty directory.")
  @Nullable String staging;

  @CommandLine.Option(
      names = "--keep-nested",
      description = "In a new table, keep arrays, maps and structs as such, and not as JSON text.")
  boolean keepNested;

  public boolean keepsNested() {
    return keepNested;
  }

  public Endpoint applyTo(Endpoint target) {
    Endpoint keyed = key == null ? target : target.preset(SparkOptions.KEY.name(), key);
    return staging == null
        ? keyed
        : keyed
            .preset(SparkOptions.WRITE_MODE.name(), "bulk")
            .preset(SparkOptions.STAGING.name(), staging);
  }

  /** That of the options, or else of the table. */
  public static Optional<List<String>> keyOf(Endpoint target, Optional<Shape> existing) {
    return target
        .access()
        .find(SparkOptions.KEY)
        .or(() -> existing.map(shape -> shape.schema().keyNames()));
  }

  /** Throws if rows would replace each other. The expression says where each came from. */
  public static void requireDistinct(
      Dataset<Row> rows, List<String> key, org.apache.spark.sql.Column origin) {
    List<Row> repeated =
        rows.groupBy(Columns.named(key))
            .agg(
                functions.count("*").as("gridbridge_count"),
                functions.min(origin),
                functions.max(origin))
            .where("gridbridge_count > 1")
            .takeAsList(SHOWN);
    if (!repeated.isEmpty()) {
      int at = key.size();
      throw new GridException(
          repeated.stream()
              .map(
                  row ->
                      Columns.show(row, 0, at)
                          + " comes "
                          + row.get(at)
                          + " times"
                          + (row.isNullAt(at + 1)
                              ? ""
                              : ", among them at " + row.get(at + 1) + " and " + row.get(at + 2)))
              .collect(
                  Collectors.joining(
                      "\n  ",
                      "Nothing was written, because keys are repeated. Some of them:\n  ",
                      "")));
    }
  }

  public void write(Dataset<Row> rows, Endpoint target) {
    target.write(rows, overwrite ? SaveMode.Overwrite : SaveMode.Append);
  }
}
