package io.gridbridge.ignite.internal.catalog;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.codec.FieldTypes;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.FieldNames;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.apache.ignite.binary.BinaryObjectException;
import org.apache.ignite.binary.BinaryType;
import org.apache.ignite.client.ClientException;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the SQL table and the binary type of a GridBridge table in step with its schema record. */
public record OwnTable(SqlCatalog sql, String cache, RowSchema schema) {
  private static final Logger LOG = LoggerFactory.getLogger(OwnTable.class);
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\w.-]+");

  /** Makes the cache a table too, unless SQL is absent or could not name or describe it. */
  public void create() {
    String name = cache.toUpperCase(Locale.ROOT);
    Predicate<SqlCatalog.Table> clashes =
        table -> table.cache().equals(cache) || table.name().equals(name);
    if (!PLAIN_NAME.matcher(name).matches()
        || !hasSqlValue()
        || sql.tables().map(all -> all.stream().anyMatch(clashes)).orElse(true)) {
      return;
    }
    Mapping mapping = mapping();
    String key =
        mapping.formsOf(schema).keyOrders().get(0).stream()
            .map(mapping::column)
            .collect(Collectors.joining(", "));
    String settings =
        "cache_name="
            + cache
            + ",value_type="
            + mapping.valueType()
            + (mapping.keyType().isEmpty() ? "" : ",key_type=" + mapping.keyType());
    String columns = String.join(", ", liveColumns().values());
    String definition = Mapping.quote(name) + " (" + columns + ", PRIMARY KEY (" + key + "))";
    run("CREATE TABLE PUBLIC." + definition + " WITH " + Mapping.quote(settings));
  }

  /** Throws for a new table in which one column would show the values of another. */
  public void checkFields() {
    Map<List<?>, String> columns = new HashMap<>();
    List<Mapping.Field> fields = mapping().fields();
    for (int at : schema.all()) {
      String name = schema.column(at).name();
      // The key and the value are two objects.
      List<?> id = List.of(schema.key().contains(at), Mapping.fieldId(fields.get(at).name()));
      String other = columns.put(id, name);
      if (other != null) {
        throw new GridException(
            String.format(
                "Ignite cannot tell the columns %s and %s of table %s apart, as it knows a field"
                    + " only by a hash of its name; rename one of them.",
                other, name, cache));
      }
    }
  }

  /** SQL takes no table that is all key. */
  public boolean hasSqlValue() {
    return liveColumns().size() > schema.key().size();
  }

  /**
   * Whether the table has this schema's values and columns. An ALTER that was cut short leaves it
   * without columns that were added, or with some that were dropped.
   */
  public boolean matches(SqlCatalog.Table table) {
    if (!table.valueType().equals(mapping().valueType())) {
      return false;
    }
    Set<String> shown = sql.columnNames(table);
    int original = schema.original().size();
    List<History.Field> fields = schema.fields();
    return columns(at -> true).keySet().containsAll(shown)
        && shown.containsAll(columns(at -> at < original && fields.get(at).column() >= 0).keySet());
  }

  /**
   * Gives the values' type this field, unless it has the name with another type. Other tables may
   * share that type, and only registering the field finds what other clients have done to it.
   */
  public boolean claim(Column column) {
    RowSchema alone = new RowSchema(List.of(column), List.of());
    if (!FieldNames.of(alone, name -> false).get(0).equals(column.name())) {
      // Its stand-in would be the same for any column at that position.
      return false;
    }
    Mapping.Field field = Mapping.ownFields(alone).get(0);
    IgniteBinary binary = sql.client().binary();
    String typeName = mapping().valueType();
    BinaryType type = binary.type(typeName);
    if (sharesId(field, Mapping.ownFields(schema).stream().map(Mapping.Field::name).toList())
        || (type != null && sharesId(field, type.fieldNames()))) {
      return false;
    }
    String known = type == null ? null : type.fieldTypeName(field.name());
    if (known != null) {
      return known.equals(BinaryUtils.fieldTypeName(BinaryUtils.typeByClass(field.type())));
    }
    try {
      BinaryObjectBuilder object = binary.builder(typeName);
      field.set(object, null);
      Object unused = object.build();
      return true;
    } catch (BinaryObjectException | ClientException e) {
      if (Failures.reason(e).contains("incorrect type for field")) {
        return false;
      }
      throw e;
    }
  }

  /** The record goes first, as a SQL column that it does not know makes the table another's. */
  public void alter(RowSchema altered) {
    OwnTable next = new OwnTable(sql, cache, altered);
    SchemaRecords records = new SchemaRecords(sql.client());
    SqlCatalog.Table table = sqlTable();
    records.put(cache, altered);
    try {
      if (table != null) {
        next.addColumns(table);
      } else if (!hasSqlValue()) {
        next.create();
      }
    } catch (ClientException e) {
      try {
        SqlCatalog.Table left = sqlTable();
        if (left == null || matches(left)) {
          records.put(cache, schema);
        }
      } catch (ClientException again) {
        e.addSuppressed(again);
      }
      throw e;
    }
    if (table != null) {
      next.dropColumns(table);
    }
  }

  private void addColumns(SqlCatalog.Table table) {
    Map<String, String> missing = liveColumns();
    missing.keySet().removeAll(sql.columnNames(table));
    if (!missing.isEmpty()) {
      run(
          "ALTER TABLE "
              + table.quoted()
              + " ADD COLUMN ("
              + String.join(", ", missing.values())
              + ")");
    }
  }

  /** One that SQL keeps, as for an index, does no harm, and the next ALTER tries it again. */
  private void dropColumns(SqlCatalog.Table table) {
    Set<String> live = liveColumns().keySet();
    for (String column : sql.columnNames(table)) {
      try {
        if (!live.contains(column)) {
          run("ALTER TABLE " + table.quoted() + " DROP COLUMN " + Mapping.quote(column));
        }
      } catch (ClientException e) {
        LOG.warn(
            "Ignite's SQL still shows the dropped column {} of table {}: {}.",
            column,
            table.qualified(),
            Failures.reason(e));
      }
    }
  }

  private SqlCatalog.@Nullable Table sqlTable() {
    return FoundTable.find(sql, cache).flatMap(FoundTable::table).orElse(null);
  }

  private Map<String, String> liveColumns() {
    List<History.Field> fields = schema.fields();
    return columns(at -> fields.get(at).column() >= 0);
  }

  /** By name, the definitions of these fields as far as SQL can hold them, oldest first. */
  private Map<String, String> columns(IntPredicate wanted) {
    List<Mapping.Field> stored = Mapping.ownFields(schema);
    List<History.Field> fields = schema.fields();
    Map<String, String> columns = new LinkedHashMap<>();
    for (int at = 0; at < fields.size(); at++) {
      String name = stored.get(at).column();
      if (!name.isEmpty() && wanted.test(at)) {
        columns.put(
            name, Mapping.quote(name) + " " + FieldTypes.sqlFor(fields.get(at).stored().type()));
      }
    }
    return columns;
  }

  private static boolean sharesId(Mapping.Field field, Collection<String> names) {
    int id = Mapping.fieldId(field.name());
    return names.stream()
        .anyMatch(name -> !name.equals(field.name()) && Mapping.fieldId(name) == id);
  }

  private Mapping mapping() {
    return Mapping.own(cache, schema, "");
  }

  private void run(String statement) {
    List<List<?>> unused = sql.query(statement);
  }
}
