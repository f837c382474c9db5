package io.gridbridge.mapreduce;

import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An immutable set of options by their string names. Typed factories, such as those of {@link
 * GridOptions}, return these; names and values are checked when a job is configured.
 */
public final class Options implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Options NONE = new Options(Map.of());

  private static final Logger LOG = LoggerFactory.getLogger(Options.class);

  private final TreeMap<String, String> values;

  /**
   * The options that hold lists, each with the separator that joins it to an earlier list, or with
   * none if it replaces that. Null in options that an earlier release serialized.
   */
  private final @Nullable TreeMap<String, String> lists;

  private Options(Map<String, String> values) {
    this(values, Map.of());
  }

  private Options(Map<String, String> values, Map<String, String> lists) {
    this.values = new TreeMap<>(values);
    this.lists = new TreeMap<>(lists);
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

  /** For a typed factory: a whole list, which logs a warning if it replaces another. */
  public static Options ofList(String name, String items) {
    return new Options(Map.of(name, items), Map.of(name, ""));
  }

  /** For a typed factory: an item that goes at the end of whatever list was given before. */
  public static Options ofItem(String name, String item, char separator) {
    return new Options(Map.of(name, item), Map.of(name, String.valueOf(separator)));
  }

  /**
   * Returns these options and the others. Where two share a name, the later one wins, unless it
   * adds an item to a list.
   */
  public Options and(Options... others) {
    Map<String, String> merged = new TreeMap<>(values);
    Map<String, String> separators = new TreeMap<>(lists());
    for (Options other : others) {
      other.values.forEach(
          (name, value) -> {
            String before = merged.put(name, value);
            String separator = other.lists().getOrDefault(name, "");
            if (before != null && !separator.isEmpty()) {
              merged.put(name, before.isBlank() ? value : before + separator + value);
            } else if (separators.containsKey(name) || other.lists().containsKey(name)) {
              separators.put(name, separator);
              if (before != null && !value.contains(before)) {
                LOG.warn(
                    "Option {} is given twice, and the second list replaces the first."
                        + " To use both, give them in one call or add them one by one.",
                    name);
              }
            }
          });
    }
    return new Options(merged, separators);
  }

  private Map<String, String> lists() {
    return lists == null ? Map.of() : lists;
  }

  public Map<String, String> asMap() {
    return Collections.unmodifiableMap(values);
  }

  /** Lists the names alone, since a value may be a query's argument or otherwise private. */
  @Override
  public String toString() {
    return "Options" + values.keySet();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Options options && asMap().equals(options.asMap());
  }

  @Override
  public int hashCode() {
    return asMap().hashCode();
  }
}
