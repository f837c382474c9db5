package io.gridbridge.hazelcast.internal;

import com.hazelcast.cache.HazelcastCacheManager;
import com.hazelcast.cache.impl.ICacheService;
import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.internal.serialization.Data;
import com.hazelcast.map.impl.MapService;
import io.gridbridge.internal.rows.PlainEntries;
import io.gridbridge.internal.rows.SchemaRecord;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import io.gridbridge.spi.rows.TableLock;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds, creates and drops tables, and keeps their schemas in a map of its own. */
record HazelcastRows(HazelcastConnection connection, Client client) implements Catalog {
  private static final String SCHEMAS = "gridbridge_schemas";

  @Override
  public List<String> tables(Request request) throws IOException {
    boolean maps = request.get(StoreOptions.STRUCTURE) == StoreOptions.Structure.MAP;
    return client.objects().stream()
        .filter(
            object ->
                object
                    .getServiceName()
                    .equals(maps ? MapService.SERVICE_NAME : ICacheService.SERVICE_NAME))
        .map(
            object ->
                maps
                    ? object.getName()
                    : object
                        .getName()
                        .replaceFirst("^" + HazelcastCacheManager.CACHE_MANAGER_PREFIX, ""))
        .filter(name -> !name.equals(SCHEMAS) && !name.startsWith("__"))
        .sorted()
        .toList();
  }

  @Override
  public Optional<TableHandle> find(Request request) throws IOException {
    Table table = connection.table(request);
    return table.exists() ? Optional.of(new HazelcastHandle(this, table)) : Optional.empty();
  }

  @Override
  public Shape create(Request request, RowSchema schema, Layout wanted) throws IOException {
    boolean plain = wanted == Layout.PLAIN && PlainEntries.fits(schema);
    Table table = connection.table(request);
    Data key = client.toData(table.id());
    send(
        plain
            ? schemas().remove(key)
            : schemas().put(Map.of(key, client.toData(SchemaRecord.encode(schema))), null).get(0),
        key);
    if (!table.exists()) {
      table.create();
    }
    return describe(request, schema).orElseThrow();
  }

  @Override
  public boolean drop(Request request) throws IOException {
    Table table = connection.table(request);
    boolean existed = table.exists();
    if (existed) {
      table.destroy();
    }
    Data key = client.toData(table.id());
    send(schemas().remove(key), key);
    return existed;
  }

  @Override
  public RowTable open(Request request, Shape shape) {
    return new HazelcastRowTable(connection, client, request, shape);
  }

  @Override
  public Optional<TableLock> lock(Request request) {
    return Optional.of(new MapLock(client, connection.table(request).id()));
  }

  /** The schema record under the table's name. */
  Optional<String> record(Table table) throws IOException {
    return Optional.ofNullable(client.toObject(schemas().get(client.toData(table.id()))))
        .map(Object::toString);
  }

  private Table schemas() {
    return new MapTable(client, SCHEMAS);
  }

  private void send(ClientMessage change, Data key) throws IOException {
    client.await(client.send(change, client.partitionOf(key)), "change " + schemas().label());
  }
}
