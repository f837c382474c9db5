package io.gridbridge.hazelcast.internal.tables;

import static java.util.Objects.requireNonNull;

import com.hazelcast.aggregation.Aggregators;
import com.hazelcast.client.impl.client.DistributedObjectInfo;
import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.client.impl.protocol.codec.MapAggregateWithPredicateCodec;
import com.hazelcast.client.impl.protocol.codec.MapClearCodec;
import com.hazelcast.client.impl.protocol.codec.MapDeleteCodec;
import com.hazelcast.client.impl.protocol.codec.MapEventJournalReadCodec;
import com.hazelcast.client.impl.protocol.codec.MapEventJournalSubscribeCodec;
import com.hazelcast.client.impl.protocol.codec.MapFetchEntriesCodec;
import com.hazelcast.client.impl.protocol.codec.MapFetchKeysCodec;
import com.hazelcast.client.impl.protocol.codec.MapFetchWithQueryCodec;
import com.hazelcast.client.impl.protocol.codec.MapGetAllCodec;
import com.hazelcast.client.impl.protocol.codec.MapGetCodec;
import com.hazelcast.client.impl.protocol.codec.MapGetEntryViewCodec;
import com.hazelcast.client.impl.protocol.codec.MapKeySetWithPredicateCodec;
import com.hazelcast.client.impl.protocol.codec.MapPutAllCodec;
import com.hazelcast.client.impl.protocol.codec.MapSetCodec;
import com.hazelcast.client.impl.protocol.codec.MapSetWithMaxIdleCodec;
import com.hazelcast.client.impl.protocol.codec.MapSizeCodec;
import com.hazelcast.client.impl.protocol.codec.MapTryRemoveCodec;
import com.hazelcast.core.EntryEventType;
import com.hazelcast.internal.serialization.Data;
import com.hazelcast.internal.util.ThreadUtil;
import com.hazelcast.map.impl.MapService;
import com.hazelcast.map.impl.journal.InternalEventJournalMapEvent;
import com.hazelcast.query.Predicate;
import com.hazelcast.query.Predicates;
import io.gridbridge.hazelcast.internal.client.Backing;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.Fetch;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.spi.changes.Journal;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An {@code IMap}. */
public record MapTable(Client client, String name) implements Table {
  private static final Duration PATIENCE_WITH_LOCKS = Duration.ofSeconds(3);

  @Override
  public String id() {
    return "map:" + name;
  }

  @Override
  public String label() {
    return "map '" + name + "'";
  }

  @Override
  public boolean exists() throws IOException {
    return client.objects().contains(new DistributedObjectInfo(MapService.SERVICE_NAME, name));
  }

  @Override
  public void create() throws IOException {
    client.create(name, MapService.SERVICE_NAME, label());
  }

  @Override
  public Fetch<Map.Entry<Data, Data>> entries() {
    return new Fetch<>(
        (from, size) -> MapFetchEntriesCodec.encodeRequest(name, from.pointers(), size),
        answer -> {
          MapFetchEntriesCodec.ResponseParameters page =
              MapFetchEntriesCodec.decodeResponse(answer);
          return Fetch.Page.of(page.entries, page.iterationPointers);
        });
  }

  @Override
  public Fetch<Data> keys() {
    return new Fetch<>(
        (from, size) -> MapFetchKeysCodec.encodeRequest(name, from.pointers(), size),
        answer -> {
          MapFetchKeysCodec.ResponseParameters page = MapFetchKeysCodec.decodeResponse(answer);
          return Fetch.Page.of(page.keys, page.iterationPointers);
        });
  }

  /** Pages through what the projection makes of the matching entries. */
  public Fetch<Data> results(Query query) {
    Data projection = client.toData(query.projection());
    Data predicate = client.toData(query.predicate());
    return new Fetch<>(
        (from, size) ->
            MapFetchWithQueryCodec.encodeRequest(
                name, from.pointers(), size, projection, predicate),
        answer -> {
          MapFetchWithQueryCodec.ResponseParameters page =
              MapFetchWithQueryCodec.decodeResponse(answer);
          return Fetch.Page.of(page.results, page.iterationPointers);
        });
  }

