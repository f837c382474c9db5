package io.gridbridge.spi.rows;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a store knows about a table that exists. {@link Catalog#describe} decides from it what the
 * table is, and asks only for the facts that it needs.
 */
public interface TableHandle {
  /** The schema that GridBridge recorded under this name, perhaps for an earlier table. */
  default Optional<Shape> recorded() throws IOException {
    return Optional.empty();
  }

  /** Whether the table, as it stands, can be the one that {@link #recorded} describes. */
  default boolean agreesWith(Shape recorded) throws IOException {
    return true;
  }

  /** The columns by the store's own metadata, or by a mapping among the request's options. */
  default Optional<Shape> declared() throws IOException {
    return Optional.empty();
  }

  boolean isEmpty() throws IOException;

  /** Whether these are the columns of the store's bare entries, by default a plain map's. */
  default boolean fitsBareEntries(RowSchema given) {
    return PlainEntries.fits(given);
  }

  /** The columns as far as the entries tell. What they leave open may come from those given. */
  Shape inferred(@Nullable RowSchema given) throws IOException;
}
