package io.gridbridge.spi.rows;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * What the scans of one query have in common while they are planned, perhaps by several threads.
 */
public final class ReadScope {
  private final int cores;
  private final Map<Object, Object> shared = new ConcurrentHashMap<>();

  public ReadScope(int cores) {
    this.cores = cores;
  }

  /** How many tasks can run at once. */
  public int cores() {
    return cores;
  }

  /** The one object for this key in the query, such as a table's snapshot. */
  public <T> T share(Object key, Class<T> type, Supplier<T> first) {
    return type.cast(shared.computeIfAbsent(List.of(type, key), absent -> first.get()));
  }
}
