package io.gridbridge.spark.internal.sql.catalog;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.catalog.Namespaces;
import io.gridbridge.spi.rows.Rows;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A cluster's namespaces. A dot in a table's name sets one off in any store, and some stores also
 * have their own, which may be empty.
 *
 * @param cluster whose table means nothing
 */
public record Prefixes(Target cluster) {
  /**
   * Stands for no namespace. Spark cannot list the tables of a catalog whose default one is empty.
   */
  public static final String ROOT = "_root";

  /** What the names of a namespace's tables begin with. */
  public static String of(String[] namespace) {
    return Stream.of(namespace)
        .dropWhile(ROOT::equals)
        .map(part -> part + ".")
        .collect(Collectors.joining());
  }

  /** The whole names of all tables under a prefix, sorted. */
  public List<String> tables(String prefix) {
    return RowTarget.onStore(
        cluster, (rows, request) -> under(prefix, rows.tables(request), rows, request));
  }

  /** The last parts of the namespaces just below a prefix, sorted. */
  public List<String> children(String prefix) {
    List<String> names =
        RowTarget.onStore(
            cluster,
            (rows, request) -> {
              Stream<String> own = own(rows, request).stream().map(name -> name + ".");
              List<String> all = Stream.concat(rows.tables(request).stream(), own).toList();
              return under(prefix, all, rows, request);
            });
    return names.stream()
        .map(name -> name.substring(prefix.length()))
        .filter(rest -> rest.indexOf('.') > 0)
        .map(rest -> rest.substring(0, rest.indexOf('.')))
        .filter(part -> !prefix.isEmpty() || !part.equals(ROOT))
        .distinct()
        .sorted()
        .toList();
  }

  public boolean exists(String prefix) {
    return prefix.isEmpty()
        || RowTarget.onStore(cluster, (rows, request) -> isOwn(prefix, rows, request))
        || !tables(prefix).isEmpty();
  }

  public void create(String prefix) {
    boolean unused =
        RowTarget.onStore(
            cluster,
            (rows, request) -> {
              if (!(rows instanceof Namespaces store)) {
                throw new GridException(
                    String.format(
                        "The %s store has no namespaces to create. A table can be named %sNAME"
                            + " without one.",
                        cluster.store().name(), prefix));
              }
              store.createNamespace(request, name(prefix));
              return true;
            });
  }

  /** For one that has no tables. If it only came from their names, it is already gone. */
  public void drop(String prefix) {
    boolean unused =
        RowTarget.onStore(
            cluster,
            (rows, request) -> {
              if (isOwn(prefix, rows, request)) {
                ((Namespaces) rows).dropNamespace(request, name(prefix));
              }
              return true;
            });
  }

  /** A store may know a namespace of its own under another case. */
  private static List<String> under(String prefix, List<String> names, Rows rows, Request request)
      throws IOException {
    List<String> own = isOwn(prefix, rows, request) ? own(rows, request) : List.of();
    String spelt =
        own.stream().map(name -> name + ".").noneMatch(prefix::equals)
            ? own.stream()
                .map(name -> name + ".")
                .filter(other -> other.equalsIgnoreCase(prefix))
                .findFirst()
                .orElse(prefix)
            : prefix;
    return names.stream()
        .filter(name -> name.startsWith(prefix) || name.startsWith(spelt))
        .sorted()
        .toList();
  }

  private static boolean isOwn(String prefix, Rows rows, Request request) throws IOException {
    return !prefix.isEmpty()
        && rows instanceof Namespaces store
        && store.hasNamespace(request, name(prefix));
  }

  private static List<String> own(Rows rows, Request request) throws IOException {
    return rows instanceof Namespaces store ? store.namespaces(request) : List.of();
  }

  private static String name(String prefix) {
    return prefix.substring(0, prefix.length() - 1);
  }
}
