package io.gridbridge.spark.internal.sql.modify;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.internal.paths.TaskChannel;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.internal.rdd.Exclusion;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.modify.Shelver.Shelved;
import io.gridbridge.spark.internal.sql.plan.Intent;
import io.gridbridge.spark.internal.sql.plan.LabelGuard;
import io.gridbridge.spark.internal.sql.plan.WritePlan;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.sql.scan.Upsert;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.TableWrite;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.connector.write.DeltaBatchWrite;
import org.apache.spark.sql.connector.write.DeltaWriterFactory;
import org.apache.spark.sql.connector.write.PhysicalWriteInfo;
import org.apache.spark.sql.connector.write.RowLevelOperation.Command;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries a statement out. Spark's own job only shelves the changes, so that no task, however late
 * or often it runs, reads what the statement wrote. The commit applies them, removals last.
 */
final class Modification implements DeltaBatchWrite {
  private static final Logger LOG = LoggerFactory.getLogger(Modification.class);

  private final JavaSparkContext spark = SparkSettings.running();
  private final Access access;
  private final RowTarget read;
  private final Command command;
  private final Upsert upsert;
  private final WritePlan plan;
  private final LabelGuard labels;
  private @Nullable Shelf shelf;

  Modification(Access access, RowTarget read, Command command, Upsert upsert) {
    this.access = access;
    this.read = read;
    this.command = command;
    this.upsert = upsert;
    Exclusion.awaitNone(WritePlan.target(writing(access, command)));
    this.plan = plan(access, read, command);
    this.labels = new LabelGuard(TrackedRead.ofRunning(), plan);
  }

  @Override
  public DeltaWriterFactory createBatchWriterFactory(PhysicalWriteInfo info) {
    shelf = Shelf.open(spark);
    return new Shelver.Factory(plan, shelf, info.numPartitions());
  }

  @Override
  public boolean useCommitCoordinator() {
    return false;
  }

  @Override
  public void commit(WriterCommitMessage[] messages) {
    List<Shelved> parts =
        Stream.of(messages)
            .map(Shelved.class::cast)
            .filter(part -> !part.tickets().isEmpty())
            .toList();
    if (!parts.isEmpty()) {
      labels.check();
      Exclusion.awaitNone(plan.table().target());
      WritePlan unused = plan(access, read, command);
      boolean unusedToo =
          RowTarget.onStore(
              plan.table().target(),
              (tables, request) -> {
                try (TableWrite write =
                    tables.begin(request, TableWrite.Mode.APPEND, plan.table().shape())) {
                  apply(parts, plan.into(request.table(), write.start()));
                  write.commit();
                  return true;
                }
              });
      if (!Exclusion.isFree(plan.table().target())) {
        throw new GridException(
            String.format(
                "Another write began to replace table %s during this %s, which may have lost changes to it.",
                access.table(), command));
      }
    }
    abort(messages);
  }

  @Override
  public void abort(WriterCommitMessage[] messages) {
    if (shelf != null) {
      shelf.unpersist(false);
    }
  }

  private static Access writing(Access access, Command command) {
    return access.with(
        SparkOptions.WRITE_MODE
            .is(SparkOptions.WriteMode.BATCH)
            .and(
                CommonOptions.OPERATION.is(
                    command == Command.DELETE ? WriteOperation.REMOVE : WriteOperation.PUT)));
  }

  /** Throws unless the table is still as it was read. */
  static WritePlan plan(Access access, RowTarget read, Command command) {
    WritePlan fresh =
        WritePlan.prepare(
            writing(access, command),
            Intent.APPEND,
            SparkTypes.toSpark(read.schema().columns()),
            Attributes.NONE);
    if (fresh.isNew() || !fresh.table().schema().equals(read.schema())) {
      throw new GridException(
          String.format(
              "Nothing was changed: table %s was altered, replaced or dropped during this %s; run it again.",
              access.table(), command));
    }
    return fresh;
  }

