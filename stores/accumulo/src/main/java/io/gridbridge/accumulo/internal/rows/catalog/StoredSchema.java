package io.gridbridge.accumulo.internal.rows.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Splitter;
import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.LocalityGroups;
import io.gridbridge.accumulo.internal.options.TableLayout;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.SchemaRecord;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.TableOperations;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's schema record is kept: among its properties, and again in its last split point.
 * Split points are the one thing about a table that every user may read and that no scan shows.
 */
public record StoredSchema(AccumuloClient client, String table) {
  private static final String PROPERTY = "table.custom.gridbridge.schema";

  /** Accumulo refuses a property of 64 KB. */
  private static final int PART = 65_000;

  /** All of a table's properties share one ZooKeeper node, which holds 1 MB. */
  private static final int MOST = 500_000;

  /** Sorts after any key but a binary one that begins likewise. */
  private static final String SPLIT = "\u00ff\u00ff\u00ff\u00ff";

  /** As Accumulo's own limit for a split point, which travels with each call to its tablets. */
  private static final int MOST_IN_SPLIT = 10_000;

  /** Stands in for the record of an altered or packed table, for which no given schema will do. */
  private static final Text WITHHELD = splitPoint("gridbridge-schema/3;end");

  /** The settings that hold a schema's record and its locality groups. Throws if it is unfit. */
  public static Map<String, String> properties(RowSchema schema, String table) {
    String record = SchemaRecord.encode(schema);
    if (record.length() > MOST) {
      throw new GridException(
          String.format(
              "The schema of table %s takes %s bytes, and Accumulo has room for %s; use fewer"
                  + " columns, or shorter names and comments.",
              table, record.length(), MOST));
    }
    Map<String, String> parts = new HashMap<>();
    for (String part : Splitter.fixedLength(PART).split(record)) {
      parts.put(property(parts.size()), part);
    }
    parts.putAll(LocalityGroups.settings(schema));
    return parts;
  }

  /** Empty if the record is too long. Comments are left out, as they are for the table's users. */
  private static Optional<Text> splitPoint(RowSchema schema) {
    Map<String, String> options = new HashMap<>(schema.attributes().properties());
    options.remove("comment");
    Attributes binding = new Attributes(schema.attributes().required(), Map.of(), options);
    String record =
        SchemaRecord.encode(
            new RowSchema(schema.columns(), schema.key(), binding, schema.history()));
    return record.length() > MOST_IN_SPLIT ? Optional.empty() : Optional.of(splitPoint(record));
  }

  private static Text splitPoint(String record) {
    return new Text((SPLIT + record).getBytes(ISO_8859_1));
  }

  /** The record, wherever this user can find it. */
  public Optional<RowSchema> find() throws IOException {
    Optional<Map<String, String>> settings = Tables.visibleSettings(client, table);
    return settings.isPresent() ? in(settings.get()) : inSplitPoint();
  }

  public Optional<RowSchema> in(Map<String, String> settings) {
    StringBuilder record = new StringBuilder();
    for (int part = 0; settings.containsKey(property(part)); part++) {
      record.append(settings.get(property(part)));
    }
    return settings.containsKey(PROPERTY)
        ? Optional.of(SchemaRecord.decode(record.toString(), table))
        : Optional.empty();
  }

  public Optional<RowSchema> inSplitPoint() throws IOException {
    List<Text> found = records(splitPoints());
    return found.size() == 1 && !found.contains(WITHHELD)
        ? Optional.of(SchemaRecord.decode(text(found.get(0)).substring(SPLIT.length()), table))
        : Optional.empty();
  }

  /**
   * For a table whose record the user has not found: whether its split points tell that its columns
   * may lie in other cells than their names and types suggest.
   */
  public boolean mayBeAltered() throws IOException {
    return records(splitPoints()).stream()
        .anyMatch(point -> text(point).startsWith(SPLIT + "gridbridge-schema/3"));
  }

  /**
   * For a table that is adopted. Its split points are its owner's, and stay as they are unless it
   * is packed, which no writer may overlook.
   */
  public void recordIfAbsent(RowSchema schema, boolean inPublic) throws IOException {
    Map<String, String> parts = properties(schema, table);
    Consumer<Map<String, String>> adding =
        properties -> {
          if (!properties.containsKey(PROPERTY)) {
            record(properties, parts);
          }
        };
    Tables.call(
        "record the schema of table " + table,
        () -> client.tableOperations().modifyProperties(table, adding));
    Text point =
        TableLayout.of(schema) == TableLayout.PACKED ? splitPointFor(schema, inPublic) : null;
    if (point != null && find().equals(Optional.of(schema))) {
      Tables.run(
          "record the schema of table " + table,
          () -> client.tableOperations().addSplits(table, new TreeSet<>(List.of(point))));
    }
  }

