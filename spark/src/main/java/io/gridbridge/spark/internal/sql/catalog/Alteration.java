package io.gridbridge.spark.internal.sql.catalog;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.internal.rdd.Exclusion;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.Declaration;
import io.gridbridge.spark.internal.sql.plan.KeptAttributes;
import io.gridbridge.spark.internal.sql.plan.WritePlan;
import io.gridbridge.spark.internal.sql.read.StoredRow;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.catalog.Alterable;
import io.gridbridge.spi.catalog.Renamable;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.Shape;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.TableChange;

/** ALTER TABLE. All of a statement is checked before the store records any of it. */
public final class Alteration {
  private final Access access;
  private final RowTarget table;

  private Alteration(Access access) {
    this.access = access;
    this.table = RowTarget.existing(access.target(Use.READ), null);
  }

  public static void alter(Access access, List<TableChange> changes) {
    // Asked twice, so that an application's table is refused without a lock being written for it.
    new Alteration(access).requireAlterable();
    try (Exclusion exclusion = Exclusion.take(access.target(Use.WRITE))) {
      Alteration statement = new Alteration(access);
      statement.requireAlterable();
      RowSchema altered = statement.plan(changes);
      if (!altered.equals(statement.table.schema())) {
        statement.check(altered);
        exclusion.confirm();
        statement.record(altered);
      }
    }
  }

  public static void rename(Access from, Access to) {
    Target source = from.target(Use.WRITE);
    Target target = to.target(Use.WRITE);
    if (!RowTarget.onStore(source, (rows, request) -> rows instanceof Renamable)) {
      throw new GridException(
          String.format(
              "The %s store cannot rename table %s; copy it with CREATE TABLE ... AS SELECT, and"
                  + " then drop it.",
              from.store().name(), from.table()));
    }
    try (Exclusion old = Exclusion.take(source);
        Exclusion next = Exclusion.take(target)) {
      if (RowTarget.onStore(target, Rows::exists)) {
        throw new GridException(
            "Table " + to.table() + " already exists; drop it, or choose another name.");
      }
      old.confirm();
      next.confirm();
      boolean unused =
          RowTarget.onStore(
              source,
              (rows, request) -> {
                ((Renamable) rows).rename(request, to.table());
                return true;
              });
    }
  }

  static GridException needsRewrite(String reason, String table) {
    return new GridException(
        String.format(
            "%s. To keep the rows of table %s, rewrite them with CREATE OR REPLACE TABLE ... AS"
                + " SELECT.",
            reason, table));
  }

  private void requireAlterable() {
    String name = access.table();
    if (table.shape().layout() == Layout.LOG) {
      throw new GridException(
          "The columns of log " + name + " are fixed; make a view with those that you want.");
    }
    if (!RowTarget.onStore(table.target(), (rows, request) -> rows instanceof Alterable)) {
      throw needsRewrite("The " + access.store().name() + " store cannot alter a table", name);
    }
    if (!table.hasRecord()) {
      throw new GridException(
          String.format(
              "Table %s cannot be altered, as it has no schema record and its columns come from"
                  + " the store. Change it with the store's own tools, or copy it with CREATE"
                  + " TABLE ... AS SELECT and alter the copy.",
              name));
    }
  }

  private RowSchema plan(List<TableChange> changes) {
    List<String> reserved =
        Stream.concat(table.metadata().stream().map(Column::name), Stream.of(StoredRow.NAME))
            .toList();
    ColumnChanges columns =
        new ColumnChanges(table.schema(), access.table(), reserved, this::takesField);
    Map<String, String> properties = new HashMap<>(table.schema().attributes().properties());
    for (TableChange change : changes) {
      if (change instanceof TableChange.ColumnChange ofColumn) {
        columns.apply(ofColumn);
      } else if (change instanceof TableChange.SetProperty set) {
        Declaration.changeProperty(access, properties, set.property(), set.value());
      } else if (change instanceof TableChange.RemoveProperty unset) {
        Declaration.changeProperty(access, properties, unset.property(), null);
      } else {
        throw new GridException(
            String.format(
                "Table %s takes no change of the kind %s: its key is its only constraint, and"
                    + " decides where its rows lie.",
                access.table(), change.getClass().getSimpleName()));
      }
    }
    Attributes spelt =
        KeptAttributes.withLasting(
            new Attributes(Set.of(), Map.of(), properties), Options.of(properties), table.target());
    return columns.result(spelt.properties());
  }

  private boolean takesField(Column field) {
    Target target = writing(table.schema());
    WritePlan.requireStorable(field, target);
    return RowTarget.onStore(
        target, (rows, request) -> ((Alterable) rows).takesField(request, table.shape(), field));
  }

  /** Throws for a table that no write would take, as when a property names a column that went. */
  private void check(RowSchema altered) {
    Target target = writing(altered);
    RowSchema fresh = new RowSchema(altered.columns(), altered.key(), altered.attributes());
    try {
      Shape proposed =
          RowTarget.onStore(target, (rows, request) -> rows.propose(request, fresh, Layout.ROWS));
      RowTarget.of(target, proposed).run(RowTable::checkWrite);
    } catch (GridException e) {
      boolean bound = !altered.columns().equals(table.schema().columns());
      throw new GridException(
          String.format(
              "Table %s was not altered, as it could not be written afterwards: %s%s",
              access.table(), e.getMessage(), bound ? " Change or unset that option first." : ""),
          e);
    }
  }

  private void record(RowSchema altered) {
    boolean unused =
        RowTarget.onStore(
            writing(altered),
            (rows, request) -> {
              ((Alterable) rows).alter(request, table.shape(), altered);
              return true;
            });
  }

  private Target writing(RowSchema schema) {
    return access.withDefaults(schema.attributes().properties()).target(Use.WRITE);
  }
}
