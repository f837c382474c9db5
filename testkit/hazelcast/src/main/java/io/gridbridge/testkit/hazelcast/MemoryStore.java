package io.gridbridge.testkit.hazelcast;

import com.hazelcast.map.MapStoreAdapter;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** An application's store behind a map. Each member keeps that of its own keys in memory. */
public final class MemoryStore extends MapStoreAdapter<Object, Object> {
  private final Map<Object, Object> entries = new ConcurrentHashMap<>();

  @Override
  public void store(Object key, Object value) {
    entries.put(key, value);
  }

  @Override
  public void delete(Object key) {
    entries.remove(key);
  }

  @Override
  public @Nullable Object load(Object key) {
    return entries.get(key);
  }
}
