package io.gridbridge.toolkit.rows;

import static io.gridbridge.toolkit.rows.TypeText.escape;
import static io.gridbridge.toolkit.rows.TypeText.require;
import static io.gridbridge.toolkit.rows.TypeText.unescape;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * The text in which a store keeps the schema of a table that GridBridge created.
 * docs/stored-rows.md gives the format. Its version also stands for the way in which that store
 * lays out the rows.
 */
public final class SchemaRecord {
  private static final String HEADER = "gridbridge-schema/";
  private static final List<String> FORMATS = List.of(HEADER + 1, HEADER + 2, HEADER + 3);
  private static final String END = "end";
  private static final String REQUIRED = "required";
  private static final String OPTIONAL = "optional";

  private final List<Column> columns = new ArrayList<>();
  private final TreeMap<Integer, Integer> key = new TreeMap<>();
  private final Set<String> required = new HashSet<>();
  private final Map<String, String> comments = new HashMap<>();
  private final Map<String, String> properties = new HashMap<>();
  private final TreeMap<Integer, History.Field> fields = new TreeMap<>();
  private int original;

  private SchemaRecord() {}

  /** One line of ASCII, in the lowest version that can say it all. */
  public static String encode(RowSchema schema) {
    Attributes attributes = schema.attributes();
    boolean altered = !schema.history().equals(History.NONE);
    boolean nested = schema.columns().stream().anyMatch(column -> column.type().isNested());
    int version = altered || nested ? 3 : attributes.equals(Attributes.NONE) ? 1 : 2;
    List<History.Field> fields = schema.fields();
    List<Integer> current = schema.fieldsByColumn().stream().map(places -> places.get(0)).toList();
    StringJoiner text = new StringJoiner(";").add(HEADER + version);
    for (int i = 0; i < schema.size(); i++) {
      Column column = schema.column(i);
      StringJoiner item = item(column, schema.key().indexOf(i) + 1);
      if (version > 1) {
        item.add(String.valueOf(current.get(i) + 1))
            .add(escape(fields.get(current.get(i)).stored().name()))
            .add(attributes.required().contains(column.name()) ? REQUIRED : OPTIONAL)
            .add(escape(attributes.comments().getOrDefault(column.name(), "")));
      }
      text.add(item.toString());
    }
    for (int i = 0; i < fields.size(); i++) {
      History.Field field = fields.get(i);
      if (field.column() < 0 || current.get(field.column()) != i) {
        text.add(item(field.stored(), field.column() + 1).add(String.valueOf(i + 1)).toString());
      }
    }
    if (altered) {
      text.add(String.valueOf(schema.history().original()));
    }
    new TreeMap<>(attributes.properties())
        .forEach((name, value) -> text.add(escape(name) + ":" + escape(value)));
    return text.add(END).toString();
  }

  /** Throws a {@link GridException} that names the table if the record is damaged or newer. */
  public static RowSchema decode(String text, String table) {
    String what = "The schema record of table " + table;
    List<String> items = List.of(text.split(";", -1));
    String format = items.get(0);
    int version = FORMATS.indexOf(format) + 1;
    if (version == 0 && format.matches(HEADER + "\\d{1,9}")) {
      throw new GridException(what + " has format " + format + ", which needs a newer GridBridge.");
    }
    try {
      require(version > 0 && items.get(items.size() - 1).equals(END));
      SchemaRecord record = new SchemaRecord();
      items.subList(1, items.size() - 1).forEach(item -> record.read(item.split(":", -1), version));
      return record.schema();
    } catch (IllegalArgumentException e) {
      throw new GridException(what + " is cut short or damaged.", e);
    }
  }

  private static StringJoiner item(Column column, int number) {
    return new StringJoiner(":")
        .add(escape(column.name()))
        .add(TypeText.print(column.type()))
        .add(String.valueOf(number))
        .add(escape(column.declared()));
  }

  private void read(String[] parts, int version) {
    String name = unescape(parts[0]);
    if (version > 2 && parts.length == 1) {
      original = Integer.parseInt(name);
      return;
    }
    if (version > 1 && parts.length == 2) {
      properties.put(name, unescape(parts[1]));
      return;
    }
    boolean retired = version > 2 && parts.length == 5;
    require(retired || parts.length == (version > 1 ? 8 : 4));
    Column column = new Column(name, TypeText.parse(parts[1]), unescape(parts[3]));
    int number = Integer.parseInt(parts[2]);
    int id = version > 1 ? Integer.parseInt(parts[4]) : columns.size() + 1;
    if (retired) {
      require(fields.put(id, new History.Field(column, number - 1)) == null);
      return;
    }
    Column stored =
        version > 1 ? new Column(unescape(parts[5]), column.type(), column.declared()) : column;
    require(fields.put(id, new History.Field(stored, columns.size())) == null);
    require(number == 0 || key.put(number, columns.size()) == null);
    columns.add(column);
    if (version > 1) {
      require(parts[6].equals(REQUIRED) ? required.add(name) : parts[6].equals(OPTIONAL));
      if (!parts[7].isEmpty()) {
        comments.put(name, unescape(parts[7]));
      }
    }
  }

  private RowSchema schema() {
    require(
        countsFromOne(key) && countsFromOne(fields) && original >= 0 && original <= fields.size());
    List<History.Field> all = List.copyOf(fields.values());
    require(
        all.stream().allMatch(field -> field.column() >= -1 && field.column() < columns.size()));
    RowSchema schema =
        new RowSchema(
            columns,
            List.copyOf(key.values()),
            new Attributes(required, comments, properties),
            original == 0 ? History.NONE : new History(all, original));
    require(schema.fields().equals(all));
    return schema;
  }

  private static boolean countsFromOne(SortedMap<Integer, ?> numbered) {
    return !numbered.isEmpty() && numbered.firstKey() == 1 && numbered.lastKey() == numbered.size();
  }
}
