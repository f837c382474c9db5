package io.gridbridge.spark.internal.sql.plan;

import io.gridbridge.bulk.spi.SortedImport;
import io.gridbridge.internal.clients.Connections;
import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.rows.Incoming;
import io.gridbridge.spark.internal.sql.rows.Matching;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableWrite;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;

/**
 * The table that is to take a job's rows, and which of their columns goes where. Making one changes
 * nothing.
 */
public final class WritePlan implements Serializable {
  private static final long serialVersionUID = 2;

  private final transient Access access;
  private final String name;
  private final RowTarget table;
  private final Incoming incoming;
  private final TableWrite.Mode mode;
  private final boolean isNew;
  private final int[] sources;

  private WritePlan(
      Access access, RowTarget table, Incoming incoming, TableWrite.Mode mode, boolean isNew) {
    this.access = access;
    this.name = access.table();
    this.table = table;
    this.incoming = incoming;
    this.mode = mode;
    this.isNew = isNew;
    List<Integer> needed = removes(table.target()) ? table.schema().key() : table.schema().all();
    this.sources = Matching.forWrite(incoming.schema(), table, isLog() ? List.of() : needed);
  }

  /**
   * On the driver: checks the rows' columns against the table, or against the one that they would
   * get.
   */
  public static WritePlan prepare(
      Access access, Intent intent, StructType columns, Attributes declared) {
    Target target = target(access);
    if (intent != Intent.APPEND && removes(target)) {
      throw new GridException("An overwrite cannot be combined with write.operation=remove.");
    }
    if (intent == Intent.CREATE && RowTarget.onStore(target, Rows::exists)) {
      throw new GridException(
          "Table " + access.table() + " exists, as another job has just created it.");
    }
    Incoming incoming = Incoming.of(columns, access);
    RowSchema given = Matching.withoutMetadata(incoming.schema(), target);
    RowTarget found = RowTarget.find(target, given).orElse(null);
    if (found == null) {
      Attributes attributes = KeptAttributes.withLasting(declared, target.options(), target);
      return new WritePlan(
          access, propose(access, given, attributes), incoming, TableWrite.Mode.APPEND, true);
    }
    if (intent != Intent.APPEND && found.shape().layout() == Layout.LOG) {
      throw new GridException(
          "No event of log " + access.table() + " is ever overwritten; use the append mode.");
    }
    Access kept = access.withDefaults(found.schema().attributes().properties());
    if (intent == Intent.REPLACE) {
      RowSchema keyed = given.key().isEmpty() ? Matching.withKeyOf(given, found.schema()) : given;
      Attributes both = KeptAttributes.over(found.schema().attributes(), declared);
      Attributes attributes =
          KeptAttributes.withLasting(
              both, target(access.withDefaults(both.properties())).options(), target);
      RowSchema wanted = new RowSchema(keyed.columns(), keyed.key(), attributes);
      kept = access.withDefaults(attributes.properties());
      // What an application set up for its table outlasts a replacement that needs no other table.
      boolean fits =
          found.hasRecord()
              ? wanted.equals(found.schema())
              : Matching.sameColumns(wanted, found.schema());
      if (!fits || (access.get(SparkOptions.PLAIN) && found.shape().layout() == Layout.ROWS)) {
        return new WritePlan(
            kept, propose(kept, keyed, attributes), incoming, TableWrite.Mode.REPLACE, false);
      }
      if (!attributes.equals(found.schema().attributes())) {
        KeptAttributes.forget(wanted, access.table());
      }
    }
    KeptAttributes.requireLasting(found, access.given());
    RowTarget table = RowTarget.of(target(kept), found.shape());
    WritePlan plan =
        new WritePlan(
            kept,
            table,
            incoming,
            intent == Intent.APPEND ? TableWrite.Mode.APPEND : TableWrite.Mode.OVERWRITE,
            false);
    table.run(RowTable::checkWrite);
    return plan;
  }

  /** The table with the options of a batch write or a bulk load, whichever is asked for. */
  public static Target target(Access access) {
    if (!isBulk(access)) {
      if (access.given().asMap().containsKey(SparkOptions.STAGING.name())) {
        throw new GridException(
            "Option " + SparkOptions.STAGING.name() + " does not apply to a batch write.");
      }
      return access.target(Use.WRITE);
    }
    if (!Connections.call(access.properties(), connection -> connection instanceof SortedImport)) {
      throw new GridException(
          "The " + access.store().name() + " store has no bulk load; use write.mode=batch.");
    }
    return access.target(Use.BULK);
  }

