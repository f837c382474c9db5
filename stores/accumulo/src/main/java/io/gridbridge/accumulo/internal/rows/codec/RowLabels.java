package io.gridbridge.accumulo.internal.rows.codec;

import io.gridbridge.accumulo.internal.options.Visibilities;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.RowSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/** Finds the labels that a row and a write's options state for the row's cells. */
public final class RowLabels {
  /** The row's metadata: one label for it all, and one for each column by its name. */
  public static final List<Column> COLUMNS =
      List.of(
          new Column("_visibility", ColumnType.STRING),
          new Column("_visibilities", ColumnType.map(ColumnType.STRING, ColumnType.STRING)));

  private final RowSchema schema;
  private final Set<String> names;
  private final Visibilities valid = new Visibilities();
  private final @Nullable Text ofWrite;
  private final int labelColumn;

  public RowLabels(Request request, RowSchema schema) {
    this.schema = schema;
    this.names = Set.copyOf(schema.names());
    this.ofWrite = request.find(WriteSettings.VISIBILITY).map(Text::new).orElse(null);
    this.labelColumn =
        request.find(WriteSettings.VISIBILITY_COLUMN).map(name -> find(name, request)).orElse(-1);
  }

  /** Whether one of the columns at these positions holds labels. */
  public boolean areIn(List<Integer> written) {
    return written.stream().anyMatch(at -> at == labelColumn || at >= schema.size());
  }

  /** Whether this row has labels of its own, which another with its key need not share. */
  public boolean areIn(@Nullable Object[] row) {
    return (labelColumn >= 0 && isLabel(row[labelColumn]))
        || (row.length > schema.size()
            && (isLabel(row[schema.size()])
                || byColumn(row).values().stream().anyMatch(RowLabels::isLabel)));
  }

  public boolean namesColumns(@Nullable Object[] row) {
    return !byColumn(row).isEmpty();
  }

  public boolean coverWrite() {
    return ofWrite != null;
  }

  /** The label of each cell that the row does not name, or null if none is stated. */
  public @Nullable Text ofRow(@Nullable Object[] row) {
    List<Text> stated = forUnnamed(row);
    return stated.isEmpty() ? ofWrite : orOfWrite(Visibilities.all(stated));
  }

  /** The label that the row itself states for the values in its ID, or the empty one. */
  public Text ofKey(@Nullable Object[] row) {
    Text ofKey = new Text();
    for (int at : schema.key()) {
      Text label =
          byColumn(row).get(schema.column(at).name()) instanceof String named
              ? checked(named)
              : Visibilities.all(forUnnamed(row));
      ofKey = both(ofKey, label);
    }
    return ofKey;
  }

  /** A label as strict as each of these: the first, or else the second, if that will do. */
  public Text both(Text first, Text second) {
    if (valid.isAsStrict(first, second)) {
      return first;
    }
    return valid.isAsStrict(second, first) ? second : Visibilities.all(List.of(first, second));
  }

  /** Whether the two let in the same users, as far as their spelling tells. */
  public boolean areSame(Text first, Text second) {
    return valid.isAsStrict(first, second) && valid.isAsStrict(second, first);
  }

  private List<Text> forUnnamed(@Nullable Object[] row) {
    List<Text> stated = new ArrayList<>();
    if (labelColumn >= 0 && row[labelColumn] instanceof String label) {
      stated.add(checked(label));
    }
    if (row.length > schema.size() && row[schema.size()] instanceof String label) {
      stated.add(checked(label));
    }
    if (stated.isEmpty()) {
      // A labelled column that the table lacks may have been renamed to one that it has.
      byColumn(row)
          .forEach(
              (name, label) -> {
                if (!names.contains(name) && label instanceof String text && !text.isEmpty()) {
                  stated.add(checked(text));
                }
              });
    }
    return stated;
  }

  /** The label that the row names for this column, or null. */
  public @Nullable Text ofColumn(@Nullable Object[] row, int column) {
    return byColumn(row).get(schema.column(column).name()) instanceof String label
        ? orOfWrite(checked(label))
        : null;
  }

  /** The label that this column's cell had when the row was read, or null if there was none. */
  public @Nullable Text asRead(@Nullable Object[] row, int column) {
    return byColumn(row).get(schema.column(column).name()) instanceof String label
        ? checked(label)
        : null;
  }

  /** Whether the column of labels has changed, and the row has a label to take instead. */
  public boolean relabel(@Nullable Object[] before, @Nullable Object[] after) {
    return labelColumn >= 0
        && !Objects.equals(before[labelColumn], after[labelColumn])
        && ofRow(after) != null;
  }

  private Map<?, ?> byColumn(@Nullable Object[] row) {
    return row.length > schema.size() && row[schema.size() + 1] instanceof Map<?, ?> labels
        ? labels
        : Map.of();
  }

  private static boolean isLabel(@Nullable Object value) {
    return value instanceof String text && !text.isEmpty();
  }

  private Text orOfWrite(Text label) {
    return label.getLength() == 0 && ofWrite != null ? ofWrite : label;
  }

  private Text checked(String text) {
    Text label = new Text(text);
    valid.check(label.copyBytes());
    return label;
  }

  private int find(String name, Request request) {
    int at = schema.names().indexOf(name);
    if (at < 0 || !schema.column(at).type().equals(ColumnType.STRING)) {
      throw new GridException(
          String.format(
              "Option %s names %s, which is no string column of table %s.",
              WriteSettings.VISIBILITY_COLUMN.name(), name, request.table()));
    }
    return at;
  }
}
