package io.gridbridge.hazelcast.internal.entries;

import static java.util.Objects.requireNonNull;

import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.internal.serialization.Data;
import com.hazelcast.internal.serialization.impl.HeapData;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.StoreOptions;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.Expiring;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Future;
import org.apache.hadoop.io.Writable;
import org.jspecify.annotations.Nullable;

/**
 * Gathers serialized records by partition, since that is the unit of a Hazelcast request, and sends
 * them without waiting. A partition has one batch on its way at most, so the last value that a task
 * gives a key wins even if a request is repeated.
 */
public final class BatchingSink implements Sink {
  /** The limit on what is gathered, and again on what is on its way. */
  private static final long MAX_BYTES = 8 << 20;

  private static final int MAX_REQUESTS = 256;
  private static final int ENTRY_OVERHEAD = 100;
  private static final Data NO_VALUE = new HeapData();

  /** The records that are gathered for one partition. */
  private static final class Batch {
    final Map<Data, Data> entries = new HashMap<>();

    /** Those among them that have an expiry of their own. */
    final Map<Data, Expiring> expiring = new HashMap<>();

    long bytes;
    int requestsOnTheirWay;
  }

  /** Gives the requests for one partition's records, perhaps none. */
  public interface Requests {
    List<ClientMessage> of(Map<Data, Data> entries) throws IOException;
  }

  private record Sent(Batch batch, long bytes, Future<?> answer) {}

  private final Client client;
  private final Table table;
  private final Optional<Duration> timeToLive;
  private final String action;
  private final boolean removing;
  private final Requests asRequests;
  private final int batchSize;
  private final List<Batch> batches = new ArrayList<>();
  private final Queue<Sent> sent = new ArrayDeque<>();
  private long gatheredBytes;
  private long sentBytes;
  private int nextInTurn;
  private @Nullable Exception failure;

  public BatchingSink(Client client, Table table, Request request) {
    this(
        client,
        table,
        request,
        request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE
            ? entries -> entries.keySet().stream().map(table::remove).toList()
            : entries -> table.put(entries, request.find(CommonOptions.TIME_TO_LIVE).orElse(null)));
  }

  public BatchingSink(Client client, Table table, Request request, Requests asRequests) {
    this.client = client;
    this.table = table;
    this.asRequests = asRequests;
    timeToLive = request.find(CommonOptions.TIME_TO_LIVE);
    action = "write to " + table.label();
    removing = request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE;
    batchSize = request.get(StoreOptions.WRITE_BATCH_SIZE);
    for (int partition = 0; partition < client.partitionCount(); partition++) {
      batches.add(new Batch());
    }
  }

  @Override
  public void write(Object key, Object value) throws IOException {
    checkNoFailure();
    Data keyData = serialize(key);
    Data valueData = removing ? NO_VALUE : serialize(Expiring.bare(value));
    int partition = client.partitionOf(keyData);
    Batch batch = batches.get(partition);
    batch.entries.put(keyData, valueData);
    if (value instanceof Expiring timed) {
      batch.expiring.put(keyData, timed);
    } else if (!batch.expiring.isEmpty()) {
      batch.expiring.remove(keyData);
    }
    long bytes = (long) ENTRY_OVERHEAD + keyData.totalSize() + valueData.totalSize();
    batch.bytes += bytes;
    gatheredBytes += bytes;
    if (batch.entries.size() >= batchSize) {
      send(partition);
    }
    // The partition whose turn it is has gathered the longest, so tends to have the largest batch.
    while (gatheredBytes > MAX_BYTES) {
      send(nextInTurn);
      nextInTurn = (nextInTurn + 1) % batches.size();
    }
  }

  @Override
  public void close() throws IOException {
    checkNoFailure();
    for (int partition = 0; partition < batches.size(); partition++) {
      send(partition);
    }
    while (!sent.isEmpty()) {
      awaitOldest();
    }
  }

  private Data serialize(Object keyOrValue) {
    Data data = client.toData(keyOrValue);
    // Hazelcast would copy its fields, spare buffer included, so that equal keys could differ.
    if (data.isCompact() && keyOrValue instanceof Writable) {
      throw new GridException(
          "Hazelcast has no serializer for "
              + keyOrValue.getClass().getName()
              + "; write a String, a boxed number, a byte[] or another object that it can serialize.");
    }
    return data;
  }

  private void send(int partition) throws IOException {
    Batch batch = batches.get(partition);
    if (batch.entries.isEmpty()) {
      return;
    }
    while (batch.requestsOnTheirWay > 0) {
      awaitOldest();
    }
    List<ClientMessage> requests = new ArrayList<>();
    batch.expiring.forEach(
        (key, timed) ->
            requests.add(
                table.put(
                    key,
                    requireNonNull(batch.entries.remove(key)),
                    timed.timeToLive(timeToLive).orElse(null),
                    timed.idle())));
    batch.expiring.clear();
    if (!batch.entries.isEmpty()) {
      requests.addAll(asRequests.of(batch.entries));
    }
    long share = batch.bytes / Math.max(1, requests.size());
    for (ClientMessage request : requests) {
      while (sent.size() >= MAX_REQUESTS || sentBytes > MAX_BYTES) {
        awaitOldest();
      }
      sent.add(new Sent(batch, share, client.send(request, partition)));
      sentBytes += share;
      batch.requestsOnTheirWay++;
    }
    gatheredBytes -= batch.bytes;
    batch.bytes = 0;
    batch.entries.clear();
  }

  private void awaitOldest() throws IOException {
    Sent oldest = sent.remove();
    try {
      client.await(oldest.answer(), action);
    } catch (IOException | RuntimeException e) {
      failure = e;
      throw e;
    }
    sentBytes -= oldest.bytes();
    oldest.batch().requestsOnTheirWay--;
  }

  /** A caller that catches a failed write and goes on must still not get to commit. */
  private void checkNoFailure() {
    if (failure != null) {
      throw new GridException(String.valueOf(failure.getMessage()), failure);
    }
  }
}
