package io.gridbridge.spi;

import io.gridbridge.mapreduce.GridException;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The contents of a {@code client.properties}. Equal properties share one connection per JVM. */
public final class ClientProperties implements Serializable {
  private static final long serialVersionUID = 1;

  private final TreeMap<String, String> values;
  private final @Nullable String path;

  /** The path, where there is one, is that of the file that the values came from. */
  public ClientProperties(Map<String, String> values, @Nullable String path) {
    this.values = new TreeMap<>(values);
    this.path = path;
  }

  /** Copies the properties with their defaults. Values that are not strings become strings. */
  public static ClientProperties of(Properties properties) {
    Map<String, String> values = new HashMap<>();
    properties
        .stringPropertyNames()
        .forEach(name -> values.put(name, properties.getProperty(name)));
    properties.forEach((name, value) -> values.put(name.toString(), value.toString()));
    return new ClientProperties(values, null);
  }

  /** Returns a value unless it is absent or empty. */
  public Optional<String> find(String name) {
    return Optional.ofNullable(values.get(name)).filter(value -> !value.isEmpty());
  }

  /** Returns a value, or throws a {@link GridException} that names it and the file. */
  public String require(String name) {
    return find(name).orElseThrow(() -> new GridException(name + " is missing from " + this + "."));
  }

  public boolean hasPrefix(String prefix) {
    String next = values.ceilingKey(prefix);
    return next != null && next.startsWith(prefix);
  }

  public ClientProperties with(String name, String value) {
    ClientProperties changed = new ClientProperties(values, path);
    changed.values.put(name, value);
    return changed;
  }

  public Map<String, String> asMap() {
    return Collections.unmodifiableMap(values);
  }

  public Properties toProperties() {
    Properties properties = new Properties();
    properties.putAll(values);
    return properties;
  }

  public Optional<String> path() {
    return Optional.ofNullable(path);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ClientProperties that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  /** Says where the properties came from, and nothing of what they hold. */
  @Override
  public String toString() {
    return path == null ? "the client properties" : path;
  }
}
