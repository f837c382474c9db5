package io.gridbridge.ignite.internal;

import io.gridbridge.internal.rows.PlainEntries;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.ignite.client.IgniteClient;

/** Finds, creates and drops tables. */
record IgniteRows(IgniteConnection connection, IgniteClient client, SqlCatalog sql)
    implements Catalog {
  @Override
  public List<String> tables(Request request) {
    return Failures.explain(
        "Cannot list Ignite's caches",
        () -> {
          Set<String> names = new TreeSet<>(client.cacheNames());
          names.remove(SchemaRecords.CACHE);
          for (SqlCatalog.Table table : sql.tables().orElse(List.of())) {
            if (table.namesItsCache() && names.remove(table.cache())) {
              names.add(
                  table.schema().equals(SqlCatalog.PUBLIC) ? table.name() : table.qualified());
            }
          }
          return List.copyOf(names);
        });
  }

  @Override
  public Optional<TableHandle> find(Request request) {
    return locate(request).map(TableHandle.class::cast);
  }

  TableIdentity identify(Request request) {
    return new TableIdentity(
        Failures.explain(
            "Cannot identify the Ignite cluster",
            () -> sql.clusterId().orElseGet(() -> Servers.first(client))),
        locate(request).map(FoundTable::identity).orElse(request.table()));
  }

  private Optional<FoundTable> locate(Request request) {
    return Failures.explain(
        "Cannot look for Ignite table " + request.table(),
        () -> FoundTable.find(sql, request.table()));
  }

  @Override
  public Shape create(Request request, RowSchema schema, Layout wanted) throws IOException {
    String cache = request.table();
    try {
      connection.prepareWrite(request);
      if (wanted == Layout.PLAIN && PlainEntries.fits(schema)) {
        new SchemaRecords(client).remove(cache);
      } else {
        new SchemaRecords(client).put(cache, schema);
        sql.create(Mapping.own(cache, schema, ""), schema);
      }
    } catch (RuntimeException e) {
      throw Failures.of("Cannot create Ignite table " + cache, e);
    }
    return describe(request, schema).orElseThrow();
  }

  @Override
  public boolean drop(Request request) {
    Optional<FoundTable> found = locate(request);
    try {
      found.ifPresent(this::destroy);
      new SchemaRecords(client).remove(found.map(FoundTable::cache).orElse(request.table()));
    } catch (RuntimeException e) {
      throw Failures.of("Cannot drop Ignite table " + request.table(), e);
    }
    return found.isPresent();
  }

  private void destroy(FoundTable found) {
    if (found.name().equals(found.cache())
        || (!found.shared() && found.tables().get(0).name().equalsIgnoreCase(found.cache()))) {
      client.destroyCache(found.cache());
    } else {
      List<List<?>> unused = sql.query("DROP TABLE " + found.tables().get(0).quoted());
    }
  }

  @Override
  public RowTable open(Request request, Shape shape) {
    return IgniteRowTable.of(connection, client, request, shape);
  }
}
