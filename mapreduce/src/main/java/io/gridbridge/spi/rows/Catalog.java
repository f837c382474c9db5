package io.gridbridge.spi.rows;

import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@link Rows} whose store states facts about a table, and leaves it to one rule to weigh them. */
public interface Catalog extends Rows {
  /** On the driver: the table that the request names, or empty if it is missing. */
  Optional<TableHandle> find(Request request) throws IOException;

  @Override
  Shape propose(Request request, RowSchema schema, Layout wanted) throws IOException;

  @Override
  default boolean exists(Request request) throws IOException {
    return find(request).isPresent();
  }

  /** A record counts only while the table agrees with it, as others may have made that anew. */
  @Override
  default Optional<Shape> describe(Request request, @Nullable RowSchema given) throws IOException {
    TableHandle table = find(request).orElse(null);
    if (table == null) {
      return Optional.empty();
    }
    if (request.get(StoredEntries.OPTION)) {
      return Optional.of(StoredEntries.SHAPE);
    }
    Optional<Shape> recorded = table.recorded();
    if (recorded.isPresent() && table.agreesWith(recorded.get())) {
      return recorded;
    }
    Optional<Shape> declared = table.declared();
    if (declared.isPresent()) {
      return declared;
    }
    boolean adoptable = given != null && !table.fitsBareEntries(given) && table.isEmpty();
    return adoptable ? Optional.empty() : Optional.of(table.inferred(given));
  }
}
