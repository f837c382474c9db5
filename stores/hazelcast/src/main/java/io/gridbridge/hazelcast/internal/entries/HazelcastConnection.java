package io.gridbridge.hazelcast.internal.entries;

import static java.util.Objects.requireNonNull;

import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.instance.BuildInfoProvider;
import com.hazelcast.internal.serialization.Data;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.Fetch;
import io.gridbridge.hazelcast.internal.client.StoreOptions;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.hazelcast.internal.tables.CacheTable;
import io.gridbridge.hazelcast.internal.tables.Expiry;
import io.gridbridge.hazelcast.internal.tables.MapTable;
import io.gridbridge.hazelcast.internal.tables.Query;
import io.gridbridge.hazelcast.internal.tables.Row;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Lookups;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.changes.Changes;
import io.gridbridge.spi.changes.Journal;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.toolkit.PageSize;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;

/** Plans, reads and writes the maps and caches of one cluster. */
public final class HazelcastConnection implements Connection, Lookups, Changes, Rows.Source {
  /** A member allocates room for a whole page before it looks at the partition. */
  private static final int LARGEST_PAGE = 1 << 20;

  /** A partition's data is its id, the number of partitions, and the time of the first expiry. */
  private static final int EXPIRY_AT = 2 * Integer.BYTES;

  private final Client client;
  private final BiFunction<HazelcastConnection, Client, Rows> asRows;

  public HazelcastConnection(Client client, BiFunction<HazelcastConnection, Client, Rows> asRows) {
    this.asRows = asRows;
    this.client = client;
  }

  @Override
  public void checkRead(Request request) throws IOException {
    Table table = table(request);
    Optional<Query> query = Query.of(request, client);
    if (!table.exists()) {
      boolean isMap = table instanceof MapTable;
      throw new GridException(
          "Hazelcast has no "
              + table.label()
              + (isMap ? "; for a cache, set " + StoreOptions.STRUCTURE.name() + "=cache." : "."));
    }
    if (query.isPresent()) {
      // Members find a missing class on any partition, but a missing attribute only on an entry.
      firstPage(table, results(table, query.get()), firstPartitionWithEntries(table));
    }
  }

  @Override
  public Plan plan(Request request) throws IOException {
    return plan(
        table(request) instanceof MapTable map ? new Expiry(client, map).first() : Expiry.NEVER);
  }

  /** Tasks sweep their partitions from the given time on. */
  public Plan plan(long firstExpiry) throws IOException {
    List<Partition> partitions = new ArrayList<>();
    int count = client.partitionCount();
    for (int id = 0; id < count; id++) {
      byte[] data =
          ByteBuffer.allocate(EXPIRY_AT + Long.BYTES)
              .putInt(id)
              .putInt(count)
              .putLong(firstExpiry)
              .array();
      partitions.add(new Partition("partition " + id, List.of(client.owner(id)), 0, data));
    }
    return Plan.of(partitions);
  }

  @Override
  public Cursor read(Request request, Partition partition) throws IOException {
    return read(request, List.of(partition));
  }

  @Override
  public Cursor read(Request request, List<Partition> partitions) throws IOException {
    return read(request, partitions, Query.of(request, client).orElse(null), LARGEST_PAGE);
  }

  public Cursor read(Request request, List<Partition> partitions, @Nullable Query query, int limit)
      throws IOException {
    Table table = table(request);
    if (query != null) {
      Fetch<Data> results = results(table, query);
      return page(request, partitions, limit, results, data -> query.row(client.toObject(data)));
    }
    if (request.get(StoreOptions.BATCH_VALUES)) {
      return page(request, partitions, limit, table.entries(), this::row);
    }
    PagingCursor.Decoder<Data> withValue =
        key -> {
          Data value = table.get(key);
          return value == null ? null : row(Map.entry(key, value));
        };
    return page(request, partitions, limit, table.keys(), withValue);
  }

  /**
   * The entries of a map that the opener gives for each partition, with each value as an {@link
   * Expiring}.
   */
  public Cursor withExpiry(
      MapTable map, List<Partition> partitions, Cursor.Opener<List<Partition>> opener) {
    return Cursor.concat(
        partitions,
        one -> new ExpiryCursor(opener.open(List.of(one)), new Expiry(client, map), id(one)));
  }

