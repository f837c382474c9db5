package io.gridbridge.spi.rows;

import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Sizes;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a list of keys, fetched in batches that begin small and grow as far as their bytes
 * allow.
 */
final class LookUpBatches implements Cursor.Batches {
  private static final long MOST_BYTES = 16L << 20;
  private static final int GROWTH = 8;

  private final RowTable table;
  private final boolean metadata;
  private final List<@Nullable Object[]> keys;

  private int asked;
  private int size = GROWTH;
  private long largest = 1;

  LookUpBatches(RowTable table, List<@Nullable Object[]> keys, boolean metadata) {
    this.table = table;
    this.metadata = metadata;
    this.keys = keys;
  }

  @Override
  public @Nullable List<?> next() throws IOException {
    if (asked == keys.size()) {
      return null;
    }
    int end = (int) Math.min(keys.size(), (long) asked + size);
    List<@Nullable Object @Nullable []> rows =
        metadata
            ? table.lookUpWithMetadata(keys.subList(asked, end))
            : table.lookUp(keys.subList(asked, end));
    asked = end;
    for (@Nullable Object @Nullable [] row : rows) {
      largest = Math.max(largest, Sizes.of(row));
    }
    size = (int) Math.max(1, Math.min((long) size * GROWTH, MOST_BYTES / largest));
    return rows;
  }
}
