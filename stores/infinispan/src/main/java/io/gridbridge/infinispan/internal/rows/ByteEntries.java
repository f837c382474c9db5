package io.gridbridge.infinispan.internal.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.infinispan.internal.client.Table;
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
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.toolkit.entries.RawEntries;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cache whose keys and values stay bytes, in the request's media types. */
final class ByteEntries implements RawEntries {
  private static final int SAMPLE_PAGE = 200;

  private final InfinispanConnection connection;
  private final Request request;
  private final Table table;

  ByteEntries(InfinispanRows rows, Request request) {
    this.connection = rows.connection();
    this.request = request;
    this.table = Table.open(rows.client(), request);
  }

  /** With the encodings that the request names. */
  Table table() {
    return table;
  }

  @Override
  public void checkRead() {
    request.refuse(
        "a table of documents or objects",
        InfinispanOptions.FILTER_FACTORY,
        InfinispanOptions.QUERY);
    connection.checkRead(request);
  }

  @Override
  public Plan plan() {
    return connection.plan(request);
  }

  @Override
  public Cursor scan(RowQuery query, List<Partition> partitions, boolean expiring) {
    return connection.read(
        table.raw(),
        partitions,
        ServerFilter.NONE,
        query.batchSize(InfinispanConnection.pageSize(request, partitions)),
        expiring);
  }

  /**
   * By the planned segments, as the order of a whole iteration depends on the server that is asked.
   */
  @Override
  public void sample(Sampler sampler) throws IOException {
    List<Partition> partitions = plan().partitions();
    try (Cursor entries =
        connection.read(
            table.raw(),
            partitions,
            ServerFilter.NONE,
            Math.min(SAMPLE_PAGE, InfinispanConnection.pageSize(request, partitions)),
            false)) {
      for (boolean more = true; more && entries.next(); ) {
        more =
            sampler.take(
                requireNonNull(entries.key()),
                requireNonNull(entries.value()),
                Sizes.of(entries.value()));
      }
    }
  }

  @Override
  public List<@Nullable Object> fetch(List<Object> keys, boolean expiring) {
    return expiring ? table.raw().getAllExpiring(keys) : table.raw().getAll(keys);
  }

  @Override
  public long size() {
    return table.size();
  }

  @Override
  public boolean expires() {
    return Sample.of(table).stream().anyMatch(Sample::expires);
  }

  @Override
  public boolean tellsExpiry() {
    return true;
  }

  @Override
  public void checkWrite() {
    connection.prepareWrite(request);
    CacheRights.requireWrite(table);
  }

  @Override
  public void clear() {
    BatchSink.removeAll(table, ServerFilter.NONE, request);
  }

  @Override
  public Sink sink(WriteTask task) {
    return new BatchSink(table.raw(), request);
  }

  @Override
  public Sink replacer() {
    return new ReplacingSink(table.raw(), request);
  }

  @Override
  public ChangeSource changes() {
    return ListenerFeed.of(table.raw(), request);
  }
}
