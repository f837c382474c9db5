package io.gridbridge.spark.internal.sql.modify;

import io.gridbridge.spark.internal.sql.codec.KeyText;
import io.gridbridge.spi.rows.RowSchema;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The hashes of the keys that one task's rows come to. While they are few, they show the driver
 * without a shuffle that no key comes twice.
 */
final class KeyHashes {
  /** For all the tasks of a statement. */
  private static final int MOST = 1 << 20;

  private final KeyText text;
  private final LongStream.Builder hashes = LongStream.builder();
  private long room;

  KeyHashes(RowSchema schema, int tasks) {
    this.text = new KeyText(schema);
    this.room = MOST / Math.max(1, tasks);
  }

  void add(@Nullable Object[] row) {
    if (--room >= 0) {
      hashes.add(XXH64.hashUTF8String(UTF8String.fromString(text.print(row)), 0));
    }
  }

  /** Null if they were too many. */
  long @Nullable [] finish() {
    return room < 0 ? null : hashes.build().toArray();
  }

  static boolean allDiffer(List<Shelver.Shelved> parts) {
    LongStream.Builder all = LongStream.builder();
    for (Shelver.Shelved part : parts) {
      long[] some = part.keyHashes();
      if (some == null) {
        return false;
      }
      Arrays.stream(some).forEach(all);
    }
    long[] sorted = all.build().sorted().toArray();
    return IntStream.range(1, sorted.length).allMatch(i -> sorted[i] != sorted[i - 1]);
  }
}
