package io.gridbridge.accumulo.internal.rows.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.Visibilities;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.accumulo.internal.read.Finder;
import io.gridbridge.accumulo.internal.read.plan.TableSize;
import io.gridbridge.accumulo.internal.rows.codec.CellValues;
import io.gridbridge.accumulo.internal.write.MutationSink;
import io.gridbridge.accumulo.internal.write.Ties;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowSink;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableWrite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.conf.Property;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.PartialKey;
import org.apache.accumulo.core.data.Value;
import org.jspecify.annotations.Nullable;

/** A table without a schema, with a row for each of its cells. */
public final class CellTable extends AccumuloTable {
  private static final List<String> NAMES =
      List.of("row", "family", "qualifier", "visibility", "timestamp", "value");
  private static final List<Integer> KEY = List.of(0, 1, 2, 3);
  private static final int VISIBILITY = 3;
  private static final int TIMESTAMP = 4;
  private static final int VALUE = 5;

  private final Visibilities valid = new Visibilities();
  private final byte[] labelOfWrite;
  private @Nullable Ties ties;

  public CellTable(AccumuloClient client, Request request, Shape shape) {
    super(client, request, shape, List.of(0));
    labelOfWrite = request.find(WriteSettings.VISIBILITY).orElse("").getBytes(UTF_8);
  }

  public static boolean fits(RowSchema given) {
    return Set.copyOf(given.names()).equals(Set.copyOf(NAMES));
  }

  /** Bytes are binary, and a visibility is a string, unless the job says otherwise. */
  public static Shape shape(@Nullable RowSchema given) {
    List<Column> columns = new ArrayList<>();
    for (String name : NAMES) {
      ColumnType type = columns.size() == VISIBILITY ? ColumnType.STRING : ColumnType.BINARY;
      for (ColumnType other : List.of(ColumnType.STRING, ColumnType.BINARY)) {
        type = given != null && given.columns().contains(new Column(name, other)) ? other : type;
      }
      columns.add(new Column(name, columns.size() == TIMESTAMP ? ColumnType.LONG : type));
    }
    return new Shape(new RowSchema(columns, KEY), Layout.PLAIN);
  }

  @Override
  int cellsPerRow() {
    return 1;
  }

  @Override
  public Cursor read(RowQuery query, List<Partition> partitions) {
    int[] columns = query.columns().stream().mapToInt(Integer::intValue).toArray();
    return cells(query, request, partitions)
        .mapValues(
            (key, value) -> row((Key) requireNonNull(key), (Value) requireNonNull(value), columns));
  }

  @Override
  long rowsIn(TableSize size) {
    return size.cells();
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> keys)
      throws IOException {
    int[] all = IntStream.range(0, NAMES.size()).toArray();
    List<@Nullable Object @Nullable []> rows = new ArrayList<>();
    for (Map.Entry<Key, Value> cell :
        new Finder(client, request).cells(keys.stream().map(CellTable::storedKey).toList())) {
      rows.add(cell == null ? null : row(cell.getKey(), cell.getValue(), all));
    }
    return rows;
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUpWithMetadata(List<@Nullable Object[]> keys)
      throws IOException {
    return lookUp(keys);
  }

  @Override
  public boolean hasUniqueKeys() throws IOException {
    return Tables.visibleSettings(client, request.table()).map(CellTable::showsOne).orElse(true)
        && !repeatsCells();
  }

  /** Whether a scan under these settings gives one version of each cell. */
  private static boolean showsOne(Map<String, String> settings) {
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      if (setting.getKey().startsWith(Property.TABLE_ITERATOR_SCAN_PREFIX.getKey())
          && (setting.getValue().endsWith("Combiner")
              || (setting.getValue().endsWith("VersioningIterator")
                  && settings
                      .getOrDefault(setting.getKey() + ".opt.maxVersions", "1")
                      .equals("1")))) {
        return true;
      }
    }
    return false;
  }

  private boolean repeatsCells() throws IOException {
    return repeats(PartialKey.ROW_COLFAM_COLQUAL_COLVIS, key -> true);
  }

  @Override
  public List<String> omissions() throws IOException {
    List<String> lost = new ArrayList<>(ageOff("the table's age-off"));
    if (repeatsCells()) {
      lost.add(
          "the setting that keeps several versions of a cell, of which other tables show the newest");
    }
    return lost;
  }

