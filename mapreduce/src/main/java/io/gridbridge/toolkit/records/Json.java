package io.gridbridge.toolkit.records;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.gridbridge.toolkit.rows.NestedMapping.Form;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * JSON text as records. Writing keeps the order of fields and the digits of numbers, and drops
 * spaces.
 */
public final class Json implements RecordFormat {
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final int MOST_DEPTH = 500;

  /** A double holds any number of so many characters. */
  private static final int SHORT_NUMBER = 15;

  /** Beyond this, arithmetic on a number would take its exponent in bytes. */
  private static final int MOST_SCALE = 1000;

  private static final Type ARRAY = new Type(NativeType.Form.LIST, List.of());
  private static final Type NUMBER = new Type(NativeType.Form.WRAPPER, List.of());

  private record Type(Form form, List<String> fields) implements NativeType {
    @Override
    public String name() {
      return "JSON";
    }

    @Override
    public NativeType with(String field, NativeType donor) {
      return new Type(form, Stream.concat(fields.stream(), Stream.of(field)).toList());
    }
  }

  /** Takes a string, or UTF-8. */
  @Override
  public @Nullable Object open(Object text) {
    try (JsonParser in =
        text instanceof byte[] bytes
            ? FACTORY.createParser(bytes)
            : FACTORY.createParser((String) text)) {
      if (in.nextToken() == null) {
        throw new Misfit("is empty, and so no JSON");
      }
      Object value = read(in, 0);
      if (in.nextToken() != null) {
        throw new Misfit("has more text after its JSON");
      }
      return value;
    } catch (IOException e) {
      throw new Misfit(
          "is no JSON ("
              + (e instanceof JsonProcessingException bad ? bad.getOriginalMessage() : e)
              + ")",
          e);
    }
  }

  @Override
  public String store(Object opened) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text)) {
      write(opened, out);
    } catch (IOException e) {
      throw new Misfit("cannot be written as JSON (" + e.getMessage() + ")", e);
    }
    return text.toString();
  }

  private static @Nullable Object read(JsonParser in, int depth) throws IOException {
    if (depth > MOST_DEPTH) {
      throw new Misfit("nests more than " + MOST_DEPTH + " levels deep");
    }
    return switch (in.currentToken()) {
      case START_OBJECT -> {
        List<String> names = new ArrayList<>();
        List<@Nullable Object> values = new ArrayList<>();
        for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
          names.add(name);
          in.nextToken();
          values.add(read(in, depth + 1));
        }
        yield new Composite(new Type(NativeType.Form.RECORD, names), values, null, false);
      }
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (in.nextToken() != JsonToken.END_ARRAY) {
          items.add(read(in, depth + 1));
        }
        yield new Composite(ARRAY, items, null, false);
      }
      case VALUE_NUMBER_INT ->
          in.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? in.getBigIntegerValue()
              : (Object) in.getLongValue();
      case VALUE_NUMBER_FLOAT -> Composite.wrapping(NUMBER, fraction(in), in.getText());
      case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
      case VALUE_STRING -> in.getText();
      default -> null;
    };
  }

  /** A double, unless that would change a digit. */
  private static Object fraction(JsonParser in) throws IOException {
    String text = in.getText();
    double near = in.getDoubleValue();
    if (text.length() <= SHORT_NUMBER && text.indexOf('e') < 0 && text.indexOf('E') < 0) {
      return near;
    }
    try {
      BigDecimal exact = new BigDecimal(text);
      if (Math.abs((long) exact.scale()) <= MOST_SCALE) {
        // Some printers give a double's 17 digits, though fewer would do.
        boolean same =
            Double.isFinite(near)
                && (BigDecimal.valueOf(near).compareTo(exact) == 0
                    || new BigDecimal(near).round(new MathContext(17)).compareTo(exact) == 0);
        return same ? (Object) near : exact;
      }
    } catch (NumberFormatException e) {
      throw new Misfit("is a number beyond any column", e);
    }
    throw new Misfit("is a number beyond any column");
  }

  private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
    if (!(value instanceof Composite composite)) {
      if (value instanceof Double number && !Double.isFinite(number)) {
        throw new Misfit("holds " + number + ", which JSON lacks");
      }
      out.writeObject(value);
    } else if (composite.type().form() == NativeType.Form.RECORD) {
      out.writeStartObject();
      for (int i = 0; i < composite.parts().size(); i++) {
        out.writeFieldName(composite.type().fields().get(i));
        write(composite.parts().get(i), out);
      }
      out.writeEndObject();
    } else if (composite.type().form() == NativeType.Form.LIST) {
      out.writeStartArray();
      for (Object item : composite.parts()) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (!composite.edited() && composite.origin() instanceof String digits) {
      out.writeNumber(digits);
    } else {
      write(composite.parts().get(0), out);
    }
  }
}
