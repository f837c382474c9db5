package io.gridbridge.jobs.internal.tables;

import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Labelled;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/**
 * The two ends of a copy or a mirror, and what travels between them.
 *
 * @param stored whether the rows are the bytes of entries
 * @param expiring whether they carry their expiry
 */
public record Transfer(
    Endpoint source, RowTarget table, Endpoint target, boolean stored, boolean expiring) {
  /**
   * Within one store, entries go as they are stored where they can, for which this creates the
   * target. It tells the user what else would be lost.
   *
   * @param rowsNeeded the flag that calls for rows, if any
   */
  public static Transfer between(
      Endpoint source, Endpoint target, Optional<String> rowsNeeded, Consumer<String> say) {
    boolean same = source.sharesBytesWith(target);
    Optional<String> obstacle =
        !same || rowsNeeded.isPresent()
            ? rowsNeeded.map(flag -> flag + " is given")
            : new StoredCopy(source, target).prepare();
    boolean stored = same && obstacle.isEmpty();
    Endpoint read = stored ? source.asStored() : source;
    if (same && obstacle.isPresent()) {
      say.accept(
          "Note: The entries are copied as rows, and not as they are stored, because "
              + obstacle.get()
              + ".");
    }
    RowTarget table = read.source();
    boolean tells = table.call(RowTable::tellsExpiry);
    Transfer transfer =
        new Transfer(
            read,
            table,
            stored ? target.asStored() : target.laidOutAs(table.shape()),
            stored,
            tells
                && target.takesExpiry()
                && (stored || !Columns.has(table.schema().names(), Expiring.COLUMN.name())));
    table
        .omissionWarning(transfer.expiring)
        .ifPresent(warning -> say.accept("Warning: " + warning));
    if (source.sharesBytesWith(source)) {
      transfer.notes(tells).forEach(note -> say.accept("Note: " + note));
    }
    return transfer;
  }

  public Shape shape() {
    return table.shape();
  }

  /**
   * Whether the source's rows are the raw cells of a store with labels, which may have versions.
   */
  public boolean isOfCells() {
    return shape().layout() == Layout.PLAIN && table.call(Labelled.class::isInstance);
  }

  /**
   * The source's rows with their labels and their expiry, as far as the target takes those. Where
   * labels cannot be carried, the write refuses any labelled value that it meets.
   */
  public Dataset<Row> withMetadata(Dataset<Row> rows, Optional<Shape> existing) {
    if (expiring && !stored) {
      return rows.select("*", Expiring.COLUMN.name());
    } else if (!carriesLabels(existing)) {
      return rows;
    }
    return shape().layout() == Layout.PLAIN
        ? rows.withColumn("_visibility", functions.col("visibility"))
        : rows.select("*", Endpoint.LABELS);
  }

  /** Whether labels go beside the columns. Between raw cells they are among them. */
  public boolean carriesLabels(Optional<Shape> existing) {
    boolean toCells =
        existing
            .map(found -> found.layout() == Layout.PLAIN)
            .orElse(shape().layout() == Layout.PLAIN && target.access().get(SparkOptions.PLAIN));
    return !toCells
        && table.call(rows -> rows instanceof Labelled labelled && labelled.mayShowLabels())
        && target.takesLabels()
        && target.access().get(SparkOptions.LABELS) != SparkOptions.Labels.DROP;
  }

  private List<String> notes(boolean tellsExpiry) {
    List<String> notes = new ArrayList<>();
    if (!tellsExpiry) {
      notes.add(
          "The store does not tell when single entries of "
              + source.table()
              + " expire, so their copies get the target's default or write.ttl.");
    }
    if (!stored
        && shape().layout() == Layout.ROWS
        && !table.hasRecord()
        && target.existing().isEmpty()) {
      notes.add(
          "The new table is one of GridBridge's own, without the types and the keys by which an application reads "
              + source.table()
              + ".");
    }
    return notes;
  }
}
