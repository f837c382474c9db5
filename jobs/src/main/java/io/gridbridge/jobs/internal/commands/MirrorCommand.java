package io.gridbridge.jobs.internal.commands;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableLock;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import picocli.CommandLine;

/** Keeps one table in step with another. */
@CommandLine.Command(
    name = "mirror",
    description =
        "Copy TABLE into TABLE_2, then apply its changes there, removals included, until stopped.")
public final class MirrorCommand extends PairJob {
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
      description = "On a first start, empty TABLE_2 of what it already holds.")
  boolean overwrite;

  @Override
  int run(SparkSession spark, Endpoint given) throws Exception {
    Endpoint source = given.preset(SparkOptions.START.name(), "contents");
    Shape shape = source.shape();
    Endpoint target = second().laidOutAs(shape);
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
    boolean begun = kept.hasBegun();
    boolean exists = RowTarget.onStore(written, Rows::exists);
    if (begun) {
      kept.check(identity, exists);
    } else {
      kept.forget();
    }
    Dataset<Row> changes = spark.readStream().format("grid").options(source.options()).load();
    Optional<Shape> existing = target.existing();
    if (shape.layout() != Layout.LOG) {
      changes =
          existing.isEmpty() ? changes : Columns.fittedChanges(changes, shape, existing.get());
      target = target.preset(SparkOptions.CHANGES.name(), "true");
    } else if (!target.keepsLogs()) {
      changes = Columns.fitted(changes, existing, false);
      target =
          target.preset(
              SparkOptions.KEY.name(), SparkOptions.printColumns(shape.schema().keyNames()));
    }
    if (overwrite && !begun && existing.isPresent()) {
      // An overwrite checks the columns before it removes anything.
      Dataset<Row> none =
          spark.createDataFrame(List.<Row>of(), SparkTypes.toSpark(shape.schema().columns()));
      second().write(Columns.fitted(none, existing, false), SaveMode.Overwrite);
    }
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
      query.awaitTermination();
    } finally {
      query.stop();
    }
    say(target.access() + " is in step with " + source.access() + ".");
    return 0;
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
