package io.gridbridge.spark;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.rdd.Exclusion;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.Caller;
import io.gridbridge.spark.internal.sql.Declaration;
import io.gridbridge.spark.internal.sql.GridTable;
import io.gridbridge.spark.internal.sql.StagedGridTable;
import io.gridbridge.spark.internal.sql.catalog.Alteration;
import io.gridbridge.spark.internal.sql.catalog.ChangesTable;
import io.gridbridge.spark.internal.sql.catalog.Prefixes;
import io.gridbridge.spark.internal.sql.catalog.PrimaryKeys;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.catalyst.analysis.NamespaceAlreadyExistsException;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.catalyst.analysis.NonEmptyNamespaceException;
import org.apache.spark.sql.catalyst.analysis.TableAlreadyExistsException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.NamespaceChange;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.StagingTableCatalog;
import org.apache.spark.sql.connector.catalog.SupportsNamespaces;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one cluster, for Spark SQL. Name this class in {@code spark.sql.catalog.NAME}, and
 * give its options, such as {@code client.properties}, under that prefix.
 */
public final class GridCatalog implements StagingTableCatalog, SupportsNamespaces, PrimaryKeys {
  /** Tables that a stream is about to create, between Spark's two calls for them. */
  private final Map<Identifier, Table> awaited = new ConcurrentHashMap<>();

  private String name = "";
  private @Nullable Access cluster;

