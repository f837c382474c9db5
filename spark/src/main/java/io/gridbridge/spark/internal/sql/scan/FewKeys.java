package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.sql.codec.KeyText;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.codec.Values;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.RowSchema;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.QueryExecution;
import org.jspecify.annotations.Nullable;

/** Brings the keys of a {@link KeyJoin} to the driver, unless a scan would serve better. */
record FewKeys(KeyText text, List<Column> given, long mostKeys, long mostBytes)
    implements FlatMapFunction<Iterator<InternalRow>, String[]> {
  /** Scanning and joining this many rows takes about as long as looking one up. */
  private static final int ROWS_PER_LOOK_UP = 4;

  private static final int SHARE_OF_HEAP = 10;
  private static final long MOST_BYTES = 256L << 20;
  private static final int KEY_OVERHEAD = 80;

  /** The keys are distinct, and as {@link KeyText} prints them. */
  static Optional<List<String>> of(RowSchema schema, OptionalLong tableRows, QueryExecution query) {
    long mostKeys = tableRows.orElse(Long.MAX_VALUE) / ROWS_PER_LOOK_UP;
    JavaRDD<InternalRow> rows = query.toRdd().toJavaRDD();
    long bytes = Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP);
    List<String[]> parts =
        rows.mapPartitions(
                new FewKeys(
                    new KeyText(schema),
                    SparkTypes.columns(query.analyzed().schema()),
                    mostKeys,
                    bytes / Math.max(1, rows.getNumPartitions())))
            .collect();
    List<String> keys = parts.stream().flatMap(Stream::of).distinct().toList();
    return parts.size() == rows.getNumPartitions() && keys.size() <= mostKeys
        ? Optional.of(keys)
        : Optional.empty();
  }

  /** Gives nothing for a partition that has too many. */
  @Override
  public Iterator<String[]> call(Iterator<InternalRow> rows) {
    List<Values> values = given.stream().map(Values::new).toList();
    Set<String> keys = new LinkedHashSet<>();
    long bytes = 0;
    while (rows.hasNext()) {
      String key = key(rows.next(), values);
      if (key != null && keys.add(key)) {
        bytes += key.length() + KEY_OVERHEAD;
        if (keys.size() > mostKeys || bytes > mostBytes) {
          return Collections.emptyIterator();
        }
      }
    }
    return Collections.singleton(keys.toArray(String[]::new)).iterator();
  }

  /** Null if no row can have it. */
  private @Nullable String key(InternalRow given, List<Values> values) {
    RowSchema schema = text.schema();
    @Nullable Object[] row = new Object[schema.size()];
    try {
      for (int i = 0; i < values.size(); i++) {
        if (given.isNullAt(i)) {
          return null;
        }
        row[schema.key().get(i)] = values.get(i).read(given, i);
      }
      return text.print(text.parse(text.print(row)));
    } catch (IllegalArgumentException outOfRange) {
      return null;
    }
  }
}
