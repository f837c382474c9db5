package io.gridbridge.spark.internal.sql.catalog;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.rows.ChangeRows;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.stream.ChangeStream;
import io.gridbridge.spark.internal.stream.TableStream;
import io.gridbridge.spi.rows.RowTable;
import java.util.EnumSet;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.streaming.MicroBatchStream;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** A table's changes as a table of their own, which only a stream can read. */
public final class ChangesTable implements SupportsRead {
  /** Follows the name of the table that changes, after a dot. */
  public static final String NAME = "changes";

  private final Access access;
  private final StructType schema;

  private ChangesTable(Access access, StructType schema) {
    this.access = access;
    this.schema = schema;
  }

  /** Throws if the store has no changes to give. */
  public static Table of(Access access, RowTarget table) {
    table.run(RowTable::changes);
    return new ChangesTable(access, new ChangeRows(table.shape()).schema());
  }

  @Override
  public String name() {
    return access + "." + NAME;
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5 demands it.
  public StructType schema() {
    return schema;
  }

  /** Claims a batch read in order to refuse it with advice. */
  @Override
  public Set<TableCapability> capabilities() {
    return EnumSet.of(TableCapability.MICRO_BATCH_READ, TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return () -> new Changes(access.withOptions(options), schema);
  }

  private record Changes(Access access, StructType readSchema) implements Scan {
    @Override
    public String description() {
      return "GridStream " + access;
    }

    @Override
    public Batch toBatch() {
      throw new GridException(
          String.format(
              "The changes of table %s can only be streamed; use readStream.table, or query the"
                  + " table itself.",
              access.table()));
    }

    @Override
    public MicroBatchStream toMicroBatchStream(String checkpoint) {
      RowTarget table = ChangeStream.source(access, null);
      ChangeStream.requireColumns(table, readSchema);
      return new TableStream(access, table);
    }
  }
}
