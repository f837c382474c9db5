package io.gridbridge.jobs.internal.commands;

import io.gridbridge.jobs.internal.formats.CsvLayout;
import io.gridbridge.jobs.internal.formats.FileFormat;
import io.gridbridge.jobs.internal.formats.FileReading;
import io.gridbridge.jobs.internal.formats.Typing;
import io.gridbridge.jobs.internal.input.InputFile;
import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.jobs.internal.tables.Staged;
import io.gridbridge.jobs.internal.tables.Writing;
import io.gridbridge.jobs.internal.values.Spelling;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Fills a table from files. */
@CommandLine.Command(
    name = "load",
    description =
        "Check CSV, JSON or Parquet files, then write their rows to TABLE, which is created if missing.")
public final class LoadCommand extends Job {
  @CommandLine.Parameters(
      index = "2..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files or directories that every task can read.")
  List<String> paths = new ArrayList<>();

  @CommandLine.Mixin Writing writing = new Writing();

  @CommandLine.Option(
      names = "--format",
      description = "csv, json or parquet. Unless set, by the files' endings.")
  @Nullable FileFormat format;

  @CommandLine.Option(
      names = "--schema",
      paramLabel = "SQL",
      description = "The types of some columns, such as 'id long, price decimal(8,2)'.")
  String schema = "";

  @CommandLine.Option(
      names = "--encoding",
      description = "That of CSV or JSON, if it is neither Unicode nor windows-1252.")
  @Nullable Charset encoding;

  @CommandLine.Option(
      names = "--records",
      paramLabel = "KEY",
      description = "The key of a JSON file's outer object whose array holds the rows.")
  @Nullable String records;

  @CommandLine.Mixin CsvLayout layout = new CsvLayout();

  @CommandLine.Mixin Spelling spelling = new Spelling();

  @Override
  int run(SparkSession spark, Endpoint given) throws IOException {
    List<InputFile> files =
        InputFile.list(
            paths,
            encoding == null ? null : encoding.name(),
            spark.sparkContext().hadoopConfiguration());
    Endpoint target = writing.applyTo(given);
    Optional<Shape> existing = target.existing();
    boolean log = target.keepsLogs();
    List<String> key =
        log
            ? List.of("payload")
            : Writing.keyOf(target, existing)
                .orElseThrow(
                    () ->
                        new GridException(
                            "To create table " + table + ", name its key with --key."));
    StructType own =
        existing
            .or(() -> log ? Optional.of(newLog(target)) : Optional.empty())
            .map(shape -> SparkTypes.toSpark(shape.schema().columns()))
            .orElseGet(StructType::new);
    StructType declared = schema.isBlank() ? new StructType() : StructType.fromDDL(schema);
    ZoneId zone = ZoneId.of(spark.conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
    FileFormat chosen = format == null ? formatOf(files) : format;
    if (chosen != FileFormat.CSV && layout.changesRows()) {
      throw new GridException("--quotes, --header, --skip-unnamed and --short-rows are for CSV.");
    }
    if (chosen != FileFormat.JSON && records != null) {
      throw new GridException("--records is for JSON.");
    }
    if (!layout.skipped.isEmpty() && (chosen != FileFormat.CSV || files.size() > 1)) {
      throw new GridException("--skip-lines is for one CSV file; load each such file by itself.");
    }

    boolean nests = writing.keepsNested() && own.isEmpty();
    FileReading reading =
        new FileReading(spark, files, new Typing(own, declared, key, spelling, zone, nests));
    Staged read =
        switch (chosen) {
          case CSV -> reading.csv(layout);
          case JSON -> reading.json(records);
          case PARQUET -> reading.parquet();
        };
    Staged staged = new Staged(read.rows().persist(StorageLevel.DISK_ONLY()));
    try {
      long count = requireSound(staged, chosen);
      Stream.concat(key.stream(), Stream.of(declared.fieldNames()))
          .forEach(name -> require(staged, name, chosen));
      if (!log) {
        Writing.requireDistinct(staged.rows(), key, functions.col(Staged.PLACE));
      }
      writing.write(staged.data(), target);
      say("Loaded " + count + " rows into " + target.access() + ".");
      return 0;
    } finally {
      reading.notes().forEach(err()::println);
      staged.rows().unpersist();
    }
  }

  /** A log's columns are the store's own, even before it exists. */
  private static Shape newLog(Endpoint target) {
    RowSchema payload =
        new RowSchema(List.of(new Column("payload", ColumnType.BINARY)), List.of(0));
    return RowTarget.onStore(
        target.access().target(Use.WRITE),
        (rows, request) -> rows.propose(request, payload, Layout.LOG));
  }

  private static long requireSound(Staged staged, FileFormat format) {
    try {
      return staged.requireSound();
    } catch (GridException e) {
      throw format == FileFormat.CSV
          ? new GridException(
              e.getMessage()
                  + "\nIf a line is not data, such as a total, give its number to --skip-lines.",
              e)
          : e;
    }
  }

  private static void require(Staged staged, String name, FileFormat format) {
    if (!Columns.has(staged.names(), name)) {
      throw new GridException(
          "The files have no column "
              + name
              + ", only "
              + staged.names()
              + "."
              + (format == FileFormat.JSON
                  ? " If one of those holds an array of the rows, name it with --records."
                  : ""));
    }
  }

  private static FileFormat formatOf(List<InputFile> files) {
    Optional<FileFormat> first = FileFormat.of(files.get(0).path());
    for (InputFile file : files) {
      if (first.isEmpty() || !FileFormat.of(file.path()).equals(first)) {
        throw new GridException(
            "The name of "
                + file.name()
                + " does not show the format of all the files; set --format to csv, json or parquet. Save a workbook as CSV first.");
      }
    }
    return first.orElseThrow();
  }
}