  private void apply(List<Shelved> parts, WritePlan into) {
    JavaRDD<Edit> edits = unshelve(parts, into, requireNonNull(shelf));
    if (upsert.isChosen() && !KeyHashes.allDiffer(parts)) {
      Optional<String> twice = new KeyMoves(edits, read.schema()).takenTwice();
      if (twice.isPresent()) {
        throw new GridException(
            String.format(
                "Nothing was changed: the source of this MERGE into table %s has several rows with the key %s.",
                access.table(), twice.get()));
      }
    }
    if (upsert.isChosen() || parts.stream().noneMatch(Shelved::arrivals)) {
      send(edits, into);
      return;
    }
    if (read.call(RowTable::hidesRows)) {
      throw new GridException(
          String.format(
              "Nothing was changed: this %s inserts rows or changes keys, and so could replace rows of table %s that its read options hide."
                  + " Use a catalog without those options.",
              command, access.table()));
    }
    KeyMoves moves = new KeyMoves(edits, read.schema());
    Target live = read.target().with(CommonOptions.READ_MODE.is(ReadMode.LIVE));
    Optional<String> clash = moves.clash(new RowTarget(live, read.shape(), read.metadata()));
    if (clash.isPresent()) {
      throw new GridException(
          String.format(
              "Nothing was changed: this %s would give two rows of table %s the key %s.",
              command, access.table(), clash.get()));
    }
    if (parts.stream().anyMatch(Shelved::moves)) {
      checkMoves(moves);
    }
    send(edits.filter(edit -> edit.after() != null), into);
    if (parts.stream().anyMatch(Shelved::departures)) {
      send(moves.removals(), into);
    }
  }

  private void checkMoves(KeyMoves moves) {
    String more = String.join(", and ", read.call(RowTable::checkMoves));
    if (more.isEmpty()) {
      return;
    }
    if (moves.overlap()) {
      throw new GridException(
          String.format(
              "Nothing was changed: rows of table %s would come to keys that others leave, and so could lose or exchange %s."
                  + " Move them to unused keys first.",
              access.table(), more));
    }
    LOG.warn("The rows of table {} whose keys change may lose {}.", access.table(), more);
  }

  private JavaRDD<Edit> unshelve(List<Shelved> parts, WritePlan into, Shelf from) {
    List<Long> tickets = parts.stream().flatMap(part -> part.tickets().stream()).toList();
    int tasks = Math.min(tickets.size(), Math.max(parts.size(), spark.defaultParallelism()));
    return spark
        .parallelize(tickets, tasks)
        .flatMap(ticket -> new Edits(into).unpack(from.get(ticket)).iterator());
  }

  private void send(JavaRDD<Edit> edits, WritePlan into) {
    String id = UUID.randomUUID().toString();
    // A DELETE needs only the rights to remove, but is no write that removes whatever has its keys.
    Target target = into.table().target().with(CommonOptions.OPERATION.is(WriteOperation.PUT));
    RowTarget table = new RowTarget(target, into.table().shape(), into.table().metadata());
    try {
      edits.foreachPartition(part -> send(part, table, id));
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      throw new GridException(
          String.format(
              "This %s failed while it was changing table %s, so only some of its changes may have been made: %s",
              command,
              access.table(),
              e.getCause() == null ? e.getMessage() : e.getCause().getMessage()),
          e);
    }
  }

  private static void send(Iterator<Edit> edits, RowTarget table, String id) throws IOException {
    try (TaskChannel<RowChanges> channel =
        table.write(new WriteTask(id, TaskContext.getPartitionId()))) {
      while (edits.hasNext()) {
        Edit edit = edits.next();
        @Nullable Object[] before = edit.before();
        @Nullable Object[] after = edit.after();
        channel.pass(Sizes.of(after == null ? before : after));
        if (after == null) {
          channel.end().remove(keyAlone(requireNonNull(before), table.schema()));
        } else if (before == null) {
          channel.end().put(after);
        } else {
          channel.end().update(before, after);
        }
      }
    }
  }

  private static @Nullable Object[] keyAlone(@Nullable Object[] row, RowSchema schema) {
    @Nullable Object[] key = new Object[schema.size()];
    schema.key().forEach(at -> key[at] = row[at]);
    return key;
  }
}
