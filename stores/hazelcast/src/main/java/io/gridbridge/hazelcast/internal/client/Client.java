package io.gridbridge.hazelcast.internal.client;

import com.hazelcast.client.impl.client.DistributedObjectInfo;
import com.hazelcast.client.impl.clientside.HazelcastClientInstanceImpl;
import com.hazelcast.client.impl.clientside.HazelcastClientProxy;
import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.client.impl.protocol.codec.ClientCreateProxyCodec;
import com.hazelcast.client.impl.protocol.codec.ClientDestroyProxyCodec;
import com.hazelcast.client.impl.protocol.codec.ClientGetDistributedObjectsCodec;
import com.hazelcast.client.impl.spi.impl.ClientInvocation;
import com.hazelcast.client.properties.ClientProperty;
import com.hazelcast.cluster.Address;
import com.hazelcast.cluster.Member;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.internal.serialization.Data;
import com.hazelcast.internal.serialization.InternalSerializationService;
import com.hazelcast.internal.serialization.impl.compact.SchemaService;
import com.hazelcast.nio.serialization.HazelcastSerializationException;
import io.gridbridge.mapreduce.GridException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A started Hazelcast client, seen as a way to send requests and to serialize objects. */
public final class Client {
  private static final int PARTITIONS_AT_ONCE = 64;
  private static final int KEYS_PER_PAGE = 10_000;

  /** Takes keys one by one. */
  public interface KeyVisitor {
    void visit(Data key) throws IOException;
  }

  private final HazelcastClientInstanceImpl client;
  private final long timeoutSeconds;

  public Client(HazelcastInstance instance) {

    client = ((HazelcastClientProxy) instance).client;
    timeoutSeconds = client.getProperties().getSeconds(ClientProperty.INVOCATION_TIMEOUT_SECONDS);
  }

  /** Sends a request to a partition's owner, and again to its successor if the owner dies. */
  public CompletableFuture<ClientMessage> send(ClientMessage request, int partition) {
    // Every request of ours can be repeated: fetches carry their position, and writes overwrite.
    request.setRetryable(true);
    return new ClientInvocation(client, request, null, partition).invoke();
  }

  /** Asks whichever member is next, and waits for its answer. */
  public ClientMessage call(ClientMessage request, String action) throws IOException {
    request.setRetryable(true);
    return await(new ClientInvocation(client, request, null).invoke(), action);
  }

  /** Asks the owner of a key, and waits for its answer. */
  public ClientMessage call(ClientMessage request, Data key, String action) throws IOException {
    return await(send(request, partitionOf(key)), action);
  }

  /** Waits for an answer; {@code action}, such as "read map 'a'", goes into any error. */
  public <T> T await(Future<T> answer, String action) throws IOException {
    try {
      return answer.get(timeoutSeconds, TimeUnit.SECONDS);
    } catch (ExecutionException | RuntimeException e) {
      if (!isRunning()) {
        throw new GridException(
            "Cannot " + action + ": the connection to the Hazelcast cluster was lost.", e);
      }
      String where = Failures.isMissingClass(e) ? " on the Hazelcast members" : "";
      throw Failures.of("Cannot " + action + where, e);
    } catch (TimeoutException e) {
      throw noAnswer(action);
    } catch (InterruptedException e) {
      throw Failures.interrupted();
    }
  }

