package io.gridbridge.jobs.internal.tables;

import io.gridbridge.internal.clients.Stores;
import io.gridbridge.internal.paths.Target;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Store;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.Labelled;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.StoredEntries;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/** A table of some store, and the options with which a job uses it. */
public record Endpoint(String clientProperties, String table, Map<String, String> given) {
  /** The metadata column with the label of each of a row's columns. */
  public static final String LABELS = "_visibilities";

  public Map<String, String> options() {
    Map<String, String> options = new HashMap<>(given);
    options.put("client.properties", clientProperties);
    options.put("table", table);
    return options;
  }

  public Access access() {
    return Access.of(options());
  }

  /** As a source, which must exist. */
  public RowTarget source() {
    return RowTarget.existing(access().target(Use.READ), null);
  }

  public Shape shape() {
    return source().shape();
  }

  /** As a source: whether a value that it gives may have a label. */
  public boolean mayShowLabels() {
    return source().call(rows -> rows instanceof Labelled labelled && labelled.mayShowLabels());
  }

  /** As a target: whether rows in columns of their own can be written with labels. */
  public boolean takesLabels() {
    return hasMetadata(LABELS);
  }

  /** As a target: whether a row can be written with its expiry. */
  public boolean takesExpiry() {
    return hasMetadata(Expiring.COLUMN.name());
  }

  private boolean hasMetadata(String name) {
    return RowTarget.onStore(writeTarget(), (rows, request) -> rows.metadata(Layout.ROWS)).stream()
        .anyMatch(column -> column.name().equals(name));
  }

  /** As a target, which may be missing, or empty and ready for any columns. */
  public Optional<Shape> existing() {
    RowSchema any =
        new RowSchema(
            List.of(new io.gridbridge.spi.rows.Column("", ColumnType.STRING)), List.of(0));
    return RowTarget.find(writeTarget(), any).map(RowTarget::shape);
  }

  public Target writeTarget() {
    Access access = access();
    boolean bulk = access.get(SparkOptions.WRITE_MODE) == SparkOptions.WriteMode.BULK;
    return access.target(bulk ? Use.BULK : Use.WRITE);
  }

  public boolean keepsLogs() {
    return Stores.pick(access().properties()).keepsLogs();
  }

  public Dataset<Row> read(SparkSession spark) {
    return spark.read().format("grid").options(options()).load();
  }

  public void write(Dataset<Row> rows, SaveMode mode) {
    rows.write().format("grid").options(options()).mode(mode).save();
  }

  /** Sets an option unless the user has. */
  public Endpoint preset(String name, String value) {
    Map<String, String> more = new HashMap<>(given);
    more.putIfAbsent(name, value);
    return new Endpoint(clientProperties, table, more);
  }

  /** Sets an option whether or not the user has. */
  public Endpoint with(String name, String value) {
    Map<String, String> more = new HashMap<>(given);
    more.keySet().removeIf(name::equalsIgnoreCase);
    more.put(name, value);
    return new Endpoint(clientProperties, table, more);
  }

  /** A target, with only those of its options that apply to a read. */
  public Endpoint asSource() {
    return without(
        Stream.concat(
            SparkOptions.ALL.stream(),
            Stream.concat(CommonOptions.EVERY_STORE.stream(), access().store().options().stream())
                .filter(option -> !option.uses().contains(Use.READ))));
  }

  /** A source, without the options of its stream. */
  public Endpoint forBatches() {
    return without(SparkOptions.ALL.stream());
  }

  private Endpoint without(Stream<Option<?>> options) {
    Map<String, String> kept = new HashMap<>(given);
    options.forEach(option -> kept.keySet().removeIf(option.name()::equalsIgnoreCase));
    return new Endpoint(clientProperties, table, kept);
  }

  /** With the bytes of its entries as its rows. */
  public Endpoint asStored() {
    return with(StoredEntries.OPTION.name(), "true");
  }

  /** Whether the other is of the same store, and that can show both {@link #asStored}. */
  public boolean sharesBytesWith(Endpoint other) {
    Store store = access().store();
    return store.name().equals(other.access().store().name())
        && store.options().contains(StoredEntries.OPTION);
  }

  /** Bare entries stay bare, so that the applications that read the source can read its copy. */
  public Endpoint laidOutAs(Shape source) {
    return preset(SparkOptions.PLAIN.name(), String.valueOf(source.layout() == Layout.PLAIN));
  }
}
