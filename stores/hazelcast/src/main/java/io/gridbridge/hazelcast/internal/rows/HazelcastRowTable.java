package io.gridbridge.hazelcast.internal.rows;

import static java.util.Objects.requireNonNull;

import com.hazelcast.internal.serialization.Data;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import com.hazelcast.projection.Projection;
import com.hazelcast.projection.Projections;
import com.hazelcast.query.Predicate;
import io.gridbridge.hazelcast.internal.client.Backing;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.hazelcast.internal.entries.BatchingSink;
import io.gridbridge.hazelcast.internal.entries.HazelcastConnection;
import io.gridbridge.hazelcast.internal.tables.MapTable;
import io.gridbridge.hazelcast.internal.tables.Query;
import io.gridbridge.hazelcast.internal.tables.Row;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.PlainEntries;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A map or cache as rows. Only a map's members can filter, project and count. */
final class HazelcastRowTable extends EntryTable {
  private static final Set<ColumnType.Kind> TIMES =
      Set.of(ColumnType.Kind.TIMESTAMP, ColumnType.Kind.LOCAL_TIMESTAMP);

  private final HazelcastConnection connection;
  private final Client client;
  private final Table table;
  private final SerializedEntries stored;
  private final RowPredicates predicates;
  private boolean keysChecked;

  HazelcastRowTable(HazelcastRows owner, Request request, Shape shape) {
    super(
        request,
        shape.schema(),
        shape.layout() == Layout.PLAIN
            ? new PlainEntries(shape.schema(), request.table())
            : new CompactRows(shape.schema(), request.table()));
    this.connection = owner.connection();
    this.client = owner.client();
    this.stored = owner.stored(request);
    this.table = connection.table(request);
    this.predicates =
        new RowPredicates(
            codec instanceof CompactRows rows
                ? schema.all().stream().map(at -> rows.fields(at).get(0)).toList()
                : List.of("__key", "this"));
  }

  @Override
  public void checkRead() throws IOException {
    stored.checkRead();
  }

  @Override
  protected boolean filters(Condition condition) {
    // A plain map holds times as they are. Members cannot compare an Instant, and would heed the
    // nanoseconds that a row lacks.
    boolean times =
        codec instanceof PlainEntries
            && schema.columns().stream().anyMatch(column -> TIMES.contains(column.type().kind()));
    return table instanceof MapTable
        && !times
        && condition.columns().stream().allMatch(this::isTestable)
        && predicates.of(condition).isPresent();
  }

  @Override
  protected boolean plansCheaply(List<Condition> filter) {
    return RowPredicates.areCheap(filter);
  }

  /** Members cannot even tell whether an array is null, and a widened column has several fields. */
  private boolean isTestable(int column) {
    return !schema.column(column).type().equals(ColumnType.BINARY)
        && !isNested(column)
        && !(codec instanceof CompactRows rows && rows.fields(column).size() > 1);
  }

  private boolean isNested(int column) {
    return schema.column(column).type().isNested();
  }

  @Override
  protected boolean findsEveryKey() {
    return true;
  }

  @Override
  protected Plan planScan(RowQuery query) throws IOException {
    return stored.plan(query.conditions().isEmpty() ? query.limit() : Integer.MAX_VALUE);
  }

  @Override
  protected Cursor scan(RowQuery query, List<Partition> partitions) throws IOException {
    int limit = query.batchSize(Integer.MAX_VALUE);
    if (wantsExpiry(query) && table instanceof MapTable map) {
      Query matching =
          query.conditions().isEmpty()
              ? null
              : new Query(predicates.all(query.conditions()), Projections.identity());
      return rows(
          connection.withExpiry(
              map, partitions, some -> connection.read(request, some, matching, limit)));
    }
    if (query.columns().isEmpty() && query.conditions().isEmpty()) {
      return connection.page(
          request,
          partitions,
          limit,
          table.keys(),
          key -> new Row(null, new Object[schema.size()]));
    }
    // Members may lack the means to serialize a projection's arrays of records.
    boolean projects =
        codec instanceof CompactRows && query.columns().stream().noneMatch(this::isNested);
    boolean whole = query.columns().size() == schema.size() || !projects;
    if (!(table instanceof MapTable) || (whole && query.conditions().isEmpty())) {
      return rows(connection.read(request, partitions, null, limit));
    }
    Predicate<?, ?> filter = predicates.all(query.conditions());
    if (!projects) {
      return rows(
          connection.read(request, partitions, new Query(filter, Projections.identity()), limit));
    }
    List<Integer> columns = query.columns().isEmpty() ? schema.key() : query.columns();
    CompactRows rows = (CompactRows) codec;
    Map<String, Integer> fields = new LinkedHashMap<>();
    columns.forEach(at -> rows.fields(at).forEach(name -> fields.putIfAbsent(name, fields.size())));
    Projection<?, ?> projection =
        Projections.multiAttribute(fields.keySet().toArray(String[]::new));
    return connection
        .read(request, partitions, new Query(filter, projection), limit)
        .mapValues(
            (none, projected) -> {
              Object[] values = (Object[]) requireNonNull(projected);
              return rows.row(columns, name -> values[requireNonNull(fields.get(name))]);
            });
  }

