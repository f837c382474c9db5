package io.gridbridge.spi.rows;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a read asks of a {@link RowTable}.
 *
 * @param columns the positions of those that are needed; perhaps none
 * @param conditions all must hold; none is one that the table said it cannot apply
 * @param limit a cursor may stop after this many rows; {@link Integer#MAX_VALUE} for no limit
 */
public record RowQuery(List<Integer> columns, List<Condition> conditions, int limit)
    implements Serializable {
  public RowQuery {
    columns = List.copyOf(columns);
    conditions = List.copyOf(conditions);
  }

  public static RowQuery all(RowSchema schema) {
    return new RowQuery(schema.all(), List.of(), Integer.MAX_VALUE);
  }

  /** Its columns, and those that its conditions test. */
  public List<Integer> allColumns() {
    return Stream.concat(
            columns.stream(),
            conditions.stream().flatMap(condition -> condition.columns().stream()))
        .distinct()
        .toList();
  }

  /** How many rows to fetch at a time, given the usual number. */
  public int batchSize(int usual) {
    return Math.min(usual, Math.max(1, limit));
  }
}
