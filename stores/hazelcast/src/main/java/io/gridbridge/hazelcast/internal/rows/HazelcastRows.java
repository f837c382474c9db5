package io.gridbridge.hazelcast.internal.rows;

import com.hazelcast.cache.HazelcastCacheManager;
import com.hazelcast.cache.impl.ICacheService;
import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.internal.serialization.Data;
import com.hazelcast.map.impl.MapService;
import io.gridbridge.hazelcast.internal.client.Backing;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.StoreOptions;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.hazelcast.internal.codec.StoredData;
import io.gridbridge.hazelcast.internal.entries.HazelcastConnection;
import io.gridbridge.hazelcast.internal.tables.MapTable;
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
import io.gridbridge.toolkit.entries.StoredTable;
import io.gridbridge.toolkit.rows.SchemaRecord;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds, creates and drops tables, and keeps their schemas in a map of its own. */
public record HazelcastRows(HazelcastConnection connection, Client client)
    implements Catalog, Alterable, StoredEntries {
  private static final String SCHEMAS = "gridbridge_schemas";

  @Override
  public List<String> tables(Request request) throws IOException {
    boolean maps = request.get(StoreOptions.STRUCTURE) == StoreOptions.Structure.MAP;
    String service = maps ? MapService.SERVICE_NAME : ICacheService.SERVICE_NAME;
    String prefix = maps ? "" : HazelcastCacheManager.CACHE_MANAGER_PREFIX;
    return client.objects().stream()
        .filter(object -> object.getServiceName().equals(service))
        .map(object -> object.getName().replaceFirst("^" + prefix, ""))
        .filter(name -> !name.equals(SCHEMAS) && !name.startsWith("__"))
        .sorted()
        .toList();
  }

  @Override
  public Optional<TableHandle> find(Request request) throws IOException {
    Table table = connection.table(request);
    return table.exists() ? Optional.of(new HazelcastHandle(this, request)) : Optional.empty();
  }

  @Override
  public Shape propose(Request request, RowSchema schema, Layout wanted) {
    if (wanted == Layout.PLAIN && PlainEntries.fits(schema)) {
      return PlainEntries.describe(request.table(), null, schema).orElseThrow();
    }
    refuseOwn(request);
    return new Shape(schema, Layout.ROWS);
  }

  @Override
  public TableWrite begin(Request request, TableWrite.Mode mode, Shape shape) throws IOException {
    Table table = connection.table(request);
    if (mode != TableWrite.Mode.APPEND) {
      refuseOwn(request);
      // Emptying a map deletes from its store just what is in memory, and dropping it nothing.
      Backing backing = table.backing();
      if (backing == Backing.EVICTED
          || (backing == Backing.KEPT && mode == TableWrite.Mode.REPLACE)) {
        throw new GridException(
            "Cannot replace the rows of "
                + table.label()
                + ": the members load missing entries from a MapStore or CacheLoader, so old rows"
                + " would come back. Append, and remove rows with write.operation=remove.");
      }
    }
    if (mode == TableWrite.Mode.REPLACE) {
      // A cache that the members' configuration declares comes back with the same classes.
      new HazelcastRowTable(this, request, shape).checkClasses();
    }
    if (mode == TableWrite.Mode.OVERWRITE) {
      open(request, shape).checkOverwrite();
    }
    return mode == TableWrite.Mode.OVERWRITE
        ? new Overwrite(table, shape)
        : Catalog.super.begin(request, mode, shape);
  }

  @Override
  public Shape create(Request request, RowSchema schema, Layout wanted) throws IOException {
    Shape shape = propose(request, schema, wanted);
    new HazelcastRowTable(this, request, shape).checkClasses();

    Table table = connection.table(request);
    setRecord(table, shape.layout() == Layout.PLAIN ? null : SchemaRecord.encode(schema));
    if (!table.exists()) {
      table.create();
    }
    return describe(request, schema).orElseThrow();
  }

  @Override
  public boolean holdsNested() {
    return true;
  }

  /** Each Compact record carries its own schema, so the members need not be told. */
  @Override
  public void alter(Request request, Shape shape, RowSchema altered) throws IOException {
    setRecord(connection.table(request), SchemaRecord.encode(altered));
  }

  @Override
  public RowChanges write(Request request, Shape shape, WriteTask task) {
    return open(request.with(CommonOptions.OPERATION.is(WriteOperation.PUT)), shape)
        .writer(task, () -> Catalog.super.write(request, shape, task));
  }

  @Override
  public boolean drop(Request request) throws IOException {
    refuseOwn(request);
    Table table = connection.table(request);
    boolean existed = table.exists();
    if (existed) {
      table.destroy();
    }
    setRecord(table, null);
    return existed;
  }

  @Override
  public EntryTable open(Request request, Shape shape) {
    if (request.get(StoredEntries.OPTION)) {
      return new StoredTable(request, stored(request), new StoredData(client));
    }
    return RecordLayout.of(shape)
        .<EntryTable>map(layout -> new HazelcastRecordTable(stored(request), layout))
        .orElseGet(() -> new HazelcastRowTable(this, request, shape));
  }

  @Override
  public List<Column> metadata(Layout layout) {
    return List.of(Expiring.COLUMN);
  }

  /** Any map holds any entry. */
  @Override
  public Optional<String> definition(Request request) {
    return Optional.of("");
  }

  @Override
  public boolean prepareFor(Request request, String definition) throws IOException {
    refuseOwn(request);
    connection.prepareWrite(request);
    return true;
  }

  SerializedEntries stored(Request request) {
    return new SerializedEntries(connection, client, request);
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

  private void refuseOwn(Request request) {
    if (connection.table(request).equals(schemas())) {
      throw new GridException(
          "Map " + SCHEMAS + " holds the schemas of all tables; choose another name.");
    }
  }

  private Table schemas() {
    return new MapTable(client, SCHEMAS);
  }

  /** Null removes the record. */
  private void setRecord(Table table, @Nullable String text) throws IOException {
    Data key = client.toData(table.id());
    ClientMessage change =
        text == null
            ? schemas().remove(key)
            : schemas().put(Map.of(key, client.toData(text)), null).get(0);
    client.call(change, key, "change " + schemas().label());
  }
}
