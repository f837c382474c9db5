package io.gridbridge.accumulo.internal.rows.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.toolkit.rows.NestedMapping;
import io.gridbridge.toolkit.rows.ValueText;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A nested value as one cell of JSON text. docs/stored-rows.md describes the form. */
final class JsonCells extends NestedMapping {
  private static final TypeAdapter<JsonElement> TREES = new Gson().getAdapter(JsonElement.class);

  private JsonCells() {}

  /**
   * Its stored values are bytes. It throws {@link IllegalArgumentException} for those that are no
   * value of the type.
   */
  static Form formOf(ColumnType type) {
    Form tree = new JsonCells().of(type);
    return Form.of(
        value -> tree.toStore(value).toString().getBytes(UTF_8),
        bytes -> {
          Object value;
          try {
            value = tree.fromStore(parse((byte[]) bytes));
          } catch (NullPointerException e) {
            throw new IllegalArgumentException("an entry of a map is null", e);
          }
          requireKeys(value);
          return value;
        });
  }

  @Override
  protected boolean holdsMap(ColumnType map) {
    return map.parts().get(0).type().kind() == ColumnType.Kind.STRING;
  }

  @Override
  protected boolean holdsElements(ColumnType element) {
    return true;
  }

  @Override
  protected Form level(ColumnType stored) {
    return switch (stored.kind()) {
      case LIST -> Form.of(JsonCells::array, JsonCells::list);
      case MAP -> Form.of(JsonCells::object, JsonCells::map);
      case STRUCT -> struct(stored.parts());
      default ->
          Form.of(
              JsonCells::primitive,
              json ->
                  ValueText.parse(
                      stored, as(JsonPrimitive.class, json, "a single value").getAsString()));
    };
  }

  private static Form struct(List<Column> parts) {
    Set<String> names = new HashSet<>();
    for (Column part : parts) {
      if (!names.add(part.name())) {
        throw new GridException(
            "A struct has two fields named " + part.name() + "; give each a name of its own.");
      }
    }
    return Form.of(fields -> object(parts, (Object[]) fields), json -> fields(parts, json));
  }

  private static JsonElement parse(byte[] bytes) {
    String text = (String) CellValues.decode(ColumnType.STRING, bytes);
    try (JsonReader reader = new JsonReader(new StringReader(text))) {
      JsonElement tree = TREES.read(reader);
      if (reader.peek() == JsonToken.END_DOCUMENT) {
        return tree;
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("it is not JSON", e);
    }
    throw new IllegalArgumentException("it is not JSON");
  }

  /** JSON has no numbers for NaN and the infinities. */
  private static JsonPrimitive primitive(Object value) {
    if (value instanceof Boolean truth) {
      return new JsonPrimitive(truth);
    }
    return value instanceof Number number && Double.isFinite(number.doubleValue())
        ? new JsonPrimitive(number)
        : new JsonPrimitive(ValueText.print(value));
  }

  private static JsonArray array(Object list) {
    JsonArray array = new JsonArray();
    for (Object item : (List<?>) list) {
      array.add(orNull(item));
    }
    return array;
  }

  private static List<@Nullable Object> list(Object json) {
    List<@Nullable Object> items = new ArrayList<>();
    for (JsonElement item : as(JsonArray.class, json, "an array")) {
      items.add(unlessNull(item));
    }
    return items;
  }

  private static JsonObject object(Object map) {
    JsonObject object = new JsonObject();
    ((Map<?, ?>) map)
        .forEach((key, value) -> object.add(((JsonElement) key).getAsString(), orNull(value)));
    return object;
  }

  private static Map<Object, @Nullable Object> map(Object json) {
    Map<Object, @Nullable Object> map = new LinkedHashMap<>();
    for (Map.Entry<String, JsonElement> entry :
        as(JsonObject.class, json, "an object").entrySet()) {
      map.put(new JsonPrimitive(entry.getKey()), unlessNull(entry.getValue()));
    }
    return map;
  }

  private static JsonObject object(List<Column> parts, Object[] fields) {
    JsonObject object = new JsonObject();
    for (int i = 0; i < fields.length; i++) {
      object.add(parts.get(i).name(), orNull(fields[i]));
    }
    return object;
  }

  private static @Nullable Object[] fields(List<Column> parts, Object json) {
    JsonObject object = as(JsonObject.class, json, "an object");
    @Nullable Object[] fields = new Object[parts.size()];
    for (int i = 0; i < fields.length; i++) {
      fields[i] = unlessNull(object.get(parts.get(i).name()));
    }
    return fields;
  }

  /** A map that is spelt as a list may have been written with an entry that lacks its key. */
  private static void requireKeys(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      if (map.containsKey(null)) {
        throw new IllegalArgumentException("an entry of a map has no key");
      }
      map.keySet().forEach(JsonCells::requireKeys);
      map.values().forEach(JsonCells::requireKeys);
    } else if (value instanceof List<?> list) {
      list.forEach(JsonCells::requireKeys);
    } else if (value instanceof Object[] fields) {
      Arrays.asList(fields).forEach(JsonCells::requireKeys);
    }
  }

  private static <T> T as(Class<T> kind, Object json, String what) {
    if (!kind.isInstance(json)) {
      throw new IllegalArgumentException("its JSON lacks " + what + " where the type has one");
    }
    return kind.cast(json);
  }

  private static JsonElement orNull(@Nullable Object json) {
    return json == null ? JsonNull.INSTANCE : (JsonElement) json;
  }

  private static @Nullable JsonElement unlessNull(@Nullable JsonElement json) {
    return json == null || json.isJsonNull() ? null : json;
  }
}