  /** No page is longer than the limit. */
  public <T> Cursor page(
      Request request,
      List<Partition> partitions,
      int limit,
      Fetch<T> fetch,
      PagingCursor.Decoder<T> decoder)
      throws IOException {
    Table table = table(request);
    int[] ids = partitions.stream().mapToInt(this::id).toArray();
    long now = System.currentTimeMillis();
    PagingCursor.Preparation preparation =
        table instanceof MapTable map
                && partitions.stream().anyMatch(one -> firstExpiry(one) <= now)
            ? new Expiry(client, map)::sweep
            : partition -> {};
    int most = Math.min(limit, LARGEST_PAGE);
    LongToIntFunction size =
        bytes -> Math.min(most, PageSize.of(request, StoreOptions.READ_BATCH_SIZE, bytes));
    return new PagingCursor<>(client, table, fetch, decoder, preparation, ids, size);
  }

  @Override
  public void prepareWrite(Request request) throws IOException {
    Table table = table(request);
    if (table.exists()) {
      return;
    }
    if (!request.get(StoreOptions.CREATE_TABLE)) {
      throw new GridException(
          String.format(
              "Hazelcast has no %s, and %s is false.",
              table.label(), StoreOptions.CREATE_TABLE.name()));
    }
    table.create();
  }

  @Override
  public Sink write(Request request, WriteTask task) {
    return new BatchingSink(client, table(request), request);
  }

  @Override
  public List<@Nullable Object> lookUp(Request request, List<Object> keys) throws IOException {
    refuseQuery(request, "a look-up");
    List<@Nullable Object> values = new ArrayList<>();
    client
        .getAll(table(request), keys.stream().map(client::toData).toList())
        .forEach(value -> values.add(client.toObject(value)));
    return values;
  }

  /** With keys and values left serialized. */
  public Journal journal(Request request) {
    refuseQuery(request, "a stream");
    return new EventJournal(client, table(request), request.get(StoreOptions.READ_BATCH_SIZE));
  }

  @Override
  public ChangeSource changes(Request request) {
    return journal(request)
        .mapChanges(
            change ->
                new Change<>(
                    change.kind(),
                    requireNonNull(client.toObject((Data) change.key())),
                    client.toObject((Data) change.value())));
  }

  @Override
  public String versions() {
    return "The client is "
        + BuildInfoProvider.getBuildInfo().getVersion()
        + ", and the members are "
        + String.join(" and ", client.versions())
        + ".";
  }

  @Override
  public Rows rows() {
    return asRows.apply(this, client);
  }

  @Override
  public Optional<TableIdentity> identify(Request request) {
    return Optional.of(new TableIdentity(client.clusterId(), table(request).id()));
  }

  @Override
  public boolean isUsable() {
    return client.isRunning();
  }

  @Override
  public void close() {
    client.shutDown();
  }

  public Optional<Map.Entry<Data, Data>> anyEntry(Table table) throws IOException {
    return table.size() == 0
        ? Optional.empty()
        : firstPage(table, table.entries(), firstPartitionWithEntries(table)).stream().findFirst();
  }

  private static void refuseQuery(Request request, String work) {
    request.refuse(work, StoreOptions.QUERY.toArray(Option<?>[]::new));
  }

  public Table table(Request request) {
    return switch (request.get(StoreOptions.STRUCTURE)) {
      case MAP -> new MapTable(client, request.table());
      case CACHE -> new CacheTable(client, request.table());
    };
  }

  private int id(Partition partition) {
    ByteBuffer data = ByteBuffer.wrap(partition.data());
    int id = data.getInt();
    int planned = data.getInt();
    if (planned != client.partitionCount()) {
      throw new GridException(
          String.format(
              "This read was planned for %s partitions, but the Hazelcast cluster now has %s;"
                  + " start it anew.",
              planned, client.partitionCount()));
    }
    return id;
  }

  private static long firstExpiry(Partition partition) {
    return ByteBuffer.wrap(partition.data()).getLong(EXPIRY_AT);
  }

  private Row row(Map.Entry<Data, Data> entry) {
    long bytes = (long) entry.getKey().dataSize() + entry.getValue().dataSize();
    return new Row(client.toObject(entry.getKey()), client.toObject(entry.getValue()), bytes);
  }

  private static Fetch<Data> results(Table table, Query query) {
    if (table instanceof MapTable map) {
      return map.results(query);
    }
    throw new GridException(
        "Hazelcast runs predicates and projections only on maps, so filter "
            + table.label()
            + " in the job.");
  }

  /** Returns any partition if none has entries. */
  private int firstPartitionWithEntries(Table table) throws IOException {
    return client.someKeys(table, 1).stream().mapToInt(client::partitionOf).findFirst().orElse(0);
  }

  private <T> List<T> firstPage(Table table, Fetch<T> fetch, int partition) throws IOException {
    ClientMessage request = fetch.request().apply(Fetch.Position.START, 1);
    return fetch
        .page()
        .apply(client.await(client.send(request, partition), "query " + table.label()))
        .rows();
  }
}
