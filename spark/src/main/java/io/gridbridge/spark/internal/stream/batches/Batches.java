package io.gridbridge.spark.internal.stream.batches;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.changes.Feed;
import io.gridbridge.spi.changes.Journal;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** On the driver: cuts a table's changes into batches. It keeps a connection until it is closed. */
public abstract class Batches implements AutoCloseable {
  static final String LATEST = "latest";
  static final String EARLIEST = "earliest";
  static final String CONTENTS = "contents";

  final Origin origin;
  final String start;
  final String table;
  public final long configuredLimit;
  final GapPolicy gaps;
  final Gathering gathering = new Gathering();
  private Connections.Lease lease;

  Batches(Access access, Origin origin, Connections.Lease lease) {
    this.origin = origin;
    this.start = start(access);
    this.table = name(origin.target());
    this.configuredLimit =
        access.find(SparkOptions.BATCH_LIMIT).map(Long::valueOf).orElse(Long.MAX_VALUE);
    this.gaps = new GapPolicy(access.toString(), access.get(SparkOptions.ON_GAP));
    this.lease = lease;
  }

  /** Throws if a stream with these options could not start. */
  public static void check(Access access, ChangeSource source) throws IOException {
    access.allowOnly(
        "a stream",
        SparkOptions.KEY,
        SparkOptions.START,
        SparkOptions.BATCH_LIMIT,
        SparkOptions.BUFFER,
        SparkOptions.ON_GAP);
    String start = start(access);
    int lanes = source instanceof Journal journal ? journal.extent().lanes().size() : 0;
    if (lanes > 0 && Batch.isPosition(start)) {
      Batch unused = Batch.parse(start);
    } else if (!List.of(LATEST, EARLIEST, CONTENTS).contains(start)
        && !(lanes == 1 && start.matches("\\d{1,18}"))) {
      throw new GridException(
          "Option stream.start cannot be '"
              + start
              + "': expected latest, earliest or contents"
              + (lanes == 0
                  ? ", as this store cannot replay its changes."
                  : lanes == 1 ? ", or a sequence number." : ", or the endOffset of a batch."));
    }
  }

  /** From here on, no change is missed. */
  public static Batches open(Access access, Origin origin) {
    try {
      Connections.Lease lease = Connections.borrow(origin.target().properties());
      try {
        ChangeSource source = origin.open(lease.connection());
        return source instanceof Journal journal
            ? new JournalBatches(access, origin, lease, journal.extent())
            : new FeedBatches(access, origin, lease, (Feed) source);
      } catch (IOException | RuntimeException e) {
        lease.close();
        throw e;
      }
    } catch (IOException e) {
      throw failed(access.toString(), e);
    }
  }

  /**
   * The batch that follows one, which may be from an earlier run, or else the first.
   *
   * @param limit the most changes that it may hold
   */
  public final Batch next(@Nullable Batch previous, long limit) {
    try {
      Batch batch = cut(previous == null ? null : own(previous), limit);
      gathering.cut(batch.equals(previous) ? 0 : batch.size());
      return batch;
    } catch (IOException e) {
      throw failed(gaps.table(), e);
    }
  }

  /** A batch with all that lies between it and an earlier one. */
  public Batch since(Batch earlier, Batch batch) {
    return batch.reachingBackTo(earlier, Map.of());
  }

  public final JavaRDD<Change<?, ?>> read(JavaSparkContext spark, Batch batch) {
    try {
      return own(batch).contents() ? origin.contents(spark) : changes(spark, batch);
    } catch (IOException e) {
      throw failed(gaps.table(), e);
    }
  }

  /** Leaves out every change that happens after this call. */
  public abstract void stopAtPresent();

  /** Frees what was kept for this batch and those before it. */
  public void release(Batch batch) {}

  @Override
  public void close() {
    lease.close();
  }

  abstract Batch cut(@Nullable Batch previous, long limit) throws IOException;

  abstract JavaRDD<Change<?, ?>> changes(JavaSparkContext spark, Batch batch) throws IOException;

  /** On a new connection, if the one so far has given up. */
  final ChangeSource source() throws IOException {
    if (!lease.connection().isUsable()) {
      Connections.Lease broken = lease;
      lease = Connections.borrow(origin.target().properties());
      broken.close();
    }
    return origin.open(lease.connection());
  }

  /** Another table's position is no gap, as going on from it would mix two tables. */
  final Batch own(Batch batch) {
    if (!batch.table().isEmpty() && !batch.table().equals(table)) {
      throw new GridException(
          String.format(
              "The checkpoint or position belongs to the source %s, and not to %s; give each"
                  + " stream a checkpoint of its own.",
              batch.table(), table));
    }
    return batch;
  }

  /** Without the cluster, whose restart is a gap that the user may choose to pass. */
  private static String name(Target source) {
    return source.store().name() + ":" + source.identity(new Configuration(false)).name();
  }

  static GridException failed(String table, IOException cause) {
    return new GridException(
        "Cannot follow the changes of " + table + ": " + cause.getMessage(), cause);
  }

  private static String start(Access access) {
    String start = access.get(SparkOptions.START);
    return Batch.isPosition(start) ? start : start.toLowerCase(Locale.ROOT);
  }
}
