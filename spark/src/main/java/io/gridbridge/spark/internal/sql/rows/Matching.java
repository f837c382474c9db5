package io.gridbridge.spark.internal.sql.rows;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.Widening;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds a job's columns among a table's. */
public final class Matching {
  private Matching() {}

  /** The columns that a job brings, with the key that its options name. */
  public static RowSchema given(List<Column> columns, Access access) {
    List<String> names = columns.stream().map(Column::name).toList();
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new GridException("Two columns are named " + name + ".");
      }
    }
    List<Integer> key = new ArrayList<>();
    for (String name : access.find(SparkOptions.KEY).orElse(List.of())) {
      int at = position(names, name);
      if (at < 0 || key.contains(at)) {
        throw new GridException(
            "Option key names " + name + ", which is not one of the columns " + names + ".");
      }
      key.add(at);
    }
    return new RowSchema(columns, key);
  }

  /** The columns that are not the store's metadata, with the same key. */
  public static RowSchema withoutMetadata(RowSchema given, Target target) {
    List<String> metadata =
        RowTarget.onStore(target, (rows, request) -> rows.metadata(Layout.ROWS)).stream()
            .map(Column::name)
            .toList();
    List<Column> columns =
        given.columns().stream()
            .filter(
                column ->
                    position(metadata, column.name()) < 0
                        || given.keyNames().contains(column.name()))
            .toList();
    return new RowSchema(
        columns, given.key().stream().map(given::column).map(columns::indexOf).toList());
  }

  /** With the other's key, if it has all columns of that. */
  public static RowSchema withKeyOf(RowSchema given, RowSchema other) {
    List<Integer> key =
        other.keyNames().stream().map(name -> position(given.names(), name)).toList();
    return key.contains(-1) ? given : new RowSchema(given.columns(), key);
  }

  /** Whether the two have the same columns and key, in whatever order and case. */
  public static boolean sameColumns(RowSchema given, RowSchema table) {
    List<String> names = table.names();
    List<Integer> places = given.names().stream().map(name -> position(names, name)).toList();
    return Set.copyOf(places).equals(Set.copyOf(table.all()))
        && given.size() == table.size()
        && given.all().stream()
            .allMatch(
                at ->
                    SparkTypes.toSpark(given.column(at))
                        .equals(SparkTypes.toSpark(table.column(places.get(at)))))
        && given.key().stream()
            .map(places::get)
            .collect(Collectors.toSet())
            .equals(Set.copyOf(table.key()));
  }

  /** For each column that a reader asks for, its position in the table. */
  public static List<Integer> forRead(List<Column> wanted, RowTarget table) {
    List<Integer> positions = new ArrayList<>();
    List<Column> columns = table.columns();
    List<String> names = columns.stream().map(Column::name).toList();
    for (Column column : wanted) {
      int at = position(names, column.name());
      if (at < 0 || !SparkTypes.toSpark(columns.get(at)).equals(SparkTypes.toSpark(column))) {
        throw mismatch(table, "it has no column " + column);
      }
      positions.add(at);
    }
    return positions;
  }

  /** For each place of the table's row, its position among the columns written, or -1. */
  public static int[] forWrite(RowSchema given, RowTarget table, List<Integer> needed) {
    RowSchema schema = table.schema();
    List<Column> columns = table.columns();
    List<String> names = columns.stream().map(Column::name).toList();
    int[] sources = new int[columns.size()];
    Arrays.fill(sources, -1);
    for (int i = 0; i < given.size(); i++) {
      Column column = given.column(i);
      int at = position(names, column.name());
      if (at < 0 || sources[at] >= 0 || !Widening.widens(column, columns.get(at))) {
        throw mismatch(table, "it cannot take column " + column);
      }
      sources[at] = i;
    }
    for (int at : needed) {
      if (sources[at] < 0) {
        throw mismatch(table, "the rows lack column " + schema.column(at).name());
      }
    }
    Set<Integer> key = schema.key().stream().map(at -> sources[at]).collect(Collectors.toSet());
    if (!given.key().isEmpty()
        && table.shape().layout() != Layout.LOG
        && !key.equals(Set.copyOf(given.key()))) {
      throw mismatch(table, "its key is " + schema.keyNames() + ", not " + given.keyNames());
    }
    boolean metadata =
        Arrays.stream(sources, schema.size(), sources.length).anyMatch(at -> at >= 0);
    return metadata ? sources : Arrays.copyOf(sources, schema.size());
  }

  /** The same name, or else the only one that differs in case alone, or else -1. */
  public static int position(List<String> names, String name) {
    if (names.contains(name)) {
      return names.indexOf(name);
    }
    List<String> alike = names.stream().filter(name::equalsIgnoreCase).toList();
    return alike.size() == 1 ? names.indexOf(alike.get(0)) : -1;
  }

  public static GridException mismatch(RowTarget table, String reason) {
    return new GridException(
        String.format(
            "The schema does not match table %s %s: %s.",
            table.target().table(), table.schema().columns(), reason));
  }
}
