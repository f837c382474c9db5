package io.gridbridge.spark.internal.sql.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.codec.Values;
import io.gridbridge.spark.internal.tasks.Pulling;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Shows a table's changes as {@code key}, {@code value} and {@code kind}, and a log's as its rows.
 */
public final class ChangeRows implements FlatMapFunction<Iterator<Change<?, ?>>, InternalRow> {
  static final String KEY = "key";
  static final String VALUE = "value";
  static final String KIND = "kind";
  static final List<String> NAMES = List.of(KEY, VALUE, KIND);

  private static final long serialVersionUID = 1;

  /** In a field's metadata: the name of the one column that it stands for. */
  private static final String ORIGINAL_NAME = "gridbridge.column";

  private final Shape shape;

  public ChangeRows(Shape shape) {
    this.shape = shape;
  }

  /** The table's columns, as far as a reader's schema for its changes tells them. */
  public static RowSchema tableColumns(StructType changes, Access access) {
    return List.of(changes.fieldNames()).containsAll(NAMES)
        ? Incoming.changes(changes, access).schema()
        : Matching.given(SparkTypes.columns(changes), access);
  }

  /** Whether a struct is one column, and not the sum of several. */
  static boolean isOneColumn(StructField field) {
    return field.name().equals(VALUE) && field.metadata().contains(ORIGINAL_NAME);
  }

  static String originalName(StructField field) {
    return field.metadata().contains(ORIGINAL_NAME)
        ? field.metadata().getString(ORIGINAL_NAME)
        : field.name();
  }

  public StructType schema() {
    RowSchema schema = shape.schema();
    if (shape.layout() == Layout.LOG) {
      return SparkTypes.toSpark(schema.columns());
    }
    MetadataBuilder key = new MetadataBuilder();
    if (schema.key().size() == 1) {
      key.putString(ORIGINAL_NAME, schema.keyNames().get(0));
    }
    MetadataBuilder value = new MetadataBuilder();
    if (value().bare() && value().column().type().kind() == ColumnType.Kind.STRUCT) {
      value.putString(ORIGINAL_NAME, VALUE);
    }
    return new StructType()
        .add(KEY, SparkTypes.toSpark(key().column()), true, key.build())
        .add(VALUE, SparkTypes.toSpark(value().column()), true, value.build())
        .add(KIND, DataTypes.StringType);
  }

  @Override
  public Iterator<InternalRow> call(Iterator<Change<?, ?>> changes) {
    boolean log = shape.layout() == Layout.LOG;
    Part key = key();
    Part value = log ? part(shape.schema().all(), false) : value();
    Values keys = new Values(key.column());
    Values values = new Values(value.column());
    Map<Change.Kind, UTF8String> kinds = new EnumMap<>(Change.Kind.class);
    for (Change.Kind kind : Change.Kind.values()) {
      kinds.put(kind, UTF8String.fromString(kind.name().toLowerCase(Locale.ROOT)));
    }
    return new Pulling<>() {
      @Override
      protected @Nullable InternalRow pull() {
        if (!changes.hasNext()) {
          return null;
        }
        Change<?, ?> change = changes.next();
        Object[] row = (Object[]) requireNonNull(change.value());
        if (log) {
          return (InternalRow) values.toSpark(row);
        }
        Object held = change.kind().removes() ? null : values.toSpark(value.of(row));
        return new GenericInternalRow(
            new Object[] {keys.toSpark(key.of(row)), held, kinds.get(change.kind())});
      }
    };
  }

  private Part key() {
    return part(shape.schema().key(), shape.schema().key().size() == 1);
  }

  private Part value() {
    List<Integer> values = shape.schema().values();
    return part(
        values, values.size() == 1 && shape.schema().column(values.get(0)).name().equals(VALUE));
  }

  private Part part(List<Integer> positions, boolean bare) {
    List<Column> columns = positions.stream().map(shape.schema()::column).toList();
    return new Part(
        bare ? columns.get(0) : new Column("", ColumnType.struct(columns)), positions, bare);
  }

  /** Some columns of a row, as a struct or as one bare value. */
  private record Part(Column column, List<Integer> positions, boolean bare) {
    @Nullable Object of(Object[] row) {
      if (bare) {
        return row[positions.get(0)];
      }
      Object[] fields = new Object[positions.size()];
      Arrays.setAll(fields, i -> row[positions.get(i)]);
      return fields;
    }
  }
}
