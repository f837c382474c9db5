package io.gridbridge.accumulo.internal.options;

import static java.util.Objects.requireNonNullElse;

import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.hadoop.io.Text;

/**
 * Which cell of a row holds each column.
 *
 * @param cells by position, for every column outside the key
 */
public record Mapping(RowSchema schema, Map<Integer, IteratorSetting.Column> cells) {
  private static final String ROW = "@row";
  private static final Pattern ITEM =
      Pattern.compile("([^=]+)=([^:]+?)(?::(.*?))?(?:\\s+(?i:as)\\s+([A-Za-z_]+ *(?:\\(.*\\))?))?");
  private static final Pattern COMMA = Pattern.compile(",(?![ \\d]*\\))");

  public static final Option<Mapping> OPTION =
      Option.of(
          "accumulo.mapping",
          new OptionType<>(
              "`name=family:qualifier as type`, comma-separated", Mapping::parse, Mapping::print),
          "DataFrames only: the columns of a table that others wrote. One is `name=@row`.",
          Use.READ,
          Use.WRITE,
          Use.BULK);

  /**
   * GridBridge's own: a column's family is the name of its oldest field, and the qualifier is
   * empty.
   */
  public static Mapping of(RowSchema schema) {
    Map<Integer, IteratorSetting.Column> cells = new TreeMap<>();
    for (History.Field field : schema.fields()) {
      if (field.column() >= 0 && !schema.key().contains(field.column())) {
        cells.putIfAbsent(field.column(), cellOf(field));
      }
    }
    return new Mapping(schema, cells);
  }

  /** The cells in which a table of GridBridge's own may hold values of columns that it has lost. */
  public List<IteratorSetting.Column> dropped() {
    return schema.fields().stream()
        .filter(field -> field.column() < 0)
        .map(Mapping::cellOf)
        .toList();
  }

  private static IteratorSetting.Column cellOf(History.Field field) {
    return new IteratorSetting.Column(field.stored().name(), "");
  }

  private static Mapping parse(String text) {
    List<Column> columns = new ArrayList<>();
    List<Integer> key = new ArrayList<>();
    Map<Integer, IteratorSetting.Column> cells = new TreeMap<>();
    for (String given : Escapes.items(text, COMMA.pattern())) {
      Matcher item = ITEM.matcher(given);
      if (!item.matches()) {
        throw new IllegalArgumentException(
            "expected name=family:qualifier, and perhaps as and a type");
      }
      ColumnType type = item.group(4) == null ? ColumnType.STRING : ColumnType.parse(item.group(4));
      if (item.group(2).strip().equals(ROW) && item.group(3) == null) {
        if (!type.equals(ColumnType.STRING) && !type.equals(ColumnType.BINARY)) {
          throw new IllegalArgumentException("expected " + ROW + " as string or binary");
        }
        key.add(columns.size());
      } else {
        cells.put(
            columns.size(),
            new IteratorSetting.Column(
                new Text(Escapes.bytes(item.group(2))),
                new Text(Escapes.bytes(requireNonNullElse(item.group(3), "")))));
      }
      columns.add(new Column(Escapes.text(item.group(1)), type));
    }
    RowSchema schema = new RowSchema(columns, key);
    if (key.size() != 1 || cells.isEmpty()) {
      throw new IllegalArgumentException("expected one name=" + ROW + " and at least one cell");
    }
    if (Set.copyOf(schema.names()).size() < schema.size()
        || Set.copyOf(cells.values()).size() < cells.size()) {
      throw new IllegalArgumentException("expected each name and each cell once");
    }
    return new Mapping(schema, cells);
  }

  private String print() {
    StringJoiner text = new StringJoiner(",");
    for (int at : schema.all()) {
      IteratorSetting.Column cell = cells.get(at);
      String place = cell == null ? ROW : OptionTypes.COLUMNS.print(List.of(cell));
      text.add(
          Escapes.print(schema.column(at).name())
              + "="
              + place
              + " as "
              + schema.column(at).type());
    }
    return text.toString();
  }
}
