package io.gridbridge.ignite.internal.entries;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.codec.Snapshots;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.IgniteClient;
import org.jspecify.annotations.Nullable;

/**
 * Changes the values of entries that are there, which keep their expiry. A put would bring back one
 * that has expired, to live for ever. Ignite has no batch of such requests.
 */
final class ReplacingSink implements Sink {
  private static final int MOST_REQUESTS = 256;
  private static final long MOST_BYTES = 8 << 20;

  private record Sent(Object key, Object value, Future<Boolean> replaced) {}

  private final ClientCache<Object, Object> cache;
  private final IgniteBinary binary;
  private final long timeoutMillis;
  private final String what;

  /** By key, oldest first. Servers run requests in any order, so a key has one at most. */
  private final Map<Object, Sent> sent = new LinkedHashMap<>();

  private long bytes;
  private @Nullable GridException failure;

  ReplacingSink(IgniteClient client, Request request, long timeoutMillis) {
    this.cache = BatchSink.cache(client, request).withKeepBinary();
    this.binary = client.binary();
    this.timeoutMillis = timeoutMillis;
    this.what = "Cannot write to Ignite cache " + request.table();
  }

  @Override
  public void write(Object key, Object value) throws IOException {
    try {
      Object ownKey = Snapshots.ofKey(key, binary);
      Object ownValue = Snapshots.of(value, binary);
      Object id = ownKey instanceof byte[] array ? ByteBuffer.wrap(array) : ownKey;
      while (sent.containsKey(id) || sent.size() >= MOST_REQUESTS || bytes > MOST_BYTES) {
        awaitOldest();
      }
      sent.put(id, new Sent(ownKey, ownValue, cache.replaceAsync(ownKey, ownValue)));
      bytes += Snapshots.size(ownValue);
    } catch (RuntimeException e) {
      failure = Failures.of(what, e);
      throw failure;
    }
  }

  @Override
  public void close() throws IOException {
    if (failure != null) {
      throw new GridException(what + ": an earlier record failed.", failure);
    }
    try {
      while (!sent.isEmpty()) {
        awaitOldest();
      }
    } catch (RuntimeException e) {
      throw Failures.of(what, e);
    }
  }

  private void awaitOldest() throws IOException {
    Iterator<Sent> inOrder = sent.values().iterator();
    Sent oldest = inOrder.next();
    inOrder.remove();
    bytes -= Snapshots.size(oldest.value());
    // An entry that was only evicted comes back from the cache's store for a get.
    if (!Failures.outcome(what, oldest.replaced(), timeoutMillis)
        && cache.get(oldest.key()) != null) {
      boolean unused = cache.replace(oldest.key(), oldest.value());
    }
  }
}
