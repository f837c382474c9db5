package io.gridbridge.jobs.internal.mirror;

import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.Comparison;
import io.gridbridge.jobs.internal.tables.Counting;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.jobs.internal.tables.Transfer;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.read.FrameJoin;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.tasks.Join;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;

/**
 * Compares two tables, and writes to the second only what differs. Each is read once, and only keys
 * and hashes are shuffled.
 */
final class Repair {
  private static final String KEY_HASH = "gridbridge_key";
  private static final String HASH = "gridbridge_hash";
  private static final String EXPIRY = "gridbridge_expiry";
  private static final String IN_SOURCE = "gridbridge_source";
  private static final String IN_TARGET = "gridbridge_target";

  /** Stores count in seconds, and a copy's time to live starts a moment after it was reckoned. */
  private static final long EXPIRY_SLACK_SECONDS = 10;

  /** A scan reads this many rows in the time that one is looked up. */
  private static final int ROWS_PER_LOOK_UP = 10;

  private static final int MOST_TASKS = 10_000;

  private final SparkSession spark;
  private final Transfer transfer;
  private final Endpoint target;
  private final Optional<Shape> existing;
  private final List<String> key;

  /**
   * @param left the rows that only the target has, and that stay there
   */
  record Outcome(long added, long changed, long removed, long left) {
    @Override
    public String toString() {
      return String.format(
              Locale.ROOT, "added %,d rows, changed %,d and removed %,d.", added, changed, removed)
          + (left == 0
              ? ""
              : String.format(
                  Locale.ROOT,
                  " Only the target has %,d more, which --overwrite would remove.",
                  left));
    }
  }

  Repair(SparkSession spark, Transfer transfer) {
    this.spark = spark;
    this.transfer = transfer;
    this.existing = transfer.target().existing();
    this.key = transfer.shape().schema().keyNames();
    this.target = transfer.target().preset(SparkOptions.KEY.name(), SparkOptions.printColumns(key));
  }

  /**
   * @param owned whether rows that only the target has are removed, which comes last
   */
  Outcome run(boolean owned) {
    Dataset<Row> source = transfer.source().forBatches().read(spark);
    Dataset<Row> copy = existing.isEmpty() ? null : target.asSource().read(spark);
    if (copy == null || copy.select(Columns.named(key)).isEmpty()) {
      Counting added = new Counting();
      target.write(
          added.of(fitted(transfer.withMetadata(source, existing)), spark), SaveMode.Append);
      return new Outcome(added.value(), 0, 0, 0);
    }
    if (!transfer.stored()) {
      // An append checks the columns, and without rows changes nothing.
      target.write(fitted(source.where("false")), SaveMode.Append);
    }
    Dataset<Row> differences = differences(source, copy).persist(StorageLevel.MEMORY_AND_DISK());
    try {
      Row sums =
          differences
              .selectExpr(
                  "count_if(" + IN_TARGET + " = 0)",
                  "count_if(" + IN_SOURCE + " > 0 AND " + IN_TARGET + " > 0)",
                  "count_if(" + IN_SOURCE + " = 0)")
              .first();
      long stale = sums.getLong(0) + sums.getLong(1);
      if (stale > 0) {
        target.write(
            fitted(rowsOf(keys(differences, IN_SOURCE + " > 0"), stale, source)), SaveMode.Append);
      }
      if (owned && sums.getLong(2) > 0) {
        target
            .with(CommonOptions.OPERATION.name(), "remove")
            .write(keys(differences, IN_SOURCE + " = 0"), SaveMode.Append);
      }
      return new Outcome(
          sums.getLong(0),
          sums.getLong(1),
          owned ? sums.getLong(2) : 0,
          owned ? 0 : sums.getLong(2));
    } finally {
      differences.unpersist();
    }
  }

  /** A log's nested columns become text, as they do in its changes. */
  private Dataset<Row> fitted(Dataset<Row> rows) {
    return Columns.fitted(rows, existing, transfer.shape().layout() != Layout.LOG);
  }

  private Dataset<Row> keys(Dataset<Row> differences, String condition) {
    return differences.where(condition).select(Columns.named(key));
  }

