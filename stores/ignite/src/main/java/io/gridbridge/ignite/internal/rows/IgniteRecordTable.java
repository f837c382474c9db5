package io.gridbridge.ignite.internal.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.ignite.internal.binary.BinaryFormat;
import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.toolkit.entries.RecordLayout;
import io.gridbridge.toolkit.entries.RecordTable;
import java.util.List;
import java.util.function.Predicate;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.cache.CacheMode;

/**
 * An application's binary objects as rows. Where they are a SQL table, the servers filter and count
 * them.
 */
final class IgniteRecordTable extends RecordTable {
  private final BinaryEntries stored;
  private final Mapping mapping;
  private final Predicate<Object> holding;

  private IgniteRecordTable(
      BinaryEntries stored, RecordLayout layout, Mapping mapping, IgniteBinary binary) {
    super(stored.request(), layout, stored, new BinaryFormat(binary), new BinaryFormat(binary));
    this.stored = stored;
    this.mapping = mapping;
    this.holding = ObjectSample.holding(binary, mapping.valueType());
  }

  static EntryTable of(IgniteRows rows, Request request, RecordLayout layout) {
    Mapping mapping = (Mapping) requireNonNull(layout.detail());
    return new IgniteRecordTable(
        BinaryEntries.of(rows, request, mapping.cache()), layout, mapping, rows.client().binary());
  }

  @Override
  protected boolean holds(Object value) {
    return holding.test(value);
  }

  @Override
  protected boolean filters(Condition condition) {
    return isSql() && sql(codec).filters(condition);
  }

  @Override
  protected boolean plansCheaply(List<Condition> filter) {
    return SqlRows.plansCheaply(filter);
  }

  @Override
  protected Plan planScan(RowQuery query) {
    return stored
        .rows()
        .connection()
        .plan(
            request,
            query.conditions().isEmpty()
                || stored.cache().getConfiguration().getCacheMode() == CacheMode.PARTITIONED);
  }

  @Override
  protected Cursor scan(RowQuery query, List<Partition> partitions) {
    if (query.conditions().isEmpty()) {
      Cursor entries = stored.scan(query, partitions, false);
      return rows(isSql() ? entries.filter(holding) : entries, query);
    }
    return sql(records.reading(query.allColumns()))
        .read(stored.rows().connection(), request, query, partitions);
  }

  @Override
  public boolean counts(List<Condition> conditions) {
    return true;
  }

  @Override
  public long count(List<Condition> conditions) {
    List<Condition> left = forServers(conditions);
    SqlRows rows = sql(records.reading(new RowQuery(List.of(), left, 0).allColumns()));
    return isSql()
        ? Failures.explain("Cannot count Ignite cache " + request.table(), () -> rows.count(left))
        : stored.size();
  }

  @Override
  public void clear() {
    if (isSql()) {
      Failures.run(
          "Cannot empty Ignite cache " + request.table(),
          sql(records.reading(List.of()))::deleteAll);
    } else {
      stored.clear();
    }
  }

  private boolean isSql() {
    return !mapping.sqlTable().isEmpty();
  }

  private SqlRows sql(EntryCodec decoder) {
    return new SqlRows(stored.cache(), schema, mapping, decoder, holding);
  }
}
