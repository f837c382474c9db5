package io.gridbridge.jobs.internal.tables;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.StoredEntries;
import io.gridbridge.spi.rows.TableHandle;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Readies a table to take another's entries as they are stored, so that their application finds the
 * same types under the same keys.
 */
public record StoredCopy(Endpoint source, Endpoint target) {
  private static final int SAMPLE = 200;

  /**
   * Creates the target if it is missing. Returns what stands in the way, as the end of a sentence,
   * if anything does.
   */
  public Optional<String> prepare() {
    Target read = source.asStored().source().target();
    Target written = target.asStored().writeTarget();
    Optional<String> definition =
        RowTarget.onStore(read, (rows, request) -> ((StoredEntries) rows).definition(request));
    if (definition.isEmpty()
        || Stream.of(SparkOptions.KEY, SparkOptions.PLAIN)
            .anyMatch(option -> target.access().given().asMap().containsKey(option.name()))) {
      return Optional.of("the options or the source's SQL table call for that");
    }
    Optional<RowSchema> record = recordOf(read);
    Optional<RowSchema> present = recordOf(written);
    if (present.isPresent()) {
      return present.equals(record)
          ? Optional.empty()
          : Optional.of("the target has a schema of its own");
    } else if (record.isPresent()) {
      return createOwn(record.get())
          ? Optional.empty()
          : Optional.of("the target is another kind of table");
    }
    if (RowTarget.onStore(written, Rows::exists)) {
      Set<String> theirs = types(target.asSource());
      Set<String> ours = theirs.isEmpty() ? Set.of() : types(source);
      if (!ours.isEmpty() && Collections.disjoint(ours, theirs)) {
        return Optional.of("the target holds other types, such as " + theirs.iterator().next());
      }
    }
    return RowTarget.onStore(
            written,
            (rows, request) -> ((StoredEntries) rows).prepareFor(request, definition.get()))
        ? Optional.empty()
        : Optional.of("the target's settings or options call for other types");
  }

  /** GridBridge's schema record, if the table has one that counts. */
  public static Optional<RowSchema> recordOf(Target table) {
    return RowTarget.onStore(
        table,
        (rows, request) -> {
          TableHandle found = ((Catalog) rows).find(request).orElse(null);
          Shape recorded = found == null ? null : found.recorded().orElse(null);
          return found != null && recorded != null && found.agreesWith(recorded)
              ? Optional.of(recorded.schema())
              : Optional.empty();
        });
  }

  private boolean createOwn(RowSchema schema) {
    return RowTarget.onStore(
        target.writeTarget(),
        (rows, request) -> {
          if (!request.get(CommonOptions.CREATE_TABLE)
              || rows.describe(request, schema).isPresent()) {
            return false;
          }
          Shape unusedRefusal = rows.propose(request, schema, Layout.ROWS);
          return rows.create(request, schema, Layout.ROWS).schema().equals(schema);
        });
  }

  private Set<String> types(Endpoint table) {
    RowTarget stored = table.asStored().source();
    int type = stored.schema().names().indexOf("type");
    RowQuery query = new RowQuery(List.of(type), List.of(), SAMPLE);
    return stored.call(
        rows -> {
          Set<String> types = new TreeSet<>();
          try (Cursor sample = rows.read(query, rows.plan(query).partitions())) {
            for (int seen = 0; seen < SAMPLE && sample.next(); seen++) {
              types.add((String) ((Object[]) requireNonNull(sample.value()))[type]);
            }
          }
          return types;
        });
  }
}