  @Override
  public void initialize(String catalog, CaseInsensitiveStringMap options) {
    name = catalog;
    cluster = Access.connect(options, catalog);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String[] defaultNamespace() {
    return new String[] {Prefixes.ROOT};
  }

  /** A dot in a table's name sets off a namespace. Without one, all tables are listed. */
  @Override
  public Identifier[] listTables(String[] namespace) {
    String prefix = Prefixes.of(namespace);
    return prefixes().tables(prefix).stream()
        .map(table -> Identifier.of(namespace, table.substring(prefix.length())))
        .toArray(Identifier[]::new);
  }

  @Override
  public boolean tableExists(Identifier table) {
    return RowTarget.onStore(access(table).target(Use.READ), Rows::exists);
  }

  @Override
  public Table loadTable(Identifier table) throws NoSuchTableException {
    Table promised = awaited.remove(table);
    if (promised != null) {
      return promised;
    }
    Access access = access(table);
    try {
      RowTarget found = RowTarget.find(access.target(Use.READ), null).orElse(null);
      if (found == null) {
        if (name.equalsIgnoreCase("grid")
            && table.namespace().length == 0
            && Caller.QUERY.isCalling()) {
          GridCatalog.<RuntimeException>throwNotFound(table);
        }
        return changes(table).orElseThrow(() -> new NoSuchTableException(table));
      }
      if (!Caller.STREAM_READER.isCalling()) {
        return GridTable.described(access, found.shape());
      }
      Table changes = ChangesTable.of(access, found);
      if (found.shape().layout() != Layout.LOG) {
        throw new GridException(
            String.format(
                "A stream gives the changes of table %s, which have other columns; add .%s to its"
                    + " name.",
                access.table(), ChangesTable.NAME));
      }
      return changes;
    } catch (GridException withoutColumns) {
      if (Caller.TABLE_LIST.isCalling()) {
        return GridTable.withSchema(access, new StructType());
      }
      throw withoutColumns;
    }
  }

  @Override
  @SuppressWarnings("deprecation") // The one form that every Spark from 3.5 calls; likewise below.
  public Table createTable(
      Identifier table, StructType schema, Transform[] partitions, Map<String, String> properties)
      throws TableAlreadyExistsException {
    StagedTable staged = stageCreate(table, schema, partitions, properties);
    Access access = access(table);
    if (Caller.STREAM_WRITER.isCalling()) {
      return awaited.computeIfAbsent(table, unused -> GridTable.withSchema(access, schema));
    }
    staged.commitStagedChanges();
    return GridTable.described(access, RowTarget.existing(access.target(Use.READ), null).shape());
  }

  @Override
  @SuppressWarnings("deprecation")
  public StagedTable stageCreate(
      Identifier table, StructType schema, Transform[] partitions, Map<String, String> properties)
      throws TableAlreadyExistsException {
    if (tableExists(table)) {
      throw new TableAlreadyExistsException(table);
    }
    return StagedGridTable.creating(Declaration.of(access(table), schema, partitions, properties));
  }

  @Override
  @SuppressWarnings("deprecation")
  public StagedTable stageReplace(
      Identifier table, StructType schema, Transform[] partitions, Map<String, String> properties)
      throws NoSuchTableException {
    requireTable(table);
    return stageCreateOrReplace(table, schema, partitions, properties);
  }

  @Override
  @SuppressWarnings("deprecation")
  public StagedTable stageCreateOrReplace(
      Identifier table, StructType schema, Transform[] partitions, Map<String, String> properties) {
    return StagedGridTable.replacing(Declaration.of(access(table), schema, partitions, properties));
  }

  @Override
  public boolean dropTable(Identifier table) {
    return drop(access(table));
  }

  @Override
  public Table alterTable(Identifier table, TableChange... changes) {
    Access access = access(table);
    Alteration.alter(access, List.of(changes));
    return GridTable.described(access, RowTarget.existing(access.target(Use.READ), null).shape());
  }

  @Override
  public void renameTable(Identifier from, Identifier to) {
    // Spark passes the new name as it was typed, with the catalog's if that was.
    String[] parts = to.namespace();
    int skipped = parts.length > 0 && parts[0].equalsIgnoreCase(name) ? 1 : 0;
    Identifier target = Identifier.of(Arrays.copyOfRange(parts, skipped, parts.length), to.name());
    Alteration.rename(access(from), access(target));
  }

  @Override
  public String[][] listNamespaces() {
    return listNamespaces(new String[0]);
  }

  @Override
  public String[][] listNamespaces(String[] parent) {
    Stream<String> root = parent.length == 0 ? Stream.of(Prefixes.ROOT) : Stream.empty();
    return Stream.concat(root, prefixes().children(Prefixes.of(parent)).stream())
        .map(child -> Stream.concat(Stream.of(parent), Stream.of(child)).toArray(String[]::new))
        .toArray(String[][]::new);
  }

  @Override
  public boolean namespaceExists(String[] namespace) {
    return Caller.USE.isCalling() || prefixes().exists(Prefixes.of(namespace));
  }

  @Override
  public Map<String, String> loadNamespaceMetadata(String[] namespace)
      throws NoSuchNamespaceException {
    if (!namespaceExists(namespace)) {
      throw new NoSuchNamespaceException(namespace);
    }
    return Map.of();
  }

  @Override
  public void createNamespace(String[] namespace, Map<String, String> properties)
      throws NamespaceAlreadyExistsException {
    if (namespaceExists(namespace)) {
      throw new NamespaceAlreadyExistsException(namespace);
    }
    // Spark adds the owner itself.
    if (!Set.of(SupportsNamespaces.PROP_OWNER).containsAll(properties.keySet())) {
      throw namespacesAreBare();
    }
    prefixes().create(Prefixes.of(namespace));
  }

  @Override
  public void alterNamespace(String[] namespace, NamespaceChange... changes) {
    throw namespacesAreBare();
  }

  @Override
  public boolean dropNamespace(String[] namespace, boolean cascade)
      throws NonEmptyNamespaceException {
    String prefix = Prefixes.of(namespace);
    if (prefix.isEmpty()) {
      throw new GridException("Namespace " + Prefixes.ROOT + " cannot be dropped.");
    }
    if (!namespaceExists(namespace)) {
      return false;
    }
    List<String> tables = prefixes().tables(prefix);
    if (!cascade && !tables.isEmpty()) {
      throw new NonEmptyNamespaceException(namespace);
    }
    tables.forEach(table -> drop(access(table)));
    prefixes().drop(prefix);
    return true;
  }

  /** The companion that this name stands for. To a writer it is the name of a table to create. */
  private Optional<Table> changes(Identifier companion) {
    String prefix = Prefixes.of(companion.namespace());
    if (prefix.isEmpty()
        || !companion.name().equalsIgnoreCase(ChangesTable.NAME)
        || Caller.FRAME_WRITER.isCalling()) {
      return Optional.empty();
    }
    Access access = access(prefix.substring(0, prefix.length() - 1));
    return RowTarget.find(access.target(Use.READ), null)
        .map(table -> ChangesTable.of(access, table));
  }

  private void requireTable(Identifier table) throws NoSuchTableException {
    if (!tableExists(table)) {
      throw new NoSuchTableException(table);
    }
  }

  private Prefixes prefixes() {
    return new Prefixes(access(name).target(Use.READ));
  }

  private Access access(Identifier table) {
    return access(Prefixes.of(table.namespace()) + table.name());
  }

  private Access access(String table) {
    return requireNonNull(cluster).withPresentSettings().table(table);
  }

  private static boolean drop(Access table) {
    Target target = table.target(Use.WRITE);
    Exclusion.awaitNone(target);
    return RowTarget.onStore(target, Rows::drop);
  }

  /**
   * Throws Spark's own error, which Java takes for a checked one, in a class that Spark lets pass.
   */
  @SuppressWarnings("unchecked")
  private static <E extends Exception> void throwNotFound(Identifier table) throws E {
    NoSuchTableException missing = new NoSuchTableException(table);
    throw (E) new AnalysisException("TABLE_OR_VIEW_NOT_FOUND", missing.messageParameters());
  }

  private static GridException namespacesAreBare() {
    return new GridException("A namespace keeps no comment, location or properties.");
  }
}
