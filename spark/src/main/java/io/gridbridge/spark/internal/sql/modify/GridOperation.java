package io.gridbridge.spark.internal.sql.modify;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.read.StoredRow;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.sql.scan.GridScanBuilder;
import io.gridbridge.spark.internal.sql.scan.Purpose;
import io.gridbridge.spark.internal.sql.scan.Upsert;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowTable;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.DeltaBatchWrite;
import org.apache.spark.sql.connector.write.DeltaWrite;
import org.apache.spark.sql.connector.write.DeltaWriteBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.RowLevelOperation.Command;
import org.apache.spark.sql.connector.write.SupportsDelta;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** One DELETE, UPDATE or MERGE, as Spark's row-level API sees it. */
public final class GridOperation implements SupportsDelta {
  private final Access access;
  private final RowTarget table;
  private final StructType schema;
  private final Command command;
  private final Upsert upsert = new Upsert(this::putsAsItUpdates);

  /** Throws for a table whose rows cannot be changed one by one. */
  public GridOperation(Access access, RowTarget table, StructType schema, Command command) {
    this.access = access;
    this.table = table;
    this.schema = schema;
    this.command = command;
    if (table.shape().layout() == Layout.LOG) {
      throw refusal("is a log, which only grows.");
    }
    if (!SparkTypes.columns(schema)
        .equals(SparkTypes.columns(SparkTypes.toSpark(table.schema().columns())))) {
      throw refusal(
          "has the columns "
              + table.schema().columns()
              + ", and is declared with others; use it through a GridCatalog.");
    }
    if (table.schema().names().stream().anyMatch(StoredRow.NAME::equalsIgnoreCase)) {
      throw refusal(
          "has a column "
              + StoredRow.NAME
              + ", a name that this statement needs; rename that column.");
    }
    if (!table.call(RowTable::hasUniqueKeys)) {
      throw refusal(
          "may have entries that its key does not tell apart, such as the versions of a cell, a decimal at two scales or times within a microsecond, so a key may stand for several; change them as an RDD.");
    }
  }

  @Override
  public Command command() {
    return command;
  }

  @Override
  public String description() {
    return command + " " + access;
  }

  @Override
  public NamedReference[] rowId() {
    return new NamedReference[] {Expressions.column(StoredRow.NAME)};
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    RowTarget toChange =
        new RowTarget(
            table.target().with(Request.Hint.TO_CHANGE.option()),
            table.shape(),
            table.metadata(),
            table.watched());
    return command == Command.MERGE
        ? new GridScanBuilder(toChange, schema, upsert)
        : new GridScanBuilder(
            toChange, schema, command == Command.DELETE ? Purpose.REMOVAL : Purpose.CHANGE);
  }

  @Override
  public DeltaWriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    DeltaWrite write =
        new DeltaWrite() {
          @Override
          public String description() {
            return GridOperation.this.description();
          }

          @Override
          public DeltaBatchWrite toBatch() {
            return new Modification(access, table, command, upsert);
          }
        };
    return new DeltaWriteBuilder() {
      @Override
      public DeltaWrite build() {
        return write;
      }
    };
  }

  /** The options of both the read and the write bear on it. */
  private boolean putsAsItUpdates() {
    return table.call(RowTable::putsAsItUpdates)
        && Modification.plan(access, table, command).table().call(RowTable::putsAsItUpdates);
  }

  private GridException refusal(String reason) {
    return new GridException(
        String.format("%s cannot be used on table %s, which %s", command, access.table(), reason));
  }
}
