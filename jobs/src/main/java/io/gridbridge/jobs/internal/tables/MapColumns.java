package io.gridbridge.jobs.internal.tables;

import io.gridbridge.mapreduce.GridException;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Rewrites the maps within a column, at any depth. Spark cannot compare maps, and its JSON garbles
 * most keys that are not text.
 */
public final class MapColumns {
  private final Predicate<DataType> byKey;
  private final BiFunction<String, DataType, String> key;
  private final String ofEntries;

  /**
   * @param byKey the types of key whose maps are rewritten
   * @param key the SQL for a new key, from that of the old one and its type
   * @param ofEntries the SQL for what takes a map's place, around that of its list of entries
   */
  private MapColumns(
      Predicate<DataType> byKey, BiFunction<String, DataType, String> key, String ofEntries) {
    this.byKey = byKey;
    this.key = key;
    this.ofEntries = ofEntries;
  }

  /** Each map becomes the list of its entries, in the order of their keys. */
  public static Column sorted(StructField field) {
    return new MapColumns(
            type -> true,
            (old, type) -> old,
            "array_sort(%s, (a, b) -> if(a.key < b.key, -1, int(a.key > b.key)))")
        .of(Columns.quoted(field.name()), field.dataType());
  }

  /** With keys that JSON spells as it would spell such values. */
  public static Column withTextKeys(StructField field) {
    return withTextKeys(Columns.quoted(field.name()), field.dataType());
  }

  /** For a column or a field of one, by its path in SQL. */
  static Column withTextKeys(String path, DataType whole) {
    Predicate<DataType> garbled =
        type ->
            !(type instanceof StringType
                || type instanceof NumericType
                || type.equals(DataTypes.BooleanType));
    return rekeyed(
        path,
        whole,
        garbled,
        (old, type) -> {
          if (type.equals(DataTypes.BinaryType)) {
            return "translate(base64(" + old + "), chr(13) || chr(10), '')";
          }
          return type.equals(DataTypes.TimestampType)
              ? "date_format(" + old + ", 'yyyy-MM-dd HH:mm:ss.SSSSSSXXXXX')"
              : "string(" + old + ")";
        });
  }

  /** For a column of this type but for its keys, which are text. */
  public static Column withKeysOf(String name, DataType wanted) {
    return rekeyed(
        Columns.quoted(name),
        wanted,
        type -> !type.equals(DataTypes.StringType),
        (old, type) ->
            type.equals(DataTypes.BinaryType)
                ? "unbase64(" + old + ")"
                : "cast(" + old + " AS " + type.sql() + ")");
  }

  /** Whether this type, or a part of it at any depth, passes the test. */
  static boolean holds(DataType type, Predicate<DataType> test) {
    if (test.test(type)) {
      return true;
    } else if (type instanceof ArrayType list) {
      return holds(list.elementType(), test);
    } else if (type instanceof MapType map) {
      return holds(map.keyType(), test) || holds(map.valueType(), test);
    }
    return type instanceof StructType struct
        && Stream.of(struct.fields()).anyMatch(field -> holds(field.dataType(), test));
  }

  private static Column rekeyed(
      String path,
      DataType type,
      Predicate<DataType> byKey,
      BiFunction<String, DataType, String> key) {
    if (holds(type, part -> part instanceof MapType map && Columns.isNested(map.keyType()))) {
      throw new GridException(
          String.format(
              "Column %s has a map whose keys are arrays or structs, which JSON text cannot hold;"
                  + " keep it nested with --keep-nested, or in Parquet files.",
              path));
    }
    return new MapColumns(
            byKey, (old, of) -> byKey.test(of) ? key.apply(old, of) : old, "map_from_entries(%s)")
        .of(path, type);
  }

  private Column of(String path, DataType type) {
    return functions.expr(rewrite(path, type, 0));
  }

  private String rewrite(String value, DataType type, int depth) {
    if (!holds(type, part -> part instanceof MapType map && byKey.test(map.keyType()))) {
      return value;
    }
    String item = "item" + depth;
    if (type instanceof ArrayType list) {
      return String.format(
          "transform(%s, %s -> %s)", value, item, rewrite(item, list.elementType(), depth + 1));
    }
    if (type instanceof MapType map) {
      String entries =
          String.format(
              "transform(map_entries(%s), %s -> struct(%s AS key, %s AS value))",
              value,
              item,
              key.apply(rewrite(item + ".key", map.keyType(), depth + 1), map.keyType()),
              rewrite(item + ".value", map.valueType(), depth + 1));
      return ofEntries.replace("%s", entries);
    }
    String fields =
        Stream.of(((StructType) type).fields())
            .map(
                field -> {
                  String name = Columns.quoted(field.name());
                  return rewrite(value + "." + name, field.dataType(), depth) + " AS " + name;
                })
            .collect(Collectors.joining(", "));
    return "if(" + value + " IS NULL, NULL, struct(" + fields + "))";
  }
}
