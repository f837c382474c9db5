package io.gridbridge.accumulo.internal.rows;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.LocalityGroups;
import io.gridbridge.accumulo.internal.options.Mapping;
import io.gridbridge.accumulo.internal.options.TableLayout;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.accumulo.internal.read.plan.Snapshot;
import io.gridbridge.accumulo.internal.rows.catalog.Divider;
import io.gridbridge.accumulo.internal.rows.catalog.NameLock;
import io.gridbridge.accumulo.internal.rows.catalog.SideTables;
import io.gridbridge.accumulo.internal.rows.catalog.StagedTable;
import io.gridbridge.accumulo.internal.rows.catalog.StoredSchema;
import io.gridbridge.accumulo.internal.rows.catalog.TableNames;
import io.gridbridge.accumulo.internal.rows.codec.RowLabels;
import io.gridbridge.accumulo.internal.rows.tables.AccumuloTable;
import io.gridbridge.accumulo.internal.rows.tables.CellTable;
import io.gridbridge.accumulo.internal.rows.tables.MappedTable;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.catalog.Alterable;
import io.gridbridge.spi.catalog.Namespaces;
import io.gridbridge.spi.catalog.Renamable;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import io.gridbridge.spi.rows.TableLock;
import io.gridbridge.spi.rows.TableWrite;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.client.admin.TimeType;
import org.apache.accumulo.core.conf.Property;
import org.apache.accumulo.core.iterators.user.VersioningIterator;
import org.apache.hadoop.io.Text;

