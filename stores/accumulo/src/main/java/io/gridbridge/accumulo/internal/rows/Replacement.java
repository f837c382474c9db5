package io.gridbridge.accumulo.internal.rows;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.Mapping;
import io.gridbridge.accumulo.internal.options.TableLayout;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.accumulo.internal.rows.catalog.Clearing;
import io.gridbridge.accumulo.internal.rows.catalog.SideTables;
import io.gridbridge.accumulo.internal.rows.catalog.StagedTable;
import io.gridbridge.accumulo.internal.rows.catalog.StoredSchema;
import io.gridbridge.accumulo.internal.rows.tables.AccumuloTable;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableWrite;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.security.SystemPermission;
import org.apache.accumulo.core.security.TablePermission;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An overwrite, or a change of schema. Either clears a table and fills it: a {@link StagedTable}
 * where that is possible, and otherwise the table itself.
 */
final class Replacement implements TableWrite {
  /** A property that changes with each replacement in place, as the ID does with a staged one. */
  static final String GENERATION = "table.custom.gridbridge.generation";

  private static final Logger LOG = LoggerFactory.getLogger(Replacement.class);

  private final AccumuloClient client;
  private final Request request;
  private final Shape shape;
  private final Clearing clearing;
  private final boolean mapped;
  private final boolean mayAlter;
  private final boolean recordsSchema;
  private final boolean changesLayout;
  private final @Nullable StagedTable staged;

  /** Changes nothing, and throws unless the user may take every step. */
  Replacement(AccumuloClient client, Request request, Mode mode, Shape shape) throws IOException {
    this.client = client;
    this.request = request;
    this.shape = shape;
    String table = request.table();
    FoundTable found = FoundTable.of(client, request);
    Optional<Shape> old = found.recorded();
    clearing = Clearing.prove(client, request);
    mapped = request.find(Mapping.OPTION).isPresent();
    mayAlter = found.settings().isPresent();
    recordsSchema = mode == Mode.REPLACE && !mapped && !old.equals(Optional.of(shape));
    changesLayout =
        recordsSchema
            && old.map(
                    was ->
                        !was.schema().columns().equals(shape.schema().columns())
                            || !was.schema().fields().equals(shape.schema().fields())
                            || !was.schema().key().equals(shape.schema().key())
                            || TableLayout.of(was.schema()) != TableLayout.of(shape.schema()))
                .orElse(shape.layout() != Layout.PLAIN);
    if (recordsSchema && !(mayAlter && StagedTable.mayAlter(client, table))) {
      throw lacks(TablePermission.ALTER_TABLE + " on table " + table + " to change its schema");
    }
    if (changesLayout
        && !request.get(WriteSettings.REMOVE_HIDDEN)
        && !Tables.hasPermission(client, table, SystemPermission.CREATE_TABLE)) {
      throw lacks(SystemPermission.CREATE_TABLE + " to replace table " + table);
    }
    // An application's writers and scanners hold a table's ID, and fail once that is gone.
    Optional<Boolean> asked = request.find(WriteSettings.STAGED);
    boolean wanted = asked.orElse(old.isPresent() || (mode == Mode.REPLACE && !mapped));
    Optional<String> missing = wanted ? StagedTable.missingRight(client, table) : Optional.empty();
    if (missing.isPresent() && asked.isPresent()) {
      throw lacks(missing.get() + " to stage table " + table);
    }
    staged = wanted && missing.isEmpty() ? new StagedTable(client, table) : null;
  }

  @Override
  public boolean isStaged() {
    return staged != null;
  }

  @Override
  public Optional<String> table() {
    return Optional.ofNullable(staged).map(StagedTable::name);
  }

  @Override
  public Shape start() throws IOException {
    if (Tables.hasPermission(client, request.table(), SystemPermission.CREATE_TABLE)) {
      new SideTables(client, request.table()).sweep();
    }
    if (staged != null) {
      staged.create();
    } else {
      if (changesLayout && !request.get(WriteSettings.REMOVE_HIDDEN)) {
        try (StagedTable trial = new StagedTable(client, request.table())) {
          trial.create();
          requireNoneHidden(clearing.run(trial.name()));
        }
      }
      if (mayAlter && StagedTable.mayAlter(client, taking())) {
        Tables.run(
            "mark table " + taking(),
            () ->
                client
                    .tableOperations()
                    .setProperty(taking(), GENERATION, "1 " + UUID.randomUUID()));
      }
    }
    long left = clearing.run(taking());
    if (changesLayout && staged != null) {
      requireNoneHidden(left);
    } else if (left > 0 && !mapped) {
      LOG.warn("{}, and they stay; {}.", hidden(left), advice());
    }
    if (recordsSchema) {
      new StoredSchema(client, taking())
          .replace(
              shape.layout() == Layout.PLAIN ? null : shape.schema(),
              request.get(WriteSettings.PUBLIC_SCHEMA));
    }
    return AccumuloTable.emptied(shape);
  }

  @Override
  public void commit() throws IOException {
    if (staged != null) {
      staged.takeOver();
    }
  }

  @Override
  public void close() throws IOException {
    if (staged != null) {
      staged.close();
    }
  }

  /** Under another schema such cells would be misread by those who can see them. */
  private void requireNoneHidden(long left) {
    if (left > 0) {
      throw new GridException(hidden(left) + ", so its schema cannot change; " + advice() + ".");
    }
  }

  private String hidden(long cells) {
    return "Table "
        + request.table()
        + " holds "
        + cells
        + " cells that user "
        + client.whoami()
        + " cannot see";
  }

  private static String advice() {
    return "set " + WriteSettings.REMOVE_HIDDEN.name() + "=true to remove them too";
  }

  private GridException lacks(String what) {
    return new GridException("User " + client.whoami() + " needs " + what + ".");
  }

  /** The table that takes the rows. */
  private String taking() {
    return table().orElse(request.table());
  }
}
