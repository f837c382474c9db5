package io.gridbridge.toolkit.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A type in a schema record. The parts of a nested one follow its kind in brackets, each as {@code
 * NAME=TYPE=DECLARED} and a bar.
 */
final class TypeText {
  private static final Pattern TOKEN = Pattern.compile("[^\\[\\]=|]*");

  private final String text;
  private final Matcher token;
  private int at;

  private TypeText(String text) {
    this.text = text;
    this.token = TOKEN.matcher(text);
  }

  static String print(ColumnType type) {
    if (!type.isNested()) {
      return type.toString();
    }
    StringBuilder text = new StringBuilder(type.kind().name().toLowerCase(Locale.ROOT) + "[");
    for (Column part : type.parts()) {
      text.append(escape(part.name())).append('=').append(print(part.type()));
      text.append('=').append(escape(part.declared())).append('|');
    }
    return text.append(']').toString();
  }

  /** Throws {@link IllegalArgumentException} if the text is no type. */
  static ColumnType parse(String text) {
    TypeText parser = new TypeText(text);
    ColumnType type = parser.type(0);
    require(parser.at == text.length());
    return type;
  }

  static String escape(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  static String unescape(String text) {
    return URLDecoder.decode(text, UTF_8);
  }

  static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException("malformed record");
    }
  }

  private ColumnType type(int depth) {
    String name = token();
    if (!skip("[")) {
      return ColumnType.parse(unescape(name));
    }
    require(depth < ColumnType.MOST_DEPTH);
    List<Column> parts = new ArrayList<>();
    while (!skip("]")) {
      String part = unescape(token());
      require(skip("="));
      ColumnType type = type(depth + 1);
      require(skip("="));
      parts.add(new Column(part, type, unescape(token())));
      require(skip("|"));
    }
    Kind kind = Kind.valueOf(name.toUpperCase(Locale.ROOT));
    require(
        kind == Kind.STRUCT
            || (kind == Kind.LIST && parts.size() == 1)
            || (kind == Kind.MAP && parts.size() == 2));
    return new ColumnType(kind, 0, 0, parts);
  }

  private String token() {
    require(token.find(at));
    at = token.end();
    return token.group();
  }

  private boolean skip(String sign) {
    boolean there = text.startsWith(sign, at);
    at += there ? 1 : 0;
    return there;
  }
}
