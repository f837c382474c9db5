package io.gridbridge.ignite.internal.catalog;

import io.gridbridge.ignite.internal.DetachedType;
import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.ignite.internal.read.ScanSource;
import io.gridbridge.ignite.internal.read.Source;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.client.ClientException;

/**
 * What a name stands for: a cache, and the SQL table in it if there is one.
 *
 * @param tables those of the cache that go by the name
 * @param shared whether the cache has further tables
 */
public record FoundTable(
    SqlCatalog sql, String name, String cache, List<SqlCatalog.Table> tables, boolean shared) {

  /**
   * The one rule for names. A cache's name counts as it is spelt. Any other is that of a SQL table,
   * with or without its schema, and in any case.
   */
  public static Optional<FoundTable> find(SqlCatalog sql, String name) {
    boolean isCache = sql.client().cacheNames().contains(name);
    List<SqlCatalog.Table> all = sql.tables().orElse(List.of());
    if (isCache) {
      return Optional.of(new FoundTable(sql, name, name, inCache(all, name), false));
    }
    List<SqlCatalog.Table> named =
        all.stream().filter(table -> spellings(table).anyMatch(name::equalsIgnoreCase)).toList();
    named = prefer(named, table -> table.schema().equals(SqlCatalog.PUBLIC));
    named = prefer(named, table -> spellings(table).anyMatch(name::equals));
    List<SqlCatalog.Table> found = named;
    return one(name, found)
        .map(
            table ->
                new FoundTable(
                    sql, name, table.cache(), found, inCache(all, table.cache()).size() > 1));
  }

  /** Empty unless the cache is a SQL table. */
  public Optional<SqlCatalog.Table> table() {
    return one(name, tables);
  }

  /** The same for every name of this table, and for no other's. */
  public String identity() {
    return shared ? cache + "/" + tables.get(0).qualified() : cache;
  }

  /** Unlike the identity, this stays when a replacement moves a SQL table to another cache. */
  public String lockName() {
    return tables.size() == 1 && tables.get(0).namesItsCache()
        ? SqlCatalog.withoutPublic(tables.get(0).qualified())
        : identity();
  }

  /** Equal for as long as rows that were encoded for the table suit it. */
  public Object definition() {
    return List.of(cache, tables, explained(this::record).map(RowSchema::original));
  }

  public Optional<Shape> recorded() {
    return explained(() -> record().map(schema -> mapping(schema).shape(schema)));
  }

  private Mapping mapping(RowSchema schema) {
    SqlCatalog.Table table = table().orElse(null);
    Mapping own = Mapping.own(cache, schema, table == null ? "" : table.quoted());
    return table == null || schema.history().equals(History.NONE)
        ? own
        : own.showing(sql.columnNames(table));
  }

  /** A user of an application's table needs no right to read the records. */
  private Optional<RowSchema> record() {
    try {
      return new SchemaRecords(sql.client()).find(cache);
    } catch (ClientException e) {
      if (Failures.isDenial(e) && !holdsOwnRows()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private boolean holdsOwnRows() {
    return tables.stream()
        .findFirst()
        .map(SqlCatalog.Table::valueType)
        .or(this::anyValueType)
        .filter(type -> type.startsWith(Mapping.OWN_VALUE))
        .isPresent();
  }

  /** That of a value that is no binary object is empty text. */
  private Optional<String> anyValueType() {
    return anyEntry()
        .map(
            entry ->
                entry.value() instanceof BinaryObject value
                    ? DetachedType.of(value).typeName()
                    : "");
  }

  public boolean agreesWith(Shape recorded) {
    Mapping own = Mapping.of(recorded);
    return explained(
        () ->
            table()
                .map(new OwnTable(sql, cache, recorded.schema())::matches)
                .orElseGet(() -> anyValueType().map(own.valueType()::equals).orElse(true)));
  }

  public Optional<Shape> declared() {
    return explained(() -> table().flatMap(sql::describe));
  }

  public Optional<Source.Entry> anyEntry() {
    return explained(() -> ScanSource.anyEntry(sql.client().cache(cache)));
  }

  private <T> T explained(Supplier<T> call) {
    return Failures.explain("Cannot describe Ignite table " + name, call);
  }

  private static Stream<String> spellings(SqlCatalog.Table table) {
    return Stream.of(table.name(), table.qualified());
  }

  private static List<SqlCatalog.Table> inCache(List<SqlCatalog.Table> all, String cache) {
    return all.stream().filter(table -> table.cache().equals(cache)).toList();
  }

  private static List<SqlCatalog.Table> prefer(
      List<SqlCatalog.Table> tables, Predicate<SqlCatalog.Table> wanted) {
    List<SqlCatalog.Table> kept = tables.stream().filter(wanted).toList();
    return kept.isEmpty() ? tables : kept;
  }

  private static Optional<SqlCatalog.Table> one(String name, List<SqlCatalog.Table> tables) {
    if (tables.size() > 1) {
      throw new GridException(
          name
              + " stands for several Ignite tables; name one of "
              + tables.stream().map(SqlCatalog.Table::qualified).toList()
              + ".");
    }
    return tables.stream().findFirst();
  }
}
