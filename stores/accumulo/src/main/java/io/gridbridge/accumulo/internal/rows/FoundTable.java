package io.gridbridge.accumulo.internal.rows;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.Mapping;
import io.gridbridge.accumulo.internal.options.TableLayout;
import io.gridbridge.accumulo.internal.read.plan.TableSize;
import io.gridbridge.accumulo.internal.rows.catalog.GivenSchema;
import io.gridbridge.accumulo.internal.rows.catalog.KeyScan;
import io.gridbridge.accumulo.internal.rows.catalog.StoredSchema;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import io.gridbridge.accumulo.internal.rows.tables.CellTable;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.security.TablePermission;
import org.jspecify.annotations.Nullable;

/**
 * What this user can learn about a table.
 *
 * @param settings empty for a user without ALTER_TABLE
 */
record FoundTable(AccumuloClient client, Request request, Optional<Map<String, String>> settings)
    implements TableHandle {
  private static final int SAMPLE = 1_000;

  static FoundTable of(AccumuloClient client, Request request) throws IOException {
    return new FoundTable(client, request, Tables.visibleSettings(client, request.table()));
  }

  /** A mapping sets the record aside. */
  @Override
  public Optional<Shape> recorded() throws IOException {
    if (declared().isPresent()) {
      return Optional.empty();
    }
    StoredSchema stored = new StoredSchema(client, request.table());
    return (settings.isPresent() ? stored.in(settings.get()) : stored.inSplitPoint())
        .map(schema -> new Shape(schema, Layout.ROWS));
  }

  /** Split points may have been copied to a table of other contents. */
  @Override
  public boolean agreesWith(Shape recorded) throws IOException {
    if (settings.isPresent()) {
      return true;
    }
    List<Key> first = sample();
    return first.isEmpty()
        || first.stream().anyMatch(Slot.markerOf(TableLayout.of(recorded.schema()))::holds);
  }

  @Override
  public Optional<Shape> declared() {
    return request.find(Mapping.OPTION).map(mapping -> new Shape(mapping.schema(), Layout.ROWS));
  }

  /** For a user who could not record a schema, no table counts as empty. */
  @Override
  public boolean isEmpty() throws IOException {
    return settings.isPresent() && TableSize.isEmpty(client, request);
  }

  @Override
  public boolean fitsBareEntries(RowSchema given) {
    return given.key().isEmpty() || CellTable.fits(given);
  }

  /** Where a record may be hidden, the first cells tell whether GridBridge laid the table out. */
  @Override
  public Shape inferred(@Nullable RowSchema given) throws IOException {
    if (settings.isPresent()) {
      return CellTable.shape(given);
    }
    if (given == null || !CellTable.fits(given)) {
      Tables.requirePermission(client, request.table(), TablePermission.READ);
    }
    List<Key> first = sample();
    boolean marked = first.stream().limit(2).anyMatch(Slot.MARKER::holds);
    boolean ofRows = marked || (first.isEmpty() && given != null && !CellTable.fits(given));
    boolean packed =
        first.stream().limit(2).anyMatch(Slot.PACKED::holds)
            && (given == null || !CellTable.fits(given));
    if (packed || (ofRows && new StoredSchema(client, request.table()).mayBeAltered())) {
      throw new GridException(
          String.format(
              "User %s needs ALTER_TABLE to see the schema of table %s, whose columns were altered"
                  + " or are packed, so that no given schema can stand in for it. If an ALTER"
                  + " TABLE is under way, try again after it.",
              client.whoami(), request.table()));
    }
    if (ofRows && given != null && !given.key().isEmpty()) {
      new GivenSchema(client, request, given).requireFits(first);
      return new Shape(given, Layout.ROWS);
    }
    if (marked) {
      throw new GridException(
          String.format(
              "User %s needs ALTER_TABLE to see the schema of table %s; grant that, or give the"
                  + " schema and the option key.",
              client.whoami(), request.table()));
    }
    return CellTable.shape(given);
  }

  private List<Key> sample() throws IOException {
    return Tables.isOnline(client, request.table())
            && Tables.hasPermission(client, request.table(), TablePermission.READ)
        ? KeyScan.of(client, request).first(SAMPLE)
        : List.of();
  }
}
