package io.gridbridge.spark.internal.stream;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.codec.InternalFrames;
import io.gridbridge.spark.internal.sql.rows.ChangeRows;
import io.gridbridge.spark.internal.sql.rows.Matching;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.sql.rows.Staleness;
import io.gridbridge.spark.internal.stream.batches.Batch;
import io.gridbridge.spark.internal.stream.batches.Batches;
import io.gridbridge.spark.internal.stream.batches.Origin;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.streaming.Offset;
import org.apache.spark.sql.connector.read.streaming.ReadLimit;
import org.apache.spark.sql.connector.read.streaming.ReadMaxRows;
import org.apache.spark.sql.connector.read.streaming.SupportsTriggerAvailableNow;
import org.apache.spark.sql.execution.streaming.Source;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** A table's changes for Structured Streaming. Each offset is the text of a whole {@link Batch}. */
public final class ChangeStream implements Source, SupportsTriggerAvailableNow {
  private final SparkSession session;
  private final String name;
  private final RowTarget table;
  private final ChangeRows rows;
  private final Batches batches;

  static final class Position extends org.apache.spark.sql.execution.streaming.Offset {
    private final String text;

    Position(String text) {
      this.text = text;
    }

    @Override
    public String json() {
      return text;
    }
  }

  public ChangeStream(SparkSession session, Access access, RowTarget table) {
    this.session = session;
    this.name = "GridStream[" + access + "]";
    this.table = table;
    this.rows = new ChangeRows(table.shape());
    this.batches = Batches.open(access, new Origin.OfRows(table));
  }

  /** The table, if a stream with these options can follow it and give these of its columns. */
  public static RowTarget source(Access access, @Nullable RowSchema given) {
    RowTarget table = RowTarget.existing(access.target(Use.READ), given);
    table.run(rows -> Batches.check(access, rows.changes()));
    if (given != null) {
      Matching.forRead(
          given.columns().stream().filter(c -> table.schema().names().contains(c.name())).toList(),
          table);
    }
    return table;
  }

  /** Throws unless the table's changes have the columns that its stream was loaded with. */
  public static void requireColumns(RowTarget table, StructType loaded) {
    StructType present = new ChangeRows(table.shape()).schema();
    if (!present.equals(loaded)) {
      throw new GridException(
          String.format(
              "The stream of table %s was loaded with the columns %s, and would give %s. Load it"
                  + " again, and with format(\"grid\") if an option of it changes the columns.",
              table.target().table(), loaded.catalogString(), present.catalogString()));
    }
  }

  @Override
  public StructType schema() {
    return rows.schema();
  }

  @Override
  public void prepareForTriggerAvailableNow() {
    batches.stopAtPresent();
  }

  /** Spark passes this back for each batch, unless the trigger wants all changes in one. */
  @Override
  public ReadLimit getDefaultReadLimit() {
    return batches.configuredLimit == Long.MAX_VALUE
        ? ReadLimit.allAvailable()
        : ReadLimit.maxRows(batches.configuredLimit);
  }

  /** Spark asks only once the batch before has finished. */
  @Override
  public Offset latestOffset(@Nullable Offset start, ReadLimit limit) {
    Batch previous = start == null ? null : Batch.parse(start.json());
    if (previous != null) {
      batches.release(previous);
    }
    long most = limit instanceof ReadMaxRows rowLimit ? rowLimit.maxRows() : Long.MAX_VALUE;
    return new Position(batches.next(previous, most).text());
  }

  @Override
  public Option<org.apache.spark.sql.execution.streaming.Offset> getOffset() {
    throw new UnsupportedOperationException("Spark calls latestOffset instead.");
  }

  @Override
  public Dataset<Row> getBatch(
      Option<org.apache.spark.sql.execution.streaming.Offset> start,
      org.apache.spark.sql.execution.streaming.Offset end) {
    return InternalFrames.of(
        session, read(start.isDefined() ? start.get() : null, end), schema(), true);
  }

  /**
   * For a caller that keeps the position itself: the batch after one that is done, or else the
   * first.
   */
  public Batch next(@Nullable Batch done) {
    if (done != null) {
      batches.release(done);
    }
    return batches.next(done, batches.configuredLimit);
  }

  /**
   * That batch, as a DataFrame that is no stream.
   *
   * @param shape the table's, or one with {@link Expiring#COLUMN} as a further column
   * @param lookUp whether each change gives way to what its entry is now, with its expiry
   */
  public Dataset<Row> read(Batch batch, Shape shape, boolean lookUp) {
    ChangeRows shown = new ChangeRows(shape);
    JavaRDD<Change<?, ?>> changes = changes(batch);
    return InternalFrames.of(
        session,
        (lookUp ? changes.mapPartitions(new PresentEntries(table)) : changes)
            .mapPartitions(shown)
            .rdd(),
        shown.schema(),
        false);
  }

  RDD<InternalRow> read(@Nullable Offset start, Offset end) {
    Batch batch = Batch.parse(end.json());
    if (start != null) {
      batch = batches.since(Batch.parse(start.json()), batch);
    }
    return changes(batch).mapPartitions(rows).rdd();
  }

  private JavaRDD<Change<?, ?>> changes(Batch batch) {
    if (!batch.isEmpty()) {
      Staleness.checkStream(table);
    }
    return batches.read(JavaSparkContext.fromSparkContext(session.sparkContext()), batch);
  }

  @Override
  public void stop() {
    batches.close();
  }

  @Override
  public String toString() {
    return name;
  }
}