  private Dataset<Row> rowsOf(Dataset<Row> keys, long count, Dataset<Row> source) {
    Dataset<Row> whole = transfer.withMetadata(source, existing);
    Dataset<Row> own =
        Columns.each(
            keys,
            field ->
                Columns.named(field.name()).cast(source.schema().apply(field.name()).dataType()));
    RowTarget table = transfer.table();
    if (whole.columns().length == source.columns().length
        && table.shape().layout() != Layout.LOG
        && !transfer.isOfCells()
        && table.isLive()
        && table.call(
            rows ->
                rows.findsEveryRow()
                    && count <= rows.estimateRows().orElse(0) / ROWS_PER_LOOK_UP)) {
      return FrameJoin.of(own, table.target(), Join.INNER);
    }
    Column same =
        key.stream()
            .map(name -> whole.col(Columns.quoted(name)).equalTo(own.col(Columns.quoted(name))))
            .reduce(Column::and)
            .orElseThrow();
    return whole.join(own, same, "left_semi");
  }

  /** The keys whose rows differ, with how many each side has. */
  private Dataset<Row> differences(Dataset<Row> source, Dataset<Row> copy) {
    boolean labels = transfer.shape().layout() == Layout.ROWS && transfer.carriesLabels(existing);
    String expiry = transfer.stored() ? "expires" : Expiring.COLUMN.name();
    // An expiry may take a request for each entry.
    RowTarget written = target.asSource().source();
    boolean timed =
        transfer.expiring()
            && written.call(RowTable::tellsExpiry)
            && target.writeTarget().request().find(CommonOptions.TIME_TO_LIVE).isEmpty()
            && Stream.of(transfer.table(), written)
                .anyMatch(table -> table.call(RowTable::expires));
    List<String> compared =
        !transfer.stored()
            ? transfer.shape().schema().names()
            : timed ? List.of("key", "value", "max_idle") : List.of("key", "value");
    Column end =
        timed ? functions.expr("nvl(unix_seconds(" + expiry + "), 0L)") : functions.lit(0L);
    Column[] more = {
      (labels ? Comparison.labels() : functions.lit("")).as(Endpoint.LABELS), end.as(EXPIRY)
    };
    Column[] columns =
        Stream.concat(Stream.of(Columns.named(compared)), Stream.of(more)).toArray(Column[]::new);
    Dataset<Row> theirs =
        copy.select(columns)
            .toDF(
                Stream.concat(compared.stream(), Stream.of(Endpoint.LABELS, EXPIRY))
                    .toArray(String[]::new));
    Dataset<Row> ours =
        Columns.each(
            fitted(source.select(columns)),
            field ->
                Columns.isNested(field.dataType())
                    ? Columns.named(field.name())
                    : Columns.named(field.name())
                        .cast(theirs.schema().apply(field.name()).dataType()));
    Dataset<Row> digests = digests(ours, theirs, 1).union(digests(theirs, ours, 0));
    long rows = 2 * transfer.table().call(RowTable::estimateRows).orElse(0);
    int cores = spark.sparkContext().defaultParallelism();
    int tasks = (int) Math.min(MOST_TASKS, Math.max(cores, rows / Pairing.DIGESTS_IN_TASK + 1));
    return new Pairing(digests.columns().length, tasks, EXPIRY_SLACK_SECONDS, Pairing.ROOM_BYTES)
        .unpaired(digests)
        .groupBy(Columns.named(key))
        .agg(
            functions.expr("bit_xor(" + HASH + ")").as(HASH),
            functions.sum(EXPIRY).as(EXPIRY),
            functions.sum(IN_SOURCE).as(IN_SOURCE),
            functions.expr("sum(1 - " + IN_SOURCE + ")").as(IN_TARGET))
        .where(
            HASH
                + " != 0 OR "
                + IN_SOURCE
                + " != "
                + IN_TARGET
                + " OR abs("
                + EXPIRY
                + ") > "
                + EXPIRY_SLACK_SECONDS)
        .coalesce(cores);
  }

  /** Spark's hash passes over a null, so whether each value is one goes in too. */
  private Dataset<Row> digests(Dataset<Row> rows, Dataset<Row> other, int inSource) {
    Dataset<Row> flat = Comparison.flat(rows, other);
    Column[] values =
        Stream.of(flat.columns())
            .filter(name -> !name.equals(EXPIRY) && !key.contains(name))
            .map(Columns::named)
            .flatMap(value -> Stream.of(value.isNull(), value))
            .toArray(Column[]::new);
    return flat.select(
        Stream.concat(
                Stream.of(
                    functions.xxhash64(Columns.named(key)).as(KEY_HASH),
                    functions.xxhash64(values).as(HASH),
                    functions.col(EXPIRY).multiply(2 * inSource - 1).as(EXPIRY),
                    functions.lit((long) inSource).as(IN_SOURCE)),
                Stream.of(Columns.named(key)))
            .toArray(Column[]::new));
  }
}
