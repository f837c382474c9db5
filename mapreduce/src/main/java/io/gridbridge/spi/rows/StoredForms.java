package io.gridbridge.spi.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.rows.ColumnType.Kind;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.hadoop.io.NullWritable;
import org.jspecify.annotations.Nullable;

/**
 * Finds the plain entry that a row stands for. A row lacks a decimal's scale, a time's nanoseconds
 * and the sign of a zero key, and a store tells keys apart by all three. So each form that a key
 * may have is looked up, and an entry that is there keeps its key, and its value unless that
 * changed.
 */
final class StoredForms {
  private static final Set<Kind> VALUES_WITH_FORMS =
      EnumSet.of(Kind.DECIMAL, Kind.TIMESTAMP, Kind.LOCAL_TIMESTAMP);
  private static final int LARGEST_SCALE = 38;
  private static final int NANOS_PER_MICRO = 1000;
  private static final int SAMPLE_ROWS = 10_000;
  private static final int BATCH_KEYS = 2000;
  private static final long BATCH_BYTES = 4 << 20;

  private final RowTable rows;
  private final RowSchema schema;
  private final String table;
  private final KeyForms.Fetcher fetcher;
  private @Nullable Boolean keysHaveNanos;

  StoredForms(RowTable rows, RowSchema schema, String table, KeyForms.Fetcher fetcher) {
    this.rows = rows;
    this.schema = schema;
    this.table = table;
    this.fetcher = fetcher;
  }

  /** Whether the entries of a plain map with these columns can say more than its rows. */
  static boolean matter(RowSchema schema) {
    Kind key = schema.column(0).type().kind();
    return key == Kind.FLOAT
        || key == Kind.DOUBLE
        || schema.columns().stream()
            .anyMatch(column -> VALUES_WITH_FORMS.contains(column.type().kind()));
  }

  /** For each key in turn the value under any of its forms, or null. */
  List<@Nullable Object> lookUp(List<Object> keys) throws IOException {
    List<@Nullable Object> values = new ArrayList<>();
    for (List<Map.Entry<Object, Object>> entries : KeyForms.find(keys, this::forms, fetcher)) {
      if (entries.size() > 1) {
        throw ambiguous(entries);
      }
      values.add(entries.isEmpty() ? null : entries.get(0).getValue());
    }
    return values;
  }

  /** Passes entries on in their stored forms. A {@link NullWritable} stands for a removal. */
  final class Writer extends GatheringSink<Map.Entry<Object, Object>> implements Sink {
    private final boolean valuesHaveForms =
        VALUES_WITH_FORMS.contains(schema.column(1).type().kind());

    Writer(Sink sink) {
      super(sink, BATCH_BYTES);
    }

    @Override
    public void write(Object key, Object value) throws IOException {
      if (valuesHaveForms || hasForms(key)) {
        gather(Map.entry(key, value), Sizes.of(key) + Sizes.of(Expiring.bare(value)), BATCH_KEYS);
      } else {
        sink.write(key, value);
      }
    }

    @Override
    protected void send(List<Map.Entry<Object, Object>> batch) throws IOException {
      List<List<Map.Entry<Object, Object>>> found =
          KeyForms.find(batch, write -> forms(write.getKey()), fetcher);
      for (int i = 0; i < batch.size(); i++) {
        store(batch.get(i).getKey(), batch.get(i).getValue(), found.get(i), sink);
      }
    }
  }

  /** What a sample of the entries would lose in another table, or in this one once emptied. */
  List<String> omissions() throws IOException {
    List<String> lost = new ArrayList<>();
    if (has(Kind.DECIMAL) && anyRow(row -> hasOtherScale(row, 0) || hasOtherScale(row, 1))) {
      lost.add("the scale of their decimals");
    }
    if ((has(Kind.TIMESTAMP) || has(Kind.LOCAL_TIMESTAMP))
        && anyRow(row -> nanos(row[0]) > 0 || nanos(row[1]) > 0)) {
      lost.add("the nanoseconds of their times");
    }
    return lost;
  }

