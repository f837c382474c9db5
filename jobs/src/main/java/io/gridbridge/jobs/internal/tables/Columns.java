package io.gridbridge.jobs.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import io.gridbridge.spi.rows.Shape;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Names and reshapes the columns of a DataFrame, whatever characters their names hold. */
public final class Columns {
  /** The options under which Spark writes JSON with every null, microsecond and offset. */
  public static final Map<String, String> EXACT_JSON =
      Map.of(
          "ignoreNullFields", "false",
          "timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXXXX",
          "timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS");

  /** The column of a change that holds all but its row's key. */
  private static final String VALUE = "value";

  private Columns() {}

  public static String quoted(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  public static Column named(String name) {
    return functions.col(quoted(name));
  }

  public static Column[] named(List<String> names) {
    return names.stream().map(Columns::named).toArray(Column[]::new);
  }

  /** The one among these that is this name, or else differs from it only in case. */
  public static Optional<String> among(List<String> names, String name) {
    return names.contains(name)
        ? Optional.of(name)
        : names.stream().filter(name::equalsIgnoreCase).findFirst();
  }

  public static boolean has(List<String> names, String name) {
    return among(names, name).isPresent();
  }

  /** Turns lists, maps and structs into JSON text. */
  public static Dataset<Row> flat(Dataset<Row> rows) {
    return each(rows, Columns::flat);
  }

  public static Column flat(StructField field) {
    return isNested(field.dataType())
        ? json(quoted(field.name()), field.dataType())
        : named(field.name());
  }

  private static Column json(String path, DataType whole) {
    Column value = MapColumns.withTextKeys(path, whole);
    Column text = functions.to_json(value);
    if (!MapColumns.holds(
        whole,
        type -> type.equals(DataTypes.TimestampType) || type.equals(DataTypes.TimestampNTZType))) {
      return text;
    }
    // Spark's own spelling ends at milliseconds, and so serves only where that loses nothing.
    Column exact = functions.to_json(value, times("SSSSSSXXXXX", "SSSSSS"));
    Column cut = functions.to_json(value, times("SSS'000'XXX", "SSS'000'"));
    return functions.when(exact.equalTo(cut), text).otherwise(exact);
  }

  /**
   * Turns into JSON text the nested columns that an existing table does not hold as such.
   *
   * @param nested whether they stay as they are where there is no table yet
   */
  public static Dataset<Row> fitted(Dataset<Row> rows, Optional<Shape> table, boolean nested) {
    List<String> kept = table.map(Columns::nestedIn).orElse(List.of());
    return each(
        rows,
        field ->
            (table.isEmpty() ? nested : has(kept, field.name()))
                    || field.name().equals(Endpoint.LABELS)
                ? named(field.name())
                : flat(field));
  }

  /** As {@link #fitted}, for a stream of the first table's changes to the second. */
  public static Dataset<Row> fittedChanges(Dataset<Row> changes, Shape source, Shape target) {
    List<String> kept = nestedIn(target);
    DataType values = changes.schema().apply(VALUE).dataType();
    boolean bare = source.schema().values().size() == 1;
    Dataset<Row> fitted = changes;
    for (String name : nestedIn(source)) {
      if (!has(kept, name)) {
        Column changed =
            bare && name.equals(VALUE)
                ? json(VALUE, values)
                : named(VALUE)
                    .withField(
                        quoted(name),
                        json(
                            VALUE + "." + quoted(name),
                            ((StructType) values).apply(name).dataType()));
        fitted = fitted.withColumn(VALUE, changed);
      }
    }
    return fitted;
  }

  private static List<String> nestedIn(Shape table) {
    return table.schema().columns().stream()
        .filter(column -> column.type().isNested())
        .map(column -> column.name())
        .toList();
  }

  private static Map<String, String> times(String ofInstant, String ofLocal) {
    String seconds = "yyyy-MM-dd'T'HH:mm:ss.";
    return Map.of("timestampFormat", seconds + ofInstant, "timestampNTZFormat", seconds + ofLocal);
  }

  public static boolean isNested(DataType type) {
    return type instanceof ArrayType || type instanceof MapType || type instanceof StructType;
  }

  /** By name, since only Spark 4 has the type. */
  public static boolean isVariant(DataType type) {
    return type.typeName().equals("variant");
  }

  /** Replaces every column, and keeps the names. */
  public static Dataset<Row> each(Dataset<Row> rows, Function<StructField, Column> change) {
    return rows.select(
        Stream.of(rows.schema().fields())
            .map(field -> change.apply(field).as(field.name()))
            .toArray(Column[]::new));
  }

  /** One row on one short line. */
  public static String show(Row row, int from, int to) {
    StringJoiner text = new StringJoiner(", ");
    for (int i = from; i < to; i++) {
      Object value = row.get(i);
      String shown =
          value instanceof byte[] bytes ? new String(bytes, UTF_8) : String.valueOf(value);
      shown = Ascii.truncate(shown, 80, "...").replaceAll("\\p{Cntrl}", "?");
      text.add(
          row.schema().fieldNames()[i]
              + "="
              + (value instanceof String || value instanceof byte[] ? '"' + shown + '"' : shown));
    }
    return text.toString();
  }
}
