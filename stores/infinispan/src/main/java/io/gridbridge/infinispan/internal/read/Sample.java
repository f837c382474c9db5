package io.gridbridge.infinispan.internal.read;

import io.gridbridge.infinispan.internal.client.Lifetime;
import io.gridbridge.infinispan.internal.client.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.infinispan.client.hotrod.MetadataValue;

/** One of a cache's first entries, as the cache stores it. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Sample(byte[] key, byte[] value, boolean expires) {
  private static final int MOST_ENTRIES = 200;
  private static final int MOST_BYTES = 1 << 20;
  private static final int BATCH_SIZE = 8;

  /** Bounded in number and in bytes. */
  public static List<Sample> of(Table table) {
    List<Sample> entries = new ArrayList<>();
    long bytes = 0;
    try (Iteration iteration =
        Iteration.of(table, null, ServerFilter.NONE, BATCH_SIZE, /* metadata= */ true)) {
      while (entries.size() < MOST_ENTRIES && bytes < MOST_BYTES) {
        List<Map.Entry<byte[], Object>> batch = iteration.nextBatch();
        if (batch.isEmpty()) {
          break;
        }
        for (Map.Entry<byte[], Object> found : batch) {
          Sample entry = entry(found.getKey(), found.getValue());
          entries.add(entry);
          bytes += (long) entry.key().length + entry.value().length;
        }
      }
    }
    return entries;
  }

  private static Sample entry(byte[] key, Object found) {
    Object value = found;
    boolean expires = false;
    if (found instanceof MetadataValue<?> described) {
      value = described.getValue();
      expires = Lifetime.isFinite(described);
    }
    return new Sample(key, value == null ? new byte[0] : (byte[]) value, expires);
  }
}
