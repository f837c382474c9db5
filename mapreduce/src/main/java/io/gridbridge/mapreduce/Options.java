package io.gridbridge.mapreduce;

import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * An immutable set of options by their string names. Typed factories, such as those of {@link
 * GridOptions}, return these; names and values are checked when a job is configured.
 */
public final class Options implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Options NONE = new Options(Map.of());

  private final TreeMap<String, String> values;

  private Options(Map<String, String> values) {
    this.values = new TreeMap<>(values);
  }

  public static Options none() {
    return NONE;
  }

  public static Options of(String name, String value) {
    return new Options(Map.of(name, value));
  }

  public static Options of(Map<String, String> values) {
    return new Options(Map.copyOf(values));
  }

  /** Returns these options and the others. Where two share a name, the later one wins. */
  public Options and(Options... others) {
    Options merged = new Options(values);
    for (Options other : others) {
      merged.values.putAll(other.values);
    }
    return merged;
  }

  public Map<String, String> asMap() {
    return Collections.unmodifiableMap(values);
  }

  /** Lists the names alone, since a value may be a query's argument or otherwise private. */
  @Override
  public String toString() {
    return "Options" + values.keySet();
  }
}
