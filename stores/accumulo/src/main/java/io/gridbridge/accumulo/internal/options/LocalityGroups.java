package io.gridbridge.accumulo.internal.options;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.RowSchema;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.conf.Property;
import org.apache.accumulo.core.util.LocalityGroupUtil;
import org.apache.hadoop.io.Text;

/**
 * The columns that a table stores apart from the others.
 *
 * @param columns their names, by the name of their group
 */
public record LocalityGroups(Map<String, List<String>> columns) {
  private static final Pattern GROUP = Pattern.compile("([A-Za-z][A-Za-z0-9_]*)\\s*=(.+)");

  /** Every read needs the cells that mark the rows, and must not read a column for their sake. */
  private static final String OF_MARKERS = "_rows";

  public static final Option<LocalityGroups> OPTION =
      Option.of(
              "accumulo.locality.groups",
              new OptionType<>(
                  "`group=column,column`, separated by semicolons",
                  LocalityGroups::parse,
                  LocalityGroups::print),
              "DataFrames only: the columns that a new table stores together, and apart from the others.",
              Use.WRITE,
              Use.BULK)
          .withDefault(new LocalityGroups(Map.of()));

  /** Whether a table's setting of this name is about its groups. */
  public static boolean isSetting(String name) {
    return name.startsWith(Property.TABLE_LOCALITY_GROUP_PREFIX.getKey())
        || name.equals(Property.TABLE_LOCALITY_GROUPS.getKey());
  }

  /**
   * Accumulo's settings for the groups among a schema's properties. Throws if they do not fit it.
   */
  public static Map<String, String> settings(RowSchema schema) {
    Map<String, String> settings = new TreeMap<>();
    Map<String, List<String>> groups =
        OPTION.parse(schema.attributes().properties().getOrDefault(OPTION.name(), "")).columns();
    if (groups.isEmpty()) {
      return settings;
    }
    if (TableLayout.of(schema) == TableLayout.PACKED) {
      throw new GridException(
          String.format(
              "A packed row is one cell, so its columns cannot lie in groups; set %s to '', or %s"
                  + " to cells.",
              OPTION.name(), TableLayout.OPTION.name()));
    }
    Map<Integer, IteratorSetting.Column> cells = Mapping.of(schema).cells();
    Set<Text> grouped = new HashSet<>();
    Map<String, Set<Text>> families = new TreeMap<>(Map.of(OF_MARKERS, Set.of(new Text())));
    groups.forEach(
        (group, names) -> {
          for (String name : names) {
            IteratorSetting.Column cell = cells.get(schema.names().indexOf(name));
            if (cell == null || cell.getColumnFamily().getLength() == 0) {
              throw new GridException(
                  String.format(
                      "Option %s names %s, which is not one of the columns outside the key, %s.",
                      OPTION.name(),
                      name,
                      cells.keySet().stream().map(at -> schema.column(at).name()).toList()));
            }
            if (!grouped.add(cell.getColumnFamily())) {
              throw new GridException("Option " + OPTION.name() + " names " + name + " twice.");
            }
            families.computeIfAbsent(group, unused -> new HashSet<>()).add(cell.getColumnFamily());
          }
        });
    families.forEach(
        (group, members) ->
            settings.put(
                Property.TABLE_LOCALITY_GROUP_PREFIX.getKey() + group,
                LocalityGroupUtil.encodeColumnFamilies(members)));
    settings.put(Property.TABLE_LOCALITY_GROUPS.getKey(), String.join(",", families.keySet()));
    return settings;
  }

  private static LocalityGroups parse(String text) {
    Map<String, List<String>> groups = new TreeMap<>();
    for (String item : Escapes.items(text, ";")) {
      Matcher group = GROUP.matcher(item);
      if (!group.matches()) {
        throw new IllegalArgumentException("expected groups such as hot=price,stock;cold=notes");
      }
      List<String> names = Escapes.items(group.group(2), ",").stream().map(Escapes::text).toList();
      if (names.isEmpty() || groups.put(group.group(1), names) != null) {
        throw new IllegalArgumentException("expected each group once, and with a column");
      }
    }
    return new LocalityGroups(groups);
  }

  private String print() {
    return columns.entrySet().stream()
        .map(
            group ->
                group.getValue().stream()
                    .map(Escapes::print)
                    .collect(Collectors.joining(",", group.getKey() + "=", "")))
        .collect(Collectors.joining(";"));
  }
}
