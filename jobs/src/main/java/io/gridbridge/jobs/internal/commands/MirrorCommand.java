package io.gridbridge.jobs.internal.commands;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.jobs.internal.mirror.Mirror;
import io.gridbridge.jobs.internal.mirror.MirrorCheckpoint;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.TableLock;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryProgress;
import org.apache.spark.sql.streaming.Trigger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Keeps one table in step with another. */
@CommandLine.Command(
    name = "mirror",
    description =
        "Copy TABLE into TABLE_2, then apply its changes there, removals included, until stopped.")
public final class MirrorCommand extends TransferJob {
  private static final long POLL_MILLIS = 100;
  private static final Duration PROBE_LEASE = Duration.ofSeconds(30);

  @CommandLine.Option(
      names = "--checkpoint",
      required = true,
      paramLabel = "DIR",
      description = "Keeps the position. Give the same one to go on with the same two tables.")
  String checkpoint = "";

  @CommandLine.Option(names = "--once", description = "Stop once the present is reached.")
  boolean once;

  @CommandLine.Option(
      names = "--overwrite",
      description = "Remove the rows that only TABLE_2 has, whenever the two are compared.")
  boolean overwrite;

  @CommandLine.Option(
      names = "--interval",
      paramLabel = "TIME",
      description =
          "Compare the tables this often, such as 10m. Unless set, every minute if TABLE has no changes to follow, and otherwise only after a gap.")
  @Nullable String interval;

  @Override
  boolean showsProgress() {
    return once;
  }

  @Override
  int run(SparkSession spark, Endpoint source) throws Exception {
    Endpoint target = second();
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    Target written = target.access().target(Use.WRITE);
    TableIdentity identity = written.identity(hadoop);
    Target read = source.access().target(Use.READ);
    if (identity.equals(read.identity(hadoop)) || (overwrite && shareTheirLock(read, written))) {
      throw new GridException(
          String.format(
              "A table cannot mirror itself: %s and %s are both %s.",
              source.table(), target.table(), identity));
    }
    if (overwrite && identity.mayBe(read.identity(hadoop))) {
      throw new GridException(
          String.format(
              "An alias may make %s and %s one table; give both by their own names.",
              source.table(), target.table()));
    }
    MirrorCheckpoint kept = new MirrorCheckpoint(checkpoint, hadoop);
    if (target.keepsLogs()) {
      append(spark, source.preset(SparkOptions.START.name(), "contents"), target, kept);
    } else {
      new Mirror(
              spark,
              source,
              target,
              kept,
              new Mirror.Settings(
                  once, overwrite, asRows ? Optional.of("--rows") : Optional.empty(), interval()),
              this::say)
          .run();
    }
    say(target.access() + " is in step with " + source.access() + ".");
    return 0;
  }

  private Optional<Duration> interval() {
    try {
      return Optional.ofNullable(interval).map(OptionType.DURATION::parse);
    } catch (IllegalArgumentException e) {
      throw new GridException(
          "--interval cannot be '" + interval + "': " + e.getMessage() + ".", e);
    }
  }

  /**
   * A log cannot be repaired, so Spark's checkpoint sees to it that each event is appended once.
   */
  private void append(SparkSession spark, Endpoint source, Endpoint target, MirrorCheckpoint kept)
      throws Exception {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    Target written = target.writeTarget();
    boolean exists = RowTarget.onStore(written, Rows::exists);
    if (source.shape().layout() != Layout.LOG || (overwrite && exists && !kept.hasBegun())) {
      throw new GridException(
          "Log "
              + target.table()
              + " only grows, so it can mirror only another log, and without --overwrite.");
    }
    if (kept.hasBegun()) {
      kept.check(written.identity(hadoop), exists);
    } else {
      kept.forget();
    }
    Dataset<Row> changes = spark.readStream().format("grid").options(source.options()).load();
    DataStreamWriter<Row> writer =
        changes
            .writeStream()
            .format("grid")
            .trigger(once ? Trigger.AvailableNow() : Trigger.ProcessingTime(0));
    // This method has another return type in Spark 4, so a direct call would link on only one line.
    writer
        .getClass()
        .getMethod("options", Map.class)
        .invoke(writer, target.preset("checkpointLocation", checkpoint).options());
    StreamingQuery query = writer.start();
    // A store may know a table's lasting identity only once the first batch has created it.
    boolean ended = false;
    while (!exists && !ended && query.lastProgress() == null) {
      ended = query.awaitTermination(POLL_MILLIS);
    }
    try {
      kept.record(written.identity(hadoop));
      long reported = -1;
      for (boolean over = false; !over; ) {
        over = query.awaitTermination(Mirror.REPORTS.toMillis());
        reported = report(query.recentProgress(), reported);
      }
    } finally {
      query.stop();
    }
  }

  /** Returns the last batch that it has counted. An event waits for at most two batches. */
  private long report(StreamingQueryProgress[] recent, long counted) {
    List<StreamingQueryProgress> fresh =
        Stream.of(recent)
            .filter(batch -> batch.batchId() > counted && batch.numInputRows() > 0)
            .toList();
    if (fresh.isEmpty()) {
      return counted;
    }
    say(
        Mirror.applied(
            fresh.stream().mapToLong(StreamingQueryProgress::numInputRows).sum(),
            2e-3
                * fresh.stream()
                    .mapToLong(StreamingQueryProgress::batchDuration)
                    .max()
                    .orElseThrow()));
    return fresh.get(fresh.size() - 1).batchId();
  }

  /**
   * Some clients see too little of a cluster to know it under another address. A lease that is
   * taken through one and shows through the other proves that they reach one table.
   */
  private static boolean shareTheirLock(Target source, Target target) {
    if (!source.store().name().equals(target.store().name())
        || !Objects.equals(source.table(), target.table())) {
      return false;
    }
    String probe = "mirror " + UUID.randomUUID();
    return RowTarget.onStore(
        target,
        (rows, request) -> {
          TableLock lock = rows.lock(request).orElse(null);
          if (lock == null) {
            return false;
          }
          try {
            // The lease of another job serves as well.
            Optional<String> holder =
                lock.claim(probe, PROBE_LEASE) ? Optional.of(probe) : lock.holder();
            return holder.isPresent()
                && holder.equals(RowTarget.onStore(source, MirrorCommand::holder));
          } finally {
            lock.release(probe);
          }
        });
  }

  private static Optional<String> holder(Rows rows, Request request) throws IOException {
    Optional<TableLock> lock = rows.lock(request);
    return lock.isPresent() ? lock.get().holder() : Optional.empty();
  }
}
