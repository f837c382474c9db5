package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.sql.codec.Predicates;
import io.gridbridge.spark.internal.sql.read.RowSplit;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.vectors.Columnar;
import io.gridbridge.spi.vectors.ValueVector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.SortDirection;
import org.apache.spark.sql.connector.expressions.SortOrder;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.SupportsReportOrdering;
import org.apache.spark.sql.connector.read.SupportsRuntimeV2Filtering;
import org.jspecify.annotations.Nullable;

/** A query's read. Two that ask the same of one table are equal, so that Spark may run just one. */
final class QueryScan extends GridScan
    implements SupportsRuntimeV2Filtering, SupportsReportOrdering {
  private final boolean columnar;
  private final boolean ordered;

  /**
   * What {@link #filter} was given, until its caller plans the splits. Several nodes of a plan may
   * hold this one scan, and a join's keys apply only to its own.
   */
  private final Map<Thread, List<Condition>> ofJoin = new ConcurrentHashMap<>();

  QueryScan(Agreed agreed) {
    super(agreed, agreed.table().trackRead(agreed.query().columns()));
    Request request = table.target().request();
    columnar =
        agreed.output().stream().allMatch(this::isPlain)
            && request.find(CommonOptions.READ_RATE).isEmpty()
            && table.call(Columnar.class::isInstance);
    ordered =
        request.find(CommonOptions.SPLITTER).isEmpty() && table.call(RowTable::readsInKeyOrder);
  }

  private boolean isPlain(int column) {
    return column >= 0
        && column < table.schema().size()
        && ValueVector.holds(table.schema().column(column));
  }

  @Override
  boolean isColumnar() {
    return columnar;
  }

  @Override
  List<RowSplit> plan() {
    return splitsOf(query);
  }

  @Override
  public synchronized InputPartition[] planInputPartitions() {
    List<Condition> keys = ofJoin.remove(Thread.currentThread());
    RowQuery narrowed = keys == null ? null : JoinKeys.narrow(agreed, keys).orElse(null);
    return narrowed == null
        ? super.planInputPartitions()
        : splitsOf(narrowed).stream()
            .map(split -> split.under(narrowed))
            .toArray(InputPartition[]::new);
  }

  @Override
  public NamedReference[] filterAttributes() {
    // A limit would count other rows under a filter.
    return query.limit() == Integer.MAX_VALUE && table.shape().layout() != Layout.LOG
        ? table.schema().key().stream()
            .filter(this::isShown)
            .map(this::reference)
            .toArray(NamedReference[]::new)
        : new NamedReference[0];
  }

  @Override
  public void filter(Predicate[] predicates) {
    Predicates translator = new Predicates(table.schema());
    List<Condition> conditions = new ArrayList<>();
    for (Predicate predicate : predicates) {
      if (JoinKeys.areFew(predicate)) {
        translator.translate(predicate).ifPresent(conditions::add);
      }
    }
    ofJoin.put(Thread.currentThread(), conditions);
  }

  @Override
  public SortOrder[] outputOrdering() {
    return table.schema().key().stream()
        .takeWhile(column -> ordered && isShown(column))
        .map(column -> Expressions.sort(reference(column), SortDirection.ASCENDING))
        .toArray(SortOrder[]::new);
  }

  /** Whether Spark gets this column as the table has it. */
  private boolean isShown(int column) {
    int at = agreed.output().indexOf(column);
    return at >= 0
        && isPlain(column)
        && readSchema().fields()[at].name().equals(table.schema().column(column).name());
  }

  private NamedReference reference(int column) {
    return Expressions.column("`" + table.schema().column(column).name().replace("`", "``") + "`");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof QueryScan scan && agreed.equals(scan.agreed);
  }

  @Override
  public int hashCode() {
    return Objects.hash(table.target().table(), agreed.output());
  }
}
