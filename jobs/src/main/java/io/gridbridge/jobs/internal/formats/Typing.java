package io.gridbridge.jobs.internal.formats;

import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.MapColumns;
import io.gridbridge.jobs.internal.tables.Staged;
import io.gridbridge.jobs.internal.values.Hints;
import io.gridbridge.jobs.internal.values.Spelling;
import io.gridbridge.jobs.internal.values.ValueReader;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spi.rows.ColumnType;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The types that a load gives to the columns of its files. */
public final class Typing {
  private final Map<String, DataType> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> inferred = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final StructType table;
  private final StructType declared;
  private final List<String> key;
  private final Spelling spelling;
  private final ZoneId zone;
  private final boolean nests;

  /**
   * The declared columns take precedence over the table's.
   *
   * @param nests whether a new table is to keep lists, maps and structs as such
   */
  public Typing(
      StructType table,
      StructType declared,
      List<String> key,
      Spelling spelling,
      ZoneId zone,
      boolean nests) {
    this.table = table;
    this.declared = declared;
    this.key = key;
    this.spelling = spelling;
    this.zone = zone;
    this.nests = nests;
    for (StructType columns : List.of(table, declared)) {
      for (StructField field : columns.fields()) {
        types.put(field.name(), field.dataType());
      }
    }
  }

  List<String> names() {
    return List.copyOf(types.keySet());
  }

  List<String> key() {
    return key;
  }

  boolean nests() {
    return nests;
  }

  Spelling spelling() {
    return spelling;
  }

  /** With the types that JSON's values suggest, for the columns that have none. */
  Typing orElse(StructType suggested) {
    Typing more = new Typing(table, declared, key, spelling, zone, nests);
    for (StructField field : suggested.fields()) {
      if (more.types.putIfAbsent(field.name(), field.dataType()) == null) {
        more.inferred.add(field.name());
      }
    }
    return more;
  }

  /** A column of Parquet, as text where that lets it be checked or lets a flag apply. */
  Column textIfConverted(StructField field) {
    Column column = Columns.named(field.name());
    DataType from = field.dataType();
    DataType to = types.getOrDefault(field.name(), DataTypes.StringType);
    if (Columns.isNested(from)) {
      boolean asGiven = types.containsKey(field.name()) ? from.equals(to) : nests;
      return asGiven && holdsNested(field.name())
          ? column
          : functions.to_json(MapColumns.withTextKeys(field), Columns.EXACT_JSON);
    }
    if (!types.containsKey(field.name()) || from.equals(to)) {
      return column;
    }
    Hints hints = spelling.of(field.name(), zone);
    Column text = column.cast(DataTypes.StringType);
    if (from instanceof NumericType && to instanceof NumericType) {
      boolean fromFraction = isFloating(from) || from instanceof DecimalType;
      // A fourth decimal keeps 1.234 from being read as thousands.
      return hints.round() || (fromFraction && !isFloating(to))
          ? functions.regexp_replace(text, "\\.\\d{3}$", "$0\\0")
          : column;
    }
    boolean dated = ValueReader.isDate(readAs(field.name()));
    return dated && (hints.round() || hints.dateFormat() != null || to.equals(DataTypes.DateType))
        ? text
        : column;
  }

  /** How to read the text columns of rows that end with their place and their problem. */
  List<Conversion.Field> fields(StructType rows) {
    List<String> names = List.of(rows.fieldNames()).subList(0, rows.size() - 2);
    if (!names.isEmpty()) {
      spelling.requireUsed(names, this::readAs);
    }
    List<Conversion.Field> fields = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      if (rows.fields()[i].dataType().equals(DataTypes.StringType)) {
        ColumnType type = readAs(name);
        fields.add(
            new Conversion.Field(
                i,
                type,
                spelling.of(name, zone),
                Columns.has(key, name),
                !inferred.contains(name)
                    && (ValueReader.isNumber(type) || ValueReader.isDate(type))));
      }
    }
    return fields;
  }

  /** Casts the rows that a {@link Conversion} gave. */
  Staged checked(Dataset<Row> rows) {
    Map<String, DataType> stored = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    stored.putAll(types);
    stored.replaceAll(
        (name, type) -> Columns.isNested(type) && !holdsNested(name) ? DataTypes.StringType : type);
    Dataset<Row> parsed =
        Columns.each(
            rows, field -> parsed(field, stored.getOrDefault(field.name(), field.dataType())));
    if (stored.values().stream().anyMatch(Columns::isNested)) {
      parsed =
          Columns.each(
              parsed,
              field ->
                  field.dataType().equals(rows.schema().apply(field.name()).dataType())
                      ? Columns.named(field.name())
                      : MapColumns.withKeysOf(
                          field.name(), stored.getOrDefault(field.name(), field.dataType())));
    }
    return new Staged(parsed).checked(stored, key);
  }

  boolean isVariant(String name) {
    return Columns.isVariant(types.getOrDefault(name, DataTypes.StringType));
  }

  private static Column parsed(StructField field, DataType to) {
    Column column = Columns.named(field.name());
    if (!field.dataType().equals(DataTypes.StringType)) {
      return column;
    }
    // These are known to fit, and a second check of thousands of columns is slow to compile.
    if (to instanceof NumericType || to.equals(DataTypes.BooleanType)) {
      return column.cast(to);
    }
    if (Columns.isVariant(to)) {
      return functions.coalesce(
          functions.expr("try_parse_json(" + Columns.quoted(field.name()) + ")"), column.cast(to));
    }
    return Columns.isNested(to)
        ? functions.from_json(column, withTextKeys(to), Map.of("mode", "FAILFAST"))
        : column;
  }

  private static boolean isFloating(DataType type) {
    return type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType);
  }

  /** Otherwise a list, map or struct is stored as JSON text. */
  private boolean holdsNested(String name) {
    return nests
        || Columns.among(List.of(table.fieldNames()), name)
            .filter(own -> Columns.isNested(table.apply(own).dataType()))
            .isPresent();
  }

  /** Intervals and the types of Spark 4 are left to Spark, as text. */
  private ColumnType readAs(String name) {
    DataType type = types.getOrDefault(name, DataTypes.StringType);
    var column = SparkTypes.columns(new StructType().add(name, type)).get(0);
    return column.declared().isEmpty() ? column.type() : ColumnType.STRING;
  }

  /** Spark reads only such maps from JSON. */
  private static DataType withTextKeys(DataType type) {
    if (type instanceof MapType map) {
      return DataTypes.createMapType(DataTypes.StringType, withTextKeys(map.valueType()));
    }
    if (type instanceof ArrayType list) {
      return DataTypes.createArrayType(withTextKeys(list.elementType()));
    }
    if (type instanceof StructType struct) {
      StructType changed = new StructType();
      for (StructField field : struct.fields()) {
        changed = changed.add(field.name(), withTextKeys(field.dataType()));
      }
      return changed;
    }
    return type;
  }
}
