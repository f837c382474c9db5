package io.gridbridge.hazelcast.internal.tables;

import static java.util.Objects.requireNonNull;

import com.hazelcast.cache.CacheEventType;
import com.hazelcast.cache.HazelcastCacheManager;
import com.hazelcast.cache.HazelcastExpiryPolicy;
import com.hazelcast.cache.impl.ICacheService;
import com.hazelcast.cache.impl.journal.InternalEventJournalCacheEvent;
import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.client.impl.protocol.codec.CacheCreateConfigCodec;
import com.hazelcast.client.impl.protocol.codec.CacheEventJournalReadCodec;
import com.hazelcast.client.impl.protocol.codec.CacheEventJournalSubscribeCodec;
import com.hazelcast.client.impl.protocol.codec.CacheGetAllCodec;
import com.hazelcast.client.impl.protocol.codec.CacheGetCodec;
import com.hazelcast.client.impl.protocol.codec.CacheGetConfigCodec;
import com.hazelcast.client.impl.protocol.codec.CacheIterateCodec;
import com.hazelcast.client.impl.protocol.codec.CacheIterateEntriesCodec;
import com.hazelcast.client.impl.protocol.codec.CachePutAllCodec;
import com.hazelcast.client.impl.protocol.codec.CacheRemoveAllCodec;
import com.hazelcast.client.impl.protocol.codec.CacheRemoveCodec;
import com.hazelcast.client.impl.protocol.codec.CacheReplaceCodec;
import com.hazelcast.client.impl.protocol.codec.CacheSizeCodec;
import com.hazelcast.client.impl.protocol.codec.holder.CacheConfigHolder;
import com.hazelcast.config.CacheConfig;
import com.hazelcast.internal.serialization.Data;
import io.gridbridge.hazelcast.internal.client.Backing;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.Fetch;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.changes.Journal;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import javax.cache.configuration.Factory;
import javax.cache.expiry.ExpiryPolicy;
import org.jspecify.annotations.Nullable;

/** An {@code ICache} of the default cache manager. */
public record CacheTable(Client client, String name) implements Table {
  /** Tells the member that no synchronous listener of ours awaits the change. */
  private static final int NO_COMPLETION = -1;

  @Override
  public String id() {
    return "cache:" + name;
  }

  @Override
  public String label() {
    return "cache '" + name + "'";
  }

  @Override
  public boolean exists() throws IOException {
    return config().isPresent();
  }

  private Optional<CacheConfigHolder> config() throws IOException {
    ClientMessage request = CacheGetConfigCodec.encodeRequest(fullName(), name);
    ClientMessage answer = client.call(request, client.toData(fullName()), "look for " + label());
    return Optional.ofNullable(CacheGetConfigCodec.decodeResponse(answer));
  }

  @Override
  public void create() throws IOException {
    CacheConfig<Object, Object> config = new CacheConfig<>();
    config.setName(name);
    config.setManagerPrefix(HazelcastCacheManager.CACHE_MANAGER_PREFIX);
    // By default a cache keeps about 10,000 entries, and would silently drop the rest of a write.
    config.getEvictionConfig().setSize(Integer.MAX_VALUE);
    ClientMessage request =
        CacheCreateConfigCodec.encodeRequest(
            CacheConfigHolder.of(config, client.serialization()), /* createAlsoOnOthers= */ true);
    client.call(request, client.toData(fullName()), "create " + label());
    client.create(fullName(), ICacheService.SERVICE_NAME, label());
  }

  @Override
  public Fetch<Map.Entry<Data, Data>> entries() {
    return new Fetch<>(
        (from, size) -> CacheIterateEntriesCodec.encodeRequest(fullName(), from.pointers(), size),
        answer -> {
          CacheIterateEntriesCodec.ResponseParameters page =
              CacheIterateEntriesCodec.decodeResponse(answer);
          return Fetch.Page.of(page.entries, page.iterationPointers);
        });
  }

  @Override
  public Fetch<Data> keys() {
    return new Fetch<>(
        (from, size) -> CacheIterateCodec.encodeRequest(fullName(), from.pointers(), size),
        answer -> {
          CacheIterateCodec.ResponseParameters page = CacheIterateCodec.decodeResponse(answer);
          return Fetch.Page.of(page.keys, page.iterationPointers);
        });
  }

  @Override
  public @Nullable Data get(Data key) throws IOException {
    ClientMessage request = CacheGetCodec.encodeRequest(fullName(), key, null);
    return CacheGetCodec.decodeResponse(client.call(request, key, "read " + label()));
  }

  @Override
  public List<ClientMessage> put(Map<Data, Data> entries, @Nullable Duration timeToLive) {
    Data expiry = timeToLive == null ? null : client.toData(expiry(timeToLive));
    return List.of(
        CachePutAllCodec.encodeRequest(fullName(), entries.entrySet(), expiry, NO_COMPLETION));
  }

