package io.gridbridge.spi;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Steps through records. It never hands out the same mutable object twice. */
public interface Cursor extends Closeable {
  /** Opens the cursor of one source. */
  interface Opener<S> {
    Cursor open(S source) throws IOException;
  }

  /** Fetches values a few at a time. */
  interface Batches {
    /** Null at the end. */
    @Nullable List<?> next() throws IOException;
  }

  /** Yields values that are at hand, without keys, and passes over nulls. */
  static Cursor of(List<?> values) {
    return new Cursors.Listed(values, () -> null);
  }

  /** As {@link #of}, for each batch in turn. */
  static Cursor ofBatches(Batches batches) {
    return new Cursors.Listed(List.of(), batches);
  }

  /** Reads several sources as one, with only one of them open at a time. */
  static <S> Cursor concat(List<S> sources, Opener<S> opener) {
    return new Cursors.Chain<>(sources, opener);
  }

  /** This cursor's records, with each key and value turned into a new value, such as a row. */
  default Cursor mapValues(BiFunction<@Nullable Object, @Nullable Object, Object> mapping) {
    return new Cursors.Mapped(this, mapping);
  }

  /** Passes over the records whose value fails the test. */
  default Cursor filter(Predicate<Object> test) {
    return new Cursors.Mapped(
        this, (key, value) -> value != null && test.test(value) ? value : null);
  }

  /** Moves to the next record; false at the end. If entries may be missing, it throws instead. */
  boolean next() throws IOException;

  /** Null only where the read's own query makes it so; likewise the value. */
  @Nullable Object key();

  @Nullable Object value();

  /** How much has been read, from 0 to 1, as far as the store can tell. */
  default float progress() {
    return 0;
  }

  /**
   * The bytes read so far, from a cursor whose records cannot be measured as they are returned.
   * Otherwise 0, and {@link Store#size} measures each.
   */
  default long bytesRead() {
    return 0;
  }

  /** Frees whatever the server holds for this cursor, also when it is abandoned half-way. */
  @Override
  void close() throws IOException;
}
