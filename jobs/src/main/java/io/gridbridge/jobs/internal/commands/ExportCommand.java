package io.gridbridge.jobs.internal.commands;

import com.google.common.collect.Iterators;
import io.gridbridge.jobs.internal.formats.FileFormat;
import io.gridbridge.jobs.internal.formats.Formulas;
import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.Counting;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.jobs.internal.tables.MapColumns;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Layout;
import java.io.IOException;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Writes a table to files. */
@CommandLine.Command(name = "export", description = "Write TABLE to files in a new directory.")
public final class ExportCommand extends Job {
  @CommandLine.Parameters(
      index = "2",
      paramLabel = "DIR",
      description = "The directory, which must not exist.")
  String directory = "";

  @CommandLine.Option(
      names = "--format",
      description = "csv, json or parquet. Unless set, by the ending of DIR, or else csv.")
  @Nullable FileFormat format;

  @CommandLine.Option(
      names = "--where",
      paramLabel = "SQL",
      description = "Export only the rows that meet this condition.")
  String where = "true";

  @CommandLine.Option(names = "--one-file", description = "Write one file, in one task.")
  boolean oneFile;

  @CommandLine.Option(
      names = "--drop-labels",
      description = "Export labelled values too, which a file does not protect.")
  boolean dropLabels;

  @Override
  int run(SparkSession spark, Endpoint source) throws IOException {
    Path path = new Path(directory);
    FileSystem files = path.getFileSystem(spark.sparkContext().hadoopConfiguration());
    if (files.exists(path)) {
      throw new GridException(directory + " exists; export to a new directory.");
    }
    // A raw cell's label is among its columns, and so is exported.
    if (!dropLabels
        && source.shape().layout() == Layout.ROWS
        && source.mayShowLabels()
        && !source
            .read(spark)
            .where(where)
            .where("exists(map_values(" + Endpoint.LABELS + "), label -> label != '')")
            .isEmpty()) {
      throw new GridException(
          "Nothing was written: table "
              + source.table()
              + " holds labelled values, and the files would lack their labels. To export them so, add --drop-labels.");
    }
    Counting exported = new Counting();
    Dataset<Row> rows = exported.of(source.read(spark).where(where), spark);
    rows = oneFile ? rows.coalesce(1) : rows;
    switch (format != null ? format : FileFormat.of(directory).orElse(FileFormat.CSV)) {
      case CSV -> {
        lines(rows).write().text(directory);
        for (FileStatus part : files.listStatus(path, file -> file.getName().endsWith(".txt"))) {
          Path renamed = new Path(path, part.getPath().getName().replaceFirst("txt$", "csv"));
          if (!files.rename(part.getPath(), renamed)) {
            throw new GridException("Cannot rename " + part.getPath() + " to " + renamed + ".");
          }
        }
      }
      case JSON ->
          Columns.each(rows, MapColumns::withTextKeys)
              .write()
              .options(Columns.EXACT_JSON)
              .json(directory);
      case PARQUET -> {
        // Otherwise Spark refuses days before 1582, and times before 1900.
        spark.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED");
        spark.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
        rows.write().parquet(directory);
      }
    }
    say(
        String.format(
            "Exported %s rows from %s to %s.", exported.value(), source.access(), directory));
    return 0;
  }

  /** Text is always in quotes and a null never is, which Spark's own writer cannot do. */
  private static Dataset<String> lines(Dataset<Row> rows) {
    List<Boolean> numbers =
        Stream.of(rows.schema().fields())
            .map(field -> field.dataType() instanceof NumericType)
            .toList();
    String header =
        Stream.of(rows.columns()).map(ExportCommand::quote).collect(Collectors.joining(","));
    Dataset<Row> text = Columns.each(Columns.flat(rows), ExportCommand::text);
    MapPartitionsFunction<Row, String> format =
        part ->
            Iterators.concat(
                List.of(header).iterator(), Iterators.transform(part, row -> line(row, numbers)));
    return text.mapPartitions(format, Encoders.STRING());
  }

  private static Column text(StructField field) {
    Column value = Columns.named(field.name());
    if (field.dataType().equals(DataTypes.BinaryType)) {
      return functions.translate(functions.base64(value), "\r\n", "");
    }
    if (Columns.isVariant(field.dataType())) {
      return functions.to_json(value);
    }
    Column text = value.cast(DataTypes.StringType);
    if (!field.dataType().equals(DataTypes.TimestampType)) {
      return text;
    }
    // When the clocks go back an hour comes twice, and only its offset marks the second.
    Column local = value.cast(DataTypes.TimestampNTZType);
    return functions
        .when(local.cast(DataTypes.TimestampType).equalTo(value), text)
        .otherwise(functions.concat(text, functions.date_format(value, "XXXXX")));
  }

  private static String line(Row row, List<Boolean> numbers) {
    StringJoiner line = new StringJoiner(",");
    for (int i = 0; i < row.length(); i++) {
      String text = row.getString(i);
      line.add(
          text == null ? "" : numbers.get(i) && !text.endsWith("Infinity") ? text : quote(text));
    }
    return line.toString();
  }

  private static String quote(String text) {
    return '"' + Formulas.guard(text).replace("\"", "\"\"") + '"';
  }
}
