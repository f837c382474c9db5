package io.gridbridge.infinispan.internal.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.Encoding;
import io.gridbridge.infinispan.internal.client.HotRodClient;
import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.codec.Entity;
import io.gridbridge.infinispan.internal.codec.EntityCodec;
import io.gridbridge.infinispan.internal.codec.Message;
import io.gridbridge.infinispan.internal.codec.MessageReader;
import io.gridbridge.infinispan.internal.entries.BatchSink;
import io.gridbridge.infinispan.internal.entries.InfinispanConnection;
import io.gridbridge.infinispan.internal.entries.ListenerFeed;
import io.gridbridge.infinispan.internal.entries.ReplacingSink;
import io.gridbridge.infinispan.internal.read.Sample;
import io.gridbridge.infinispan.internal.read.ServerFilter;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.FilterSize;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A cache as rows. The servers filter and project Protobuf entities with Ickle. */
final class InfinispanRowTable extends EntryTable {
  /** Smaller entries take the servers longer to project than to send whole. */
  private static final int LEAST_PROJECTED_BYTES = 1024;

  private final InfinispanConnection connection;
  private final HotRodClient client;

  /** Null for plain entries, and under a query of the user's own. */
  private final @Nullable Entity queried;

  /** Opened on first use, as rows are also checked for a cache that is yet to be created. */
  private @Nullable Table opened;

  private Map.@Nullable Entry<Encoding, Encoding> marshalling;

  InfinispanRowTable(InfinispanRows rows, Request request, RowSchema schema, EntryCodec codec) {
    super(request, schema, codec);
    this.connection = rows.connection();
    this.client = rows.client();
    this.queried =
        codec instanceof EntityCodec entities
                && entities.entity().bareValue() == null
                && request.find(InfinispanOptions.QUERY).isEmpty()
            ? entities.entity()
            : null;
  }

  @Override
  public void checkRead() {
    refuse(InfinispanOptions.FILTER_FACTORY);
    ListenerFeed.requireWholeEntities(request);
    connection.checkRead(request);
  }

  @Override
  protected boolean showsAllEntries() {
    // A filter on such keys is answered by a scan.
    boolean missesKeys =
        codec instanceof EntityCodec entities && entities.entity().oddKeys() && isSimpleKey(schema);
    return !hidesRows() && !missesKeys;
  }

  @Override
  public boolean hidesRows() {
    return request.find(InfinispanOptions.QUERY).isPresent();
  }

  /** An application may have spelt one key in several ways, which only a scan shows. */
  @Override
  protected boolean findsEveryKey() {
    return !(codec instanceof EntityCodec entities) || entities.entity().isOwn();
  }

  @Override
  protected boolean filters(Condition condition) {
    return queried != null && new Ickle(queried).translates(condition);
  }

  @Override
  protected boolean plansCheaply(List<Condition> filter) {
    return FilterSize.of(filter).terms() <= Ickle.MOST_TERMS;
  }

  @Override
  protected Plan planScan(RowQuery query) {
    return connection.plan(request);
  }

  @Override
  protected Cursor scan(RowQuery query, List<Partition> partitions) {
    Table table = table();
    int batch = query.batchSize(InfinispanConnection.pageSize(request, partitions));
    List<Integer> columns = query.columns().isEmpty() ? schema.key() : query.columns();
    Ickle ickle = queried == null ? null : new Ickle(queried);
    boolean projects =
        queried != null
            && ickle != null
            && columns.size() < Math.min(schema.size(), queried.value().fields().size())
            && !wantsExpiry(query)
            && (!query.conditions().isEmpty()
                || picksType()
                || InfinispanConnection.entryBytes(partitions) >= LEAST_PROJECTED_BYTES)
            && columns.stream().allMatch(at -> ickle.field(at).isPresent());
    if (ickle == null || (!projects && query.conditions().isEmpty() && !picksType())) {
      return rows(
          connection.read(
              table, partitions, ServerFilter.of(table, request), batch, wantsExpiry(query)),
          query);
    }
    String select =
        projects
            ? columns.stream()
                .map(at -> ickle.path(at).orElseThrow())
                .collect(Collectors.joining(", ", "SELECT ", " "))
            : "";
    String text = select + ickle.from(query.conditions());
    Cursor found =
        connection.read(
            table,
            partitions,
            ServerFilter.query(table, text, ickle.parameters()),
            batch,
            wantsExpiry(query));
    return projects
        ? found.mapValues((key, fields) -> projected(ickle, columns, requireNonNull(fields)))
        : rows(found, query);
  }

  /** A statement has to know that its rows are whole before it changes any. */
  private Cursor rows(Cursor entries, RowQuery query) {
    EntryCodec reader =
        codec instanceof EntityCodec entities && !request.readsToChange()
            ? entities.reading(query.columns())
            : codec;
    return entries.mapValues((key, value) -> row(reader, requireNonNull(key), value));
  }

  /** Ickle counts only the values of a field, and only a key is sure to have one. */
  @Override
  public boolean counts(List<Condition> conditions) {
    return showsAllEntries()
        && ((queried != null && queried.isOwn())
            || (forServers(conditions).isEmpty() && !picksType()));
  }

