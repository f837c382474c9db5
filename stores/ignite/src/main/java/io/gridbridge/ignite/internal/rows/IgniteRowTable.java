package io.gridbridge.ignite.internal.rows;

import io.gridbridge.ignite.internal.catalog.SqlCatalog;
import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.codec.BinaryRows;
import io.gridbridge.ignite.internal.codec.EntryForms;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.ignite.internal.entries.IgniteConnection;
import io.gridbridge.ignite.internal.read.PartitionPlanner;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.ColumnType.Kind;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.PlainEntries;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowSink;
import io.gridbridge.spi.rows.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.ignite.cache.CacheMode;
import org.apache.ignite.client.ClientCache;
import org.jspecify.annotations.Nullable;

/** A cache as rows. Where it is a SQL table, the servers filter, project and count. */
final class IgniteRowTable extends EntryTable {
  private static final Set<Kind> WITH_SEVERAL_FORMS =
      EnumSet.of(
          Kind.FLOAT, Kind.DOUBLE, Kind.DECIMAL, Kind.DATE, Kind.TIMESTAMP, Kind.LOCAL_TIMESTAMP);

  private final IgniteConnection connection;
  private final SqlCatalog catalog;
  private final ClientCache<Object, Object> cache;
  private final EntryForms forms;

  /** Null unless the cache is a SQL table. */
  private final @Nullable SqlRows sql;

  /** Null unless others made that table. */
  private final @Nullable ApplicationEntries application;

  private boolean keysChecked;

  private IgniteRowTable(
      IgniteRows rows, Request request, RowSchema schema, @Nullable Mapping mapping) {
    super(
        request,
        schema,
        mapping == null
            ? new PlainEntries(schema, request.table())
            : new BinaryRows(rows.client().binary(), schema, mapping));
    this.connection = rows.connection();
    this.catalog = rows.sql();
    ClientCache<Object, Object> plain = rows.client().cache(request.table());
    this.cache = mapping == null ? plain : plain.withKeepBinary();
    this.forms = mapping == null ? EntryForms.ofSql(schema) : mapping.formsOf(schema);
    this.sql =
        mapping == null || mapping.sqlTable().isEmpty()
            ? null
            : new SqlRows(cache, schema, mapping, codec, ((BinaryRows) codec)::holds);
    this.application =
        mapping == null || mapping.own()
            ? null
            : new ApplicationEntries(request.table(), (BinaryRows) codec, this::fetch);
  }

  static IgniteRowTable of(IgniteRows rows, Request request, Shape shape) {
    if (shape.layout() == Layout.PLAIN) {
      return new IgniteRowTable(rows, request, shape.schema(), null);
    }
    Mapping mapping = Mapping.of(shape);
    Request binary = request.on(mapping.cache()).with(IgniteOptions.KEEP_BINARY.is(true));
    return new IgniteRowTable(rows, binary, shape.schema(), mapping);
  }

  @Override
  public void checkRead() {
    refuse(IgniteOptions.SELECTIONS.toArray(Option<?>[]::new));
    connection.checkRead(request);
  }

  @Override
  protected boolean filters(Condition condition) {
    return sql != null && sql.filters(condition);
  }

  @Override
  protected boolean plansCheaply(List<Condition> filter) {
    return SqlRows.plansCheaply(filter);
  }

  @Override
  protected boolean showsAllEntries() {
    return forms.keyExcess().isEmpty();
  }

  /** An application's keys are known only from a sample, and SQL has an index on them. */
  @Override
  protected boolean findsEveryKey() {
    return application == null;
  }

  @Override
  protected Plan planScan(RowQuery query) {
    return connection.plan(
        request,
        sql == null
            || !sql.serves(query)
            || cache.getConfiguration().getCacheMode() == CacheMode.PARTITIONED);
  }

  @Override
  protected Cursor scan(RowQuery query, List<Partition> partitions) {
    if (sql != null && sql.serves(query)) {
      return sql.read(connection, request, query, partitions);
    }
    int batch = query.batchSize(PartitionPlanner.pageSize(request, partitions));
    return rows(connection.read(request.with(IgniteOptions.READ_BATCH_SIZE.is(batch)), partitions));
  }

  @Override
  public boolean counts(List<Condition> conditions) {
    return true;
  }

  @Override
  public long count(List<Condition> conditions) {
    List<Condition> left = forServers(conditions);
    return Failures.explain(
        "Cannot count Ignite cache " + request.table(),
        () -> sql == null ? cache.size() : sql.count(left));
  }

  @Override
  public OptionalLong estimateRows() {
    return OptionalLong.of(
        Failures.explain("Cannot count Ignite cache " + request.table(), cache::size));
  }

  @Override
  protected List<@Nullable Object> fetch(List<Object> keys) {
    return connection.lookUp(request, keys);
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> keys)
      throws IOException {
    checkKeys("be looked up by key; read it, and join in Spark");
    return application == null ? super.lookUp(keys) : application.lookUp(keys);
  }

