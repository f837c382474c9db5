package io.gridbridge.hazelcast;

import com.hazelcast.projection.Projection;
import java.util.AbstractMap;
import java.util.Map;

/** A user's projection, which the members have only once a client has deployed it. */
public record Initials(boolean keepKey) implements Projection<Map.Entry<Integer, String>, Object> {
  @Override
  public Object transform(Map.Entry<Integer, String> entry) {
    String initial = entry.getValue().substring(0, 1);
    return keepKey ? new AbstractMap.SimpleImmutableEntry<>(entry.getKey(), initial) : initial;
  }
}
