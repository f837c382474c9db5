package io.gridbridge.infinispan.internal.client;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.infinispan.client.hotrod.DataFormat;
import org.infinispan.client.hotrod.MetadataValue;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.impl.ConfigurationProperties;
import org.infinispan.commons.api.query.Query;
import org.infinispan.commons.dataconversion.MediaType;
import org.jspecify.annotations.Nullable;

/** One cache as a job sees it: a view that moves bytes, and the encodings of those bytes. */
public record Table(
    HotRodClient client, RemoteCache<byte[], Object> bytes, Encoding keys, Encoding values) {

  /** Never creates the cache. */
  public static Table open(HotRodClient client, Request request) {
    String name = request.table();
    RemoteCache<Object, Object> cache = client.exists(name) ? client.getCache(name) : null;
    if (cache == null) {
      throw new GridException("Cache " + name + " does not exist.");
    }
    if (client.isLocal(name) && client.listedServers().size() > 1) {
      // The client would scatter writes over the servers, and read from any one of them.
      throw new GridException(
          String.format(
              "Cache %s is local, so each of %s has its own; list only one in %s.",
              name, client.listedServers(), ConfigurationProperties.SERVER_LIST));
    }
    Encoding keys = Encoding.ofKeys(client, request);
    Encoding values = Encoding.ofValues(client, request);
    DataFormat format =
        DataFormat.builder()
            .keyType(keys.type())
            .keyMarshaller(RawBytes.INSTANCE)
            .valueType(values.type())
            .valueMarshaller(RawBytes.INSTANCE)
            .build();
    return new Table(client, cache.withDataFormat(format), keys, values);
  }

  public String name() {
    return bytes.getName();
  }

  /** The request with Protobuf for keys and values, whatever the client's own marshaller is. */
  public static Request asProtobuf(Request request) {
    String type = MediaType.APPLICATION_PROTOSTREAM_TYPE;
    return request.with(
        InfinispanOptions.KEY_MEDIA_TYPE.is(type).and(InfinispanOptions.VALUE_MEDIA_TYPE.is(type)));
  }

  /** The same cache, with keys and values left as bytes. */
  public Table raw() {
    return new Table(client, bytes, keys.raw(), values.raw());
  }

  public int size() {
    return Math.toIntExact(client.await(bytes.sizeAsync(), "count cache " + name()));
  }

  /** Runs an Ickle query on the whole cache. The verb completes "Cannot" in an error. */
  public Optional<Object> firstResult(String ickle, Map<String, Object> parameters, String verb) {
    Query<Object> query = client.getCache(name()).query(ickle).maxResults(1);
    parameters.forEach(query::setParameter);
    return client.await(query.executeAsync(), verb + " cache " + name()).list().stream().findAny();
  }

  /** For each key in turn its entry, or null. Hot Rod has no request for several. */
  public List<@Nullable MetadataValue<Object>> getAllWithMetadata(List<?> wanted) {
    List<CompletableFuture<MetadataValue<Object>>> calls =
        wanted.stream().map(keys::toBytes).map(bytes::getWithMetadataAsync).toList();
    awaitAll(calls, "read");
    List<@Nullable MetadataValue<Object>> entries = new ArrayList<>();
    calls.forEach(call -> entries.add(call.join()));
    return entries;
  }

  /** For each key in turn its value as an {@link Expiring}, or null. */
  public List<@Nullable Object> getAllExpiring(List<Object> wanted) {
    List<@Nullable Object> found = new ArrayList<>();
    for (MetadataValue<Object> entry : getAllWithMetadata(wanted)) {
      found.add(
          entry == null
              ? null
              : Lifetime.of(requireNonNull(values.toObject(bytesOf(entry))), entry));
    }
    return found;
  }

  /** The client hands over no bytes at all as null. */
  public static byte[] bytesOf(MetadataValue<?> entry) {
    return entry.getValue() == null ? new byte[0] : (byte[]) entry.getValue();
  }

  /** The verb completes "Cannot" in an error. */
  public void awaitAll(List<? extends CompletableFuture<?>> calls, String verb) {
    client.await(
        CompletableFuture.allOf(calls.toArray(CompletableFuture<?>[]::new)),
        verb + " cache " + name());
  }

  /** For each key in turn its value, or null. */
  @SuppressWarnings("ArrayAsKeyOfSetOrMap") // The answer is matched by content.
  public List<@Nullable Object> getAll(List<Object> wanted) {
    List<byte[]> stored = wanted.stream().map(keys::toBytes).toList();
    Map<ByteBuffer, Object> found = new HashMap<>();
    client
        .await(bytes.getAllAsync(new HashSet<>(stored)), "read cache " + name())
        .forEach((key, value) -> found.put(ByteBuffer.wrap(key), value));
    List<@Nullable Object> answers = new ArrayList<>();
    for (byte[] key : stored) {
      ByteBuffer identity = ByteBuffer.wrap(key);
      answers.add(
          found.containsKey(identity) ? values.toObject((byte[]) found.get(identity)) : null);
    }
    return answers;
  }
}
