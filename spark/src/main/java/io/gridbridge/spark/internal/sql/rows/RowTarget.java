package io.gridbridge.spark.internal.sql.rows;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.internal.paths.Target;
import io.gridbridge.internal.paths.TaskChannel;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.rdd.Writes;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.tasks.Tasks;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Labelled;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import io.gridbridge.toolkit.Suggestions;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that a task needs to use a table's rows.
 *
 * @param metadata what a row carries beside its columns, and after them
 * @param watched whether a task first makes sure that no ALTER has outdated the shape
 */
public record RowTarget(Target target, Shape shape, List<Column> metadata, boolean watched)
    implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger(RowTarget.class);

  public RowTarget(Target target, Shape shape, List<Column> metadata) {
    this(target, shape, metadata, false);
  }

  /** Work on a store's tables. */
  public interface StoreWork<T> {
    T on(Rows rows, Request request) throws IOException;
  }

  /** Work on one table. */
  public interface Work<T> {
    T on(RowTable table) throws IOException;
  }

  /** Work on one table that has no result. */
  public interface Step {
    void on(RowTable table) throws IOException;
  }

  /** On the driver. */
  public static <T> T onStore(Target target, StoreWork<T> work) {
    Request request = target.request(SparkSettings.running().hadoopConfiguration());
    return Connections.call(
        target.properties(),
        connection -> {
          if (connection instanceof Rows.Source source) {
            return work.on(source.rows(), request);
          }
          throw new GridException(
              "The " + target.store().name() + " store has no rows; use GridContext.");
        });
  }

  public static Optional<RowTarget> find(Target target, @Nullable RowSchema given) {
    return onStore(target, (rows, request) -> rows.describe(request, given))
        .map(shape -> of(target, shape));
  }

  /** On the driver. */
  public static RowTarget of(Target target, Shape shape) {
    return new RowTarget(
        target, shape, onStore(target, (rows, request) -> rows.metadata(shape.layout())));
  }

  /** The tables whose rows these reads give, each once. */
  public static List<RowTarget> readBy(List<TrackedRead> sources) {
    return sources.stream()
        .flatMap(source -> source.shape().map(shape -> of(source.target(), shape)).stream())
        .distinct()
        .toList();
  }

  /** Throws, with the nearest name, if the table is missing. */
  public static RowTarget existing(Target target, @Nullable RowSchema given) {
    return find(target, given)
        .or(() -> given == null ? Optional.empty() : find(target, null))
        .orElseThrow(
            () ->
                new GridException(
                    "Table "
                        + target.table()
                        + " does not exist"
                        + Suggestions.didYouMean(
                            String.valueOf(target.table()), onStore(target, Rows::tables))));
  }

  public RowSchema schema() {
    return shape.schema();
  }

  /** Whether a read asks the servers, and not the table's files. */
  public boolean isLive() {
    return target.request().get(CommonOptions.READ_MODE) == ReadMode.LIVE;
  }

  /**
   * On the driver: whether the shape comes from a schema record of ours, as far as the store tells.
   */
  public boolean hasRecord() {
    return shape.layout() == Layout.ROWS
        && onStore(
            target,
            (rows, request) -> {
              TableHandle table =
                  rows instanceof Catalog catalog ? catalog.find(request).orElse(null) : null;
              return table == null
                  || table.recorded().map(Shape::schema).equals(Optional.of(schema()));
            });
  }

  /** Each place of a row: the schema's columns, and then the metadata. */
  public List<Column> columns() {
    return Stream.concat(schema().columns().stream(), metadata.stream()).toList();
  }

  /** On the driver: a read of these rows, for a write that follows it to know. */
  public TrackedRead trackRead(List<Integer> columns) {
    boolean labelled = call(rows -> rows instanceof Labelled);
    return new TrackedRead(
        target, shape, columns, labelled ? SparkSettings.running().sc().longAccumulator() : null);
  }

  /**
   * On the driver: a sentence for whoever stores these rows again, if that would lose something.
   */
  public Optional<String> omissionWarning(boolean withExpiry) {
    try {
      List<String> omissions = new ArrayList<>(call(RowTable::omissions));
      if (withExpiry) {
        omissions.remove(Expiring.OMISSION);
      }
      return Optional.of(omissions)
          .filter(lost -> !lost.isEmpty())
          .map(
              lost ->
                  String.format(
                      "The rows of table %s are written without %s.",
                      target.table(), String.join(", and without ", lost)));
    } catch (RuntimeException e) {
      LOG.warn("Could not learn what the rows of table {} leave out", target.table(), e);
      return Optional.empty();
    }
  }

  /** On the driver. */
  public <T> T call(Work<T> work) {
    return onStore(target, (rows, request) -> work.on(rows.open(request, shape)));
  }

  /** On the driver. */
  public void run(Step step) {
    call(
        table -> {
          step.on(table);
          return true;
        });
  }

  /** In a task, until whose end the connection is kept. */
  public RowTable open(Configuration hadoop) throws IOException {
    return open(Tasks.closedWithTask(Connections.borrow(target.properties())).connection(), hadoop);
  }

  public RowTable open(Connection connection, Configuration hadoop) throws IOException {
    Rows rows = ((Rows.Source) connection).rows();
    Request request = target.request(hadoop);
    if (watched) {
      Staleness.checkTask(this, rows, request);
    }
    return rows.open(request, shape);
  }

  /** In a task: opens its writer. */
  public TaskChannel<RowChanges> write(WriteTask task) throws IOException {
    Request request = target.request(new Configuration());
    return new TaskChannel<>(
        target,
        CommonOptions.WRITE_RATE,
        connection -> ((Rows.Source) connection).rows().write(request, shape, task),
        Writes::report);
  }
}
