package io.gridbridge.ignite.internal.catalog;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.ModuleAccess;
import io.gridbridge.ignite.internal.codec.FieldTypes;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.ignite.internal.read.SqlColumns;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.ignite.cache.QueryEntity;
import org.apache.ignite.cache.query.FieldsQueryCursor;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.ClientException;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;

/** The cluster's SQL tables. Its system views are asked, as only they follow ALTER TABLE. */
public record SqlCatalog(IgniteClient client, ClientConfiguration configuration) {
  public static final String PUBLIC = "PUBLIC";
  private static final Pattern CLUSTER_ID = Pattern.compile("\\p{XDigit}{8}-[\\p{XDigit}-]{27}");

  /** A table, and the cache that holds it. */
  public record Table(String cache, String schema, String name, String keyType, String valueType) {
    private static Table of(List<?> row) {
      String[] names = row.toArray(String[]::new);
      return new Table(names[0], names[1], names[2], names[3], names[4]);
    }

    public String qualified() {
      return schema + "." + name;
    }

    /** Whether the cache has the name that CREATE TABLE makes up. */
    public boolean namesItsCache() {
      return cache.equals("SQL_" + schema + "_" + name);
    }

    public String quoted() {
      return Mapping.quote(schema) + "." + Mapping.quote(name);
    }
  }

  /** Empty if the servers have no SQL engine. */
  public Optional<List<Table>> tables() {
    return optionally(
            "SELECT CACHE_NAME, SCHEMA_NAME, TABLE_NAME, KEY_TYPE_NAME, VALUE_TYPE_NAME FROM SYS.TABLES")
        .map(rows -> rows.stream().map(Table::of).toList());
  }

  /** The id that the cluster keeps with its data. Empty if the servers have no SQL engine. */
  public Optional<String> clusterId() {
    return values(
            "SELECT \"VALUE\" FROM SYS.DISTRIBUTED_METASTORAGE WHERE NAME = 'ignite.internal.cluster.id.tag'")
        .flatMap(tag -> CLUSTER_ID.matcher(tag).results())
        .map(MatchResult::group)
        .findFirst();
  }

  /** Whether the cache lets entries expire. A lifetime that one write gave them does not show. */
  public boolean expires(String cache) {
    return client.cache(cache).getConfiguration().getExpiryPolicy() != null
        || values("SELECT EXPIRY_POLICY_FACTORY FROM SYS.CACHES WHERE CACHE_NAME = ?", cache)
            .anyMatch(policy -> !policy.contains("EternalExpiryPolicy"));
  }

  /** Whether the cache loads missing entries from elsewhere. Only a SQL engine tells that. */
  public boolean readsThrough(String cache) {
    return values("SELECT IS_READ_THROUGH FROM SYS.CACHES WHERE CACHE_NAME = ?", cache)
        .anyMatch(Boolean::parseBoolean);
  }

  public static String withoutPublic(String name) {
    return name.replaceFirst("(?i)^PUBLIC\\.(?=.)", "");
  }

  /** The one column of a query as text, without its nulls. There are none without a SQL engine. */
  private Stream<String> values(String sql, Object... arguments) {
    return optionally(sql, arguments).orElse(List.of()).stream()
        .flatMap(row -> Stream.ofNullable(row.get(0)))
        .map(Object::toString);
  }