/** Finds, creates, alters and drops tables, and begins the writes to them. */
public record AccumuloRows(AccumuloClient client)
    implements Catalog, Alterable, Renamable, Namespaces {
  /** A look-up inflates a whole block, which by default is of 100 KB. */
  private static final String BLOCK_SIZE = "4K";

  @Override
  public List<String> tables(Request request) {
    return Tables.ids(client).keySet().stream()
        .filter(
            name ->
                !name.startsWith("accumulo.") && !Snapshot.isClone(name) && !SideTables.isOne(name))
        .sorted()
        .toList();
  }

  @Override
  public boolean exists(Request request) {
    return Tables.exists(client, request.table())
        || new SideTables(client, request.table()).existsAfterSwitch();
  }

  @Override
  public Optional<TableHandle> find(Request request) throws IOException {
    return exists(request) ? Optional.of(FoundTable.of(client, request)) : Optional.empty();
  }

  @Override
  public Shape propose(Request request, RowSchema schema, Layout wanted) throws IOException {
    String table = request.table();
    if (!exists(request) && !namespaceExistsFor(table)) {
      throw new GridException(
          String.format(
              "Cannot create table %s: there is no namespace %s.", table, Tables.namespace(table)));
    }
    Optional<Mapping> mapping = request.find(Mapping.OPTION);
    if (mapping.isPresent() || (wanted == Layout.PLAIN && CellTable.fits(schema))) {
      for (Option<?> option : lastingOptions()) {
        if (schema.attributes().properties().containsKey(option.name())) {
          throw new GridException(
              String.format(
                  "Option %s does not apply to table %s, whose cells are raw or named by %s.",
                  option.name(), table, Mapping.OPTION.name()));
        }
      }
      return mapping.isPresent()
          ? new Shape(mapping.get().schema(), Layout.ROWS)
          : CellTable.shape(schema);
    }
    Map<String, String> unused = StoredSchema.properties(schema, table);
    return new Shape(schema, Layout.ROWS);
  }

  @Override
  public Shape create(Request request, RowSchema schema, Layout wanted) throws IOException {
    String table = request.table();
    if (propose(request, schema, wanted).layout() == Layout.PLAIN
        || request.find(Mapping.OPTION).isPresent()) {
      boolean made = Tables.create(client, table, new NewTableConfiguration());
      Shape shape = describe(request, schema).orElseThrow();
      return made ? AccumuloTable.emptied(shape) : shape;
    }
    Map<String, String> properties = new HashMap<>(StoredSchema.properties(schema, table));
    properties.put(Property.TABLE_FILE_COMPRESSED_BLOCK_SIZE.getKey(), BLOCK_SIZE);
    // Under logical time no two writes tie, so a null never hides the value that follows it.
    NewTableConfiguration config =
        new NewTableConfiguration().setTimeType(TimeType.LOGICAL).setProperties(properties);
    boolean inPublic = request.get(WriteSettings.PUBLIC_SCHEMA);
    Text point = StoredSchema.splitPointFor(schema, inPublic);
    if (point != null) {
      config.withSplits(new TreeSet<>(Set.of(point)));
    }
    if (!Tables.create(client, table, config)) {
      new StoredSchema(client, table).recordIfAbsent(schema, inPublic);
      return describe(request, schema).orElseThrow();
    }
    if (inheritsIterators(table)) {
      // An age-off takes logical time for 1970. Only a table shows its maker what it inherits.
      drop(request);
      Tables.create(client, table, config.setTimeType(TimeType.MILLIS));
    }
    return AccumuloTable.emptied(describe(request, schema).orElseThrow());
  }

  @Override
  public boolean drop(Request request) throws IOException {
    boolean exists = exists(request);
    if (exists) {
      Tables.drop(client, request.table());
    }
    return exists;
  }

  @Override
  public List<Option<?>> lastingOptions() {
    return List.of(TableLayout.OPTION, LocalityGroups.OPTION);
  }

  @Override
  public boolean holdsNested() {
    return true;
  }

  @Override
  public void alter(Request request, Shape shape, RowSchema altered) throws IOException {
    String table = request.table();
    if (Tables.visibleSettings(client, table).isEmpty() || !StagedTable.mayAlter(client, table)) {
      throw new GridException(
          String.format(
              "User %s needs ALTER_TABLE on table %s to change its schema.",
              client.whoami(), table));
    }
    if (TableLayout.of(altered) != TableLayout.of(shape.schema())) {
      throw new GridException(
          String.format(
              "The property %s of table %s is fixed when it is created. To keep its rows, rewrite them with CREATE OR REPLACE TABLE ... AS SELECT.",
              TableLayout.OPTION.name(), table));
    }
    new StoredSchema(client, table)
        .alter(shape.schema(), altered, request.get(WriteSettings.PUBLIC_SCHEMA));
  }

  @Override
  public void rename(Request request, String name) throws IOException {
    new TableNames(client).rename(request.table(), name);
  }

  @Override
  public List<String> namespaces(Request request) throws IOException {
    return new TableNames(client).namespaces();
  }

  @Override
  public void createNamespace(Request request, String name) throws IOException {
    new TableNames(client).createNamespace(name);
  }

  @Override
  public void dropNamespace(Request request, String name) throws IOException {
    new TableNames(client).dropNamespace(name);
  }

  @Override
  public RowTable open(Request request, Shape shape) {
    return shape.layout() == Layout.PLAIN
        ? new CellTable(client, request, shape)
        : new MappedTable(client, request, shape);
  }

  @Override
  public TableWrite begin(Request request, TableWrite.Mode mode, Shape shape) throws IOException {
    return mode == TableWrite.Mode.APPEND
        ? new Append(client, request, shape)
        : new Replacement(client, request, mode, shape);
  }

  @Override
  public Shape spread(Request request, Shape started, int tasks) {
    boolean splits =
        request.get(WriteSettings.AUTO_SPLIT)
            && started.layout() == Layout.ROWS
            && request.find(Mapping.OPTION).isEmpty()
            && started.equals(AccumuloTable.emptied(started));
    return splits ? Divider.plan(client, request, started, tasks) : started;
  }

  @Override
  public RowChanges write(Request request, Shape shape, WriteTask task) throws IOException {
    return shape.layout() == Layout.PLAIN
        ? new CellTable(client, request, shape).changes(task)
        : new MappedTable(client, request, shape)
            .sender(Divider.of(client, request, shape, task.partition()));
  }

  @Override
  public Optional<TableLock> lock(Request request) throws IOException {
    String table = request.table();
    return Tables.exists(client, table) || namespaceExistsFor(table)
        ? Optional.of(new NameLock(new SideTables(client, table)))
        : Optional.empty();
  }

  @Override
  public List<Column> metadata(Layout layout) {
    return layout == Layout.ROWS ? RowLabels.COLUMNS : List.of();
  }

  private boolean namespaceExistsFor(String table) throws IOException {
    return Tables.call(
        "look up the namespace of table " + table,
        () -> client.namespaceOperations().exists(Tables.namespace(table)));
  }

  private boolean inheritsIterators(String table) throws IOException {
    return Tables.settings(client, table, Property.TABLE_ITERATOR_PREFIX.getKey())
        .entrySet()
        .stream()
        .anyMatch(
            setting ->
                setting.getKey().matches("table\\.iterator\\.\\w+\\.[^.]+")
                    && !setting.getValue().endsWith(VersioningIterator.class.getName()));
  }
}
