package io.gridbridge.hazelcast.internal;

import com.hazelcast.client.impl.client.DistributedObjectInfo;
import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.client.impl.protocol.codec.ClientCreateProxyCodec;
import com.hazelcast.client.impl.protocol.codec.ClientGetDistributedObjectsCodec;
import com.hazelcast.client.impl.protocol.codec.MapDeleteCodec;
import com.hazelcast.client.impl.protocol.codec.MapFetchEntriesCodec;
import com.hazelcast.client.impl.protocol.codec.MapFetchKeysCodec;
import com.hazelcast.client.impl.protocol.codec.MapFetchWithQueryCodec;
import com.hazelcast.client.impl.protocol.codec.MapGetCodec;
import com.hazelcast.client.impl.protocol.codec.MapPutAllCodec;
import com.hazelcast.client.impl.protocol.codec.MapSetCodec;
import com.hazelcast.cluster.Member;
import com.hazelcast.internal.serialization.Data;
import com.hazelcast.internal.util.ThreadUtil;
import com.hazelcast.map.impl.MapService;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An {@code IMap}. */
record MapTable(Client client, String name) implements Table {
  @Override
  public String label() {
    return "map '" + name + "'";
  }

  @Override
  public boolean exists() throws IOException {
    DistributedObjectInfo map = new DistributedObjectInfo(MapService.SERVICE_NAME, name);
    // One member knows of a new map at once, and the others only a little later.
    for (Member member : client.members()) {
      ClientMessage answer =
          client.await(
              client.send(ClientGetDistributedObjectsCodec.encodeRequest(), member),
              "look for " + label());
      if (ClientGetDistributedObjectsCodec.decodeResponse(answer).contains(map)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void create() throws IOException {
    client.await(
        client.sendToAny(ClientCreateProxyCodec.encodeRequest(name, MapService.SERVICE_NAME)),
        "create " + label());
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
  Fetch<Data> results(Query query) {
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
    return MapGetCodec.decodeResponse(
        client.await(client.send(request, client.partitionOf(key)), "read " + label()));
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
  public ClientMessage remove(Data key) {
    return MapDeleteCodec.encodeRequest(name, key, ThreadUtil.getThreadId());
  }
}
