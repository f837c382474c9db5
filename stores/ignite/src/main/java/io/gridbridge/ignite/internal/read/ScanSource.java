package io.gridbridge.ignite.internal.read;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.codec.Snapshots;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.toolkit.PageSize;
import io.gridbridge.toolkit.UserClasses;
import java.io.Serializable;
import java.util.Optional;
import org.apache.ignite.cache.query.QueryCursor;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.lang.IgniteBiPredicate;
import org.jspecify.annotations.Nullable;

/** The entries of a cache, or those that pass a filter on the servers. */
public final class ScanSource implements Source {
  private final ClientCache<Object, Object> cache;
  private final @Nullable IgniteBiPredicate<Object, Object> filter;
  private final int pageSize;

  ScanSource(ClientCache<Object, Object> cache, Request request) {
    if (request.get(IgniteOptions.SQL_PER_PARTITION)
        || request.find(IgniteOptions.SQL_ARGUMENTS).isPresent()) {
      throw new GridException(
          "Options ignite.sql.per.partition and ignite.sql.arguments need a query in ignite.sql or ignite.sql.pairs.");
    }
    this.cache = cache;
    this.pageSize = request.get(IgniteOptions.READ_BATCH_SIZE);
    String setting = "option " + IgniteOptions.FILTER_CLASS.name();
    this.filter =
        request
            .find(IgniteOptions.FILTER_CLASS)
            .<Serializable>map(name -> UserClasses.create(name, IgniteBiPredicate.class, setting))
            .or(() -> request.find(IgniteOptions.FILTER))
            .map(ScanSource::asFilter)
            .orElse(null);
  }

  @SuppressWarnings("unchecked") // Only the servers can tell whether it fits the entries.
  private static IgniteBiPredicate<Object, Object> asFilter(Serializable filter) {
    if (!(filter instanceof IgniteBiPredicate) || filter.getClass().isSynthetic()) {
      throw new GridException(
          "A scan filter must be an IgniteBiPredicate of a named class that the servers have, not a lambda.");
    }
    return (IgniteBiPredicate<Object, Object>) filter;
  }

  @Override
  public void check() {
    // Without a filter, entries stay binary so that only the permission to read is tried.
    ClientCache<Object, Object> tried = filter == null ? cache.withKeepBinary() : cache;
    try (QueryCursor<?> scan = tried.query(new ScanQuery<>(0, filter).setPageSize(1))) {
      boolean unused = scan.iterator().hasNext();
    } catch (RuntimeException e) {
      throw filter == null
          ? e
          : Failures.of(
              "Cannot scan Ignite cache "
                  + cache.getName()
                  + " with filter "
                  + filter.getClass().getName()
                  + ", whose class every server must have",
              e);
    }
  }

  /** The whole cache, with its entries in their binary form. */
  public static Entries binary(ClientCache<Object, Object> cache, int pageSize) {
    return Entries.of(
        cache.withKeepBinary().query(new ScanQuery<>().setPageSize(pageSize)), Entry::new);
  }

  public static Optional<Entry> anyEntry(ClientCache<Object, Object> cache) {
    try (Entries scan = binary(cache, 1)) {
      return Optional.ofNullable(scan.next());
    }
  }

  @Override
  public long entryBytes() {
    return entryBytes(cache);
  }

  public static long entryBytes(ClientCache<Object, Object> cache) {
    try (Entries scan = binary(cache, PageSize.FIRST)) {
      return PageSize.sample(
          () -> {
            Entry entry = scan.next();
            return entry == null ? -1 : Snapshots.size(entry.key()) + Snapshots.size(entry.value());
          });
    }
  }

  @Override
  public boolean isPartitioned() {
    return true;
  }

  @Override
  public Entries open(int partition) {
    return Entries.of(
        cache.query(new ScanQuery<>(partition, filter).setPageSize(pageSize)), Entry::new);
  }
}
