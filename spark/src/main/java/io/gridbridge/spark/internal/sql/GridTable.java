package io.gridbridge.spark.internal.sql;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.modify.GridOperation;
import io.gridbridge.spark.internal.sql.plan.Intent;
import io.gridbridge.spark.internal.sql.read.StoredRow;
import io.gridbridge.spark.internal.sql.rows.Matching;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.sql.rows.Staleness;
import io.gridbridge.spark.internal.sql.scan.GridScanBuilder;
import io.gridbridge.spark.internal.sql.scan.Purpose;
import io.gridbridge.spark.internal.sql.write.GridWrite;
import io.gridbridge.spark.internal.sql.write.RowsWrite;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsDeleteV2;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsRowLevelOperations;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.expressions.filter.AlwaysTrue;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.RowLevelOperationBuilder;
import org.apache.spark.sql.connector.write.RowLevelOperationInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** A table, for one DataFrame or SQL statement. */
public final class GridTable
    implements SupportsRead,
        SupportsWrite,
        SupportsDeleteV2,
        SupportsMetadataColumns,
        SupportsRowLevelOperations {
  private final Access access;
  private final StructType schema;

  /** Null where Spark brought the schema: that of a reader, or of the rows to be written. */
  private final @Nullable Shape shape;

  private final boolean takesAnyColumns;

  private record Metadata(String name, DataType dataType) implements MetadataColumn {}

  private GridTable(Access access, StructType schema, @Nullable Shape shape) {
    this.access = access;
    this.schema = schema;
    this.shape = shape;
    this.takesAnyColumns = shape == null && !Caller.SESSION_CATALOG.isCalling();
  }

  public static Table described(Access access, Shape shape) {
    return new GridTable(access, SparkTypes.declared(shape.schema()), shape);
  }

  public static Table withSchema(Access access, StructType schema) {
    return new GridTable(access, schema, null);
  }

  @Override
  public String name() {
    return access.toString();
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 demands it.
  public StructType schema() {
    return schema;
  }

  @Override
  public Map<String, String> properties() {
    return shape == null ? Map.of() : ShownProperties.of(shape);
  }

  @Override
  public MetadataColumn[] metadataColumns() {
    Layout layout = shape == null ? Layout.ROWS : shape.layout();
    List<Column> ofStore =
        RowTarget.onStore(
            access.table(access.table()).target(Use.READ),
            (rows, request) -> rows.metadata(layout));
    List<MetadataColumn> all = new ArrayList<>();
    ofStore.forEach(column -> all.add(new Metadata(column.name(), SparkTypes.toSpark(column))));
    if (!takesAnyColumns) {
      all.add(
          new StoredRow(
              Stream.concat(SparkTypes.columns(schema).stream(), ofStore.stream()).toList()));
    }
    return all.toArray(MetadataColumn[]::new);
  }

  @Override
  public Set<TableCapability> capabilities() {
    Set<TableCapability> all =
        EnumSet.of(
            TableCapability.BATCH_READ,
            TableCapability.BATCH_WRITE,
            TableCapability.V1_BATCH_WRITE,
            TableCapability.STREAMING_WRITE,
            TableCapability.TRUNCATE,
            TableCapability.OVERWRITE_DYNAMIC);
    if (takesAnyColumns) {
      all.add(TableCapability.ACCEPT_ANY_SCHEMA);
    }
    return all;
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new GridScanBuilder(toRead(access.withOptions(options)), schema, Purpose.QUERY);
  }

  @Override
  public RowLevelOperationBuilder newRowLevelOperationBuilder(RowLevelOperationInfo info) {
    Access all = access.withOptions(info.options());
    return () -> new GridOperation(all, toRead(all), schema, info.command());
  }

  private RowTarget toRead(Access read) {
    read.allowOnly("a batch read", SparkOptions.KEY);
    Target target = read.target(Use.READ);
    // A reader's options may change what the store takes the table for.
    boolean known = shape != null && read.given().asMap().equals(access.given().asMap());
    Shape found =
        known
            ? requireNonNull(shape)
            : RowTarget.existing(
                    target,
                    Matching.withoutMetadata(
                        Matching.given(SparkTypes.columns(schema), read), target))
                .shape();
    Access kept = read.withDefaults(found.schema().attributes().properties());
    // By name, a column of an altered table may be another than the one that Spark means.
    boolean altered = !found.schema().history().equals(History.NONE);
    return Staleness.forRead(
        RowTarget.of(kept.target(Use.READ), altered && shape != null ? shape : found));
  }

  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    return new GridWrite(access.withOptions(info.options()), info, Intent.APPEND, Attributes.NONE);
  }

  /** Only a DELETE without WHERE comes this way. */
  @Override
  public boolean canDeleteWhere(Predicate[] predicates) {
    return Stream.of(predicates).allMatch(AlwaysTrue.class::isInstance)
        && !Caller.DELETE_OPTIMIZER.isCalling();
  }

  @Override
  public void deleteWhere(Predicate[] always) {
    if (toRead(access).call(RowTable::hidesRows)) {
      throw new GridException(
          String.format(
              "A DELETE without WHERE would also remove the rows of table %s that its read options hide. To remove only those that"
                  + " show, add WHERE 1 = 1; to remove all, use TRUNCATE.",
              access.table()));
    }
    truncateTable();
  }

  @Override
  public boolean truncateTable() {
    new RowsWrite(access, Intent.OVERWRITE, Attributes.NONE, schema).runEmpty();
    return true;
  }
}
