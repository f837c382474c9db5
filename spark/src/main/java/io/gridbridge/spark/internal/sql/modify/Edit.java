package io.gridbridge.spark.internal.sql.modify;

import io.gridbridge.spi.rows.RowSchema;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a statement does to one row.
 *
 * @param before with its metadata; null for an insert
 * @param after null for a delete
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Edit(@Nullable Object @Nullable [] before, @Nullable Object @Nullable [] after) {
  /** Whether a row leaves its key. */
  boolean departs(RowSchema schema) {
    return before != null && (after == null || !schema.keyOf(before).equals(schema.keyOf(after)));
  }

  /** Whether a row comes to a key that it did not have. */
  boolean arrives(RowSchema schema) {
    return after != null && (before == null || departs(schema));
  }

  boolean moves(RowSchema schema) {
    return after != null && departs(schema);
  }

  boolean changesNothing() {
    return before != null
        && after != null
        && Arrays.deepEquals(Arrays.copyOf(before, after.length), after);
  }
}