  @Override
  public long count(List<Condition> conditions) {
    Table table = table();
    List<Condition> left = forServers(conditions);
    if (queried == null || (left.isEmpty() && !picksType())) {
      return table.size();
    }
    Ickle ickle = new Ickle(queried);
    String key = ickle.path(schema.key().get(0)).orElseThrow();
    String text = "SELECT COUNT(" + key + ") " + ickle.from(left);
    return table
        .firstResult(text, ickle.parameters(), "count")
        .map(row -> (Long) ((Object[]) row)[0])
        .orElse(0L);
  }

  @Override
  public OptionalLong estimateRows() {
    return OptionalLong.of(table().size());
  }

  @Override
  protected List<@Nullable Object> fetch(List<Object> keys) throws IOException {
    ForeignEntries foreign = foreign().orElse(null);
    return ofType(foreign == null ? table().getAll(keys) : foreign.fetch(keys));
  }

  @Override
  protected List<@Nullable Object> fetchExpiring(List<Object> keys) {
    return ofType(table().getAllExpiring(keys));
  }

  @Override
  public boolean tellsExpiry() {
    return true;
  }

  @Override
  protected List<?> storedKeys(@Nullable Object[] row) throws IOException {
    return codec instanceof EntityCodec entities
        ? new ForeignEntries(table(), entities).spellingsIfAny(codec.key(row))
        : super.storedKeys(row);
  }

  private List<@Nullable Object> ofType(List<@Nullable Object> values) {
    if (picksType() && codec instanceof EntityCodec entities) {
      values.replaceAll(
          value -> value != null && entities.isOfType(Expiring.bare(value)) ? value : null);
    }
    return values;
  }

  @Override
  public void checkWrite() {
    connection.prepareWrite(request);
    CacheRights.requireWrite(table());
    foreign().ifPresent(ForeignEntries::requireKnownSpelling);
  }

  @Override
  public void check(@Nullable Object[] row) {
    if (codec instanceof EntityCodec entities) {
      Object unusedKey = entities.spellings(codec.key(row));
      Object unusedValue = codec.value(row);
      return;
    }
    if (marshalling == null) {
      marshalling = Map.entry(Encoding.ofKeys(client, request), Encoding.ofValues(client, request));
    }
    // A marshaller may not take the class of a column.
    Object unusedKey = marshalling.getKey().toBytes(codec.key(row));
    Object unusedValue = marshalling.getValue().toBytes(codec.value(row));
  }

  @Override
  public List<String> omissions() throws IOException {
    List<Sample> sample = Sample.of(table());
    List<String> omissions = new ArrayList<>(super.omissions());
    if (sample.stream().anyMatch(Sample::expires)) {
      omissions.add(Expiring.OMISSION);
    }
    foreign().ifPresent(entries -> omissions.addAll(entries.omissions(sample)));
    return omissions;
  }

  @Override
  public boolean hasUniqueKeys() throws IOException {
    return foreign().map(ForeignEntries::hasUniqueKeys).orElse(true) && super.hasUniqueKeys();
  }

  @Override
  public void clear() {
    BatchSink.removeAll(
        table(),
        queried != null && picksType()
            ? ServerFilter.query(table(), new Ickle(queried).from(List.of()), Map.of())
            : ServerFilter.NONE,
        request);
  }

  @Override
  protected Sink sink(WriteTask task) {
    return keepingFields(new BatchSink(table(), request));
  }

  @Override
  protected Sink replacer(WriteTask task) {
    return keepingFields(new ReplacingSink(table(), request));
  }

  /** Its updates keep what an entry has beside its row. */
  RowChanges keeping(WriteTask task, Opener<RowChanges> usual) {
    return new MovedRows(
        this::table, request, schema, codec, this::storedKeys, () -> writer(task, usual));
  }

  @Override
  protected ChangeSource entryChanges() {
    return ListenerFeed.of(
        table(),
        queried != null && picksType()
            ? request.with(InfinispanOptions.QUERY.is(new Ickle(queried).from(List.of())))
            : request);
  }

  private Sink keepingFields(Sink sink) {
    return foreign().map(entries -> entries.before(sink, request)).orElse(sink);
  }

  private Table table() {
    if (opened == null) {
      Table table = Table.open(client, request);
      opened = codec instanceof EntityCodec ? table.raw() : table;
    }
    return opened;
  }

  private Optional<ForeignEntries> foreign() {
    return codec instanceof EntityCodec entities && !entities.entity().isOwn()
        ? Optional.of(new ForeignEntries(table(), entities))
        : Optional.empty();
  }

  private boolean picksType() {
    return request.find(InfinispanOptions.ENTITY).isPresent();
  }

  /** A projection of one field comes bare. */
  private @Nullable Object[] projected(Ickle ickle, List<Integer> columns, Object result) {
    Object[] fields = result instanceof Object[] several ? several : new Object[] {result};
    @Nullable Object[] row = new Object[schema.size()];
    for (int i = 0; i < fields.length; i++) {
      Message.Field field = ickle.field(columns.get(i)).orElseThrow();
      Object value = EntityCodec.scalar((byte[]) fields[i]);
      row[columns.get(i)] =
          value == null ? field.absent() : MessageReader.fromField(value, field.type());
    }
    return row;
  }
}
