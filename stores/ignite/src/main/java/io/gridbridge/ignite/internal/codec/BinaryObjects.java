package io.gridbridge.ignite.internal.codec;

import io.gridbridge.ignite.internal.DetachedBinary;
import io.gridbridge.ignite.internal.binary.BinaryFormat;
import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.toolkit.records.Misfit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.jspecify.annotations.Nullable;

/** Swaps the binary objects in a key or value for {@link DetachedBinary} copies, and back. */
public final class BinaryObjects {
  private static final int MAX_DEPTH = 100;

  private BinaryObjects() {}

  /**
   * Whether it is of a common kind that holds no binary object. These tests are much faster than
   * one for an interface.
   */
  public static boolean isPlain(@Nullable Object value) {
    return value instanceof String || value instanceof byte[] || value instanceof Number;
  }

  public static Object detach(Object value) {
    return detach(value, 0);
  }

  public static Object detach(Object value, int depth) {
    if (isPlain(value) || value instanceof DetachedBinary) {
      return value;
    }
    if (!(value instanceof BinaryObject object)) {
      return mapElements(value, depth, element -> detach(element, depth + 1));
    }
    if (depth > MAX_DEPTH && !BinaryUtils.isBinaryEnumObject(object)) {
      throw new GridException(
          String.format(
              "A binary %s refers to itself or nests more than %s deep; read it with its class, or"
                  + " through GridInputFormat.",
              object.type().typeName(), MAX_DEPTH));
    }
    return depth == 0 ? checkedCopy(object) : copy(object, depth);
  }

  private static Object checkedCopy(BinaryObject object) {
    try {
      if (object instanceof BinaryObjectEx stored
          && !BinaryUtils.isBinaryEnumObject(stored)
          && stored.hasBytes()) {
        BinaryFormat.check(stored);
      }
      return copy(object, 0);
    } catch (Misfit e) {
      throw new GridException(
          "A binary object "
              + e.getMessage()
              + "; read it with its class, or through GridInputFormat.",
          e);
    } catch (RuntimeException e) {
      throw Failures.of("Cannot read a binary object", e);
    }
  }

  private static Object copy(BinaryObject object, int depth) {
    // Ignite keeps no type details for the JDK's own enums, whose classes are at hand anyway.
    if (BinaryUtils.isBinaryEnumObject(object) && ((BinaryObjectEx) object).rawType() == null) {
      return object.deserialize();
    }
    return DetachedBinary.copyOf(object, depth);
  }

  public static Object attach(Object value, IgniteBinary binary) {
    return attach(value, binary, 0);
  }

  private static Object attach(Object value, IgniteBinary binary, int depth) {
    return value instanceof DetachedBinary detached
        ? detached.rebuild(binary)
        : mapElements(value, depth, element -> attach(element, binary, depth + 1));
  }

  /** Returns the container itself unless an element changes, so that it keeps its class. */
  private static Object mapElements(Object value, int depth, UnaryOperator<Object> change) {
    if (depth > MAX_DEPTH) {
      return value;
    }
    if (value instanceof Object[] array) {
      return changed(Arrays.asList(array), change).<Object>map(List::toArray).orElse(value);
    }
    if (value instanceof Collection<?> elements) {
      return changed(elements, change).<Object>map(list -> like(elements, list)).orElse(value);
    }
    if (value instanceof Map<?, ?> map) {
      List<Object> flat = new ArrayList<>();
      map.forEach((key, element) -> Collections.addAll(flat, key, element));
      return changed(flat, change).<Object>map(list -> like(map, list)).orElse(value);
    }
    return value;
  }

  private static Optional<List<@Nullable Object>> changed(
      Collection<?> elements, UnaryOperator<Object> change) {
    List<@Nullable Object> results = new ArrayList<>(elements.size());
    boolean any = false;
    for (Object element : elements) {
      Object result = element == null ? null : change.apply(element);
      any |= result != element;
      results.add(result);
    }
    return any ? Optional.of(results) : Optional.empty();
  }

  @SuppressWarnings("JdkObsolete") // Ignite records the kind of collection that the user chose.
  private static Collection<?> like(Collection<?> original, List<@Nullable Object> elements) {
    if (original instanceof Set) {
      return original.getClass() == HashSet.class
          ? new HashSet<>(elements)
          : new LinkedHashSet<>(elements);
    }
    return original instanceof LinkedList ? new LinkedList<>(elements) : elements;
  }

  private static Map<?, ?> like(Map<?, ?> original, List<@Nullable Object> flat) {
    Map<@Nullable Object, @Nullable Object> map =
        original.getClass() == HashMap.class ? new HashMap<>() : new LinkedHashMap<>();
    for (int i = 0; i < flat.size(); i += 2) {
      map.put(flat.get(i), flat.get(i + 1));
    }
    return map;
  }
}
