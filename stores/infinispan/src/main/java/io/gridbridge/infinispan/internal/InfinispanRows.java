package io.gridbridge.infinispan.internal;

import io.gridbridge.internal.rows.PlainEntries;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Finds, creates and drops caches that are seen as rows. */
record InfinispanRows(InfinispanConnection connection, HotRodClient client) implements Catalog {
  @Override
  public List<String> tables(Request request) {
    return explain(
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
    return explain(
        "describe cache " + request.table(),
        () -> exists(request) ? Optional.of(new CacheHandle(client, request)) : Optional.empty());
  }

  @Override
  public Shape create(Request request, RowSchema schema, Layout wanted) throws IOException {
    String cache = request.table();
    try {
      if (request.find(InfinispanOptions.ENTITY).isPresent()) {
        connection.prepareWrite(Table.asProtobuf(request));
      } else if (wanted == Layout.PLAIN && PlainEntries.fits(schema)) {
        new ServerSchemas(client).forget(cache);
        connection.prepareWrite(request);
      } else {
        new ServerSchemas(client).record(cache, Entity.own(cache, schema));
        connection.prepareWrite(Table.asProtobuf(request));
      }
      return describe(request, schema).orElseThrow();
    } catch (RuntimeException e) {
      throw Failures.cannot("create cache " + cache, e);
    }
  }

  @Override
  public boolean drop(Request request) {
    String cache = request.table();
    return explain(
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

  @Override
  public RowTable open(Request request, Shape shape) {
    if (shape.layout() == Layout.PLAIN) {
      return new InfinispanRowTable(
          connection,
          Table.open(client, request),
          request,
          shape.schema(),
          new PlainEntries(shape.schema(), request.table()));
    }
    Request protobuf = Table.asProtobuf(request);
    return new InfinispanRowTable(
        connection,
        Table.open(client, protobuf).raw(),
        protobuf,
        shape.schema(),
        new EntityCodec(request.table(), Entity.of(shape)));
  }

  private static <T> T explain(String action, Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException e) {
      throw Failures.cannot(action, e);
    }
  }
}
