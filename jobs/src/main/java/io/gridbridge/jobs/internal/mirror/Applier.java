package io.gridbridge.jobs.internal.mirror;

import io.gridbridge.jobs.internal.tables.Columns;
import io.gridbridge.jobs.internal.tables.StoredCopy;
import io.gridbridge.jobs.internal.tables.Transfer;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.stream.ChangeStream;
import io.gridbridge.spark.internal.stream.batches.Batch;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;

/** Writes the batches of a stream to a mirror's target. */
final class Applier {
  private final Transfer transfer;
  private final ChangeStream changes;
  private final Optional<Shape> existing;
  private final Optional<RowSchema> record;
  private final boolean lookUp;
  private final Shape shape;

  Applier(Transfer transfer, ChangeStream changes) {
    this.transfer = transfer;
    this.changes = changes;
    this.existing = transfer.target().existing();
    this.record = record();
    this.lookUp = transfer.expiring() && transfer.table().call(RowTable::findsEveryRow);
    RowSchema schema = transfer.table().schema();
    List<Column> columns =
        Stream.concat(schema.columns().stream(), Stream.of(Expiring.COLUMN)).toList();
    this.shape =
        lookUp && !transfer.stored()
            ? new Shape(new RowSchema(columns, schema.key()), transfer.shape().layout())
            : transfer.shape();
  }

  Transfer transfer() {
    return transfer;
  }

  /** Returns the number of changes. */
  long apply(Batch batch) {
    if (batch.isEmpty()) {
      return 0;
    }
    if (!record().equals(record)) {
      throw new GridException(
          "The columns of table "
              + transfer.source().table()
              + " have changed since this mirror was started.");
    }
    Dataset<Row> rows = changes.read(batch, shape, lookUp);
    if (shape.layout() == Layout.LOG) {
      transfer
          .target()
          .preset(SparkOptions.KEY.name(), SparkOptions.printColumns(shape.schema().keyNames()))
          .write(Columns.fitted(rows, existing, false), SaveMode.Append);
    } else {
      transfer
          .target()
          .preset(SparkOptions.CHANGES.name(), "true")
          .write(
              existing.isEmpty() ? rows : Columns.fittedChanges(rows, shape, existing.get()),
              SaveMode.Append);
    }
    return batch.size();
  }

  /** Bytes do not show that their table was altered. */
  private Optional<RowSchema> record() {
    return transfer.stored() ? StoredCopy.recordOf(transfer.table().target()) : Optional.empty();
  }
}