  @Override
  public boolean hasUniqueKeys() {
    return (application == null && codec instanceof BinaryRows)
        || (forms.keyExcess().isEmpty()
            && forms.keyOrders().size() == 1
            && schema.key().stream()
                .noneMatch(at -> WITH_SEVERAL_FORMS.contains(schema.column(at).type().kind())));
  }

  @Override
  public List<String> omissions() throws IOException {
    List<String> lost = new ArrayList<>(super.omissions());
    if (describe(catalog::expires)) {
      lost.add(Expiring.OMISSION);
    }
    if (!forms.keyExcess().isEmpty()) {
      lost.add(forms.keyExcess() + " in their keys");
    }
    if (!forms.undeclared().isEmpty()) {
      lost.add("the undeclared fields " + forms.undeclared());
    }
    lost.addAll(forms.finer());
    return lost;
  }

  @Override
  public void checkWrite() {
    checkKeys("be written; use an RDD with " + IgniteOptions.KEEP_BINARY.name() + "=true");
    connection.prepareWrite(request);
  }

  private void checkKeys(String refused) {
    if (!forms.keyExcess().isEmpty()) {
      throw new GridException(
          String.format(
              "The keys of Ignite cache %s hold %s, so its rows cannot %s.",
              request.table(), forms.keyExcess(), refused));
    }
    if (!keysChecked && loadsEachScale()) {
      throw new GridException(
          String.format(
              "A row does not tell the scale of a decimal key, and Ignite would load an entry into"
                  + " the read-through cache %s for each that is tried, so its rows cannot %s.",
              request.table(), refused));
    }
    keysChecked = true;
  }

  /** A database would find its row under every scale that is tried. */
  private boolean loadsEachScale() {
    return (application != null || codec instanceof PlainEntries)
        && schema.key().stream().anyMatch(at -> schema.column(at).type().kind() == Kind.DECIMAL)
        && describe(catalog::readsThrough);
  }

  private boolean describe(Predicate<String> fact) {
    return Failures.explain(
        "Cannot describe Ignite cache " + request.table(), () -> fact.test(request.table()));
  }

  @Override
  public void checkOverwrite() {
    if (!forms.undeclared().isEmpty()) {
      throw new GridException(
          "The entries of Ignite cache "
              + request.table()
              + " hold the undeclared fields "
              + forms.undeclared()
              + ", which an overwrite would lose. Append, which keeps them, or first remove the rows with write.operation=remove.");
    }
    CacheWrite.proveRights(cache);
  }

  @Override
  public void check(@Nullable Object[] row) throws IOException {
    if (application != null) {
      application.codec().checkConstraints(row);
    }
    super.check(row);
  }

  @Override
  public void checkNewKey(@Nullable Object[] row) {
    if (application != null && !application.codec().canHaveKey(row)) {
      throw new GridException(
          String.format(
              "The key %s would read back from Ignite cache %s in another spelling. Write a UUID whole and in lower case, and a"
                  + " time as HH:mm:ss, with three more digits unless they are zeros.",
              schema.keyOf(row), request.table()));
    }
  }

  @Override
  public RowSink write(WriteTask task) throws IOException {
    return application == null
        ? super.write(task)
        : application
        .new Writer(sink(task), request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE);
  }

  /** An application may have added fields to GridBridge's rows too. */
  @Override
  public RowSink update(WriteTask task) throws IOException {
    return codec instanceof BinaryRows rows
        ? new ApplicationEntries(request.table(), rows, this::fetch)
        .new Writer(replacer(task), false)
        : super.update(task);
  }

  /** A row would leave its undeclared fields behind, and take on those under its new key. */
  @Override
  public List<String> checkMoves() throws IOException {
    if (!forms.undeclared().isEmpty()) {
      throw new GridException(
          String.format(
              "Nothing was changed, as the entries of Ignite cache %s hold the undeclared fields %s,"
                  + " which a row cannot take to another key; move them as an RDD with %s=true.",
              request.table(), forms.undeclared(), IgniteOptions.KEEP_BINARY.name()));
    }
    return omissions();
  }

  @Override
  protected Sink replacer(WriteTask task) {
    return connection.replace(request);
  }

  /** Unlike clearing the cache, this tells its continuous queries, and spares its other tables. */
  @Override
  public void clear() {
    Failures.run(
        "Cannot empty Ignite cache " + request.table(),
        sql == null ? cache::removeAll : sql::deleteAll);
  }

  @Override
  protected Sink sink(WriteTask task) throws IOException {
    return connection.write(request, task);
  }

  @Override
  protected ChangeSource entryChanges() {
    ChangeSource changes = connection.changes(request);
    ApplicationEntries entries = application;
    // A key whose value is of another of the cache's types is no row of this table.
    return entries == null
        ? changes
        : changes.mapChanges(
            change ->
                change.value() == null || entries.codec().holds(change.value())
                    ? change
                    : new Change<>(Change.Kind.REMOVED, change.key(), null));
  }
}
