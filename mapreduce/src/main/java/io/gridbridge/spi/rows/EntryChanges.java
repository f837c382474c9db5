package io.gridbridge.spi.rows;

import io.gridbridge.spi.Sizes;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sends updates under an unchanged key to one writer, and all else to another. Both are drained
 * before a key passes from one to the other, so that its later change wins.
 */
final class EntryChanges implements RowChanges {
  private static final long MOST_BYTES = 16L << 20;
  private static final int KEY_OVERHEAD = 150;

  private final RowSchema schema;
  private final EntryTable.Opener<RowSink> openUpdates;
  private final EntryTable.Opener<RowChanges> openOthers;

  /** From the first update on, for each key: whether it went to the writer of updates. */
  private final Map<List<Object>, Boolean> pending = new HashMap<>();

  private long held;
  private boolean anyUpdate;
  private @Nullable RowSink updates;
  private @Nullable RowChanges others;

  EntryChanges(
      RowSchema schema, EntryTable.Opener<RowSink> updates, EntryTable.Opener<RowChanges> others) {
    this.schema = schema;
    this.openUpdates = updates;
    this.openOthers = others;
  }

  @Override
  public void put(@Nullable Object[] row) throws IOException {
    others(row).put(row);
  }

  @Override
  public void update(@Nullable Object[] before, @Nullable Object[] after) throws IOException {
    if (!schema.keyOf(before).equals(schema.keyOf(after))) {
      put(after);
      return;
    }
    if (!anyUpdate) {
      anyUpdate = true;
      close();
    }
    admit(after, true);
    if (updates == null) {
      updates = openUpdates.open();
    }
    updates.write(after);
  }

  @Override
  public void remove(@Nullable Object[] row) throws IOException {
    others(row).remove(row);
  }

  @Override
  public void close() throws IOException {
    try (RowSink unusedUpdates = updates;
        RowChanges unusedOthers = others) {
      updates = null;
      others = null;
      pending.clear();
      held = 0;
    }
  }

  private RowChanges others(@Nullable Object[] row) throws IOException {
    if (anyUpdate) {
      admit(row, false);
    }
    if (others == null) {
      others = openOthers.open();
    }
    return others;
  }

  private void admit(@Nullable Object[] row, boolean update) throws IOException {
    List<Object> key = schema.keyOf(row);
    if (pending.getOrDefault(key, update) != update || held > MOST_BYTES) {
      close();
    }
    pending.put(key, update);
    held += KEY_OVERHEAD;
    schema.key().forEach(at -> held += Sizes.of(row[at]));
  }
}