  /** Whether a sample of the entries has two forms of one key. */
  boolean keysRepeat() throws IOException {
    Kind kind = schema.column(0).type().kind();
    Set<Object> seen = new HashSet<>();
    return (kind == Kind.FLOAT || kind == Kind.DOUBLE || VALUES_WITH_FORMS.contains(kind))
        && anyRow(
            row ->
                !seen.add(
                    row[0] instanceof Float || row[0] instanceof Double
                        ? ((Number) row[0]).doubleValue() + 0.0
                        : asRowHolds(row[0])));
  }

  private void store(Object key, Object value, List<Map.Entry<Object, Object>> entries, Sink sink)
      throws IOException {
    if (value instanceof NullWritable) {
      for (Map.Entry<Object, Object> entry : entries) {
        sink.write(entry.getKey(), value);
      }
      return;
    }
    for (Map.Entry<Object, Object> entry : entries) {
      if (Objects.deepEquals(asRowHolds(entry.getValue()), asRowHolds(Expiring.bare(value)))) {
        sink.write(entry.getKey(), Expiring.like(value, entry.getValue()));
        return;
      }
    }
    if (entries.size() > 1) {
      throw ambiguous(entries);
    }
    sink.write(entries.isEmpty() ? key : entries.get(0).getKey(), value);
  }

  private boolean hasForms(Object key) throws IOException {
    if (key instanceof Double || key instanceof Float) {
      return ((Number) key).doubleValue() == 0;
    }
    return key instanceof BigDecimal || (isTime(key) && keysHaveNanos());
  }

  List<?> forms(Object key) throws IOException {
    if (key instanceof Temporal time && hasForms(key)) {
      return IntStream.range(0, NANOS_PER_MICRO)
          .mapToObj(extra -> time.plus(extra, ChronoUnit.NANOS))
          .toList();
    }
    return KeyForms.ofNumber(key, LARGEST_SCALE);
  }

  /** A thousand look-ups for each row are worth it only where a sample shows such a key. */
  private boolean keysHaveNanos() throws IOException {
    if (keysHaveNanos == null) {
      keysHaveNanos = anyRow(row -> nanos(row[0]) > 0);
    }
    return keysHaveNanos;
  }

  private boolean anyRow(Predicate<Object[]> test) throws IOException {
    RowQuery query = new RowQuery(schema.all(), List.of(), SAMPLE_ROWS);
    try (Cursor sample = rows.read(query, rows.plan(query).partitions())) {
      for (int seen = 0; seen < SAMPLE_ROWS && sample.next(); seen++) {
        if (test.test((Object[]) requireNonNull(sample.value()))) {
          return true;
        }
      }
      return false;
    }
  }

  private boolean has(Kind kind) {
    return schema.columns().stream().anyMatch(column -> column.type().kind() == kind);
  }

  private boolean hasOtherScale(Object[] row, int position) {
    return row[position] instanceof BigDecimal number
        && number.scale() != schema.column(position).type().scale();
  }

  private static Object asRowHolds(Object value) {
    if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros();
    }
    return isTime(value) ? ((Temporal) value).minus(nanos(value), ChronoUnit.NANOS) : value;
  }

  private static boolean isTime(Object value) {
    return value instanceof Temporal time && time.isSupported(ChronoField.NANO_OF_SECOND);
  }

  /** Those beyond a whole microsecond. */
  private static int nanos(Object value) {
    return isTime(value) ? ((Temporal) value).get(ChronoField.NANO_OF_SECOND) % NANOS_PER_MICRO : 0;
  }

  private GridException ambiguous(List<Map.Entry<Object, Object>> entries) {
    return KeyForms.ambiguous("Table " + table, entries, "remove one of them, or use an RDD.");
  }
}
