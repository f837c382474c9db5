package io.gridbridge.spark.internal.sql.rows;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.codec.Values;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.RowSchema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The columns of the rows that a job writes, and where each stands in Spark's row.
 *
 * @param places for each column its ordinal, followed by a second one if it is inside a struct
 * @param kind the ordinal of a change's kind, or -1 if the rows are not changes
 */
public record Incoming(RowSchema schema, List<List<Integer>> places, int kind)
    implements Serializable {
  public static Incoming of(StructType type, Access access) {
    if (access.get(SparkOptions.CHANGES)) {
      return changes(type, access);
    }
    RowSchema schema = Matching.given(SparkTypes.columns(type), access);
    return new Incoming(schema, schema.all().stream().map(List::of).toList(), -1);
  }

  /** Undoes what {@link ChangeRows} did to the rows of the table that changed. */
  static Incoming changes(StructType type, Access access) {
    List<String> names = List.of(type.fieldNames());
    if (!names.containsAll(ChangeRows.NAMES)
        || !type.apply(ChangeRows.KIND).dataType().equals(DataTypes.StringType)) {
      throw new GridException(
          "Option write.changes needs the columns " + ChangeRows.NAMES + ", not " + names + ".");
    }
    List<Column> columns = new ArrayList<>();
    List<List<Integer>> places = new ArrayList<>();
    List<Integer> key = List.of();
    for (String part : List.of(ChangeRows.KEY, ChangeRows.VALUE)) {
      StructField field = type.apply(part);
      if (field.dataType() instanceof StructType struct && !ChangeRows.isOneColumn(field)) {
        columns.addAll(SparkTypes.columns(struct));
        IntStream.range(0, struct.length())
            .forEach(i -> places.add(List.of(names.indexOf(part), i)));
      } else {
        String name = ChangeRows.originalName(field);
        if (part.equals(ChangeRows.KEY)) {
          name = access.find(SparkOptions.KEY).map(given -> given.get(0)).orElse(name);
        }
        columns.add(SparkTypes.column(name, field.dataType()));
        places.add(List.of(names.indexOf(part)));
      }
      if (part.equals(ChangeRows.KEY)) {
        key = IntStream.range(0, columns.size()).boxed().toList();
      }
    }
    RowSchema given = Matching.given(columns, access);
    if (!given.key().isEmpty() && !given.key().equals(key)) {
      throw new GridException("Option key must name the columns of the changes' own key.");
    }
    return new Incoming(new RowSchema(columns, key), places, names.indexOf(ChangeRows.KIND));
  }

  public @Nullable Object read(InternalRow row, int column, Values values) {
    List<Integer> place = places.get(column);
    int outer = place.get(0);
    if (place.size() == 1) {
      return values.read(row, outer);
    }
    if (row.isNullAt(outer)) {
      return null;
    }
    int width = 0;
    for (List<Integer> other : places) {
      width += other.get(0) == outer ? 1 : 0;
    }
    return values.read(row.getStruct(outer, width), place.get(1));
  }
}
