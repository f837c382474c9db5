package io.gridbridge.spark.python;

import io.gridbridge.mapreduce.GridException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Walks the tuples, lists, sets and maps in a key or value. */
final class Nesting {
  private static final int MOST_LEVELS = 100;

  private Nesting() {}

  /** A copy whose elements are converted, or nothing if the value is no container. */
  static Optional<Object> copy(Object value, int level, UnaryOperator<@Nullable Object> convert) {
    if (level > MOST_LEVELS) {
      throw new GridException(
          "A key or value refers to itself, or is nested more than " + MOST_LEVELS + " deep.");
    }
    if (value instanceof Object[] tuple) {
      return Optional.of(fill(new ArrayList<>(), Arrays.asList(tuple), convert).toArray());
    } else if (value instanceof Set<?> set) {
      return Optional.of(fill(new HashSet<>(), set, convert));
    } else if (value instanceof Collection<?> list) {
      return Optional.of(fill(new ArrayList<>(), list, convert));
    } else if (value instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy = new HashMap<>();
      map.forEach((key, element) -> copy.put(convert.apply(key), convert.apply(element)));
      return Optional.of(copy);
    }
    return Optional.empty();
  }

  private static Collection<@Nullable Object> fill(
      Collection<@Nullable Object> copy,
      Collection<?> elements,
      UnaryOperator<@Nullable Object> convert) {
    for (Object element : elements) {
      copy.add(convert.apply(element));
    }
    return copy;
  }
}