  @Override
  public @Nullable Data get(Data key) throws IOException {
    ClientMessage request = MapGetCodec.encodeRequest(name, key, ThreadUtil.getThreadId());
    return MapGetCodec.decodeResponse(client.call(request, key, "read " + label()));
  }

  @Override
  public List<ClientMessage> put(Map<Data, Data> entries, @Nullable Duration timeToLive) {
    if (timeToLive == null) {
      return List.of(
          MapPutAllCodec.encodeRequest(name, entries.entrySet(), /* triggerMapLoader= */ false));
    }
    // A map's batch call takes no time to live.
    List<ClientMessage> requests = new ArrayList<>(entries.size());
    long thread = ThreadUtil.getThreadId();
    entries.forEach(
        (key, value) ->
            requests.add(
                MapSetCodec.encodeRequest(name, key, value, thread, timeToLive.toMillis())));
    return requests;
  }

  @Override
  public ClientMessage put(
      Data key, Data value, @Nullable Duration timeToLive, @Nullable Duration idle) {
    return idle == null
        ? Table.super.put(key, value, timeToLive, null)
        : MapSetWithMaxIdleCodec.encodeRequest(
            name,
            key,
            value,
            ThreadUtil.getThreadId(),
            timeToLive == null ? 0 : timeToLive.toMillis(),
            idle.toMillis());
  }

  /** Hazelcast's own replace would give an entry the map's time to live in place of its own. */
  @Override
  public List<ClientMessage> replace(
      Map<Data, Data> entries, @Nullable Duration timeToLive, Merger merger) throws IOException {
    Map<Data, Future<MapGetEntryViewCodec.ResponseParameters>> views = new HashMap<>();
    entries.keySet().forEach(key -> views.put(key, view(key)));
    List<ClientMessage> requests = new ArrayList<>();
    long thread = ThreadUtil.getThreadId();
    for (Map.Entry<Data, Data> entry : entries.entrySet()) {
      Data key = entry.getKey();
      MapGetEntryViewCodec.ResponseParameters old =
          client.await(requireNonNull(views.remove(key)), "read " + label());
      if (old.response == null && get(key) != null) {
        // It was only evicted, and the map's store has given it back.
        old = client.await(view(key), "read " + label());
      }
      if (old.response != null) {
        Data value = merger.merge(old.response.getValue(), entry.getValue());
        long idle = old.maxIdle == Long.MAX_VALUE ? 0 : old.maxIdle;
        long life = timeToLive == null ? Expiry.left(old.response, idle) : timeToLive.toMillis();
        requests.add(MapSetWithMaxIdleCodec.encodeRequest(name, key, value, thread, life, idle));
      }
    }
    return requests;
  }

  @Override
  public ClientMessage remove(Data key) {
    return MapDeleteCodec.encodeRequest(name, key, ThreadUtil.getThreadId());
  }

  @Override
  public Future<List<Map.Entry<Data, Data>>> getAll(List<Data> keys, int partition) {
    return client
        .send(MapGetAllCodec.encodeRequest(name, keys), partition)
        .thenApply(MapGetAllCodec::decodeResponse);
  }

  @Override
  public long size() throws IOException {
    return MapSizeCodec.decodeResponse(
        client.call(MapSizeCodec.encodeRequest(name), "count " + label()));
  }

  /** Leaves out expired entries. It counts keys, so that members need not deserialize values. */
  public long count(Predicate<?, ?> predicate) throws IOException {
    ClientMessage request =
        MapAggregateWithPredicateCodec.encodeRequest(
            name, client.toData(Aggregators.count("__key")), client.toData(predicate));
    ClientMessage answer = client.call(request, "count " + label());
    return (Long)
        requireNonNull(client.toObject(MapAggregateWithPredicateCodec.decodeResponse(answer)));
  }

