package io.gridbridge.infinispan.internal.entries;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.gridbridge.infinispan.internal.client.Lifetime;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.infinispan.client.hotrod.MetadataValue;
import org.jspecify.annotations.Nullable;

/**
 * Gives entries new values, and each keeps its {@link Lifetime}. One that has gone stays away. It
 * does not ask for the version that it read, which an entry that came by another protocol lacks.
 */
public final class ReplacingSink implements Sink {
  private static final int BATCH_SIZE = 500;
  private static final int BATCH_BYTES = 1 << 20;

  private final Table table;
  private final Request request;
  private final Map<ByteBuffer, byte[]> batch = new HashMap<>();
  private long bytes;

  public ReplacingSink(Table table, Request request) {
    this.table = table;
    this.request = request;
  }

  @Override
  public void write(Object key, Object value) {
    byte[] keyBytes = table.keys().toBytes(key);
    byte[] valueBytes = table.values().toBytes(value);
    batch.put(ByteBuffer.wrap(keyBytes), valueBytes);
    bytes += (long) keyBytes.length + valueBytes.length;
    if (batch.size() >= BATCH_SIZE || bytes >= BATCH_BYTES) {
      flush();
    }
  }

  @Override
  public void close() {
    flush();
  }

  /** A failed batch stays, so close fails too. */
  @SuppressWarnings("ByteBufferBackingArray") // Whole.
  private void flush() {
    List<byte[]> keys = batch.keySet().stream().map(ByteBuffer::array).toList();
    List<@Nullable MetadataValue<Object>> found = table.raw().getAllWithMetadata(keys);
    List<CompletableFuture<?>> writes = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      MetadataValue<Object> old = found.get(i);
      if (old != null) {
        Lifetime left = Lifetime.leftOf(old).unlessSetBy(request);
        byte[] key = keys.get(i);
        byte[] value = batch.get(ByteBuffer.wrap(key));
        writes.add(
            table
                .bytes()
                .replaceAsync(
                    key, value, left.lifespan(), MILLISECONDS, left.maxIdle(), MILLISECONDS));
      }
    }
    table.awaitAll(writes, "write to");
    batch.clear();
    bytes = 0;
  }
}
