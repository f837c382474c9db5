package io.gridbridge.ignite.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.toolkit.rows.FieldNames;
import io.gridbridge.toolkit.rows.SchemaRecord;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's columns are in its entries, and in SQL.
 *
 * @param sqlTable quoted, with its schema; empty if SQL does not know the cache
 * @param keyType the name of the key's binary type, or empty if the key is its one column as it is
 * @param valueType likewise for the value
 * @param own whether GridBridge laid the entries out
 * @param forms null for those of Ignite's SQL
 */
public record Mapping(
    String cache,
    String sqlTable,
    String keyType,
    String valueType,
    List<Field> fields,
    boolean own,
    @Nullable EntryForms forms)
    implements Serializable {
  public static final String OWN_VALUE = "GridBridgeRow_";

  /**
   * One column: its name in SQL and in a binary object, and the class that it has there.
   *
   * @param column empty if no one SQL column has its values
   * @param precision the declared digits or length, if it is positive
   */
  public record Field(String column, String name, Class<?> type, boolean required, int precision)
      implements Serializable {
    public Field(String column, String name, Class<?> type) {
      this(column, name, type, false, 0);
    }

    @SuppressWarnings(
        "unchecked") // Typed even when null, or each pattern of nulls is a new layout.
    public void set(BinaryObjectBuilder object, @Nullable Object value) {
      object.setField(name, value, (Class<Object>) type);
    }

    /** Whether the name is a path through inner objects. A quoted column may hold a dot too. */
    boolean isNested() {
      return name.indexOf('.') >= 0 && !name.equals(column);
    }
  }

  /** Stored rows depend on this form. */
  public static Mapping own(String cache, RowSchema schema, String sqlTable) {
    List<Field> stored = ownFields(schema);
    List<Field> fields = new ArrayList<>();
    for (List<Integer> places : schema.fieldsByColumn()) {
      Field newest = stored.get(places.get(0));
      fields.add(places.size() == 1 ? newest : new Field("", newest.name(), newest.type()));
    }
    // A cluster never forgets the fields of a type, so another schema needs another name.
    String hash = hash(SchemaRecord.encode(schema.original()));
    return new Mapping(
        cache,
        sqlTable,
        EntryTable.isSimpleKey(schema) ? "" : "GridBridgeKey_" + hash,
        OWN_VALUE + hash,
        fields,
        true,
        null);
  }

  /** One for each of the {@linkplain RowSchema#fields fields}. SQL has no nested types. */
  public static List<Field> ownFields(RowSchema schema) {
    List<String> names = FieldNames.ofFields(schema, name -> false);
    List<Field> fields = new ArrayList<>();
    for (History.Field field : schema.fields()) {
      String name = names.get(fields.size()).toUpperCase(Locale.ROOT);
      ColumnType type = field.stored().type();
      fields.add(new Field(type.isNested() ? "" : name, name, FieldTypes.classFor(type)));
    }
    return fields;
  }

  /** Ignite knows a field only by this number, so an object cannot have two that share it. */
  public static int fieldId(String name) {
    return name.toLowerCase(Locale.ROOT).hashCode();
  }

  static String hash(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString().replace("-", "");
  }

  public static Mapping of(Shape shape) {
    return shape.carried(Mapping.class);
  }

  public static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  public Mapping with(EntryForms found) {
    return new Mapping(cache, sqlTable, keyType, valueType, fields, own, found);
  }

  /** For a SQL table that has only these columns. */
  public Mapping showing(Set<String> columns) {
    List<Field> shown =
        fields.stream()
            .map(
                field ->
                    columns.contains(field.column())
                        ? field
                        : new Field("", field.name(), field.type()))
            .toList();
    return new Mapping(cache, sqlTable, keyType, valueType, shown, own, forms);
  }

  public boolean isInSql(int position) {
    return !fields.get(position).column().isEmpty();
  }

  public EntryForms formsOf(RowSchema schema) {
    return forms == null ? EntryForms.ofSql(schema) : forms;
  }

  public Shape shape(RowSchema schema) {
    return Shape.carrying(schema, this);
  }

  public String column(int position) {
    return quote(fields.get(position).column());
  }
}
