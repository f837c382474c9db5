package io.gridbridge.ignite.internal.rows;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.codec.FieldTypes;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.ignite.internal.entries.IgniteConnection;
import io.gridbridge.ignite.internal.read.PartitionPlanner;
import io.gridbridge.ignite.internal.read.QueryOrScan;
import io.gridbridge.ignite.internal.read.ScanSource;
import io.gridbridge.ignite.internal.read.Source;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.FilterSize;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.PageSize;
import io.gridbridge.toolkit.rows.RowFilter;
import io.gridbridge.toolkit.rows.WhereClause;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientException;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a SQL table with queries, or with scans where those cannot serve. */
record SqlRows(
    ClientCache<Object, Object> cache,
    RowSchema schema,
    Mapping mapping,
    EntryCodec codec,
    Predicate<Object> holds) {
  /**
   * Calcite rewrites a filter both as an AND of ORs and as an OR of ANDs. Tens of thousands of
   * either take it seconds, and more fill a server's heap even after the client has left.
   */
  private static final FilterSize PLANNED_CHEAPLY = new FilterSize(200, 64, 200);

  /** The engines differ from Spark on NaN, and shift and round times. */
  private static final Set<Class<?>> COMPARED_EXACTLY =
      Set.of(Boolean.class, Byte.class, Short.class, Integer.class, Long.class, String.class);

  private static final int SWEEP_PAGE = 1024;

  boolean filters(Condition condition) {
    return !hasBareTime() && where().translate(condition).isPresent();
  }

  /** A scan is faster for all of GridBridge's rows. Others' caches may hold more than the table. */
  boolean serves(RowQuery query) {
    return !mapping.own()
        || !query.conditions().isEmpty()
        || (query.columns().size() < schema.size() && projects(query.columns()));
  }

  static boolean plansCheaply(List<Condition> filter) {
    FilterSize size = FilterSize.of(filter);
    return size.terms() <= PLANNED_CHEAPLY.terms()
        && size.clauses() <= PLANNED_CHEAPLY.clauses()
        && size.alternatives() <= PLANNED_CHEAPLY.alternatives();
  }

  /** One query covers all the partitions of a split. */
  Cursor read(
      IgniteConnection connection, Request request, RowQuery query, List<Partition> partitions) {
    int batch = query.batchSize(PartitionPlanner.pageSize(request, partitions));
    int[] numbers = partitions.stream().mapToInt(PartitionPlanner::number).toArray();
    return connection.read(
        first -> select(query, numbers, batch),
        request.with(IgniteOptions.READ_BATCH_SIZE.is(batch)),
        partitions.subList(0, 1));
  }

  private Source.Entries select(RowQuery query, int[] partitions, int pageSize) {
    List<Integer> columns = query.columns().isEmpty() ? schema.key() : query.columns();
    return new QueryOrScan(
        columns,
        hasBareTime() ? null : () -> select(query, columns, partitions, pageSize),
        Arrays.stream(partitions)
            .<Supplier<Source.Entries>>mapToObj(
                partition -> () -> scan(query.conditions(), partition, pageSize))
            .toList());
  }

  private Source.Entries select(
      RowQuery query, List<Integer> columns, int[] partitions, int pageSize) {
    boolean projected = projects(columns);
    String selected =
        projected
            ? columns.stream().map(mapping::column).collect(Collectors.joining(", "))
            : "_KEY, _VAL";
    String limit = query.limit() == Integer.MAX_VALUE ? "" : " LIMIT " + query.limit();
    SqlFieldsQuery select =
        query("SELECT " + selected, query.conditions(), limit).setPageSize(pageSize);
    if (partitions[0] != PartitionPlanner.WHOLE) {
      select.setPartitions(partitions);
    }
    return Source.Entries.of(
        cache.query(select),
        fields ->
            new Source.Entry(
                "", projected ? row(columns, fields) : codec.row(fields.get(0), fields.get(1))));
  }

  /** The rows that pass, under their stored keys. */
  private Source.Entries scan(List<Condition> conditions, int partition, int pageSize) {
    ScanQuery<Object, Object> scan = new ScanQuery<>().setPageSize(pageSize);
    if (partition != PartitionPlanner.WHOLE) {
      scan.setPartition(partition);
    }
    return Source.Entries.of(
        cache.query(scan),
        entry -> {
          if (!holds.test(entry.getValue())) {
            return null;
          }
          @Nullable Object[] row = codec.row(entry.getKey(), entry.getValue());
          return RowFilter.passes(conditions, row) ? new Source.Entry(entry.getKey(), row) : null;
        });
  }

  long count(List<Condition> conditions) {
    try {
      return (Long) cache.query(query("SELECT COUNT(*)", conditions, "")).getAll().get(0).get(0);
    } catch (ClientException e) {
      if (!Failures.isUpset(e)) {
        throw e;
      }
      long[] count = {0};
      forEach(conditions, entry -> count[0]++);
      return count[0];
    }
  }

  void deleteAll() {
    if (mapping.own()) {
      cache.removeAll();
      return;
    }
    try {
      if (!hasBareTime()) {
        List<List<?>> unused = cache.query(query("DELETE", List.of(), "")).getAll();
        return;
      }
    } catch (ClientException e) {
      if (!Failures.isUpset(e)) {
        throw e;
      }
    }
    Set<Object> keys = new HashSet<>();
    forEach(
        List.of(),
        entry -> {
          if (keys.add(entry.key()) && keys.size() == SWEEP_PAGE) {
            cache.removeAll(keys);
            keys.clear();
          }
        });
    cache.removeAll(keys);
  }

  private void forEach(List<Condition> conditions, Consumer<Source.Entry> action) {
    int pageSize = PageSize.fitting(SWEEP_PAGE, ScanSource.entryBytes(cache));
    try (Source.Entries all = scan(conditions, PartitionPlanner.WHOLE, pageSize)) {
      for (Source.Entry entry = all.next(); entry != null; entry = all.next()) {
        action.accept(entry);
      }
    }
  }

  private @Nullable Object[] row(List<Integer> columns, List<?> fields) {
    @Nullable Object[] row = new Object[schema.size()];
    for (int i = 0; i < columns.size(); i++) {
      row[columns.get(i)] =
          FieldTypes.fromField(fields.get(i), schema.column(columns.get(i)).type());
    }
    return row;
  }

  private boolean projects(List<Integer> columns) {
    return columns.stream().allMatch(at -> mapping.isInSql(at) && !isTime(at));
  }

  /** SQL rounds a time to milliseconds and moves it through the servers' zone. */
  private boolean isTime(int at) {
    Class<?> type = mapping.fields().get(at).type();
    return Date.class.isAssignableFrom(type) || Temporal.class.isAssignableFrom(type);
  }

  /** A time that is the whole key or value is rounded even as {@code _KEY} or {@code _VAL}. */
  private boolean hasBareTime() {
    return (mapping.keyType().isEmpty() && isTime(schema.key().get(0)))
        || (mapping.valueType().isEmpty() && isTime(schema.values().get(0)));
  }

  /** Calcite takes the only key column for the whole key, and so asks the wrong partition. */
  private boolean misleadsPlanner(int at) {
    return !mapping.own() && !mapping.keyType().isEmpty() && schema.key().equals(List.of(at));
  }

  private SqlFieldsQuery query(String start, List<Condition> conditions, String end) {
    WhereClause where = where();
    String text = start + " FROM " + mapping.sqlTable() + where.of(conditions) + end;
    return new SqlFieldsQuery(text).setArgs(where.arguments().toArray()).setSchema("PUBLIC");
  }

  private WhereClause where() {
    return new WhereClause(
        at ->
            Optional.of(mapping.column(at))
                .filter(name -> mapping.isInSql(at) && !misleadsPlanner(at))
                .filter(
                    name ->
                        !schema.column(at).type().equals(ColumnType.STRING)
                            || mapping.fields().get(at).type() == String.class),
        operand -> COMPARED_EXACTLY.contains(operand.getClass()),
        index -> "?");
  }
}
