package io.gridbridge.ignite.internal.entries;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.codec.Snapshots;
import io.gridbridge.ignite.internal.read.ScanSource;
import io.gridbridge.ignite.internal.read.Source;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteOperation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.cache.expiry.ModifiedExpiryPolicy;
import org.apache.hadoop.io.Writable;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.jspecify.annotations.Nullable;

/**
 * Sends a task's records in batches, over a few lanes that each have one batch in flight. Servers
 * run requests in any order, so a key keeps to one lane and its last value wins.
 */
final class BatchSink implements Sink {
  private static final int LANE_BITS = 2;
  private static final long BATCH_BYTES = 2 << 20;

  private record Pending(int hash, Object key, Object value) {}

  private final ClientCache<Object, Object> cache;
  private final IgniteBinary binary;
  private final WriteOperation operation;
  private final Supplier<UUID> generatedKeys;
  private final int batchSize;
  private final long timeoutMillis;
  private final String what;
  private final List<Lane> lanes = Stream.generate(Lane::new).limit(1 << LANE_BITS).toList();
  private final Set<Class<?>> accepted = new HashSet<>();
  private @Nullable GridException failure;

  BatchSink(
      IgniteClient client, Request request, Supplier<UUID> generatedKeys, long timeoutMillis) {
    this.cache = cache(client, request);
    this.binary = client.binary();
    this.operation = request.get(CommonOptions.OPERATION);
    this.generatedKeys = generatedKeys;
    this.batchSize = request.get(IgniteOptions.WRITE_BATCH_SIZE);
    this.timeoutMillis = timeoutMillis;
    this.what = "Cannot write to Ignite cache " + request.table();
  }

  /** The request's cache, with the time to live that it gives. */
  static ClientCache<Object, Object> cache(IgniteClient client, Request request) {
    ClientCache<Object, Object> plain = client.cache(request.table());
    return request
        .find(CommonOptions.TIME_TO_LIVE)
        .map(span -> new javax.cache.expiry.Duration(TimeUnit.MILLISECONDS, span.toMillis()))
        .map(span -> plain.<Object, Object>withExpirePolicy(new ModifiedExpiryPolicy(span)))
        .orElse(plain);
  }

  @Override
  public void write(Object key, Object value) throws IOException {
    try {
      if (operation != WriteOperation.ADD) {
        checkClass(key, Source.Entry::key);
      }
      if (operation != WriteOperation.REMOVE) {
        checkClass(value, Source.Entry::value);
      }
      Object ownKey =
          operation == WriteOperation.ADD ? generatedKeys.get() : Snapshots.ofKey(key, binary);
      Object ownValue = operation == WriteOperation.REMOVE ? value : Snapshots.of(value, binary);
      int hash =
          ownKey.getClass().isArray()
              ? Arrays.deepHashCode(new Object[] {ownKey})
              : ownKey.hashCode();
      // Ignite takes the partition from the low bits, so each lane feeds its own partitions.
      lanes
          .get((hash ^ (hash >>> 16)) & (lanes.size() - 1))
          .add(new Pending(hash, ownKey, ownValue));
    } catch (RuntimeException e) {
      failure = Failures.of(what, e);
      throw failure;
    }
  }

  @Override
  public void close() throws IOException {
    if (failure != null) {
      // A caller that caught the first report must still not commit.
      throw new GridException(what + ": an earlier record or batch failed.", failure);
    }
    try {
      for (Lane lane : lanes) {
        lane.send();
      }
      for (Lane lane : lanes) {
        lane.settle();
      }
    } catch (RuntimeException e) {
      throw Failures.of(what, e);
    }
  }

  /**
   * Ignite would store Hadoop's wrappers as their fields, spare buffers included, which neither an
   * application nor a DataFrame can use. A cache that already holds them goes on taking them.
   */
  private void checkClass(Object given, Function<Source.Entry, Object> part) {
    if (!(given instanceof Writable) || accepted.contains(given.getClass())) {
      return;
    }
    String name = given.getClass().getName();
    if (name.startsWith("org.apache.hadoop.io.")
        && ScanSource.anyEntry(cache)
            .map(part)
            .filter(
                held ->
                    held instanceof BinaryObjectEx object && object.typeId() == binary.typeId(name))
            .isEmpty()) {
      throw new GridException(
          "Ignite would store "
              + name
              + " as an object of Hadoop's; write a String, a boxed number, a byte[] or a class of your own.");
    }
    accepted.add(given.getClass());
  }

  /** Batches that lock their keys in different orders deadlock on a transactional cache. */
  private static int lockOrder(Pending one, Pending other) {
    if (one.hash() != other.hash()) {
      return Integer.compare(one.hash(), other.hash());
    }
    return tieBreaker(one.key()).compareTo(tieBreaker(other.key()));
  }

  private static String tieBreaker(Object key) {
    if (key instanceof BinaryObjectEx object) {
      return Arrays.toString(object.bytes());
    }
    return Arrays.deepToString(new Object[] {key});
  }

  private final class Lane {
    private final List<Pending> records = new ArrayList<>();
    private long bytes;
    private @Nullable Future<?> inFlight;

    void add(Pending record) throws IOException {
      records.add(record);
      bytes += Snapshots.size(record.key()) + Snapshots.size(record.value());
      if (records.size() >= batchSize || bytes >= BATCH_BYTES) {
        send();
      }
    }

    void send() throws IOException {
      if (records.isEmpty()) {
        return;
      }
      records.sort(BatchSink::lockOrder);
      Map<Object, Object> batch = new LinkedHashMap<>(2 * records.size());
      for (Pending record : records) {
        batch.put(record.key(), record.value());
      }
      settle();
      inFlight =
          operation == WriteOperation.REMOVE
              ? cache.removeAllAsync(batch.keySet())
              : cache.putAllAsync(batch);
      records.clear();
      bytes = 0;
    }

    void settle() throws IOException {
      if (inFlight != null) {
        // The client puts no time limit on asynchronous calls.
        Failures.outcome(what, inFlight, timeoutMillis);
        inFlight = null;
      }
    }
  }
}
