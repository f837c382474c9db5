package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.internal.paths.Grouping;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.codec.Predicates;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.read.Readers;
import io.gridbridge.spark.internal.sql.read.StoredRow;
import io.gridbridge.spark.internal.sql.rows.Matching;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Pushdown;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowTable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.aggregate.CountStar;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownAggregates;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Agrees with Spark and the store on what is pushed down. */
public final class GridScanBuilder
    implements SupportsPushDownV2Filters,
        SupportsPushDownRequiredColumns,
        SupportsPushDownLimit,
        SupportsPushDownAggregates {
  private final RowTarget table;
  private final StructType whole;
  private final List<Condition> conditions = new ArrayList<>();
  private final List<Condition> relied = new ArrayList<>();
  private final List<Predicate> exact = new ArrayList<>();
  private final List<Predicate> partial = new ArrayList<>();
  private final Purpose purpose;
  private StructType needed;
  private int limit = Integer.MAX_VALUE;
  private int counts;
  private @Nullable Upsert upsert;

  public GridScanBuilder(RowTarget table, StructType whole, Purpose purpose) {
    this.purpose = purpose;
    this.table = table;
    this.whole = whole;
    this.needed = whole;
    Grouping.check(table.target().request());
    table.run(RowTable::checkRead);
  }

  /** For the target of a MERGE. */
  public GridScanBuilder(RowTarget table, StructType whole, Upsert upsert) {
    this(table, whole, Purpose.CHANGE);
    this.upsert = upsert;
  }

  @Override
  public Predicate[] pushPredicates(Predicate[] predicates) {
    Predicates translator = new Predicates(table.schema());
    List<Predicate> left = new ArrayList<>();
    List<Optional<Condition>> translated =
        Stream.of(predicates).map(translator::translate).toList();
    List<Condition> filter = translated.stream().flatMap(Optional::stream).toList();
    Iterator<Pushdown> verdicts = table.call(rows -> rows.pushdownAll(filter)).iterator();
    for (int i = 0; i < predicates.length; i++) {
      Pushdown pushdown = translated.get(i).isPresent() ? verdicts.next() : Pushdown.NONE;
      if (pushdown == Pushdown.EXACT && purpose != Purpose.QUERY) {
        // The rows may come from look-ups, which apply no filter.
        pushdown = Pushdown.PARTIAL;
      }
      if (pushdown != Pushdown.NONE) {
        conditions.add(translated.get(i).orElseThrow());
        (pushdown == Pushdown.EXACT ? exact : partial).add(predicates[i]);
      }
      if (pushdown == Pushdown.EXACT) {
        relied.add(translated.get(i).orElseThrow());
      } else {
        left.add(predicates[i]);
      }
    }
    return left.toArray(Predicate[]::new);
  }

  @Override
  public Predicate[] pushedPredicates() {
    return Stream.concat(exact.stream(), partial.stream()).toArray(Predicate[]::new);
  }

  /** A struct stays whole, however little of it is needed. */
  @Override
  public void pruneColumns(StructType required) {
    Set<String> columns = Set.copyOf(List.of(whole.fieldNames()));
    StructField stored =
        DataTypes.createStructField(
            StoredRow.NAME, new StoredRow(table.columns()).dataType(), false);
    needed =
        new StructType(
            Stream.of(required.fields())
                .map(
                    field ->
                        columns.contains(field.name())
                            ? whole.apply(field.name())
                            : field.name().equals(StoredRow.NAME) ? stored : field)
                .toArray(StructField[]::new));
  }

  @Override
  public boolean pushLimit(int rows) {
    limit = partial.isEmpty() ? rows : limit;
    return partial.isEmpty();
  }

  @Override
  public boolean pushAggregation(Aggregation aggregation) {
    boolean pushed =
        aggregation.groupByExpressions().length == 0
            && Stream.of(aggregation.aggregateExpressions()).allMatch(CountStar.class::isInstance)
            && partial.isEmpty()
            && table.call(rows -> rows.counts(conditions));
    counts = pushed ? aggregation.aggregateExpressions().length : 0;
    return pushed;
  }

  @Override
  public Scan build() {
    String pushed = "PushedFilters: " + exact + ", PartlyPushedFilters: " + partial;
    if (counts > 0) {
      return new CountScan(table, List.copyOf(conditions), counts, pushed);
    }
    List<Column> wanted = new ArrayList<>(SparkTypes.columns(needed));
    int stored =
        table.schema().names().contains(StoredRow.NAME)
            ? -1
            : List.of(needed.fieldNames()).indexOf(StoredRow.NAME);
    if (stored >= 0) {
      wanted.remove(stored);
    }
    List<Integer> output = new ArrayList<>(Matching.forRead(wanted, table));
    if (output.stream().anyMatch(this::isExpiry) && !table.call(RowTable::tellsExpiry)) {
      throw new GridException(
          String.format(
              "The store does not tell when the entries of table %s expire, so it has no %s to read.",
              table.target().table(), Expiring.COLUMN.name()));
    }
    Set<Integer> columns = new LinkedHashSet<>(output);
    if (stored >= 0) {
      output.add(stored, Readers.WHOLE_ROW);
      columns.addAll(purpose == Purpose.REMOVAL ? table.schema().key() : changedWithRow());
    }
    RowQuery query = new RowQuery(List.copyOf(columns), conditions, limit);
    GridScan.Agreed agreed =
        new GridScan.Agreed(table, query, needed, output, List.copyOf(relied), pushed);
    return purpose == Purpose.QUERY ? new QueryScan(agreed) : new ChangeScan(agreed, upsert);
  }

  /** A writer needs a row's labels. It keeps an expiry by itself, which is costly to read. */
  private List<Integer> changedWithRow() {
    return IntStream.range(0, table.columns().size()).filter(at -> !isExpiry(at)).boxed().toList();
  }

  private boolean isExpiry(int at) {
    int among = at - table.schema().size();
    return among >= 0 && table.metadata().get(among).equals(Expiring.COLUMN);
  }
}
