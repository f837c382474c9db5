package io.gridbridge.spi.vectors;

import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a query, bounded in number and in bytes. A row is set at position {@link #size}, in
 * every vector, and then either added or written over.
 */
public final class VectorBatch {
  private static final int MOST_ROWS = 4096;
  private static final int MOST_BYTES = 4 << 20;

  private final List<Integer> columns;
  private final List<ValueVector> vectors;
  private final ValueVector[] ofVaryingWidth;
  private final int capacity;
  private long rowsLeft;
  private int size;

  public VectorBatch(RowSchema schema, RowQuery query) {
    columns = query.columns();
    int affordable = MOST_BYTES / Long.BYTES / Math.max(1, columns.size());
    capacity = query.batchSize(Math.max(1, Math.min(MOST_ROWS, affordable)));
    vectors = columns.stream().map(at -> new ValueVector(schema.column(at), capacity)).toList();
    ofVaryingWidth = vectors.stream().filter(ValueVector::holdsBytes).toArray(ValueVector[]::new);
    rowsLeft = query.limit() == Integer.MAX_VALUE ? Long.MAX_VALUE : query.limit();
  }

  /** For the column at this position of the schema; null unless the query reads it. */
  public @Nullable ValueVector vector(int column) {
    int at = columns.indexOf(column);
    return at < 0 ? null : vectors.get(at);
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public void add() {
    size++;
    rowsLeft--;
  }

  /** Also once the query's limit is reached. */
  public boolean isFull() {
    long bytes = 0;
    for (ValueVector vector : ofVaryingWidth) {
      bytes += vector.start(size);
    }
    return size == capacity || rowsLeft <= 0 || bytes >= MOST_BYTES;
  }

  /** About what {@link Sizes} would give for the rows. */
  public long payload() {
    return vectors.stream()
        .mapToLong(vector -> vector.holdsBytes() ? vector.start(size) : (long) Long.BYTES * size)
        .sum();
  }
}
