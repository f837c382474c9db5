package io.gridbridge.ignite.internal.rows;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.codec.Snapshots;
import io.gridbridge.ignite.internal.read.PartitionPlanner;
import io.gridbridge.ignite.internal.read.ScanSource;
import io.gridbridge.ignite.internal.read.Source;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.toolkit.PageSize;
import io.gridbridge.toolkit.entries.RawEntries;
import java.io.IOException;
import java.util.List;
import org.apache.ignite.client.ClientCache;
import org.jspecify.annotations.Nullable;

/** A cache whose keys and values stay binary. */
record BinaryEntries(IgniteRows rows, Request request) implements RawEntries {
  private static final int SAMPLE_PAGE = 200;

  static BinaryEntries of(IgniteRows rows, Request request, String cache) {
    return new BinaryEntries(rows, request.on(cache).with(IgniteOptions.KEEP_BINARY.is(true)));
  }

  ClientCache<Object, Object> cache() {
    return Source.cache(rows.client(), request);
  }

  @Override
  public void checkRead() {
    request.refuse(
        "a DataFrame, which has filters and columns of its own",
        IgniteOptions.SELECTIONS.toArray(Option<?>[]::new));
    rows.connection().checkRead(request);
  }

  @Override
  public Plan plan() {
    return rows.connection().plan(request, true);
  }

  @Override
  public Cursor scan(RowQuery query, List<Partition> partitions, boolean expiring) {
    return rows.connection()
        .read(
            request.with(
                IgniteOptions.READ_BATCH_SIZE.is(
                    query.batchSize(PartitionPlanner.pageSize(request, partitions)))),
            partitions);
  }

  @Override
  public void sample(Sampler sampler) {
    try (Source.Entries scan =
        ScanSource.binary(cache(), PageSize.fitting(SAMPLE_PAGE, ScanSource.entryBytes(cache())))) {
      Source.Entry entry = scan.next();
      while (entry != null
          && sampler.take(entry.key(), entry.value(), Snapshots.size(entry.value()))) {
        entry = scan.next();
      }
    }
  }

  @Override
  public List<@Nullable Object> fetch(List<Object> keys, boolean expiring) {
    return rows.connection().lookUp(request, keys);
  }

  @Override
  public long size() {
    return Failures.explain("Cannot count Ignite cache " + request.table(), cache()::size);
  }

  @Override
  public boolean expires() {
    return Failures.explain(
        "Cannot describe Ignite cache " + request.table(),
        () -> rows.sql().expires(request.table()));
  }

  @Override
  public boolean tellsExpiry() {
    return false;
  }

  @Override
  public void checkWrite() {
    rows.connection().prepareWrite(request);
  }

  @Override
  public void checkOverwrite() {
    CacheWrite.proveRights(cache());
  }

  @Override
  public void clear() {
    Failures.run("Cannot empty Ignite cache " + request.table(), cache()::removeAll);
  }

  @Override
  public Sink sink(WriteTask task) throws IOException {
    return rows.connection().write(request, task);
  }

  @Override
  public Sink replacer() {
    return rows.connection().replace(request);
  }

  @Override
  public ChangeSource changes() {
    return rows.connection().feed(request);
  }
}
