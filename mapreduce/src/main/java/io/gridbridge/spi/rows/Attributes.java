package io.gridbridge.spi.rows;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;

/**
 * What was declared about a table beyond its columns' names and types. Stores only keep it.
 *
 * @param required the names of the columns that are NOT NULL
 * @param comments by the name of their column
 * @param properties the table's comment, and options that hold for each use of it
 */
public record Attributes(
    Set<String> required, Map<String, String> comments, Map<String, String> properties)
    implements Serializable {
  public static final Attributes NONE = new Attributes(Set.of(), Map.of(), Map.of());

  public Attributes {
    required = Set.copyOf(required);
    comments = Map.copyOf(comments);
    properties = Map.copyOf(properties);
  }
}