  /** For an emptied table, which keeps no record if the schema is null. */
  public void replace(@Nullable RowSchema schema, boolean inPublic) throws IOException {
    store(schema, inPublic, properties -> {});
  }

  /** For a table that keeps its rows. Throws unless it still has the first schema. */
  public void alter(RowSchema was, RowSchema altered, boolean inPublic) throws IOException {
    store(
        altered,
        inPublic,
        properties -> {
          if (in(properties)
              .filter(found -> found.equals(was) || found.equals(altered))
              .isEmpty()) {
            throw new GridException(
                "Another job altered or replaced table "
                    + table
                    + " meanwhile; run the statement again.");
          }
        });
  }

  /**
   * The properties change in one step. Meanwhile the table has both split points or none, and so no
   * user takes a record from one that the properties have left behind.
   */
  private void store(
      @Nullable RowSchema schema, boolean inPublic, Consumer<Map<String, String>> check)
      throws IOException {
    Map<String, String> parts = schema == null ? Map.of() : properties(schema, table);
    TreeSet<Text> splits = splitPoints();
    List<Text> old = records(splits);
    boolean shown = inPublic && old.stream().anyMatch(point -> !point.equals(WITHHELD));
    Text wanted = schema == null ? null : splitPointFor(schema, shown);
    List<Text> stale = old.stream().filter(point -> !point.equals(wanted)).toList();
    TableOperations tables = client.tableOperations();
    Tables.run(
        "record the schema of table " + table,
        () -> {
          if (wanted == null) {
            remove(stale, splits);
          } else if (splits.add(wanted)) {
            tables.addSplits(table, new TreeSet<>(List.of(wanted)));
          }
          tables.modifyProperties(
              table,
              properties -> {
                check.accept(properties);
                record(properties, parts);
              });
          remove(stale, splits);
        });
  }

  /** Groups that the table's owner has set up stay, unless the record has or had its own. */
  private void record(Map<String, String> properties, Map<String, String> parts) {
    boolean grouped =
        parts.keySet().stream().anyMatch(LocalityGroups::isSetting)
            || in(properties).filter(was -> !LocalityGroups.settings(was).isEmpty()).isPresent();
    properties
        .keySet()
        .removeIf(name -> name.startsWith(PROPERTY) || (grouped && LocalityGroups.isSetting(name)));
    properties.putAll(parts);
  }

  /**
   * The split point that a table of this schema should have, if any. One with a cell for each
   * column that has only gained columns can still be used with a schema that its user gives.
   */
  public static @Nullable Text splitPointFor(RowSchema schema, boolean shown) {
    boolean plain =
        TableLayout.of(schema) == TableLayout.CELLS
            && schema.fields().stream()
                .allMatch(
                    field ->
                        field.column() >= 0
                            && field.stored().equals(schema.column(field.column())));
    return splitPoint(schema).filter(point -> shown).orElse(plain ? null : WITHHELD);
  }

  private void remove(List<Text> points, TreeSet<Text> splits)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    for (Text point : points) {
      if (splits.remove(point)) {
        client.tableOperations().merge(table, splits.lower(point), splits.higher(point));
      }
    }
  }

  private static List<Text> records(TreeSet<Text> splits) {
    return splits.stream().filter(StoredSchema::isRecord).toList();
  }

  private TreeSet<Text> splitPoints() throws IOException {
    return new TreeSet<>(
        Tables.call("look up table " + table, () -> client.tableOperations().listSplits(table)));
  }

  /** Whether the table has a split point that divides its rows. */
  boolean isDivided() throws IOException {
    return !splitPoints().stream().allMatch(StoredSchema::isRecord);
  }

  /** Whether a split point is there only to hold a schema record, and so divides no rows. */
  public static boolean isRecord(Text splitPoint) {
    String text = text(splitPoint);
    return text.startsWith(SPLIT + "gridbridge-schema/") && text.endsWith(";end");
  }

  private static String text(Text splitPoint) {
    return new String(splitPoint.getBytes(), 0, splitPoint.getLength(), ISO_8859_1);
  }

  private static String property(int part) {
    return part == 0 ? PROPERTY : PROPERTY + "." + (part + 1);
  }
}