  @Override
  public boolean statesLabels(List<Integer> written) {
    return written.contains(VISIBILITY);
  }

  @Override
  public String labelAdvice() {
    return "To keep the cells' own labels, write them to Accumulo with their column visibility;"
        + " for a table with a key, select it as _visibility in a format(\"grid\") write. A default"
        + " label is not in that column: give it to the write as the option "
        + WriteSettings.VISIBILITY.name()
        + ".";
  }

  /** An appended cell touches no other. */
  @Override
  public void checkRewrite(Set<String> readWith, TableWrite.Mode mode) throws IOException {
    if (mode != TableWrite.Mode.APPEND) {
      super.checkRewrite(readWith, mode);
    }
  }

  @Override
  public void checkWrite() throws IOException {
    request.refuse("raw cells", WriteSettings.VISIBILITY_COLUMN);
    super.checkWrite();
  }

  @Override
  public void check(@Nullable Object[] row) {
    valid.check(key(row).getColumnVisibilityData().toArray());
  }

  @Override
  public RowSink write(WriteTask task) {
    Sink cells = sink(task);
    return new RowSink() {
      @Override
      public void write(@Nullable Object[] row) throws IOException {
        cells.write(key(row), value(row));
      }

      @Override
      public void close() throws IOException {
        cells.close();
      }
    };
  }

  public RowChanges changes(WriteTask task) {
    return new CellChanges(this, sink(task));
  }

  private MutationSink sink(WriteTask task) {
    return new MutationSink(
        client, startedEmpty ? request.with(WriteSettings.BREAK_TIES.is(false)) : request, task);
  }

  @Override
  public void encode(@Nullable Object[] row, BiConsumer<Object, Object> records) {
    records.accept(key(row), value(row));
  }

  @Override
  public void encodeAll(List<@Nullable Object[]> rows, BiConsumer<Object, Object> records)
      throws IOException {
    if (startedEmpty || !request.get(WriteSettings.BREAK_TIES)) {
      rows.forEach(row -> encode(row, records));
      return;
    }
    List<Map.Entry<Key, Value>> cells = new ArrayList<>();
    rows.forEach(row -> cells.add(Map.entry(key(row), value(row))));
    if (ties == null) {
      ties = new Ties(client, request, UUID.randomUUID().toString());
    }
    ties.breakForFiles(cells);
    cells.forEach(cell -> records.accept(cell.getKey(), cell.getValue()));
  }

  private @Nullable Object[] row(Key key, Value value, int[] columns) {
    @Nullable Object[] row = new Object[NAMES.size()];
    if (key.getColumnVisibilityData().length() > 0 && !hasShownLabels()) {
      noteLabel();
    }
    for (int at : columns) {
      Column column = schema.column(at);
      try {
        row[at] =
            at == TIMESTAMP
                ? key.getTimestamp()
                : CellValues.decode(column.type(), part(key, value, at));
      } catch (IllegalArgumentException e) {
        throw CellValues.unreadable(request.table(), key, column.toString(), e);
      }
    }
    return row;
  }

  private static byte[] part(Key key, Value value, int column) {
    return switch (column) {
      case 0 -> key.getRowData().toArray();
      case 1 -> key.getColumnFamilyData().toArray();
      case 2 -> key.getColumnQualifierData().toArray();
      case VISIBILITY -> key.getColumnVisibilityData().toArray();
      default -> value.get();
    };
  }

  /** The key under which this row is written. */
  Key key(@Nullable Object[] row) {
    return key(row, labelOfWrite);
  }

  /** The key of the cell that was read as this row. */
  static Key storedKey(@Nullable Object[] row) {
    return key(row, new byte[0]);
  }

  private static Key key(@Nullable Object[] row, byte[] ifUnlabelled) {
    byte[] label = bytes(row, VISIBILITY);
    long timestamp = row[TIMESTAMP] instanceof Long given ? given : Long.MAX_VALUE;
    return new Key(
        bytes(row, 0),
        bytes(row, 1),
        bytes(row, 2),
        label.length == 0 ? ifUnlabelled : label,
        timestamp,
        false,
        false);
  }

  static Value value(@Nullable Object[] row) {
    return row[VALUE] == null ? new Value() : new Value(bytes(row, VALUE), false);
  }

  private static byte[] bytes(@Nullable Object[] row, int column) {
    return CellValues.encode(requireNonNull(row[column]));
  }
}
