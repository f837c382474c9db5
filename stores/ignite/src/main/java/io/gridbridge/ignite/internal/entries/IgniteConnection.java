package io.gridbridge.ignite.internal.entries;

import io.gridbridge.ignite.internal.binary.BinaryTypes;
import io.gridbridge.ignite.internal.catalog.FoundTable;
import io.gridbridge.ignite.internal.catalog.SqlCatalog;
import io.gridbridge.ignite.internal.client.ClientKeys;
import io.gridbridge.ignite.internal.client.ClientSetup;
import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.client.PartitionOwners;
import io.gridbridge.ignite.internal.client.Servers;
import io.gridbridge.ignite.internal.codec.BinaryObjects;
import io.gridbridge.ignite.internal.read.KeyFetch;
import io.gridbridge.ignite.internal.read.PartitionPlanner;
import io.gridbridge.ignite.internal.read.PrefetchCursor;
import io.gridbridge.ignite.internal.read.Source;
import io.gridbridge.ignite.internal.read.SqlSource;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Fields;
import io.gridbridge.spi.Lookups;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.changes.Changes;
import io.gridbridge.spi.changes.Feed;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.toolkit.Daemons;
import io.gridbridge.toolkit.Suggestions;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.ignite.Ignition;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.client.ClientAuthenticationException;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;
import org.apache.ignite.internal.IgniteVersionUtils;
import org.apache.ignite.internal.client.thin.ClientBinary;
import org.jspecify.annotations.Nullable;

/** One thin client, shared by the tasks of a JVM. */
public final class IgniteConnection implements Connection, Fields, Lookups, Changes, Rows.Source {
  private final IgniteClient client;
  private final ClientConfiguration configuration;
  private final ExecutorService background = Executors.newCachedThreadPool(Daemons.named("ignite"));
  private final Semaphore secondScans = new Semaphore(PrefetchCursor.SECOND_SCANS);
  private final BiFunction<IgniteConnection, SqlCatalog, Rows> asRows;

  public IgniteConnection(
      ClientConfiguration configuration, BiFunction<IgniteConnection, SqlCatalog, Rows> asRows) {
    this.configuration = configuration;
    this.asRows = asRows;
    List<String> addresses = ClientSetup.addresses(configuration);
    String what = "Cannot connect to Ignite at " + String.join(", ", addresses);
    // The client's threads take after a daemon that starts them, so an idle client lets the JVM
    // end. And its own time limit does not cover a TLS handshake that gets no answer.
    CompletableFuture<IgniteClient> start =
        CompletableFuture.supplyAsync(() -> Ignition.startClient(configuration), background);
    try {
      long limit = (addresses.size() + 1L) * configuration.getHandshakeTimeout();
      client = Failures.outcome(what, start, limit);
      BinaryTypes.teachAffinityKey(((ClientBinary) client.binary()).binaryContext());
    } catch (GridException | InterruptedIOException e) {
      Future<?> unused = start.thenAccept(IgniteClient::close);
      background.shutdownNow();
      throw e.getCause() instanceof ClientAuthenticationException refused
          ? new GridException(
              String.format(
                  "%s: it refused the user name or password; check %s and %s.",
                  what, ClientKeys.USER, ClientKeys.PASSWORD),
              refused)
          : Failures.of(what, e);
    }
  }

  @Override
  public void checkRead(Request request) {
    try {
      Collection<String> caches = client.cacheNames();
      if (!caches.contains(request.table())) {
        throw new GridException(
            "Ignite has no cache '"
                + request.table()
                + "'"
                + Suggestions.didYouMean(request.table(), caches));
      }
      Source.of(client, request).check();
    } catch (RuntimeException e) {
      throw Failures.of(cannotRead(request), e);
    }
  }

  @Override
  public Plan plan(Request request) {
    return plan(request, source(request).isPartitioned());
  }

  public Plan plan(Request request, boolean partitioned) {
    return Failures.explain(
        cannotRead(request),
        () -> {
          long entryBytes = Source.of(client, request).entryBytes();
          return Plan.of(
              partitioned
                  ? PartitionPlanner.each(client, request.table(), entryBytes)
                  : List.of(PartitionPlanner.whole(client, request.table(), entryBytes)));
        });
  }

  @Override
  public Cursor read(Request request, Partition partition) {
    return read(request, List.of(partition));
  }

  @Override
  public Cursor read(Request request, List<Partition> partitions) {
    Request paged =
        request.with(
            IgniteOptions.READ_BATCH_SIZE.is(PartitionPlanner.pageSize(request, partitions)));
    return read(source(paged)::open, paged, partitions);
  }

  public Cursor read(
      IntFunction<Source.Entries> source, Request request, List<Partition> partitions) {
    return new PrefetchCursor(source, partitions, request, background, secondScans);
  }

  @Override
  public List<@Nullable Object> lookUp(Request request, List<Object> keys) {
    return Failures.explain(
        cannotRead(request),
        () -> KeyFetch.values(unfiltered(request, "a look-up"), client.binary(), keys));
  }

