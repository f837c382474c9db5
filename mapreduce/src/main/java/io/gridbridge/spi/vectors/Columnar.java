package io.gridbridge.spi.vectors;

import io.gridbridge.spi.Partition;
import io.gridbridge.spi.rows.RowQuery;
import java.io.IOException;
import java.util.List;

/** A {@link RowTable} that can give its rows without making an object of each value. */
public interface Columnar {
  /**
   * In a task: gives the rows that {@link RowTable#read} would, less any that fail a condition.
   *
   * @param query without metadata, and of columns that {@link ValueVector#holds} their type
   */
  VectorCursor readVectors(RowQuery query, List<Partition> partitions) throws IOException;
}
