package io.gridbridge.hazelcast.internal.tables;

import com.hazelcast.client.impl.protocol.codec.MapGetEntryViewCodec;
import com.hazelcast.core.EntryView;
import com.hazelcast.internal.serialization.Data;
import com.hazelcast.map.QueryResultSizeExceededException;
import com.hazelcast.query.Predicates;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.Failures;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Expiring;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a map's expired entries out of a read. Its pages and its size include them until the
 * members get round to removing them, while its queries and look-ups do not. Looking at such an
 * entry removes it, so a task does that before it pages through a partition. As this costs about as
 * much as the read, it is left out while nothing seems to have expired.
 */
public record Expiry(Client client, MapTable map) {
  public static final long ALREADY = 0;
  public static final long NEVER = Long.MAX_VALUE;

  private static final int SAMPLE_KEYS = 32;
  private static final long SAMPLE_BYTES = 4 << 20;
  private static final int MAX_REQUESTS = 256;

  /** From which time on tasks have to {@link #sweep}, in milliseconds since 1970. */
  public long first() throws IOException {
    long sampled = firstInSample();
    return sampled <= System.currentTimeMillis() || holdsExpired() ? ALREADY : sampled;
  }

  /**
   * The milliseconds that an entry has left to live, or 0 for ever. If it also expires when idle,
   * members tell only its whole time to live. They count in seconds.
   */
  static long left(EntryView<Data, Data> entry, long maxIdle) {
    long whole = entry.getTtl() == NEVER ? 0 : entry.getTtl();
    if (maxIdle > 0 || entry.getExpirationTime() == NEVER) {
      return whole;
    }
    return Math.max(1000, Math.min(whole, entry.getExpirationTime() - System.currentTimeMillis()));
  }

  /** For each key in turn its serialized value with its expiry, or null. Each takes a request. */
  public List<@Nullable Expiring> of(List<Data> keys, ToIntFunction<Data> partition)
      throws IOException {
    List<@Nullable Expiring> found = new ArrayList<>();
    Queue<Future<MapGetEntryViewCodec.ResponseParameters>> answers = new ArrayDeque<>();
    while (found.size() < keys.size()) {
      while (answers.size() < MAX_REQUESTS && found.size() + answers.size() < keys.size()) {
        Data key = keys.get(found.size() + answers.size());
        answers.add(map.view(key, partition.applyAsInt(key)));
      }
      MapGetEntryViewCodec.ResponseParameters view = client.await(answers.remove(), action());
      found.add(
          view.response == null
              ? null
              : expiring(view.response, view.maxIdle == NEVER ? 0 : view.maxIdle));
    }
    return found;
  }

  private static Expiring expiring(EntryView<Data, Data> entry, long maxIdle) {
    long left = left(entry, maxIdle);
    return new Expiring(
        entry.getValue(),
        left == 0
            ? null
            : Instant.ofEpochMilli(
                maxIdle > 0 ? System.currentTimeMillis() + left : entry.getExpirationTime()),
        maxIdle > 0 ? Duration.ofMillis(maxIdle) : null);
  }

  /** When the first of a few entries expires. */
  long firstInSample() throws IOException {
    long first = NEVER;
    long bytes = 0;
    for (Data key : client.someKeys(map, SAMPLE_KEYS)) {
      EntryView<Data, Data> view = client.await(map.view(key), action()).response;
      if (view == null) {
        return ALREADY;
      }
      first = Math.min(first, view.getExpirationTime());
      bytes += view.getValue().totalSize();
      if (bytes > SAMPLE_BYTES) {
        break;
      }
    }
    return first;
  }

  /** Has the members remove a partition's expired entries. */
  public void sweep(int partition) throws IOException {
    Set<Data> live = liveKeys(partition);
    List<Future<?>> answers = new ArrayList<>();
    client.forEachKey(
        map,
        partition,
        key -> {
          if (!live.contains(key)) {
            answers.add(map.view(key));
          }
          if (answers.size() == MAX_REQUESTS) {
            awaitAll(answers);
          }
        });
    awaitAll(answers);
  }

  private boolean holdsExpired() throws IOException {
    try {
      return map.size() != map.count(Predicates.alwaysTrue());
    } catch (GridException e) {
      // To count, members have to deserialize the keys. A sweep needs no class.
      if (Failures.isSerialization(e)) {
        return true;
      }
      throw e;
    }
  }

  private Set<Data> liveKeys(int partition) throws IOException {
    try {
      return new HashSet<>(map.liveKeys(partition));
    } catch (GridException e) {
      // Then each entry is looked at.
      if (Failures.root(e) instanceof QueryResultSizeExceededException) {
        return Set.of();
      }
      throw e;
    }
  }

  private void awaitAll(List<Future<?>> answers) throws IOException {
    for (Future<?> answer : answers) {
      client.await(answer, action());
    }
    answers.clear();
  }

  private String action() {
    return "read " + map.label();
  }
}
