package io.gridbridge.spark.internal.sql.read;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.sql.codec.Keys;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.codec.Values;
import io.gridbridge.spark.internal.sql.rows.Matching;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.sql.rows.Staleness;
import io.gridbridge.spark.internal.tasks.Join;
import io.gridbridge.spark.internal.tasks.Probing;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.toolkit.rows.Widening;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/** Joins a DataFrame with a table by looking up the columns that are named as its key. */
public final class FrameJoin implements MapPartitionsFunction<Row, Row> {
  private static final long serialVersionUID = 1;

  private final RowTarget table;
  private final StructType left;
  private final List<Integer> keyOrdinals = new ArrayList<>();
  private final Join join;
  private final transient TrackedRead source;
  private final @Nullable LongAccumulator labels;

  private FrameJoin(RowTarget table, StructType left, Join join) {
    this.table = table;
    this.left = left;
    this.join = join;
    this.source = table.trackRead(table.schema().all());
    this.labels = source.labels();
    for (int position : table.schema().key()) {
      Column key = table.schema().column(position);
      int ordinal = Matching.position(List.of(left.fieldNames()), key.name());
      if (ordinal < 0 || !Widening.widens(column(ordinal), key)) {
        throw Matching.mismatch(table, "a join needs the column " + key);
      }
      keyOrdinals.add(ordinal);
    }
  }

  public static Dataset<Row> of(Dataset<Row> frame, Target target, Join join) {
    RowTarget table = Staleness.forRead(RowTarget.existing(Probing.live(target), null));
    table.run(RowTable::checkRead);
    StructType joined = frame.schema();
    for (int position : table.schema().values()) {
      Column column = table.schema().column(position);
      joined = joined.add(column.name(), SparkTypes.toSpark(column));
    }
    // Spark's encoders find fields by name, and the two sides may share one.
    StructType numbered = numbered(joined);
    FrameJoin function = new FrameJoin(table, frame.schema(), join);
    String[] names = numbered(frame.schema()).fieldNames();
    // Spark's plan shows nothing of the function, but does show the columns that it takes.
    names[0] = function.source.toString();
    return frame
        .toDF(names)
        .mapPartitions(function, encoder(frame.sparkSession(), numbered))
        .toDF(joined.fieldNames());
  }

  @Override
  public Iterator<Row> call(Iterator<Row> rows) throws IOException {
    return new Probe(rows);
  }

  /**
   * The active session picks an encoder's classes for times, and the frame's own those of the
   * tasks.
   */
  private static Encoder<Row> encoder(SparkSession session, StructType schema) {
    scala.Option<SparkSession> before = SparkSession.getActiveSession();
    SparkSession.setActiveSession(session);
    try {
      return Encoders.row(schema);
    } finally {
      if (before.isEmpty()) {
        SparkSession.clearActiveSession();
      } else {
        SparkSession.setActiveSession(before.get());
      }
    }
  }

  private Column column(int ordinal) {
    return SparkTypes.column(left.apply(ordinal).name(), left.apply(ordinal).dataType());
  }

  private static StructType numbered(StructType schema) {
    StructType numbered = new StructType();
    for (StructField field : schema.fields()) {
      numbered = numbered.add("c" + numbered.length(), field.dataType(), field.nullable());
    }
    return numbered;
  }

  private final class Probe extends Probing<Row, @Nullable Object[], @Nullable Object[], Row> {
    private final RowSchema schema = table.schema();
    private final List<Integer> added = schema.values();
    private final RowTable rows = table.open(new Configuration());
    private final List<Function<Row, @Nullable Object>> keyParts = new ArrayList<>();
    private final List<UnaryOperator<@Nullable Object>> toExternal = new ArrayList<>();

    Probe(Iterator<Row> items) throws IOException {
      super(items, table.target());
      Readers.reportLabels(rows, labels);
      for (int ordinal : keyOrdinals) {
        Values values = new Values(column(ordinal));
        Function1<Object, Object> internal =
            CatalystTypeConverters.createToCatalystConverter(values.sparkType());
        keyParts.add(row -> values.fromSpark(internal.apply(row.get(ordinal))));
      }
      for (int position : added) {
        Values values = new Values(schema.column(position));
        Function1<Object, Object> external =
            CatalystTypeConverters.createToScalaConverter(values.sparkType());
        toExternal.add(value -> external.apply(values.toSpark(value)));
      }
    }

    @Override
    protected List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> keys)
        throws IOException {
      return rows.lookUp(keys);
    }

    @Override
    protected Object identity(@Nullable Object[] key) {
      return schema.keyOf(key);
    }

    /** Null if a part is, for such a key matches nothing. */
    @Override
    protected @Nullable Object @Nullable [] key(Row row) {
      @Nullable Object[] key = new Object[schema.size()];
      for (int i = 0; i < keyParts.size(); i++) {
        int position = schema.key().get(i);
        Object part = Widening.widen(keyParts.get(i).apply(row), schema.column(position).type());
        if (part == null) {
          return null;
        }
        key[position] = Keys.normal(part);
      }
      return key;
    }

    @Override
    protected @Nullable Row join(Row row, @Nullable Object @Nullable [] found) {
      if (found == null && join == Join.INNER) {
        return null;
      }
      @Nullable Object[] fields = new Object[row.length() + added.size()];
      for (int i = 0; i < row.length(); i++) {
        fields[i] = row.get(i);
      }
      for (int i = 0; found != null && i < added.size(); i++) {
        fields[row.length() + i] = toExternal.get(i).apply(found[added.get(i)]);
      }
      return RowFactory.create(fields);
    }
  }
}