  private static RowTarget propose(Access access, RowSchema given, Attributes attributes) {
    Target target = target(access);
    if ((removes(target) || !target.request().find(CommonOptions.CREATE_TABLE).orElse(true))
        && !RowTarget.onStore(target, Rows::exists)) {
      throw new GridException(
          "Table " + access.table() + " does not exist, and this write may not create it.");
    }
    if (!target.store().keepsLogs()) {
      requireStorable(given, target);
    }
    RowSchema schema = new RowSchema(given.columns(), given.key(), attributes);
    Layout layout = access.get(SparkOptions.PLAIN) ? Layout.PLAIN : Layout.ROWS;
    Shape shape =
        RowTarget.onStore(target, (rows, request) -> rows.propose(request, schema, layout));
    if (!shape.schema().attributes().equals(attributes)) {
      KeptAttributes.forget(schema, access.table());
    }
    return RowTarget.of(target, shape);
  }

  private static void requireStorable(RowSchema schema, Target table) {
    for (Column column : schema.columns()) {
      requireStorable(column, table);
    }
    if (schema.key().isEmpty()) {
      throw new GridException(
          "To create table "
              + table.table()
              + ", set the option key to some of "
              + schema.names()
              + ".");
    }
    for (int position : schema.key()) {
      Column column = schema.column(position);
      if (column.type().isNested()) {
        throw new GridException(
            "The key column "
                + column.name()
                + " cannot be an array, a map or a struct; make a key column of each of its parts.");
      }
      if (!column.declared().isEmpty() && SparkTypes.toSpark(column) instanceof StringType) {
        throw new GridException(
            "A store compares keys by their bytes, so the key column "
                + column
                + " cannot have a collation; cast it to string.");
      }
    }
  }

  /** Throws for a column that no table of ours in this store takes. */
  public static void requireStorable(Column column, Target table) {
    if (column.type().isNested()
        && !RowTarget.onStore(table, (rows, request) -> rows.holdsNested())) {
      throw SparkTypes.unsupported(column.name(), SparkTypes.toSpark(column));
    }
    if (column.type().depth() > ColumnType.MOST_DEPTH) {
      throw new GridException(
          String.format(
              "Column %s nests %s levels deep, and a table takes %s; turn it into text with to_json.",
              column.name(), column.type().depth(), ColumnType.MOST_DEPTH));
    }
  }

  /** The same rows for the table that a {@link TableWrite} names. */
  public WritePlan into(String other, Shape shape) {
    Target target = table.target();
    return new WritePlan(
        access,
        RowTarget.of(new Target(target.properties(), other, target.options()), shape),
        incoming,
        mode,
        isNew);
  }

  /** On the driver. */
  public Access access() {
    return access;
  }

  /** As the user knows it. */
  public String name() {
    return name;
  }

  public RowTarget table() {
    return table;
  }

  Incoming incoming() {
    return incoming;
  }

  public TableWrite.Mode mode() {
    return mode;
  }

  /** Whether the table has yet to be created. */
  public boolean isNew() {
    return isNew;
  }

  /** On the driver. */
  public boolean isBulk() {
    return isBulk(access);
  }

  /** On the driver: false for a table that has yet to be made by a store that cannot foresee it. */
  public boolean canOpen() {
    return (!isNew && mode != TableWrite.Mode.REPLACE)
        || RowTarget.onStore(table.target(), (rows, request) -> rows instanceof Catalog);
  }

  public boolean isLog() {
    return table.shape().layout() == Layout.LOG;
  }

  /** For each place of the table's row, its position among the incoming columns, or -1. */
  int[] sources() {
    return sources.clone();
  }

  public boolean writesExpiry() {
    int at = table.columns().lastIndexOf(Expiring.COLUMN);
    return at >= table.schema().size() && at < sources.length && sources[at] >= 0;
  }

  public WriteOperation operation() {
    return removes(table.target()) ? WriteOperation.REMOVE : WriteOperation.PUT;
  }

  private static boolean isBulk(Access access) {
    return access.get(SparkOptions.WRITE_MODE) == SparkOptions.WriteMode.BULK;
  }

  private static boolean removes(Target target) {
    WriteOperation operation = target.request().get(CommonOptions.OPERATION);
    if (operation == WriteOperation.ADD && !target.store().keepsLogs()) {
      throw new GridException("Rows need a key of their own; use write.operation=put.");
    }
    return operation == WriteOperation.REMOVE;
  }
}
