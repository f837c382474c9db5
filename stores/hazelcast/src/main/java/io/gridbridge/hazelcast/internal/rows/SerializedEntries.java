package io.gridbridge.hazelcast.internal.rows;

import static java.util.Objects.requireNonNull;

import com.hazelcast.internal.serialization.Data;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.StoreOptions;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.hazelcast.internal.entries.BatchingSink;
import io.gridbridge.hazelcast.internal.entries.HazelcastConnection;
import io.gridbridge.hazelcast.internal.tables.Expiry;
import io.gridbridge.hazelcast.internal.tables.MapTable;
import io.gridbridge.hazelcast.internal.tables.Row;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.StoredEntries;
import io.gridbridge.toolkit.entries.RawEntries;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A map or cache whose keys and values stay {@link Data}. */
record SerializedEntries(HazelcastConnection connection, Client client, Request request)
    implements RawEntries {
  private static final int SAMPLE_PAGE = 200;

  /** Up to this limit, sweeping what is read costs less than counting the map to avoid that. */
  private static final int SHORT_READ = 10_000;

  Table table() {
    return connection.table(request);
  }

  @Override
  public void checkRead() throws IOException {
    request.refuse(
        "a DataFrame, which has filters and columns of its own",
        StoreOptions.QUERY.toArray(Option<?>[]::new));
    connection.checkRead(request);
  }

  @Override
  public Plan plan() throws IOException {
    return connection.plan(request);
  }

  @Override
  public Plan plan(int limit) throws IOException {
    return limit <= SHORT_READ ? connection.plan(Expiry.ALREADY) : plan();
  }

  @Override
  public Cursor scan(RowQuery query, List<Partition> partitions, boolean expiring)
      throws IOException {
    int limit = query.batchSize(Integer.MAX_VALUE);
    return expiring && table() instanceof MapTable map
        ? connection.withExpiry(map, partitions, some -> pages(some, limit))
        : pages(partitions, limit);
  }

  @Override
  public void sample(Sampler sampler) throws IOException {
    try (Cursor entries = pages(connection.plan(Expiry.NEVER).partitions(), SAMPLE_PAGE)) {
      for (boolean more = true; more && entries.next(); ) {
        Data value = (Data) requireNonNull(entries.value());
        more = sampler.take(requireNonNull(entries.key()), value, value.totalSize());
      }
    }
  }

  @Override
  public List<@Nullable Object> fetch(List<Object> keys, boolean expiring) throws IOException {
    List<Data> serialized = keys.stream().map(client::toData).toList();
    return new ArrayList<>(
        expiring && table() instanceof MapTable map
            ? new Expiry(client, map).of(serialized, client::partitionOf)
            : client.getAll(table(), serialized));
  }

  @Override
  public long size() throws IOException {
    return table().size();
  }

  @Override
  public boolean expires() throws IOException {
    return table().expires();
  }

  @Override
  public boolean tellsExpiry() {
    return table() instanceof MapTable;
  }

  @Override
  public void checkWrite() throws IOException {
    connection.prepareWrite(request);
  }

  @Override
  public void clear() throws IOException {
    try (Overwrite overwrite = new Overwrite(table(), StoredEntries.SHAPE)) {
      overwrite.start();
      overwrite.commit();
    }
  }

  @Override
  public Sink sink(WriteTask task) {
    return new BatchingSink(client, table(), request);
  }

  @Override
  public Sink replacer() {
    return replacer((old, value) -> value);
  }

  Sink replacer(Table.Merger merger) {
    Table table = table();
    Duration timeToLive = request.find(CommonOptions.TIME_TO_LIVE).orElse(null);
    return new BatchingSink(
        client, table, request, entries -> table.replace(entries, timeToLive, merger));
  }

  @Override
  public ChangeSource changes() {
    return connection.journal(request);
  }

  private Cursor pages(List<Partition> partitions, int limit) throws IOException {
    return connection.page(
        request,
        partitions,
        limit,
        table().entries(),
        entry ->
            new Row(
                entry.getKey(),
                entry.getValue(),
                (long) entry.getKey().dataSize() + entry.getValue().dataSize()));
  }
}
