package io.gridbridge.infinispan.internal.entries;

import io.gridbridge.infinispan.internal.client.CacheIdentity;
import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.infinispan.internal.client.HotRodClient;
import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.infinispan.internal.client.ProtoSchemas;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.read.FilterCheck;
import io.gridbridge.infinispan.internal.read.JsonText;
import io.gridbridge.infinispan.internal.read.SegmentCursor;
import io.gridbridge.infinispan.internal.read.ServerFilter;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Lookups;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.changes.Changes;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.toolkit.PageSize;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.infinispan.commons.util.IntSet;
import org.infinispan.commons.util.IntSets;
import org.infinispan.commons.util.Version;
import org.jspecify.annotations.Nullable;

/** One Hot Rod client. A partition is a segment, or the whole of a cache that shows none. */
public final class InfinispanConnection implements Connection, Lookups, Changes, Rows.Source {
  private final HotRodClient client;
  private final ProtoSchemas schemas;
  private final BiFunction<InfinispanConnection, HotRodClient, Rows> asRows;

  public InfinispanConnection(
      HotRodClient client,
      ProtoSchemas schemas,
      BiFunction<InfinispanConnection, HotRodClient, Rows> asRows) {
    this.asRows = asRows;
    this.client = client;
    this.schemas = schemas;
  }

  @Override
  public void checkRead(Request request) {
    try {
      Table table = Table.open(client, request);
      // The servers need the schemas to check a query, or to convert to another media type.
      schemas.registerOn(client);
      JsonText.requireReadable(table, request);
      FilterCheck.run(table, request);
    } catch (RuntimeException e) {
      throw Failures.cannot("read cache " + request.table(), e);
    }
  }

  @Override
  public Plan plan(Request request) {
    Table table = Table.open(client, request);
    String name = table.name();
    long entryBytes = SegmentCursor.entryBytes(table);
    List<List<String>> owners = client.owners(name);
    if (owners.isEmpty()) {
      byte[] data = ByteBuffer.allocate(Long.BYTES).putLong(entryBytes).array();
      return Plan.of(List.of(new Partition(name, client.listedServers(), 0, data)));
    }
    List<Partition> partitions = new ArrayList<>();
    for (int segment = 0; segment < owners.size(); segment++) {
      byte[] data =
          ByteBuffer.allocate(Long.BYTES + 2 * Integer.BYTES)
              .putLong(entryBytes)
              .putInt(segment)
              .putInt(owners.size())
              .array();
      partitions.add(new Partition(name + " segment " + segment, owners.get(segment), 0, data));
    }
    return Plan.of(partitions);
  }

  @Override
  public Cursor read(Request request, Partition partition) {
    return read(request, List.of(partition));
  }

  @Override
  public Cursor read(Request request, List<Partition> partitions) {
    Table table = Table.open(client, request);
    return read(
        table, partitions, ServerFilter.of(table, request), pageSize(request, partitions), false);
  }

  /** An iteration's batches cannot change their size, so it follows from what the plan sampled. */
  public static int pageSize(Request request, List<Partition> partitions) {
    return PageSize.of(request, InfinispanOptions.READ_BATCH_SIZE, entryBytes(partitions));
  }

  /** The mean size in the plan's sample. */
  public static long entryBytes(List<Partition> partitions) {
    return partitions.isEmpty() ? 0 : ByteBuffer.wrap(partitions.get(0).data()).getLong();
  }

  public Cursor read(
      Table table,
      List<Partition> partitions,
      ServerFilter filter,
      int batchSize,
      boolean expiring) {
    return new SegmentCursor(table, segments(table, partitions), filter, batchSize, expiring);
  }

  @Override
  public List<@Nullable Object> lookUp(Request request, List<Object> keys) {
    request.refuse("a look-up", InfinispanOptions.QUERY, InfinispanOptions.FILTER_FACTORY);
    return Table.open(client, request).getAll(keys);
  }

  @Override
  public ChangeSource changes(Request request) {
    return ListenerFeed.of(Table.open(client, request), request);
  }

  @Override
  public Optional<TableIdentity> identify(Request request) {
    return Optional.of(CacheIdentity.of(client, request.table()));
  }

  @Override
  public String versions() {
    return "The client is "
        + Version.getVersion()
        + ". Hot Rod does not tell the servers' version.";
  }

  @Override
  public Rows rows() {
    return asRows.apply(this, client);
  }

  @Override
  public void prepareWrite(Request request) {
    String name = request.table();
    InfinispanOptions.requireAtMostOne(
        request, InfinispanOptions.TEMPLATE, InfinispanOptions.CONFIGURATION);
    boolean missing = !client.exists(name);
    if (missing) {
      NewCaches.requireAllowed(request, "does not exist");
    }
    try {
      // An indexed cache cannot start before the servers know its types.
      schemas.registerOn(client);
      if (missing) {
        NewCaches.create(client, request);
      }
      Table unused = Table.open(client, request);
    } catch (RuntimeException e) {
      throw Failures.cannot((missing ? "create cache " : "write to cache ") + name, e);
    }
  }

  @Override
  public Sink write(Request request, WriteTask task) {
    return new BatchSink(Table.open(client, request), request);
  }

  @Override
  public void close() {
    client.stop();
  }

  /** Null for the one partition that stands for a whole cache. */
  private @Nullable IntSet segments(Table table, List<Partition> partitions) {
    int present = client.segmentCount(table.name());
    IntSet segments = IntSets.mutableEmptySet();
    for (Partition partition : partitions) {
      ByteBuffer data = ByteBuffer.wrap(partition.data()).position(Long.BYTES);
      if (!data.hasRemaining()) {
        return null;
      }
      segments.set(data.getInt());
      int planned = data.getInt();
      if (planned != present) {
        throw new GridException(
            String.format(
                "Cache %s has %s segments, but had %s when this read was planned; read it anew.",
                table.name(), present, planned));
      }
    }
    return segments;
  }
}