  /** With keys and values as the client's own binary objects. */
  public Feed feed(Request request) {
    return new ContinuousFeed(unfiltered(request, "a stream").withKeepBinary());
  }

  @Override
  public ChangeSource changes(Request request) {
    return feed(request)
        .mapChanges(
            change ->
                new Change<>(
                    change.kind(),
                    unwrap(request, change.key()),
                    change.value() == null ? null : unwrap(request, change.value())));
  }

  @Override
  public Optional<TableIdentity> identify(Request request) {
    SqlCatalog sql = new SqlCatalog(client, configuration);
    return Failures.explain(
        "Cannot identify Ignite table " + request.table(),
        () ->
            Optional.of(
                new TableIdentity(
                    sql.clusterId().orElseGet(() -> Servers.first(client)),
                    FoundTable.find(sql, request.table())
                        .map(FoundTable::identity)
                        .orElse(request.table()))));
  }

  @Override
  public String versions() {
    Stream<String> servers =
        Failures.explain(
                "Cannot list Ignite's servers", () -> client.cluster().forServers().nodes())
            .stream()
            .map(
                node ->
                    node.version().major()
                        + "."
                        + node.version().minor()
                        + "."
                        + node.version().maintenance());
    return "The client is "
        + IgniteVersionUtils.VER_STR
        + ", and the servers are "
        + servers.distinct().collect(Collectors.joining(" and "))
        + ".";
  }

  @Override
  public Rows rows() {
    return asRows.apply(this, new SqlCatalog(client, configuration));
  }

  /** The client would only log an event that it cannot deserialize, so that is done here. */
  private static Object unwrap(Request request, Object held) {
    if (!(held instanceof BinaryObject object)) {
      return held;
    }
    return request.get(IgniteOptions.KEEP_BINARY)
        ? BinaryObjects.detach(held)
        : object.deserialize();
  }

  private ClientCache<Object, Object> unfiltered(Request request, String work) {
    request.refuse(work, IgniteOptions.SELECTIONS.toArray(Option<?>[]::new));
    return Source.cache(client, request);
  }

  @Override
  public List<Field> fields(Request request) {
    if (Source.of(client, request) instanceof SqlSource query) {
      return Failures.explain(cannotRead(request), () -> query.fields(configuration));
    }
    throw new GridException("Fields need a query in option " + IgniteOptions.SQL.name() + ".");
  }

  @Override
  public void prepareWrite(Request request) {
    String cache = request.table();
    try {
      boolean localKeys = request.get(IgniteOptions.LOCAL_KEYS);
      if (localKeys && request.get(CommonOptions.OPERATION) != WriteOperation.ADD) {
        throw new GridException(
            "Option "
                + IgniteOptions.LOCAL_KEYS.name()
                + " applies only to bare values; use writeValues or write.operation=add.");
      }
      if (!client.cacheNames().contains(cache)) {
        create(request);
      }
      if (localKeys) {
        // Every server takes part in a count, and so has by then the map of a new cache.
        long unused = client.cache(cache).size();
      }
      if (localKeys && PartitionOwners.fetch(client, cache).customAffinity()) {
        throw new GridException(
            String.format(
                "Option %s needs Ignite's default affinity function, and cache %s has another.",
                IgniteOptions.LOCAL_KEYS.name(), cache));
      }
    } catch (RuntimeException e) {
      throw Failures.of("Cannot write to Ignite cache " + cache, e);
    }
  }

  public static GridException notToBeCreated(String cache) {
    return new GridException(
        String.format(
            "Ignite has no cache '%s', and %s is false.",
            cache, IgniteOptions.CREATE_TABLE.name()));
  }

  private void create(Request request) {
    String cache = request.table();
    if (!request.get(IgniteOptions.CREATE_TABLE)) {
      throw notToBeCreated(cache);
    }
    Optional<ClientCacheConfiguration> given = request.find(IgniteOptions.CACHE_CONFIGURATION);
    Failures.explain(
        "Cannot create Ignite cache " + cache + " (the servers' logs have the details)",
        () ->
            given.isPresent()
                ? client.getOrCreateCache(given.get().setName(cache))
                : client.getOrCreateCache(cache));
  }

  @Override
  public Sink write(Request request, WriteTask task) throws IOException {
    GeneratedKeys keys =
        request.get(IgniteOptions.LOCAL_KEYS)
            ? GeneratedKeys.local(task, client, request.table())
            : new GeneratedKeys(task, key -> true);
    return new BatchSink(client, request, keys, configuration.getRequestTimeout());
  }

  /** Gives new values to those entries that are there. */
  public Sink replace(Request request) {
    return new ReplacingSink(client, request, configuration.getRequestTimeout());
  }

  @Override
  public void close() {
    background.shutdown();
    client.close();
  }

  private Source source(Request request) {
    return Failures.explain(cannotRead(request), () -> Source.of(client, request));
  }

  private static String cannotRead(Request request) {
    return "Cannot read Ignite cache " + request.table();
  }
}
