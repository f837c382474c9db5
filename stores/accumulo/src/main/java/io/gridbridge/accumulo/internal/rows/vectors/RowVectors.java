package io.gridbridge.accumulo.internal.rows.vectors;

import static java.util.Objects.requireNonNull;

import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.accumulo.internal.read.Cursors;
import io.gridbridge.accumulo.internal.read.cells.CellCursor;
import io.gridbridge.accumulo.internal.read.cells.Work;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.vectors.ValueVector;
import io.gridbridge.spi.vectors.VectorBatch;
import io.gridbridge.spi.vectors.VectorCursor;
import io.gridbridge.spi.vectors.VectorFilter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.apache.accumulo.core.client.AccumuloClient;
import org.jspecify.annotations.Nullable;

/**
 * Fills batches from the cells of rows. A row's columns are decoded as its conditions come to need
 * them, and the rest only once it has passed them all.
 */
public final class RowVectors implements VectorCursor {
  /**
   * What to read.
   *
   * @param slots in the order of their cells
   * @param foreign a cell that fails the read
   * @param onLabel hears of each row that shows a labelled value
   */
  public record Source(
      AccumuloClient client,
      Request request,
      RowSchema schema,
      List<Slot> slots,
      @Nullable Slot foreign,
      Runnable onLabel) {}

  /** Decodes a column, or the whole key if the vector is null, or else tests the row. */
  private record Step(int column, @Nullable ValueVector vector, @Nullable IntPredicate test) {}

  private final Source source;
  private final Iterator<Work> pieces;
  private final VectorBatch batch;
  private final RowBytes stored;
  private final KeyValues keys;
  private final StoredValues values;
  private final Step[] steps;
  private @Nullable CellCursor cells;

  /** The first cell of the row that comes next. */
  private @Nullable RawCell first;

  public RowVectors(Source source, RowQuery query, List<Partition> partitions) throws IOException {
    String table = source.request().table();
    List<Work> all = new ArrayList<>();
    for (Partition partition : partitions) {
      Work work = Work.fromBytes(partition.data());
      work.pieces().forEach(piece -> all.add(work.on(List.of(piece))));
    }
    this.source = source;
    this.pieces = all.iterator();
    this.batch = new VectorBatch(source.schema(), query);
    this.stored = new RowBytes(source, query.columns());
    this.keys = new KeyValues(source.schema(), table, batch);
    this.values =
        source.slots().contains(Slot.PACKED)
            ? new PackedRow(source.schema(), table)
            : new CellPerColumn(source.schema(), table, source.slots());
    this.steps = steps(query);
  }

  private Step[] steps(RowQuery query) {
    List<Step> planned = new ArrayList<>();
    Set<Integer> decoded = new HashSet<>();
    // Spark adds a NOT NULL for each column that it compares, and those seldom turn a row away.
    query.conditions().stream()
        .sorted(Comparator.comparing(Condition.NotNull.class::isInstance))
        .flatMap(condition -> VectorFilter.of(condition, batch).stream())
        .forEach(
            filter -> {
              filter.columns().forEach(column -> decode(column, decoded, planned));
              planned.add(new Step(-1, null, filter.passes()));
            });
    query.columns().forEach(column -> decode(column, decoded, planned));
    return planned.toArray(Step[]::new);
  }

  private void decode(int column, Set<Integer> decoded, List<Step> planned) {
    List<Integer> key = source.schema().key();
    boolean inKey = key.contains(column);
    if (decoded.addAll(inKey ? key : List.of(column))) {
      planned.add(new Step(column, inKey ? null : batch.vector(column), null));
    }
  }

  @Override
  public VectorBatch batch() {
    return batch;
  }

  @Override
  public boolean next() throws IOException {
    batch.clear();
    while (!batch.isFull() && gather()) {
      if (stored.showsLabel()) {
        source.onLabel().run();
      }
      if (!stored.isEmpty() && decodeIfPassing(batch.size())) {
        batch.add();
      }
    }
    return batch.size() > 0;
  }

  /** Takes the cells of the next row. */
  private boolean gather() throws IOException {
    while (first == null) {
      close();
      if (!pieces.hasNext()) {
        return false;
      }
      Work work = pieces.next();
      cells = Cursors.open(source.client(), source.request(), work, work.pieces().get(0));
      first = cells.nextRaw();
    }
    CellCursor open = requireNonNull(cells);
    stored.begin(first);
    RawCell cell = open.nextRaw();
    for (; cell != null && cell.starts != RawCell.Start.ROW; cell = open.nextRaw()) {
      stored.add(cell);
    }
    first = cell;
    return true;
  }

  private boolean decodeIfPassing(int row) {
    values.begin(stored);
    for (Step step : steps) {
      if (step.test != null) {
        if (!step.test.test(row)) {
          return false;
        }
      } else if (step.vector == null) {
        keys.read(stored, row);
      } else {
        values.read(stored, step.column, step.vector, row);
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    CellCursor open = cells;
    cells = null;
    if (open != null) {
      open.close();
    }
  }
}
