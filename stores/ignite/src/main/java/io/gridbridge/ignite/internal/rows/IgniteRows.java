package io.gridbridge.ignite.internal.rows;

import io.gridbridge.ignite.internal.binary.StoredBinary;
import io.gridbridge.ignite.internal.catalog.CacheLock;
import io.gridbridge.ignite.internal.catalog.FoundTable;
import io.gridbridge.ignite.internal.catalog.OwnTable;
import io.gridbridge.ignite.internal.catalog.SchemaRecords;
import io.gridbridge.ignite.internal.catalog.SqlCatalog;
import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.ignite.internal.entries.IgniteConnection;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.catalog.Alterable;
import io.gridbridge.spi.catalog.Namespaces;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.PlainEntries;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.StoredEntries;
import io.gridbridge.spi.rows.TableHandle;
import io.gridbridge.spi.rows.TableLock;
import io.gridbridge.spi.rows.TableWrite;
import io.gridbridge.toolkit.entries.RecordLayout;
import io.gridbridge.toolkit.entries.StoredTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.ignite.client.ClientException;
import org.apache.ignite.client.IgniteClient;

/** Finds, creates, alters and drops tables. Its namespaces are SQL schemas. */
public record IgniteRows(IgniteConnection connection, SqlCatalog sql)
    implements Catalog, Alterable, Namespaces, StoredEntries {
  IgniteClient client() {
    return sql.client();
  }

  @Override
  public List<String> tables(Request request) {
    return Failures.explain(
        "Cannot list Ignite's caches",
        () -> {
          Set<String> names = new TreeSet<>(client().cacheNames());
          names.removeIf(
              name -> name.equals(SchemaRecords.CACHE) || name.endsWith(Replacement.TRIAL));
          List<SqlCatalog.Table> all = sql.tables().orElse(List.of());
          inNamespaces(all).forEach(table -> names.add(table.qualified()));
          for (SqlCatalog.Table table : all) {
            if (table.namesItsCache() && names.remove(table.cache())) {
              names.add(
                  table.schema().equals(SqlCatalog.PUBLIC) ? table.name() : table.qualified());
            }
          }
          return List.copyOf(names);
        });
  }

  /** A cache has a schema of its own name by default, which says nothing new of a single table. */
  private static Stream<SqlCatalog.Table> inNamespaces(List<SqlCatalog.Table> all) {
    Map<String, Long> sizes =
        all.stream()
            .collect(Collectors.groupingBy(SqlCatalog.Table::schema, Collectors.counting()));
    return all.stream()
        .filter(table -> !table.schema().equals(SqlCatalog.PUBLIC))
        .filter(
            table ->
                !table.schema().equals(table.cache())
                    || sizes.getOrDefault(table.schema(), 0L) > 1);
  }

  @Override
  public List<String> namespaces(Request request) {
    return inNamespaces(sqlTables()).map(SqlCatalog.Table::schema).distinct().sorted().toList();
  }

  /** A dot in a cache's name sets off one too, as that is how a table is created in it. */
  @Override
  public boolean hasNamespace(Request request, String name) {
    return sqlTables().stream().map(SqlCatalog.Table::schema).anyMatch(name::equalsIgnoreCase)
        || tables(request).stream().anyMatch(table -> table.startsWith(name + "."));
  }

  @Override
  public void createNamespace(Request request, String name) {
    throw new GridException(
        "Ignite has no statement that creates the SQL schema "
            + name
            + "; it comes with the first cache whose configuration names it. A table named "
            + name
            + ".NAME can be created without it.");
  }

  @Override
  public void dropNamespace(Request request, String name) {
    throw new GridException(
        "Ignite has no statement that drops the SQL schema "
            + name
            + "; it goes with its last table.");
  }

  private List<SqlCatalog.Table> sqlTables() {
    return Failures.explain("Cannot list Ignite's SQL schemas", sql::tables).orElse(List.of());
  }

  @Override
  public boolean holdsNested() {
    return true;
  }

  @Override
  public boolean takesField(Request request, Shape shape, Column field) {
    return Failures.explain(cannotAlter(request), () -> own(shape).claim(field));
  }

  @Override
  public void alter(Request request, Shape shape, RowSchema altered) {
    Failures.run(cannotAlter(request), () -> own(shape).alter(altered));
  }

  private OwnTable own(Shape shape) {
    return new OwnTable(sql, Mapping.of(shape).cache(), shape.schema());
  }

  private static String cannotAlter(Request request) {
    return "Cannot alter Ignite table " + request.table();
  }

  @Override
  public RowChanges write(Request request, Shape shape, WriteTask task) {
    return open(request.with(CommonOptions.OPERATION.is(WriteOperation.PUT)), shape)
        .writer(task, () -> Catalog.super.write(request, shape, task));
  }

  @Override
  public Optional<TableHandle> find(Request request) {
    return locate(request).map(found -> new CacheHandle(this, request, found));
  }

  Optional<FoundTable> locate(Request request) {
    return Failures.explain(
        "Cannot look for Ignite table " + request.table(),
        () -> FoundTable.find(sql, request.table()));
  }

  @Override
  public Shape propose(Request request, RowSchema schema, Layout wanted) {
    String cache = request.table();
    checkName(cache);
    new OwnTable(sql, cache, schema).checkFields();
    if (!request.get(IgniteOptions.CREATE_TABLE) && locate(request).isEmpty()) {
      throw IgniteConnection.notToBeCreated(cache);
    }
    return wanted == Layout.PLAIN && PlainEntries.fits(schema)
        ? PlainEntries.describe(cache, null, schema).orElseThrow()
        : Mapping.own(cache, schema, "").shape(schema);
  }

  private static void checkName(String cache) {
    if (cache.equals(SchemaRecords.CACHE)
        || cache.endsWith("*")
        || cache.startsWith("ignite-sys-")) {
      throw new GridException(
          "An Ignite table cannot be named "
              + cache
              + ", as that names a template or a cache of Ignite's or GridBridge's own.");
    }
  }

  @Override
  public TableWrite begin(Request request, TableWrite.Mode mode, Shape shape) throws IOException {
    if (mode != TableWrite.Mode.APPEND) {
      refuseOwn(request);
    }
    FoundTable found =
        locate(request)
            .orElseThrow(() -> new GridException("Ignite has no table '" + request.table() + "'."));
    try {
      if (mode == TableWrite.Mode.REPLACE) {
        return new Replacement(this, request, found, shape).begin();
      }
      EntryTable table = open(request, shape);
      table.checkWrite();
      if (mode == TableWrite.Mode.OVERWRITE) {
        table.checkOverwrite();
      }
      return new CacheWrite(this, request, Catalog.super.begin(request, mode, shape));
    } catch (RuntimeException e) {
      throw Failures.of("Cannot write to Ignite table " + request.table(), e);
    }
  }

  @Override
  public Optional<TableLock> lock(Request request) {
    String usual = locate(request).map(FoundTable::lockName).orElse(request.table());
    return Optional.of(new CacheLock(client(), request.table(), usual));
  }

  @Override
  public Shape create(Request request, RowSchema schema, Layout wanted) throws IOException {
    String cache = request.table();
    checkName(cache);
    new OwnTable(sql, cache, schema).checkFields();
    try {
      connection.prepareWrite(request);
      if (wanted == Layout.PLAIN && PlainEntries.fits(schema)) {
        forget(cache);
      } else {
        new SchemaRecords(client()).put(cache, schema);
        new OwnTable(sql, cache, schema).create();
      }
    } catch (RuntimeException e) {
      throw Failures.of("Cannot create Ignite table " + cache, e);
    }
    return describe(request, schema).orElseThrow();
  }

  @Override
  public boolean drop(Request request) {
    refuseOwn(request);
    Optional<FoundTable> found = locate(request);
    try {
      found.ifPresent(this::destroy);
      forget(found.map(FoundTable::cache).orElse(request.table()));
    } catch (RuntimeException e) {
      throw Failures.of("Cannot drop Ignite table " + request.table(), e);
    }
    return found.isPresent();
  }

  private static void refuseOwn(Request request) {
    if (request.table().equals(SchemaRecords.CACHE)) {
      throw new GridException(
          "Cache "
              + SchemaRecords.CACHE
              + " holds the schemas of all tables, so it is never emptied or dropped.");
    }
  }

  /** A record that this user may not remove counts only for a cache that agrees with it. */
  private void forget(String cache) {
    try {
      new SchemaRecords(client()).remove(cache);
    } catch (ClientException e) {
      if (!Failures.isDenial(e)) {
        throw e;
      }
    }
  }

  private void destroy(FoundTable found) {
    if (found.name().equals(found.cache())
        || (!found.shared() && found.tables().get(0).name().equalsIgnoreCase(found.cache()))) {
      client().destroyCache(found.cache());
    } else {
      List<List<?>> unused = sql.query("DROP TABLE " + found.tables().get(0).quoted());
    }
  }

  @Override
  public EntryTable open(Request request, Shape shape) {
    if (request.get(StoredEntries.OPTION)) {
      BinaryEntries entries =
          BinaryEntries.of(this, request, new CacheDefinitions(this).wholeCache(request));
      return new StoredTable(entries.request(), entries, new StoredBinary(client().binary()));
    }
    return RecordLayout.of(shape)
        .map(layout -> IgniteRecordTable.of(this, request, layout))
        .orElseGet(() -> IgniteRowTable.of(this, request, shape));
  }

  @Override
  public Optional<String> definition(Request request) {
    return Failures.explain(
        "Cannot describe Ignite table " + request.table(),
        () -> new CacheDefinitions(this).of(request));
  }

  @Override
  public boolean prepareFor(Request request, String definition) {
    checkName(request.table());
    return Failures.explain(
        "Cannot create Ignite table " + request.table(),
        () -> new CacheDefinitions(this).prepare(request, definition));
  }
}
