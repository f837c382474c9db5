package io.gridbridge.spark.internal.sql.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.ValueText;
import java.io.Serializable;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A row's key as one string, which any of Spark's serializers can send and hash. */
public record KeyText(RowSchema schema) implements Serializable {
  /** Equal for two rows just if their keys are. */
  public String print(@Nullable Object[] row) {
    StringJoiner text = new StringJoiner(",");
    for (int at : schema.key()) {
      text.add(URLEncoder.encode(ValueText.print(Keys.normal(requireNonNull(row[at]))), UTF_8));
    }
    return text.toString();
  }

  /**
   * A row in which only the key is set. Throws {@link IllegalArgumentException} for a number beyond
   * its column's range.
   */
  public @Nullable Object[] parse(String text) {
    @Nullable Object[] row = new Object[schema.size()];
    String[] parts = text.split(",", -1);
    for (int i = 0; i < parts.length; i++) {
      int at = schema.key().get(i);
      row[at] = ValueText.parse(schema.column(at).type(), URLDecoder.decode(parts[i], UTF_8));
    }
    return row;
  }

  /** For a message. */
  public String describe(String text) {
    return String.join(",", schema.keyNames()) + " = " + URLDecoder.decode(text, UTF_8);
  }
}
