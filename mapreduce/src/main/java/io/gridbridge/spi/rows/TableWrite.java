package io.gridbridge.spi.rows;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/**
 * One write to a table, as the driver sees it. The engine calls {@link #start}, has its tasks send
 * their rows to {@link #table}, calls {@link #commit} if they all succeeded, and closes it either
 * way.
 */
public interface TableWrite extends Closeable {
  /** What becomes of the table that is there. */
  enum Mode {
    /** Its rows stay, unless a new one has their key. */
    APPEND,
    /** Its rows go. Its schema, settings and grants stay. */
    OVERWRITE,
    /** A table of another schema takes its place. */
    REPLACE
  }

  /**
   * Whether the rows go to a table of their own, which no reader sees before {@link #commit}. If
   * not, the engine computes and {@linkplain RowTable#check checks} all rows of a replacement
   * before {@link #start}.
   */
  default boolean isStaged() {
    return false;
  }

  /**
   * The name under which tasks open the table that takes the rows, unless that is the request's.
   */
  default Optional<String> table() {
    return Optional.empty();
  }

  /** Makes way for the rows, and returns the shape of the table that takes them. */
  Shape start() throws IOException;

  /** Throws if the rows cannot become the table's, or if that was replaced during an append. */
  default void commit() throws IOException {}

  /** Without a commit this aborts the write, and removes whatever it staged. */
  @Override
  default void close() throws IOException {}
}
