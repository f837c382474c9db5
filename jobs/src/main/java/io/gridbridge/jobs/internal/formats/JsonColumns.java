package io.gridbridge.jobs.internal.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.gridbridge.jobs.internal.values.Hints;
import io.gridbridge.jobs.internal.values.JsonValue;
import io.gridbridge.jobs.internal.values.NumberText;
import io.gridbridge.jobs.internal.values.Spelling;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The keys of some JSON objects, each with a type that holds all its values as they were written.
 */
final class JsonColumns implements Serializable {
  /** Every row has a field for every key, so keys that never repeat cost their number squared. */
  static final int MOST_UNKNOWN = 2000;

  private static final long serialVersionUID = 1;

  private final Map<String, Seen> keys = new HashMap<>();
  private int unknown;
  private boolean anyObject;

  /**
   * Stops early at too many keys. The values under the known ones are not looked at.
   *
   * @param levels how deep arrays and objects get nested types. Below that they are text.
   */
  static JsonColumns of(
      Iterator<JsonRecords.Entry> objects, Collection<String> known, Spelling spelling, int levels)
      throws IOException {
    Set<String> typed = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    typed.addAll(known);
    Map<String, Hints> hints = new HashMap<>();
    JsonColumns columns = new JsonColumns();
    while (columns.unknown <= MOST_UNKNOWN && objects.hasNext()) {
      columns.anyObject = true;
      for (Map.Entry<String, @Nullable Object> member : objects.next().values().entrySet()) {
        Seen seen = columns.seen(columns.keys, member.getKey(), typed.contains(member.getKey()));
        Object value = member.getValue();
        if (value != null
            && !seen.known
            && !hints
                .computeIfAbsent(seen.name, name -> spelling.of(name, ZoneOffset.UTC))
                .isNull(value.toString())) {
          seen.add(value, levels);
        }
      }
    }
    return columns;
  }

  JsonColumns merge(JsonColumns other) {
    anyObject |= other.anyObject;
    merge(keys, other.keys);
    return this;
  }

  private void merge(Map<String, Seen> ours, Map<String, Seen> others) {
    if (unknown <= MOST_UNKNOWN) {
      others.values().forEach(theirs -> seen(ours, theirs.name, theirs.known).merge(theirs));
    }
  }

  boolean anyObject() {
    return anyObject;
  }

  /** In the order of their names. A known column is text here. */
  List<Column> columns() {
    if (unknown > MOST_UNKNOWN) {
      throw new GridException(
          "The objects have more than "
              + MOST_UNKNOWN
              + " different keys that neither the table nor --schema names, and each would be a"
              + " column. Move keys that vary into an object under one key, which is loaded as JSON"
              + " text, or with --keep-nested as the map that --schema declares for it.");
    }
    return columns(keys);
  }

  private static List<Column> columns(Map<String, Seen> among) {
    List<Column> columns = new ArrayList<>();
    among.values().forEach(seen -> columns.add(new Column(seen.name, seen.type())));
    columns.sort(Comparator.comparing(Column::name));
    return columns;
  }

  private Seen seen(Map<String, Seen> among, String name, boolean known) {
    String folded = name.toLowerCase(Locale.ROOT);
    Seen seen = among.get(folded);
    if (seen == null) {
      seen = new Seen(name, known);
      among.put(folded, seen);
      unknown += known ? 0 : 1;
    }
    return seen;
  }

  /** What the values under one key need. */
  private final class Seen implements Serializable {
    private static final long serialVersionUID = 1;

    final String name;
    final boolean known;
    boolean text;
    boolean booleans;
    boolean numbers;
    boolean fractions;
    boolean notFinite;
    boolean beyondLong;
    boolean beyondDouble;
    int wholeDigits;
    int scale;
    @Nullable Seen elements;
    @Nullable Map<String, Seen> fields;

    Seen(String name, boolean known) {
      this.name = name;
      this.known = known;
    }

    void add(@Nullable Object value, int levels) throws IOException {
      if (value == null) {
        return;
      }
      if (!(value instanceof JsonValue json) || (json.start().isStructStart() && levels == 0)) {
        text = true;
      } else if (json.start().isStructStart()) {
        addParts(json, levels - 1);
      } else if (json.start().isBoolean()) {
        booleans = true;
      } else {
        numbers = true;
        fractions |= json.start() == JsonToken.VALUE_NUMBER_FLOAT;
        addNumber(json.text());
      }
    }

    private void addParts(JsonValue json, int levels) throws IOException {
      try (JsonParser parser = JsonValue.JSON.createParser(json.text())) {
        if (parser.nextToken() == JsonToken.START_ARRAY) {
          Seen each = elements();
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            each.add(JsonValue.read(parser), levels);
          }
          return;
        }
        Map<String, Seen> named = fields();
        while (unknown <= MOST_UNKNOWN && parser.nextToken() == JsonToken.FIELD_NAME) {
          Seen field = seen(named, parser.currentName(), false);
          parser.nextToken();
          field.add(JsonValue.read(parser), levels);
        }
      }
    }

    private Seen elements() {
      elements = elements == null ? new Seen(name, false) : elements;
      return elements;
    }

    private Map<String, Seen> fields() {
      fields = fields == null ? new HashMap<>() : fields;
      return fields;
    }

    private void addNumber(String written) {
      if (!Character.isDigit(written.charAt(written.length() - 1))) {
        notFinite = true;
        return;
      }
      int exponent = Math.max(written.indexOf('e'), written.indexOf('E'));
      if (exponent >= 0 && written.length() - exponent > 6) {
        text = true;
        return;
      }
      BigDecimal number = new BigDecimal(written);
      wholeDigits = Math.max(wholeDigits, number.precision() - number.scale());
      scale = Math.max(scale, number.scale());
      beyondLong |= number.unscaledValue().bitLength() >= Long.SIZE;
      if (!beyondDouble && (exponent >= 0 || written.length() > 15)) {
        beyondDouble = !NumberText.survivesAsDouble(number);
      }
    }

    void merge(Seen other) {
      text |= other.text;
      booleans |= other.booleans;
      numbers |= other.numbers;
      fractions |= other.fractions;
      notFinite |= other.notFinite;
      beyondLong |= other.beyondLong;
      beyondDouble |= other.beyondDouble;
      wholeDigits = Math.max(wholeDigits, other.wholeDigits);
      scale = Math.max(scale, other.scale);
      if (other.elements != null) {
        elements().merge(other.elements);
      }
      if (other.fields != null) {
        JsonColumns.this.merge(fields(), other.fields);
      }
    }

    ColumnType type() {
      if (elements != null || fields != null) {
        if (text || booleans || numbers) {
          return ColumnType.STRING;
        } else if (elements != null) {
          return fields == null ? ColumnType.list(elements.type()) : ColumnType.STRING;
        }
        return fields().isEmpty() ? ColumnType.STRING : ColumnType.struct(columns(fields()));
      }
      if (text || booleans == numbers) {
        return ColumnType.STRING;
      }
      if (booleans) {
        return ColumnType.BOOLEAN;
      }
      if (fractions ? !beyondDouble : !beyondLong) {
        return fractions ? ColumnType.of(Kind.DOUBLE) : ColumnType.LONG;
      }
      return notFinite || wholeDigits + scale > 38
          ? ColumnType.STRING
          : ColumnType.decimal(fractions ? 38 : Math.max(20, wholeDigits), scale);
    }
  }
}
