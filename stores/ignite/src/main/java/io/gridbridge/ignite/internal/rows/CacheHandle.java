package io.gridbridge.ignite.internal.rows;

import io.gridbridge.ignite.internal.catalog.FoundTable;
import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.PlainEntries;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the schema record, SQL and the entries tell about a cache. */
record CacheHandle(IgniteRows rows, Request request, FoundTable found) implements TableHandle {
  @Override
  public Optional<Shape> recorded() {
    return found.recorded();
  }

  @Override
  public boolean agreesWith(Shape recorded) {
    return found.agreesWith(recorded);
  }

  @Override
  public Optional<Shape> declared() {
    return found.declared();
  }

  /** A SQL table has a schema, so it is not there to be adopted. */
  @Override
  public boolean isEmpty() {
    return found.tables().isEmpty() && found.anyEntry().isEmpty();
  }

  @Override
  public Shape inferred(@Nullable RowSchema given) {
    Map.Entry<Object, Object> sample =
        found.anyEntry().map(first -> Map.entry(first.key(), first.value())).orElse(null);
    if (found.tables().isEmpty()
        && (sample == null || PlainEntries.holds(sample.getKey(), sample.getValue()))) {
      return PlainEntries.describe(found.cache(), sample, given)
          .or(() -> PlainEntries.describe(found.cache(), null, null))
          .orElseThrow();
    }
    return Failures.explain(
        "Cannot describe Ignite table " + found.name(),
        () ->
            ObjectSample.describe(
                BinaryEntries.of(rows, request, found.cache()), found.table().orElse(null), given));
  }
}