  /** The {@code host:port} of a partition's owner. */
  public String owner(int partition) throws IOException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(timeoutSeconds);
    // A cluster that has held no data has no owners until this call asks it to assign them.
    while (isRunning() && System.nanoTime() - deadline < 0) {
      Member owner = client.getClientPartitionService().getPartition(partition).getOwner();
      if (owner != null) {
        return hostAndPort(owner.getAddress());
      }
      try {
        Thread.sleep(20);
      } catch (InterruptedException e) {
        throw Failures.interrupted();
      }
    }
    throw noAnswer("find the owner of partition " + partition);
  }

  /**
   * One member knows of a new map at once, and the others only a little later, so all are asked.
   */
  public Set<DistributedObjectInfo> objects() throws IOException {
    Set<DistributedObjectInfo> all = new HashSet<>();
    for (ClientMessage answer :
        askEveryMember(
            ClientGetDistributedObjectsCodec::encodeRequest, "list the maps and caches")) {
      all.addAll(ClientGetDistributedObjectsCodec.decodeResponse(answer));
    }
    return all;
  }

  public void create(String name, String service, String label) throws IOException {
    call(ClientCreateProxyCodec.encodeRequest(name, service), "create " + label);
  }

  /** On every member, since the others would hear of it only after this call. */
  public void destroy(String name, String service, String label) throws IOException {
    askEveryMember(() -> ClientDestroyProxyCodec.encodeRequest(name, service), "drop " + label);
  }

  /** A member that leaves meanwhile is passed over. */
  private List<ClientMessage> askEveryMember(Supplier<ClientMessage> requests, String action)
      throws IOException {
    List<ClientMessage> answers = new ArrayList<>();
    for (Member member : client.getClientClusterService().getMemberList()) {
      ClientMessage request = requests.get();
      request.setRetryable(true);
      try {
        answers.add(
            await(new ClientInvocation(client, request, null, member.getUuid()).invoke(), action));
      } catch (GridException e) {
        if (!isRunning() || client.getClientClusterService().getMember(member.getUuid()) != null) {
          throw e;
        }
      }
    }
    // Its successors are asked if none was left to answer.
    return answers.isEmpty() ? List.of(call(requests.get(), action)) : answers;
  }

  /** Differs after the whole cluster has been restarted. */
  /** Those of the members, each once. */
  public List<String> versions() {
    return client.getCluster().getMembers().stream()
        .map(member -> member.getVersion().toString())
        .distinct()
        .toList();
  }

  public String clusterId() {
    return client.getClientClusterService().getClusterId().toString();
  }

  /** For each key in turn its value, or null. The keys of a partition go in one request. */
  public List<@Nullable Data> getAll(Table table, List<Data> keys) throws IOException {
    List<Future<List<Map.Entry<Data, Data>>>> answers = new ArrayList<>();
    keys.stream()
        .collect(Collectors.groupingBy(this::partitionOf))
        .forEach((partition, share) -> answers.add(table.getAll(share, partition)));
    Map<Data, Data> found = new HashMap<>();
    for (Future<List<Map.Entry<Data, Data>>> answer : answers) {
      await(answer, "read " + table.label())
          .forEach(entry -> found.put(entry.getKey(), entry.getValue()));
    }
    List<@Nullable Data> values = new ArrayList<>();
    keys.forEach(key -> values.add(found.get(key)));
    return values;
  }

  /** A key from each of the first partitions that have one. */
  public List<Data> someKeys(Table table, int most) throws IOException {
    Fetch<Data> fetch = table.keys();
    List<Data> keys = new ArrayList<>();
    int next = 0;
    while (next < partitionCount() && keys.size() < most) {
      List<Future<ClientMessage>> answers = new ArrayList<>();
      while (next < partitionCount() && answers.size() < PARTITIONS_AT_ONCE) {
        answers.add(send(fetch.request().apply(Fetch.Position.START, 1), next++));
      }
      for (Future<ClientMessage> answer : answers) {
        List<Data> page = fetch.page().apply(await(answer, "read " + table.label())).rows();
        if (!page.isEmpty() && keys.size() < most) {
          keys.add(page.get(0));
        }
      }
    }
    return keys;
  }

  public void forEachKey(Table table, int partition, KeyVisitor visitor) throws IOException {
    Fetch<Data> fetch = table.keys();
    Fetch.Position from = Fetch.Position.START;
    while (!from.isEnd()) {
      ClientMessage request = fetch.request().apply(from, KEYS_PER_PAGE);
      Fetch.Page<Data> page =
          fetch.page().apply(await(send(request, partition), "read " + table.label()));
      for (Data key : page.rows()) {
        visitor.visit(key);
      }
      from = page.next();
    }
  }

  /** A key that belongs to the partition, since a query can name a partition in no other way. */
  public int keyIn(int partition) {
    int key = 0;
    while (partitionOf(toData(key)) != partition) {
      key++;
    }
    return key;
  }

  public int partitionCount() {
    return client.getClientPartitionService().getPartitionCount();
  }

  public int partitionOf(Data key) {
    return client.getClientPartitionService().getPartitionId(key);
  }

  public InternalSerializationService serialization() {
    return client.getSerializationService();
  }

  public SchemaService schemas() {
    return client.getSchemaService();
  }

  public Data toData(Object object) {
    try {
      return serialization().toData(object);
    } catch (HazelcastSerializationException e) {
      throw Failures.of("Hazelcast cannot serialize a " + object.getClass().getName(), e);
    }
  }

  public @Nullable Object toObject(@Nullable Data data) {
    try {
      return serialization().toObject(data);
    } catch (HazelcastSerializationException e) {
      throw Failures.of("This job cannot deserialize an entry from Hazelcast", e);
    }
  }

  /** The fields of a Compact value, which needs no class, and none of any other. */
  public Set<String> fields(Data value) throws IOException {
    return value.isCompact()
        ? serialization().extractSchemaFromData(value).getFieldNames()
        : Set.of();
  }

  public boolean isRunning() {
    return client.getLifecycleService().isRunning();
  }

  public void shutDown() {
    client.shutdown();
  }

  static String hostAndPort(Address address) {
    return address.getHost() + ":" + address.getPort();
  }

  private GridException noAnswer(String action) {
    return new GridException(
        String.format(
            "Cannot %s: Hazelcast did not answer within %s=%s.",
            action, ClientProperty.INVOCATION_TIMEOUT_SECONDS.getName(), timeoutSeconds));
  }
}
