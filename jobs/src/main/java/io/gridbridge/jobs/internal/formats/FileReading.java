package io.gridbridge.jobs.internal.formats;

import io.gridbridge.jobs.internal.input.InputFile;
import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.Staged;
import io.gridbridge.jobs.internal.values.JsonValue;
import io.gridbridge.jobs.internal.values.Spelling;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.tasks.Tasks;
import io.gridbridge.spi.rows.ColumnType;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/** Reads files as rows. Each CSV or JSON file is one task, which finds out how it was saved. */
public final class FileReading {
  private final SparkSession spark;
  private final List<InputFile> files;
  private final Typing typing;
  private final CollectionAccumulator<String> notes;

  public FileReading(SparkSession spark, List<InputFile> files, Typing typing) {
    this.spark = spark;
    this.files = files;
    this.typing = typing;
    this.notes = spark.sparkContext().collectionAccumulator();
  }

  /** What was guessed or skipped in the files that have been read. */
  public Set<String> notes() {
    return new TreeSet<>(notes.value());
  }

  /** A column without a type is text. */
  public Staged csv(CsvLayout layout) throws IOException {
    InputFile first = files.get(0);
    List<String> key = typing.key();
    CsvHeader header;
    try (BufferedReader text = first.open(spark.sparkContext().hadoopConfiguration(), notes::add)) {
      header = CsvHeader.find(text, layout, key, first.name(), notes::add);
    }
    List<String> columns = header.names().stream().filter(name -> !name.isEmpty()).toList();
    CollectionAccumulator<String> shared = notes;
    JavaRDD<Row> rows =
        each(
            (file, text) ->
                new CsvRecords(
                    file,
                    text,
                    CsvHeader.find(text, layout, key, file, shared::add),
                    columns,
                    layout,
                    shared::add));
    StructType schema = texts(columns);
    Conversion conversion = new Conversion(typing.fields(schema), header.separator() == ';');
    return typing.checked(spark.createDataFrame(conversion.apply(rows, notes::add), schema));
  }

  /** A column without a type gets one that holds its values. */
  public Staged json(@Nullable String within) {
    JavaRDD<JsonRecords.Entry> objects = each((file, text) -> new JsonRecords(file, text, within));
    List<String> known = typing.names();
    Spelling spelling = typing.spelling();
    int levels = typing.nests() ? ColumnType.MOST_DEPTH : 0;
    JsonColumns found =
        objects
            .mapPartitions(
                part -> List.of(JsonColumns.of(part, known, spelling, levels)).iterator())
            .reduce(JsonColumns::merge);
    if (!found.anyObject()) {
      throw new GridException(
          String.format(
              "There is no JSON object %sin %s.",
              within == null ? "" : "under the key " + within + " ",
              files.stream().map(InputFile::name).toList()));
    }
    StructType inferred = SparkTypes.toSpark(found.columns());
    List<String> columns = List.of(inferred.fieldNames());
    StructType schema = texts(columns);
    List<Boolean> variants = columns.stream().map(typing::isVariant).toList();
    Typing all = typing.orElse(inferred);
    JavaRDD<Row> rows =
        new Conversion(all.fields(schema), false)
            .apply(objects.map(object -> row(object, columns, variants)), notes::add);
    return all.checked(spark.createDataFrame(rows, schema));
  }

  /** Text is read as in the other formats. */
  public Staged parquet() {
    Dataset<Row> stored =
        spark
            .read()
            .option("mergeSchema", true)
            .parquet(
                files.stream()
                    .map(file -> file.path().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"))
                    .toArray(String[]::new));
    requireUsable(List.of(stored.columns()));
    Dataset<Row> rows =
        Columns.each(stored, typing::textIfConverted)
            .withColumn(Staged.PLACE, functions.input_file_name())
            .withColumn(Staged.PROBLEM, functions.lit(null).cast(DataTypes.StringType));
    List<Conversion.Field> fields = typing.fields(rows.schema());
    return typing.checked(
        fields.isEmpty()
            ? rows
            : spark.createDataFrame(
                new Conversion(fields, false).apply(rows.javaRDD(), notes::add), rows.schema()));
  }

  /** A variant is parsed again, so its strings keep their quotes. */
  private static Row row(JsonRecords.Entry object, List<String> columns, List<Boolean> variants) {
    @Nullable Object[] values = new Object[columns.size() + 2];
    for (int i = 0; i < columns.size(); i++) {
      Object value = object.values().get(columns.get(i));
      values[i] = variants.get(i) && value instanceof String text ? JsonValue.quoted(text) : value;
    }
    values[columns.size()] = object.place();
    values[columns.size() + 1] = object.problem();
    return RowFactory.create(values);
  }

  private static StructType texts(List<String> columns) {
    requireUsable(columns);
    return new StructType(
        Stream.concat(columns.stream(), Stream.of(Staged.PLACE, Staged.PROBLEM))
            .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
            .toArray(StructField[]::new));
  }

  private static void requireUsable(List<String> columns) {
    for (String reserved : List.of(Staged.PLACE, Staged.PROBLEM)) {
      if (Columns.has(columns, reserved)) {
        throw new GridException("The name " + reserved + " is reserved; rename that column.");
      }
    }
  }

  private interface Parser<T> extends Serializable {
    Iterator<T> open(String file, BufferedReader text) throws IOException;
  }

  private <T> JavaRDD<T> each(Parser<T> parser) {
    SerializableConfiguration hadoop =
        new SerializableConfiguration(spark.sparkContext().hadoopConfiguration());
    CollectionAccumulator<String> shared = notes;
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(files, files.size())
        .flatMap(
            file ->
                parser.open(
                    file.name(), Tasks.closedWithTask(file.open(hadoop.value(), shared::add))));
  }
}
