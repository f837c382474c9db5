package io.gridbridge.spark.internal.sql;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;

/** A table's properties as Spark shows them, such that SHOW CREATE TABLE can be run again. */
final class ShownProperties {
  /** Stands for a key whose text Spark would hide, as it does {@code url}, or fail to escape. */
  private static final String POSITIONS = "key.positions";

  private static final String REDACTED = "*********(redacted)";
  private static final String SECRETS = "(?i)secret|password|token|access[.]?key";

  private ShownProperties() {}

  static Map<String, String> of(Shape shape) {
    RowSchema schema = shape.schema();
    Map<String, String> shown = new HashMap<>(schema.attributes().properties());
    shown.put(TableCatalog.PROP_PROVIDER, "grid");
    if (shape.layout() == Layout.PLAIN) {
      shown.put(SparkOptions.PLAIN.name(), "true");
    }
    String key = SparkOptions.printColumns(schema.keyNames());
    if (key.contains("\\") || isHidden(key)) {
      shown.put(
          POSITIONS,
          schema.key().stream().map(at -> String.valueOf(at + 1)).collect(Collectors.joining(",")));
    } else {
      shown.put(SparkOptions.KEY.name(), key);
    }
    return shown;
  }

  /** Turns the properties of a statement that Spark may have printed into options. */
  static void readBack(Map<String, String> properties, StructType schema) {
    properties.forEach(
        (name, value) -> {
          if (value.equals(REDACTED)) {
            throw new GridException(
                "Spark has hidden the value of the property " + name + "; write it out.");
          }
        });
    String positions = properties.remove(POSITIONS);
    if (positions == null) {
      return;
    }
    List<String> key = new ArrayList<>();
    for (String text : positions.split(",", -1)) {
      int at = text.strip().matches("\\d{1,9}") ? Integer.parseInt(text.strip()) : 0;
      if (at < 1 || at > schema.length() || properties.containsKey(SparkOptions.KEY.name())) {
        throw new GridException(
            String.format(
                "The property %s takes the place of key when a table is created, and counts its"
                    + " columns from 1; it cannot be '%s' here.",
                POSITIONS, positions));
      }
      key.add(schema.fieldNames()[at - 1]);
    }
    properties.put(SparkOptions.KEY.name(), SparkOptions.printColumns(key));
  }

  private static boolean isHidden(String value) {
    return List.of(
            SQLConf.get().getConfString("spark.sql.redaction.options.regex"),
            SparkSettings.running().getConf().get("spark.redaction.regex", SECRETS))
        .stream()
        .anyMatch(regex -> Pattern.compile(regex).matcher(value).find());
  }
}
