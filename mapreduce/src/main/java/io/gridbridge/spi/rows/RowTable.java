package io.gridbridge.spi.rows;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One table, as one request sees it. It translates between rows and the store's records, and leaves
 * the moving of those to the connection's own cursors and sinks.
 */
public interface RowTable {
  /** On the driver, without a call to the store. */
  default Pushdown pushdown(Condition condition) {
    return Pushdown.NONE;
  }

  /**
   * On the driver: how much it applies of each part of a whole filter, all of whose parts must
   * hold. A store that cannot plan them all cheaply declines some here.
   */
  default List<Pushdown> pushdownAll(List<Condition> filter) throws IOException {
    return filter.stream().map(this::pushdown).toList();
  }

  /** On the driver: throws a {@link GridException} if a read cannot succeed. */
  void checkRead() throws IOException;

  /** On the driver, after {@link #checkRead}. There may be no partitions. */
  Plan plan(RowQuery query) throws IOException;

  /** As {@link #plan(RowQuery)}, for one of the scans of a query. */
  default Plan plan(RowQuery query, ReadScope scope) throws IOException {
    return plan(query);
  }

  /**
   * On the driver: whether partitions that are read in the order of their plan give their rows in
   * the order of their keys, as a {@link Condition} compares those.
   */
  default boolean readsInKeyOrder() {
    return false;
  }

  /**
   * In a task: each {@link Cursor#value()} is a new {@code Object[]} as wide as the schema, in
   * which the query's columns are set. The cursor's key is not used.
   */
  Cursor read(RowQuery query, List<Partition> partitions) throws IOException;

  /** Whether the store can {@link #count} under these conditions, which are all exact. */
  default boolean counts(List<Condition> conditions) {
    return false;
  }

  /** In one task: counts the rows of the whole table without fetching them. */
  default long count(List<Condition> conditions) throws IOException {
    throw new UnsupportedOperationException("This table did not offer to count.");
  }

  /** On the driver: about how many rows there are. Too low a figure makes Spark broadcast them. */
  OptionalLong estimateRows() throws IOException;

  /**
   * As {@link #estimateRows()}, with only those rows that lie where the conditions on the key
   * point.
   */
  default OptionalLong estimateRows(List<Condition> conditions) throws IOException {
    return estimateRows();
  }

  /**
   * In a task: fetches rows by key, in few calls and without a scan.
   *
   * @param keys distinct rows as wide as the schema, in which the key columns are set
   * @return for each key in turn its whole row, or null
   */
  List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> keys) throws IOException;

  /** As {@link #lookUp}, with each row followed by its {@linkplain Rows#metadata metadata}. */
  default List<@Nullable Object @Nullable []> lookUpWithMetadata(List<@Nullable Object[]> keys)
      throws IOException {
    if (this instanceof Labelled) {
      throw new UnsupportedOperationException("This table cannot look up the labels of its rows.");
    }
    return lookUp(keys);
  }

  /**
   * On the driver, for a store without {@link #changes}: a value that stays equal only while a read
   * would give the same rows. Empty if the store cannot tell that cheaply.
   */
  default Optional<Object> version() throws IOException {
    return Optional.empty();
  }

  /**
   * On the driver: whether entries have a time to live, as far as a sample or the configuration
   * tells.
   */
  default boolean expires() throws IOException {
    return omissions().contains(Expiring.OMISSION);
  }

  /** On the driver: whether a read can show the metadata {@link Expiring#COLUMN}. */
  default boolean tellsExpiry() {
    return false;
  }

  /** On the driver, before anything is cleared: throws if a write cannot succeed. */
  void checkWrite() throws IOException;

  /** On the driver: removes every row, and keeps the table with its settings. */
  void clear() throws IOException;

  /** In a task: throws whatever writing this row would be refused for, and sends nothing. */
  default void check(@Nullable Object[] row) throws IOException {}

  /**
   * In a task: throws if the row's key would read back as another. A statement tells by their keys
   * which rows stay, move or clash.
   */
  default void checkNewKey(@Nullable Object[] row) {}

  RowSink write(WriteTask task) throws IOException;

  /**
   * On the driver: what the table's entries have and its rows lack, such as "their time to live".
   * Whoever stores those rows again is warned. A sample may decide.
   */
  default List<String> omissions() throws IOException {
    return List.of();
  }

  /**
   * On the driver: false if two rows may have one key, as their entries' keys hold more than that.
   */
  default boolean hasUniqueKeys() throws IOException {
    return true;
  }

  /**
   * On the driver: whether the request's options keep some rows, or parts of them, out of a read.
   */
  default boolean hidesRows() {
    return false;
  }

  /**
   * On the driver: whether a look-up gives just the rows that a scan would show under those keys.
   */
  default boolean findsEveryRow() {
    return !hidesRows();
  }

  /**
   * On the driver: whether putting a whole row over the one under its key leaves what updating that
   * row would, with nothing lost such as a label or an expiry. A MERGE may then read nothing.
   */
  default boolean putsAsItUpdates() throws IOException {
    return false;
  }

  /**
   * On the driver, before a statement changes anything: throws if no row may take another key.
   * Returns what one that does may leave behind, worded as {@link #omissions} are.
   */
  default List<String> checkMoves() throws IOException {
    return omissions();
  }

  /** On a store that can bulk-load: gives the records of a row. */
  default void encode(@Nullable Object[] row, BiConsumer<Object, Object> records) {
    throw new UnsupportedOperationException("This store has no bulk load.");
  }

  /** In a task: as {@link #encode} for each row, for a store that must first ask about them. */
  default void encodeAll(List<@Nullable Object[]> rows, BiConsumer<Object, Object> records)
      throws IOException {
    rows.forEach(row -> encode(row, records));
  }

  /**
   * The table's changes. Each one's value is a row as wide as the schema, of which only the key
   * columns need be set if it is gone. Throws a {@link GridException} if there is no such feed.
   */
  ChangeSource changes() throws IOException;

  /** On the driver: false if the store has no {@link #changes} for any table. */
  default boolean hasChanges() {
    return true;
  }
}
