package io.gridbridge.spark.internal.sql.plan;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.RowSchema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What becomes of a table's comments and properties when a write creates or replaces it. */
public final class KeptAttributes {
  private static final Logger LOG = LoggerFactory.getLogger(KeptAttributes.class);

  /** What a table holds and shows is the same without these. */
  public static final Set<String> HARMLESS_TO_FORGET =
      Set.of(
          TableCatalog.PROP_COMMENT,
          SparkOptions.WRITE_MODE.name(),
          SparkOptions.STAGING.name(),
          CommonOptions.WRITE_BATCH_SIZE.name(),
          CommonOptions.WRITE_RATE.name());

  private KeptAttributes() {}

  /** A table's options outlast its replacement, as its users rely on them for labels and expiry. */
  static Attributes over(Attributes old, Attributes declared) {
    Map<String, String> properties = new HashMap<>(old.properties());
    properties.remove(TableCatalog.PROP_COMMENT);
    properties.putAll(declared.properties());
    return new Attributes(declared.required(), declared.comments(), properties);
  }

  /** With those of the options that the store's tables keep, each in its one spelling. */
  public static Attributes withLasting(Attributes attributes, Options options, Target table) {
    Map<String, String> properties = new HashMap<>(attributes.properties());
    for (Option<?> option : RowTarget.onStore(table, (rows, request) -> rows.lastingOptions())) {
      String text = options.asMap().get(option.name());
      if (text != null) {
        keep(option, text, properties);
      }
    }
    return new Attributes(attributes.required(), attributes.comments(), properties);
  }

  private static <T> void keep(Option<T> option, String text, Map<String, String> properties) {
    T value = option.parse(text);
    if (value.equals(option.defaultValue())) {
      properties.remove(option.name());
    } else {
      properties.put(option.name(), option.type().print(value));
    }
  }

  /**
   * Throws if a write asks an existing table for another layout. A default is for new ones alone.
   */
  static void requireLasting(RowTarget table, Options given) {
    Attributes has = table.schema().attributes();
    Map<String, String> asked = withLasting(has, given, table.target()).properties();
    given
        .asMap()
        .forEach(
            (name, text) -> {
              String present = has.properties().get(name);
              if (!Objects.equals(present, asked.get(name))) {
                throw new GridException(
                    String.format(
                        "Option %s is '%s', but table %s exists and has %s. Leave the option out, or rewrite the table with CREATE OR REPLACE TABLE ... AS SELECT.",
                        name,
                        text,
                        table.target().table(),
                        present == null ? "the default" : "'" + present + "'"));
              }
            });
  }

  /** For a table that keeps no record of ours: throws if it would behave otherwise for that. */
  static void forget(RowSchema schema, String table) {
    Attributes attributes = schema.attributes();
    List<String> harmful =
        Stream.concat(
                attributes.required().stream()
                    .filter(name -> !schema.keyNames().contains(name))
                    .map(name -> "NOT NULL on " + name),
                attributes.properties().keySet().stream()
                    .filter(name -> !HARMLESS_TO_FORGET.contains(name))
                    .map(name -> "the property " + name))
            .sorted()
            .toList();
    if (!harmful.isEmpty()) {
      throw new GridException(
          String.format(
              "Table %s would have no schema record, and so cannot keep %s. Leave that out; an"
                  + " option can be set on each write, or on the catalog.",
              table, String.join(" or ", harmful)));
    }
    if (!attributes.comments().isEmpty() || !attributes.properties().isEmpty()) {
      LOG.warn("Table {} has no schema record, so its comments and properties are not kept", table);
    }
  }
}