  /** The keys of a partition's entries that have not expired. */
  List<Data> liveKeys(int partition) throws IOException {
    int key = client.keyIn(partition);
    Data all = client.toData(Predicates.partitionPredicate(key, Predicates.alwaysTrue()));
    ClientMessage request = MapKeySetWithPredicateCodec.encodeRequest(name, all);
    return MapKeySetWithPredicateCodec.decodeResponse(
        client.call(request, client.toData(key), "read " + label()));
  }

  /** Unlike a get, this neither loads a missing entry nor keeps an idle one alive. */
  Future<MapGetEntryViewCodec.ResponseParameters> view(Data key) {
    return view(key, client.partitionOf(key));
  }

  Future<MapGetEntryViewCodec.ResponseParameters> view(Data key, int partition) {
    return client
        .send(MapGetEntryViewCodec.encodeRequest(name, key, ThreadUtil.getThreadId()), partition)
        .thenApply(MapGetEntryViewCodec::decodeResponse);
  }

  @Override
  public boolean expires() throws IOException {
    return new Expiry(client, this).firstInSample() != Expiry.NEVER;
  }

  @Override
  public Backing backing() throws IOException {
    return Backing.ofMap(client, name);
  }

  @Override
  public long clear() throws IOException {
    String action = "empty " + label();
    client.call(MapClearCodec.encodeRequest(name), action);
    if (size() == 0) {
      return 0;
    }
    // Members pass over locked entries without a word.
    long deadline = System.nanoTime() + PATIENCE_WITH_LOCKS.toNanos();
    AtomicLong locked = new AtomicLong();
    for (int partition = 0; partition < client.partitionCount(); partition++) {
      client.forEachKey(
          this,
          partition,
          key -> {
            long wait = Math.max(0, Duration.ofNanos(deadline - System.nanoTime()).toMillis());
            ClientMessage remove =
                MapTryRemoveCodec.encodeRequest(name, key, ThreadUtil.getThreadId(), wait);
            if (!MapTryRemoveCodec.decodeResponse(client.call(remove, key, action))
                && client.await(view(key), action).response != null) {
              locked.incrementAndGet();
            }
          });
    }
    return locked.get();
  }

  @Override
  public void destroy() throws IOException {
    client.destroy(name, MapService.SERVICE_NAME, label());
  }

  @Override
  public Future<Journal.Span> journalSpan(int partition) {
    return client
        .send(MapEventJournalSubscribeCodec.encodeRequest(name), partition)
        .thenApply(MapEventJournalSubscribeCodec::decodeResponse)
        .thenApply(
            ends -> new Journal.Span(partition, ends.oldestSequence, ends.newestSequence + 1));
  }

  @Override
  public Future<EventPage> journalPage(int partition, long start, int most) {
    return client
        .send(MapEventJournalReadCodec.encodeRequest(name, start, 0, most, null, null), partition)
        .thenApply(MapEventJournalReadCodec::decodeResponse)
        .thenApply(page -> new EventPage(page.items, page.nextSeq));
  }

  /** A map's journal records an expiry as an eviction. */
  @Override
  public @Nullable Change<Data, Data> change(Object event) {
    InternalEventJournalMapEvent entry = (InternalEventJournalMapEvent) event;
    Data key = entry.getDataKey();
    return switch (EntryEventType.getByType(entry.getEventType())) {
      case ADDED, LOADED -> new Change<>(Change.Kind.CREATED, key, entry.getDataNewValue());
      case UPDATED, MERGED -> new Change<>(Change.Kind.UPDATED, key, entry.getDataNewValue());
      case REMOVED -> new Change<>(Change.Kind.REMOVED, key, null);
      case EVICTED, EXPIRED -> new Change<>(Change.Kind.EXPIRED, key, null);
      default -> null;
    };
  }
}
