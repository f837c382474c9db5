package io.gridbridge.spark.internal.sql.rows;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.catalog.Alterable;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a read that was prepared before its table was altered from giving wrong values. The driver
 * checks when it plans, and tasks check too, as Spark runs a plan again without asking.
 */
public final class Staleness {
  private static final String EXECUTION = "spark.sql.execution.id";
  private static final int MOST_REMEMBERED = 256;

  /** So that each JVM asks the store once in a run of a query. */
  private static final Set<List<Object>> CHECKED = ConcurrentHashMap.newKeySet();

  private Staleness() {}

  /** On the driver: the table for a new read of the columns that it had when it was found. */
  public static RowTarget forRead(RowTarget table) {
    Shape present = present(table).orElse(null);
    if (present == null) {
      return table;
    }
    RowSchema known = table.schema();
    Shape shape = table.shape();
    if (!stillReads(known, present.schema())) {
      if (!wasReplacedWithAll(known, present.schema())) {
        throw outdated(table);
      }
      shape = present;
    }
    RowTarget read = new RowTarget(table.target(), shape, table.metadata(), table.isLive());
    remember(SparkSettings.running().getLocalProperty(EXECUTION), read);
    return read;
  }

  /** On the driver, once a batch of changes is cut: none of them may be of other columns. */
  public static void checkStream(RowTarget table) {
    RowSchema known = table.schema();
    RowSchema present = present(table).map(Shape::schema).orElse(known);
    if (!present.columns().equals(known.columns()) || !stillReads(known, present)) {
      throw new GridException(
          String.format(
              "The columns of table %s have changed since this stream was loaded. Load it again"
                  + " and start it from the same checkpoint.",
              table.target().table()));
    }
  }

  /** Before a task reads a table that {@link #forRead} gave. */
  static void checkTask(RowTarget table, Rows rows, Request request) throws IOException {
    TaskContext task = TaskContext.get();
    String execution = task == null ? null : task.getLocalProperty(EXECUTION);
    if (execution != null && CHECKED.contains(run(execution, table))) {
      return;
    }
    Optional<Shape> present = present(rows, request, table.shape());
    if (present.isPresent() && !stillReads(table.schema(), present.get().schema())) {
      throw outdated(table);
    }
    remember(execution, table);
  }

  /** Whether each column's values are still written to the field that it was read from. */
  static boolean stillReads(RowSchema known, RowSchema present) {
    if (!known.original().equals(present.original())) {
      return false;
    }
    List<History.Field> before = known.fields();
    List<History.Field> after = present.fields();
    List<List<Integer>> places = present.fieldsByColumn();
    for (List<Integer> fields : known.fieldsByColumn()) {
      int at = fields.get(0);
      int column = at < after.size() ? after.get(at).column() : -1;
      if (column < 0
          || !places.get(column).equals(fields)
          || !after.get(at).stored().equals(before.get(at).stored())
          || lostNotNull(known, before.get(at).column(), present, column)) {
        return false;
      }
    }
    return true;
  }

  private static boolean wasReplacedWithAll(RowSchema known, RowSchema present) {
    for (int at : known.all()) {
      Column column = known.column(at);
      int now = present.columns().indexOf(column);
      if (now < 0 || lostNotNull(known, at, present, now)) {
        return false;
      }
    }
    return present.history().equals(History.NONE);
  }

  /** Spark answers IS NULL on such a column without a look at the rows. */
  private static boolean lostNotNull(RowSchema known, int at, RowSchema present, int now) {
    return known.attributes().required().contains(known.column(at).name())
        && !present.attributes().required().contains(present.column(now).name());
  }

  private static Optional<Shape> present(RowTarget table) {
    return RowTarget.onStore(
        table.target(), (rows, request) -> present(rows, request, table.shape()));
  }

  /** By the table's schema record, if it has one. */
  private static Optional<Shape> present(Rows rows, Request request, Shape known)
      throws IOException {
    TableHandle table =
        known.layout() == Layout.ROWS && rows instanceof Alterable && rows instanceof Catalog all
            ? all.find(request).orElse(null)
            : null;
    Shape recorded = table == null ? null : table.recorded().orElse(null);
    return table != null
            && recorded != null
            && (recorded.schema().equals(known.schema()) || table.agreesWith(recorded))
        ? Optional.of(recorded)
        : Optional.empty();
  }

  private static void remember(@Nullable String execution, RowTarget table) {
    if (execution != null) {
      if (CHECKED.size() >= MOST_REMEMBERED) {
        CHECKED.clear();
      }
      CHECKED.add(run(execution, table));
    }
  }

  private static List<Object> run(String execution, RowTarget table) {
    return List.of(execution, table.target(), table.schema());
  }

  private static GridException outdated(RowTarget table) {
    return new GridException(
        String.format(
            "A column of table %s has been dropped or changed since this DataFrame or view was"
                + " made; make it again.",
            table.target().table()));
  }
}