  /** A cache has only a size, which includes expired entries. */
  @Override
  public boolean counts(List<Condition> conditions) {
    return table instanceof MapTable;
  }

  @Override
  public long count(List<Condition> conditions) throws IOException {
    return ((MapTable) table).count(predicates.all(forServers(conditions)));
  }

  @Override
  public List<String> omissions() throws IOException {
    List<String> lost = new ArrayList<>(super.omissions());
    if (table.expires()) {
      lost.add(Expiring.OMISSION);
    }
    if (codec instanceof CompactRows rows) {
      Map.Entry<Data, Data> sample = connection.anyEntry(table).orElse(null);
      rows.unknown(sample == null ? Set.of() : client.fields(sample.getValue()))
          .forEach(field -> lost.add("their field " + field));
    }
    return lost;
  }

  @Override
  public OptionalLong estimateRows() throws IOException {
    return OptionalLong.of(table.size());
  }

  @Override
  protected List<@Nullable Object> fetch(List<Object> keys) throws IOException {
    checkKeysCanBeFound();
    return connection.lookUp(request, keys);
  }

  @Override
  protected List<@Nullable Object> fetchExpiring(List<Object> keys) throws IOException {
    List<@Nullable Object> values = stored.fetch(keys, true);
    values.replaceAll(
        value ->
            value == null
                ? null
                : Expiring.like(
                    value, requireNonNull(client.toObject((Data) Expiring.bare(value)))));
    return values;
  }

  @Override
  public boolean tellsExpiry() {
    return stored.tellsExpiry();
  }

  @Override
  public void checkWrite() throws IOException {
    connection.prepareWrite(request);
    checkKeysCanBeFound();
    if (request.get(CommonOptions.OPERATION) != WriteOperation.REMOVE) {
      checkClasses();
    }
  }

  /** Throws if the table is declared to hold other classes than those of these rows. */
  void checkClasses() throws IOException {
    boolean plain = codec instanceof PlainEntries;
    table.checkHolds(
        plain || isSimpleKey(schema) ? classOf(schema.key().get(0)) : GenericRecord.class,
        plain ? classOf(1) : GenericRecord.class);
  }

  private Class<?> classOf(int column) {
    return schema.column(column).type().kind().javaClass();
  }

  /** A database would find its row under every scale that is tried, and each would be loaded. */
  private void checkKeysCanBeFound() throws IOException {
    if (!keysChecked
        && codec instanceof PlainEntries
        && schema.column(0).type().kind() == ColumnType.Kind.DECIMAL
        && table.backing() != Backing.NONE) {
      throw new GridException(
          "A row does not tell the scale of a decimal key, and Hazelcast would load an entry into "
              + table.label()
              + " for each that is tried; look up and write its entries as an RDD.");
    }
    keysChecked = true;
  }

  @Override
  public void clear() throws IOException {
    stored.clear();
  }

  @Override
  protected Sink sink(WriteTask task) {
    return new BatchingSink(client, table, request);
  }

  @Override
  protected Sink replacer(WriteTask task) {
    return stored.replacer(this::keepUnknown);
  }

  private Data keepUnknown(Data old, Data value) throws IOException {
    List<String> unknown =
        codec instanceof CompactRows rows ? rows.unknown(client.fields(old)) : List.of();
    return unknown.isEmpty()
        ? value
        : client.toData(CompactForms.merged(record(old), unknown, record(value)));
  }

  private GenericRecord record(Data value) {
    return (GenericRecord) requireNonNull(client.toObject(value));
  }

  @Override
  protected ChangeSource entryChanges() {
    return connection.changes(request);
  }
}
