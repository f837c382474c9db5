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
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.catalyst.analysis.TableAlreadyExistsException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.StagedTable;
import org.apache.spark.sql.connector.catalog.StagingTableCatalog;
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
public final class GridCatalog implements StagingTableCatalog {
  /**
   * Stands for no namespace. Spark cannot list the tables of a catalog whose default one is empty.
   */
  private static final String ROOT = "_root";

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
    return new String[] {ROOT};
  }

  /** A dot in a table's name sets off a namespace. Without one, all tables are listed. */
  @Override
  public Identifier[] listTables(String[] namespace) {
    String prefix = prefix(namespace);
    return tables().stream()
        .filter(table -> table.startsWith(prefix))
        .sorted()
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
      RowTarget found =
          RowTarget.find(access.target(Use.READ), null)
              .orElseThrow(() -> new NoSuchTableException(table));
      return GridTable.described(access, found.shape());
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
    Target target = access(table).target(Use.WRITE);
    Exclusion.awaitNone(target);
    return RowTarget.onStore(target, Rows::drop);
  }

  @Override
  public Table alterTable(Identifier table, TableChange... changes) throws NoSuchTableException {
    requireTable(table);
    Alteration.alter(access(table), List.of(changes));
    return loadTable(table);
  }

  @Override
  public void renameTable(Identifier from, Identifier to)
      throws NoSuchTableException, TableAlreadyExistsException {
    // Spark passes the new name as it was typed, with the catalog's if that was.
    String[] parts = to.namespace();
    int skipped = parts.length > 0 && parts[0].equalsIgnoreCase(name) ? 1 : 0;
    Identifier target = Identifier.of(Arrays.copyOfRange(parts, skipped, parts.length), to.name());
    requireTable(from);
    if (tableExists(target)) {
      throw new TableAlreadyExistsException(target);
    }
    Alteration.rename(access(from), access(target));
  }

  private void requireTable(Identifier table) throws NoSuchTableException {
    if (!tableExists(table)) {
      throw new NoSuchTableException(table);
    }
  }

  private List<String> tables() {
    return RowTarget.onStore(
        requireNonNull(cluster).withPresentSettings().table(name).target(Use.READ), Rows::tables);
  }

  private Access access(Identifier table) {
    return requireNonNull(cluster)
        .withPresentSettings()
        .table(prefix(table.namespace()) + table.name());
  }

  private static String prefix(String[] namespace) {
    return Stream.of(namespace)
        .dropWhile(ROOT::equals)
        .map(part -> part + ".")
        .collect(Collectors.joining());
  }
}
