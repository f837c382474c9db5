package io.gridbridge.spark.internal.sql;

import io.gridbridge.bulk.spi.BulkSettings;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.plan.KeptAttributes;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.Attributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * What a CREATE or REPLACE statement says about its table. Each thing is kept, used at once, or
 * refused.
 *
 * @param access with the statement's options
 */
public record Declaration(Access access, StructType schema, Attributes attributes) {
  /** Spark sets these itself. */
  private static final Set<String> SPARKS_OWN = Set.of(TableCatalog.PROP_OWNER, "table_type");

  /** These say how the table is made, and are not kept among its properties. */
  private static final List<Option<?>> AT_ONCE =
      List.of(SparkOptions.KEY, SparkOptions.PLAIN, CommonOptions.CREATE_TABLE);

  public static Declaration of(
      Access table, StructType schema, Transform[] partitions, Map<String, String> properties) {
    if (partitions.length > 0) {
      throw new GridException("A store partitions a table by its key; leave out PARTITIONED BY.");
    }
    Map<String, String> options = Access.plainNames(properties);
    options.keySet().removeAll(SPARKS_OWN);
    ShownProperties.readBack(options, schema);
    requireOwnFormat(options.remove(TableCatalog.PROP_PROVIDER), table);
    String comment = options.remove(TableCatalog.PROP_COMMENT);
    Access all = table.withOptions(options);
    all.allowOnly(
        "a table",
        SparkOptions.KEY,
        SparkOptions.PLAIN,
        SparkOptions.WRITE_MODE,
        SparkOptions.STAGING);
    Map<String, String> kept = new HashMap<>(all.given().asMap());
    Map<String, String> atOnce = new HashMap<>();
    for (Option<?> option : AT_ONCE) {
      Optional.ofNullable(kept.remove(option.name()))
          .ifPresent(text -> atOnce.put(option.name(), text));
    }
    Access access = table.withOptions(atOnce).withDefaults(kept);
    requireKeepable(kept, table, access);
    if (comment != null) {
      kept.put(TableCatalog.PROP_COMMENT, comment);
    }
    Set<String> required = new HashSet<>();
    Map<String, String> comments = new HashMap<>();
    for (StructField field : schema.fields()) {
      if (!field.nullable()) {
        required.add(field.name());
      }
      if (field.getComment().isDefined() && !field.getComment().get().isEmpty()) {
        comments.put(field.name(), field.getComment().get());
      }
    }
    return new Declaration(access, schema, new Attributes(required, comments, kept));
  }

  /** Sets one of a table's properties if CREATE would keep it, or with a null value removes it. */
  public static void changeProperty(
      Access table, Map<String, String> properties, String given, @Nullable String value) {
    String name = Access.plainNames(Map.of(given, "")).keySet().iterator().next();
    if (AT_ONCE.stream().map(Option::name).anyMatch(name::equals)) {
      throw new GridException(
          String.format(
              "The property %s of table %s is fixed when it is created. To keep its rows, rewrite"
                  + " them with CREATE OR REPLACE TABLE ... AS SELECT.",
              name, table.table()));
    }
    if (value == null || (value.isEmpty() && name.equals(TableCatalog.PROP_COMMENT))) {
      properties.remove(name);
      return;
    }
    properties.put(name, value);
    if (!of(table, new StructType(), new Transform[0], properties)
        .attributes()
        .properties()
        .containsKey(name)) {
      throw new GridException("Table " + table.table() + " cannot keep the property " + name + ".");
    }
  }

  private static void requireOwnFormat(@Nullable String format, Access table) {
    if (format == null
        || Stream.of("grid", GridDataSource.class.getName(), table.store().name())
            .anyMatch(format::equalsIgnoreCase)
        || (Caller.FRAME_WRITER.isCalling()
            && format.equalsIgnoreCase(
                SparkSession.active().conf().get("spark.sql.sources.default")))) {
      return;
    }
    throw new GridException(
        String.format(
            "Table %s cannot be stored as %s; leave out USING, or say USING grid.", table, format));
  }

  private static void requireKeepable(Map<String, String> kept, Access without, Access with) {
    if (kept.isEmpty()) {
      return;
    }
    Set<String> applied = new HashSet<>(KeptAttributes.HARMLESS_TO_FORGET);
    for (Use use : Use.values()) {
      applied.addAll(with.target(use).options().asMap().keySet());
    }
    for (String name : kept.keySet()) {
      if (name.equals(CommonOptions.OPERATION.name()) || name.equals(BulkSettings.ID.name())) {
        throw new GridException("Option " + name + " belongs to one write, and not to a table.");
      }
      if (!applied.contains(name)) {
        throw new GridException(
            "The " + with.store().name() + " store does not support option " + name + ".");
      }
    }
    Configuration hadoop = SparkSettings.running().hadoopConfiguration();
    if (!with.target(Use.WRITE)
        .identity(hadoop)
        .equals(without.target(Use.WRITE).identity(hadoop))) {
      throw new GridException(
          String.format(
              "The properties %s make %s a table that this catalog would not find; set them on the"
                  + " catalog.",
              kept.keySet(), with.table()));
    }
  }
}