  private Optional<List<List<?>>> optionally(String sql, Object... arguments) {
    try {
      return Optional.of(query(sql, arguments));
    } catch (ClientException e) {
      if (Failures.reason(e).matches("(?is).*(indexing|engine).*")) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /**
   * A table that others made. Empty if a column holds objects, whose fields only the entries tell.
   */
  Optional<Shape> describe(Table table) {
    Map<String, Mapping.Field> declared = declaredFields(table);
    List<List<?>> described = columns(table);
    boolean objectKey =
        !isBare(load(table.keyType())) && described.stream().noneMatch(row -> (Boolean) row.get(1));
    if (objectKey
        || described.stream()
            .map(row -> declared.get(upper((String) row.get(0))))
            .anyMatch(field -> field != null && !isBare(field.type()))) {
      return Optional.empty();
    }
    if (!described.stream().allMatch(row -> declared.containsKey(upper((String) row.get(0))))) {
      // The view has the classes too, but the client cannot read all of those.
      SqlColumns.describe(
              configuration,
              "PUBLIC",
              "SELECT * FROM " + table.quoted() + " LIMIT 0",
              new Object[0])
          .forEach(
              added ->
                  declared.putIfAbsent(
                      upper(added.name()),
                      new Mapping.Field(added.name(), added.name(), added.type())));
    }
    List<Column> columns = new ArrayList<>();
    List<Mapping.Field> fields = new ArrayList<>();
    List<Integer> key = new ArrayList<>();
    // The view is in no order, and a key's fields must be in the table's.
    List<String> order = List.copyOf(declared.keySet());
    for (List<?> row :
        described.stream()
            .sorted(Comparator.comparing(column -> order.indexOf(upper((String) column.get(0)))))
            .toList()) {
      String name = (String) row.get(0);
      Mapping.Field field = requireNonNull(declared.get(upper(name)));
      if ((Boolean) row.get(1)) {
        key.add(columns.size());
      }
      columns.add(
          new Column(
              name, typeOf(table, name, field.type(), (Integer) row.get(2), (Integer) row.get(3))));
      fields.add(
          new Mapping.Field(
              name, field.name(), field.type(), !(Boolean) row.get(4), (Integer) row.get(2)));
      declared.remove(upper(name));
    }
    Class<?> keyClass = load(table.keyType());
    if (key.isEmpty()) {
      key.add(columns.size());
      columns.add(new Column("_KEY", typeOf(table, "_KEY", keyClass, 0, 0)));
      fields.add(new Mapping.Field("_KEY", "_KEY", keyClass));
    }
    Class<?> valueClass = load(table.valueType());
    if (isBare(valueClass) && columns.size() == key.size()) {
      columns.add(new Column("_VAL", typeOf(table, "_VAL", valueClass, 0, 0)));
      fields.add(new Mapping.Field("_VAL", "_VAL", valueClass));
    }
    RowSchema schema = new RowSchema(columns, key);
    Mapping mapping =
        new Mapping(
            table.cache(),
            table.quoted(),
            isBare(keyClass) ? "" : table.keyType(),
            isBare(valueClass) ? "" : table.valueType(),
            fields,
            false,
            null);
    List<String> dropped = declared.values().stream().map(Mapping.Field::name).toList();
    return Optional.of(
        mapping.with(new EntrySample(client, schema, mapping).forms(dropped)).shape(schema));
  }

  /**
   * Those of its present columns that the cache was created with, either in the key or outside it.
   */
  public List<Mapping.Field> fields(Table table, boolean inKey) {
    Map<String, Mapping.Field> declared = declaredFields(table);
    return columns(table).stream()
        .filter(row -> row.get(1).equals(inKey))
        .flatMap(
            row ->
                Stream.ofNullable(declared.get(upper((String) row.get(0))))
                    .map(
                        field ->
                            new Mapping.Field((String) row.get(0), field.name(), field.type())))
        .toList();
  }

  /**
   * Whether the cache's configuration still describes the table, which ALTER TABLE does not change.
   */
  public boolean isAsCreated(Table table) {
    return declaredFields(table).keySet().stream()
        .filter(name -> !name.matches("_KEY|_VAL"))
        .collect(Collectors.toSet())
        .equals(columnNames(table).stream().map(SqlCatalog::upper).collect(Collectors.toSet()));
  }

  public List<List<?>> query(String sql, Object... arguments) {
    try (FieldsQueryCursor<List<?>> rows =
        client.query(new SqlFieldsQuery(sql).setArgs(arguments))) {
      return rows.getAll();
    }
  }

  Set<String> columnNames(Table table) {
    return columns(table).stream().map(row -> (String) row.get(0)).collect(Collectors.toSet());
  }

  /**
   * Each column's name, whether it is in the key, its precision, its scale and if it takes null.
   */
  private List<List<?>> columns(Table table) {
    return query(
        "SELECT COLUMN_NAME, PK, \"PRECISION\", \"SCALE\", NULLABLE FROM SYS.TABLE_COLUMNS WHERE SCHEMA_NAME = ? AND TABLE_NAME = ? AND COLUMN_NAME NOT IN ('_KEY', '_VAL')",
        table.schema(),
        table.name());
  }

  /**
   * As the cache was created, by column. A class's field may be spelt otherwise than its column.
   */
  private Map<String, Mapping.Field> declaredFields(Table table) {
    Map<String, Mapping.Field> fields = new LinkedHashMap<>();
    for (QueryEntity entity :
        requireNonNullElse(
            client.cache(table.cache()).getConfiguration().getQueryEntities(),
            new QueryEntity[0])) {
      if (table.valueType().equals(entity.findValueType())) {
        entity
            .getFields()
            .forEach(
                (field, type) -> {
                  String column = upper(entity.getAliases().getOrDefault(field, field));
                  fields.put(column, new Mapping.Field(column, field, load(type)));
                });
      }
    }
    return fields;
  }

  private static String upper(String name) {
    return name.toUpperCase(Locale.ROOT);
  }

  private static ColumnType typeOf(
      Table table, String column, Class<?> held, int precision, int scale) {
    if (held == java.sql.Date.class) {
      ModuleAccess.checkDateColumn(column);
    }
    return FieldTypes.of(held, precision, scale)
        .orElseThrow(
            () ->
                new GridException(
                    String.format(
                        "Column %s of Ignite table %s holds objects; read the others with"
                            + " GridContext.readFields.",
                        column, table.name())));
  }

  private static boolean isBare(Class<?> type) {
    return FieldTypes.of(type, 0, 0).isPresent();
  }

  /** Only the JDK's own classes are types of columns. */
  public static Class<?> load(String name) {
    try {
      Class<?> primitive = SqlColumns.NOT_CLASS_NAMES.get(name);
      return primitive != null
          ? primitive
          : Class.forName(name, false, ClassLoader.getPlatformClassLoader());
    } catch (ClassNotFoundException e) {
      return Object.class;
    }
  }
}