  @Override
  public List<ClientMessage> replace(
      Map<Data, Data> entries, @Nullable Duration timeToLive, Merger merger) throws IOException {
    Data expiry = timeToLive == null ? null : client.toData(expiry(timeToLive));
    List<Data> keys = List.copyOf(entries.keySet());
    List<ClientMessage> requests = new ArrayList<>();
    for (Map.Entry<Data, Data> old :
        client.await(getAll(keys, client.partitionOf(keys.get(0))), "read " + label())) {
      Data value = merger.merge(old.getValue(), requireNonNull(entries.get(old.getKey())));
      requests.add(
          CacheReplaceCodec.encodeRequest(
              fullName(), old.getKey(), null, value, expiry, NO_COMPLETION));
    }
    return requests;
  }

  @Override
  public ClientMessage remove(Data key) {
    return CacheRemoveCodec.encodeRequest(fullName(), key, null, NO_COMPLETION);
  }

  private static HazelcastExpiryPolicy expiry(Duration timeToLive) {
    long millis = timeToLive.toMillis();
    // The policy serves this write alone, so its time on access never applies; null would not
    // decode.
    return new HazelcastExpiryPolicy(millis, millis, millis);
  }

  private String fullName() {
    return HazelcastCacheManager.CACHE_MANAGER_PREFIX + name;
  }

  @Override
  public Future<List<Map.Entry<Data, Data>>> getAll(List<Data> keys, int partition) {
    return client
        .send(CacheGetAllCodec.encodeRequest(fullName(), keys, null), partition)
        .thenApply(CacheGetAllCodec::decodeResponse);
  }

  @Override
  public long size() throws IOException {
    return CacheSizeCodec.decodeResponse(
        client.call(CacheSizeCodec.encodeRequest(fullName()), "count " + label()));
  }

  /** No request shows the time to live of a single entry. */
  @Override
  public boolean expires() throws IOException {
    Data factory = config().map(CacheConfigHolder::getExpiryPolicyFactory).orElse(null);
    try {
      return client.toObject(factory) instanceof Factory<?> policies
          && policies.create() instanceof ExpiryPolicy policy
          && Stream.of(
                  policy.getExpiryForCreation(),
                  policy.getExpiryForAccess(),
                  policy.getExpiryForUpdate())
              .anyMatch(time -> time != null && !time.isEternal());
    } catch (GridException e) {
      // The application has a policy of its own, whose class this job lacks.
      return true;
    }
  }

  /** A cache always has a size at which it evicts. */
  @Override
  public Backing backing() throws IOException {
    return config().filter(CacheConfigHolder::isReadThrough).isPresent()
        ? Backing.EVICTED
        : Backing.NONE;
  }

  @Override
  public void checkHolds(Class<?> key, Class<?> value) throws IOException {
    CacheConfigHolder config = config().orElse(null);
    if (config != null) {
      checkHolds("keys", config.getKeyClassName(), key);
      checkHolds("values", config.getValueClassName(), value);
    }
  }

  private void checkHolds(String role, @Nullable String declared, Class<?> written) {
    if (declared != null && !isA(written, declared)) {
      throw new GridException(
          String.format(
              "Hazelcast %s is declared to hold %s of %s, so its clients could not read those of"
                  + " %s; write the columns key and value in its own types, or an RDD.",
              label(), role, declared, written.getName()));
    }
  }

  private static boolean isA(Class<?> written, String declared) {
    try {
      return Class.forName(declared, /* initialize= */ false, written.getClassLoader())
          .isAssignableFrom(written);
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  @Override
  public long clear() throws IOException {
    client.call(CacheRemoveAllCodec.encodeRequest(fullName(), NO_COMPLETION), "empty " + label());
    return 0;
  }

  @Override
  public void destroy() throws IOException {
    client.destroy(fullName(), ICacheService.SERVICE_NAME, label());
  }

  @Override
  public Future<Journal.Span> journalSpan(int partition) {
    return client
        .send(CacheEventJournalSubscribeCodec.encodeRequest(fullName()), partition)
        .thenApply(CacheEventJournalSubscribeCodec::decodeResponse)
        .thenApply(
            ends -> new Journal.Span(partition, ends.oldestSequence, ends.newestSequence + 1));
  }

  @Override
  public Future<EventPage> journalPage(int partition, long start, int most) {
    return client
        .send(
            CacheEventJournalReadCodec.encodeRequest(fullName(), start, 0, most, null, null),
            partition)
        .thenApply(CacheEventJournalReadCodec::decodeResponse)
        .thenApply(page -> new EventPage(page.items, page.nextSeq));
  }

  @Override
  public @Nullable Change<Data, Data> change(Object event) {
    InternalEventJournalCacheEvent entry = (InternalEventJournalCacheEvent) event;
    Data key = entry.getDataKey();
    return switch (CacheEventType.getByType(entry.getEventType())) {
      case CREATED -> new Change<>(Change.Kind.CREATED, key, entry.getDataNewValue());
      case UPDATED -> new Change<>(Change.Kind.UPDATED, key, entry.getDataNewValue());
      case REMOVED -> new Change<>(Change.Kind.REMOVED, key, null);
      case EVICTED, EXPIRED -> new Change<>(Change.Kind.EXPIRED, key, null);
      default -> null;
    };
  }
}
