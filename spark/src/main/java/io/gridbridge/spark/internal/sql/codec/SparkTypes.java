package io.gridbridge.spark.internal.sql.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import io.gridbridge.spi.rows.RowSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.CharType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.VarcharType;
import org.apache.spark.sql.types.YearMonthIntervalType;

/** Translates between Spark's types and columns. */
public final class SparkTypes {
  private static final Map<Kind, DataType> SIMPLE =
      Map.ofEntries(
          Map.entry(Kind.BOOLEAN, DataTypes.BooleanType),
          Map.entry(Kind.BYTE, DataTypes.ByteType),
          Map.entry(Kind.SHORT, DataTypes.ShortType),
          Map.entry(Kind.INT, DataTypes.IntegerType),
          Map.entry(Kind.LONG, DataTypes.LongType),
          Map.entry(Kind.FLOAT, DataTypes.FloatType),
          Map.entry(Kind.DOUBLE, DataTypes.DoubleType),
          Map.entry(Kind.STRING, DataTypes.StringType),
          Map.entry(Kind.BINARY, DataTypes.BinaryType),
          Map.entry(Kind.DATE, DataTypes.DateType),
          Map.entry(Kind.TIMESTAMP, DataTypes.TimestampType),
          Map.entry(Kind.LOCAL_TIMESTAMP, DataTypes.TimestampNTZType));

  private SparkTypes() {}

  public static StructType toSpark(List<Column> columns) {
    return new StructType(
        columns.stream()
            .map(column -> DataTypes.createStructField(column.name(), toSpark(column), true))
            .toArray(StructField[]::new));
  }

  /** With each column's comment, and whether it may be null. */
  public static StructType declared(RowSchema schema) {
    Attributes attributes = schema.attributes();
    List<StructField> fields = new ArrayList<>();
    for (Column column : schema.columns()) {
      StructField field =
          DataTypes.createStructField(
              column.name(), toSpark(column), !attributes.required().contains(column.name()));
      String comment = attributes.comments().get(column.name());
      fields.add(comment == null ? field : field.withComment(comment));
    }
    return DataTypes.createStructType(fields);
  }

  public static DataType toSpark(Column column) {
    ColumnType type = column.type();
    if (!column.declared().isEmpty()) {
      try {
        return DataType.fromDDL(column.declared());
      } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
        throw new GridException("Column " + column + " has a type that this Spark lacks.", e);
      }
    }
    return switch (type.kind()) {
      case DECIMAL -> DataTypes.createDecimalType(type.precision(), type.scale());
      case LIST -> DataTypes.createArrayType(toSpark(type.parts().get(0)));
      case MAP ->
          DataTypes.createMapType(toSpark(type.parts().get(0)), toSpark(type.parts().get(1)));
      case STRUCT -> toSpark(type.parts());
      default -> requireNonNull(SIMPLE.get(type.kind()));
    };
  }

  public static List<Column> columns(StructType schema) {
    return Stream.of(schema.fields()).map(field -> column(field.name(), field.dataType())).toList();
  }

  /** A length limit is dropped. Throws for a type that no store can hold. */
  public static Column column(String name, DataType type) {
    if (type instanceof DecimalType decimal) {
      return new Column(name, ColumnType.decimal(decimal.precision(), decimal.scale()));
    } else if (type instanceof CharType || type instanceof VarcharType) {
      return new Column(name, ColumnType.STRING);
    } else if (type instanceof ArrayType list) {
      return nested(name, Kind.LIST, part(name, "element", list.elementType()));
    } else if (type instanceof MapType map) {
      return nested(
          name, Kind.MAP, part(name, "key", map.keyType()), part(name, "value", map.valueType()));
    } else if (type instanceof StructType struct) {
      return new Column(name, ColumnType.struct(columns(struct)));
    }
    for (Map.Entry<Kind, DataType> simple : SIMPLE.entrySet()) {
      if (simple.getValue().equals(type)) {
        return new Column(name, ColumnType.of(simple.getKey()));
      }
    }
    return new Column(name, standIn(name, type), type.sql());
  }

  public static GridException unsupported(String name, DataType type) {
    return new GridException(
        String.format(
            "Column %s is of type %s, which a table cannot hold; flatten it, or turn it into text"
                + " with to_json.",
            name, type.simpleString()));
  }

  private static Column nested(String name, Kind kind, Column... parts) {
    return new Column(name, new ColumnType(kind, 0, 0, List.of(parts)));
  }

  private static Column part(String column, String role, DataType type) {
    Column part = column(column, type);
    return new Column(role, part.type(), part.declared());
  }

  private static ColumnType standIn(String name, DataType type) {
    if (type instanceof YearMonthIntervalType) {
      return ColumnType.INT;
    }
    if (type instanceof DayTimeIntervalType) {
      return ColumnType.LONG;
    }
    if (type instanceof StringType || type.equals(DataTypes.NullType)) {
      return ColumnType.STRING;
    }
    return NewerType.of(type).map(NewerType::standIn).orElseThrow(() -> unsupported(name, type));
  }
}
