package io.gridbridge.hazelcast;

import com.hazelcast.query.Predicate;
import java.util.Map;

/** A user's predicate, which the members have only once a client has deployed it. */
public record LongerThan(int length) implements Predicate<Integer, String> {
  @Override
  public boolean apply(Map.Entry<Integer, String> entry) {
    return entry.getValue().length() > length;
  }
}
