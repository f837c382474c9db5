package io.gridbridge.spark.internal.sql.write;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.rdd.Exclusion;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.plan.Intent;
import io.gridbridge.spark.internal.sql.plan.LabelGuard;
import io.gridbridge.spark.internal.sql.plan.RewriteGuard;
import io.gridbridge.spark.internal.sql.plan.WritePlan;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableWrite;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one way in which rows reach a table. Whatever can fail comes before the old data goes: the
 * lock, the schema, the user's rights, the staging folder, the query, and the encoding of each row.
 */
public record RowsWrite(Access access, Intent intent, Attributes attributes, StructType columns) {
  private static final Logger LOG = LoggerFactory.getLogger(RowsWrite.class);

  void run(Dataset<Row> frame) {
    access.allowOnly(
        "a batch write",
        SparkOptions.KEY,
        SparkOptions.WRITE_MODE,
        SparkOptions.PLAIN,
        SparkOptions.STAGING,
        SparkOptions.LABELS,
        SparkOptions.CHANGES);
    if (access.get(SparkOptions.CHANGES)
        && (intent != Intent.APPEND
            || access.store().keepsLogs()
            || access.get(SparkOptions.WRITE_MODE) == SparkOptions.WriteMode.BULK)) {
      throw new GridException(
          "Option write.changes applies to a batch only if that is appended to a table's servers, and not to a log.");
    }
    run(
        () -> frame.queryExecution().toRdd().toJavaRDD(),
        TrackedRead.in(frame.queryExecution()),
        UUID.randomUUID().toString());
  }

  /** Creates, replaces or empties the table. */
  public void runEmpty() {
    new RowsWrite(inBatches(), intent, attributes, columns)
        .run(SparkSettings.running()::emptyRDD, List.of(), "");
  }

  WritePlan plan() {
    return WritePlan.prepare(access, intent, columns, attributes);
  }

  /** The access with any default for bulk loads set aside. */
  Access inBatches() {
    return access.with(SparkOptions.WRITE_MODE.is(SparkOptions.WriteMode.BATCH));
  }

  /**
   * Writes the rows.
   *
   * @param query asked once the checks have passed, as Spark may run whole stages to answer
   * @param id the same for a write that repeats this one
   */
  void run(Supplier<JavaRDD<InternalRow>> query, List<TrackedRead> known, String id) {
    Target target = WritePlan.target(access);
    if (intent == Intent.APPEND) {
      Exclusion.awaitNone(target);
      write(query, known, id, () -> {});
      if (!Exclusion.isFree(target)) {
        throw new GridException(
            "Another write began to replace table "
                + target.table()
                + " during this append, which may have lost rows to it; append again afterwards.");
      }
    } else {
      try (Exclusion exclusion = Exclusion.take(target)) {
        write(query, known, id, exclusion::confirm);
      }
    }
  }

  private void write(
      Supplier<JavaRDD<InternalRow>> query, List<TrackedRead> known, String id, Runnable confirm) {
    WritePlan plan = plan();
    RowSender sender = new RowSender(plan, intent, id);
    boolean unused =
        RowTarget.onStore(
            plan.table().target(),
            (tables, request) -> {
              try (TableWrite write =
                      plan.isNew()
                          ? new Creation(tables, request, plan.table().shape(), intent.declares())
                          : tables.begin(request, plan.mode(), plan.table().shape());
                  ComputedRows rows = new ComputedRows(query.get())) {
                List<TrackedRead> sources =
                    Stream.concat(known.stream(), TrackedRead.behind(rows.rdd().rdd()).stream())
                        .toList();
                RewriteGuard.check(sources, plan);
                LabelGuard labels = new LabelGuard(sources, plan, access);
                // Even a staged table may be open to those with rights on a whole namespace.
                if (labels.isWatching() || (!write.isStaged() && endangers(sources, plan))) {
                  rows.keepAndCheck(plan);
                  labels.check();
                }
                warnOfOmissions(sources, plan);
                confirm.run();
                Shape shape = write.start();
                String taking = write.table().orElse(request.table());
                if (!plan.isBulk()) {
                  shape = tables.spread(request.on(taking), shape, rows.rdd().getNumPartitions());
                }
                sender.send(rows.rdd(), taking, shape);
                labels.check();
                confirm.run();
                write.commit();
                return true;
              }
            });
  }

  /** Whether writing in place removes old rows, or changes what the query has yet to read. */
  private static boolean endangers(List<TrackedRead> sources, WritePlan plan) {
    return plan.mode() != TableWrite.Mode.APPEND
        || (!plan.isNew() && TrackedRead.include(sources, plan.table().target()));
  }

  private static void warnOfOmissions(List<TrackedRead> sources, WritePlan plan) {
    if (plan.operation() == WriteOperation.PUT) {
      RowTarget.readBy(sources)
          .forEach(table -> table.omissionWarning(plan.writesExpiry()).ifPresent(LOG::warn));
    }
  }
}
