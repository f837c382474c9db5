package io.gridbridge.infinispan.internal.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.infinispan.internal.client.CacheIdentity;
import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.infinispan.internal.client.HotRodClient;
import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.infinispan.internal.client.ProtoSchemas;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.codec.Entity;
import io.gridbridge.infinispan.internal.codec.EntityCodec;
import io.gridbridge.infinispan.internal.entries.InfinispanConnection;
import io.gridbridge.infinispan.internal.entries.NewCaches;
import io.gridbridge.infinispan.internal.read.JsonText;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.catalog.Alterable;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.Expiring;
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
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Finds, creates and drops caches that are seen as rows. */
public record InfinispanRows(InfinispanConnection connection, HotRodClient client)
    implements Catalog, Alterable, StoredEntries {
  private static final int LONGEST_NAME = 255;

  @Override
  public List<String> tables(Request request) {
    return Failures.explain(
        "list the caches",
        () ->
            client.getCacheNames().stream()
                .filter(name -> !name.startsWith("___") && !name.startsWith("org.infinispan."))
                .sorted()
                .toList());
  }

  @Override
  public boolean exists(Request request) {
    return client.exists(request.table());
  }

  @Override
  public Optional<TableHandle> find(Request request) {
    return Failures.explain(
        "describe cache " + request.table(),
        () -> exists(request) ? Optional.of(new CacheHandle(this, request)) : Optional.empty());
  }

  @Override
  public Shape propose(Request request, RowSchema schema, Layout wanted) {
    String cache = request.table();
    if (cache.getBytes(UTF_8).length > LONGEST_NAME) {
      throw new GridException("A cache's name can have at most " + LONGEST_NAME + " bytes.");
    }
    InfinispanOptions.requireAtMostOne(
        request, InfinispanOptions.TEMPLATE, InfinispanOptions.CONFIGURATION);
    if (!exists(request)) {
      NewCaches.requireAllowed(request, "does not exist");
    }
    ServerSchemas schemas = new ServerSchemas(client);
    return Failures.explain(
        "create cache " + cache,
        () -> {
          if (request.find(InfinispanOptions.ENTITY).isPresent()) {
            return schemas.withoutEntries(request, schema).shape();
          } else if (wanted == Layout.PLAIN && PlainEntries.fits(schema)) {
            return PlainEntries.describe(cache, null, schema).orElseThrow();
          }
          Object unused = schemas.requireSupport();
          return Entity.own(cache, schema).shape();
        });
  }

  @Override
  public Shape create(Request request, RowSchema schema, Layout wanted) throws IOException {
    String cache = request.table();
    Shape shape = propose(request, schema, wanted);
    ServerSchemas schemas = new ServerSchemas(client);
    try {
      if (shape.layout() == Layout.PLAIN) {
        schemas.forget(cache);
      } else if (Entity.of(shape).isOwn()) {
        schemas.record(cache, Entity.of(shape));
      }
      connection.prepareWrite(shape.layout() == Layout.PLAIN ? request : Table.asProtobuf(request));
      return describe(request, schema).orElseThrow();
    } catch (RuntimeException e) {
      throw Failures.cannot("create cache " + cache, e);
    }
  }

  @Override
  public boolean holdsNested() {
    return true;
  }

  @Override
  public void alter(Request request, Shape shape, RowSchema altered) {
    String cache = request.table();
    CacheRights.requireCreate(client, "alter cache " + cache);
    try {
      new ServerSchemas(client).alter(cache, Entity.of(shape), Entity.own(cache, altered));
    } catch (RuntimeException e) {
      throw Failures.cannot("alter cache " + cache, e);
    }
  }

  @Override
  public TableWrite begin(Request request, TableWrite.Mode mode, Shape shape) throws IOException {
    if (mode != TableWrite.Mode.APPEND) {
      refuseSchemas(request);
      if (CacheIdentity.ownName(client, request.table()).isEmpty()) {
        throw new GridException(
            request.table()
                + " is an alias of a transactional cache, which this job may also be reading; overwrite that cache by its own name.");
      }
    }
    try {
      if (mode == TableWrite.Mode.REPLACE) {
        Replacement replacement = new Replacement(this, request, shape);
        replacement.check();
        return replacement;
      }
      EntryTable table = open(request, shape);
      table.checkWrite();
      if (mode == TableWrite.Mode.OVERWRITE) {
        table.checkOverwrite();
      }
      return Catalog.super.begin(request, mode, shape);
    } catch (RuntimeException e) {
      throw Failures.cannot("write to cache " + request.table(), e);
    }
  }

  @Override
  public Optional<TableLock> lock(Request request) {
    String name = request.table();
    return Failures.explain(
        "lock cache " + name,
        () -> CacheLock.of(client, CacheIdentity.ownName(client, name).orElse(name)));
  }

  @Override
  public boolean drop(Request request) {
    refuseSchemas(request);
    String cache = request.table();
    return Failures.explain(
        "drop cache " + cache,
        () -> {
          boolean existed = client.exists(cache);
          if (existed) {
            client.administration().removeCache(cache);
          }
          new ServerSchemas(client).forget(cache);
          return existed;
        });
  }

  private static void refuseSchemas(Request request) {
    if (request.table().equals(ProtoSchemas.SERVER_CACHE)) {
      throw new GridException(
          "Cache "
              + ProtoSchemas.SERVER_CACHE
              + " holds the schemas of all tables, so it is never emptied or dropped.");
    }
  }

  @Override
  public RowChanges write(Request request, Shape shape, WriteTask task) {
    EntryTable table = open(request.with(CommonOptions.OPERATION.is(WriteOperation.PUT)), shape);
    EntryTable.Opener<RowChanges> usual = () -> Catalog.super.write(request, shape, task);
    return table instanceof InfinispanRowTable rows
        ? rows.keeping(task, usual)
        : table.writer(task, usual);
  }

  @Override
  public List<Column> metadata(Layout layout) {
    return List.of(Expiring.COLUMN);
  }

  @Override
  public Optional<String> definition(Request request) {
    return Failures.explain(
        "describe cache " + request.table(), () -> StoredBytes.definition(client, request));
  }

  @Override
  public boolean prepareFor(Request request, String definition) {
    refuseSchemas(request);
    return Failures.explain(
        "create cache " + request.table(), () -> StoredBytes.prepare(this, request, definition));
  }

  @Override
  public EntryTable open(Request request, Shape shape) {
    if (request.get(StoredEntries.OPTION)) {
      return StoredBytes.table(this, request);
    }
    Optional<RecordLayout> layout = RecordLayout.of(shape);
    if (layout.isPresent()) {
      return Marshalled.table(this, request, layout.get());
    }
    if (shape.layout() == Layout.PLAIN) {
      PlainEntries codec = new PlainEntries(shape.schema(), request.table());
      return new InfinispanRowTable(this, JsonText.apply(shape, request), shape.schema(), codec);
    }
    EntityCodec codec = new EntityCodec(request.table(), Entity.of(shape));
    return new InfinispanRowTable(this, Table.asProtobuf(request), shape.schema(), codec);
  }
}
