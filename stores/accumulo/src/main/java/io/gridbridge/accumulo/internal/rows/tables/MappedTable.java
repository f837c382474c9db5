package io.gridbridge.accumulo.internal.rows.tables;

import io.gridbridge.accumulo.internal.options.Mapping;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.options.TableLayout;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.accumulo.internal.read.Finder;
import io.gridbridge.accumulo.internal.read.plan.TableSize;
import io.gridbridge.accumulo.internal.rows.catalog.Divider;
import io.gridbridge.accumulo.internal.rows.catalog.StoredSchema;
import io.gridbridge.accumulo.internal.rows.codec.ColumnCodec;
import io.gridbridge.accumulo.internal.rows.codec.Slot;
import io.gridbridge.accumulo.internal.rows.vectors.RowVectors;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.Pushdown;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSink;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.vectors.Columnar;
import io.gridbridge.spi.vectors.VectorCursor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.PartialKey;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/** A table in which each Accumulo row is one row, with a cell for each column or one for all. */
public final class MappedTable extends AccumuloTable implements Columnar {
  /** Whether this is GridBridge's own layout, in which each row has a marking cell. */
  final boolean marked;

  /** Whether that cell is {@link Slot#PACKED}, and the row's only one. */
  final boolean packed;

  /** The marking cell of the other layout, which no row may have; null under a mapping. */
  final @Nullable Slot foreign;

  final ColumnCodec[] codecs;

  /** The cells of dropped columns, which are never read, and go with their row. */
  final List<Slot> dropped;

  private final Mapping mapping;
  private final List<Slot> slots;
  private @Nullable RowCells cells;

  public MappedTable(AccumuloClient client, Request request, Shape shape) {
    super(client, request, shape, shape.schema().key());
    Optional<Mapping> given = request.find(Mapping.OPTION);
    this.mapping = given.orElseGet(() -> Mapping.of(schema));
    this.marked = given.isEmpty();
    this.packed = marked && TableLayout.of(schema) == TableLayout.PACKED;
    this.foreign = !marked ? null : packed ? Slot.MARKER : Slot.PACKED;
    this.slots = slots(schema.all());
    this.codecs = ColumnCodec.of(schema);
    this.dropped =
        packed ? List.of() : mapping.dropped().stream().map(cell -> new Slot(cell, -1)).toList();
  }

  @Override
  int cellsPerRow() {
    return slots.size();
  }

  @Override
  public void checkRead() throws IOException {
    refuse(ScanSettings.BATCH_SCAN);
    if (request.find(ScanSettings.COLUMNS).isPresent()) {
      throw new GridException(
          "Option "
              + ScanSettings.COLUMNS.name()
              + " applies to raw cells; select the columns instead.");
    }
    super.checkRead();
    if (marked
        && new StoredSchema(client, request.table())
            .find()
            .filter(now -> TableLayout.of(now) != TableLayout.of(schema))
            .isPresent()) {
      throw new GridException(
          "The layout of table "
              + request.table()
              + " has changed since this DataFrame or view was made; make it again.");
    }
  }

  @Override
  public Cursor read(RowQuery query, List<Partition> partitions) throws IOException {
    boolean labels = query.columns().stream().anyMatch(at -> at >= schema.size());
    // A row may lack its marker, as when a user who could not see all its cells has deleted it.
    List<Slot> fetched = labels || request.readsToChange() ? slots : slots(query.columns());
    return new AssemblingCursor(
        cells(query, fetching(fetched), partitions),
        new Assembler(this, fetched, query.columns(), labels ? inherited().cover() : null));
  }

  /** A test of values is left to {@link #readVectors}. */
  @Override
  public Pushdown pushdown(Condition condition) {
    Pushdown byKey = super.pushdown(condition);
    return byKey == Pushdown.NONE ? Pushdown.PARTIAL : byKey;
  }

  @Override
  public VectorCursor readVectors(RowQuery query, List<Partition> partitions) throws IOException {
    List<Slot> fetched = slots(query.columns());
    // A row that passes has a cell among those of the query, and so needs no marker to be found.
    if (query.conditions().stream()
            .anyMatch(
                condition ->
                    condition instanceof Condition.NotNull test
                        && !schema.key().contains(test.column())
                        && query.columns().contains(test.column()))
        && fetched.size() < slots.size()) {
      fetched.remove(Slot.MARKER);
    }
    return new RowVectors(
        new RowVectors.Source(
            client, limited(query, fetching(fetched)), schema, fetched, foreign, this::noteLabel),
        query,
        partitions);
  }

  /** Another program's row IDs may spell a number in a way that sorts elsewhere. */
  @Override
  public boolean readsInKeyOrder() {
    return marked && request.find(ScanSettings.ITERATORS).isEmpty();
  }

  @Override
  long rowsIn(TableSize size) {
    return size.rows();
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> keys)
      throws IOException {
    return find(keys, new Assembler(this, slots, schema.all(), null));
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUpWithMetadata(List<@Nullable Object[]> keys)
      throws IOException {
    return find(keys, new Assembler(this, slots, schema.all(), inherited().cover()));
  }

  private List<@Nullable Object @Nullable []> find(
      List<@Nullable Object[]> keys, Assembler assembler) throws IOException {
    List<@Nullable Object @Nullable []> rows = new ArrayList<>();
    List<Text> wanted = keys.stream().map(key -> new Text(ids.of(key))).toList();
    for (List<Map.Entry<Key, Value>> cells : new Finder(client, fetching(slots)).rows(wanted)) {
      cells.forEach(cell -> assembler.add(cell.getKey(), cell.getValue()));
      rows.add(assembler.take());
    }
    return rows;
  }

  @Override
  public List<String> omissions() throws IOException {
    List<String> lost =
        new ArrayList<>(ageOff("their timestamps, by which the table ages them off"));
    if (repeats(PartialKey.ROW_COLFAM_COLQUAL, this::isMapped)) {
      lost.add("the older cells of a column that has several versions or labels");
    }
    return lost;
  }

  @Override
  public boolean putsAsItUpdates() throws IOException {
    return marked
        && !hidesRows()
        && !mayShowLabels()
        && !labelsWholeWrite()
        && !statesLabels(schema.all())
        && keepsOnlyNewestCells();
  }

  @Override
  public List<String> checkMoves() throws IOException {
    List<String> lost = new ArrayList<>(omissions());
    if (!marked && !sample().stream().allMatch(this::isMapped)) {
      lost.add("their unmapped cells");
    }
    return lost;
  }

  @Override
  public boolean statesLabels(List<Integer> written) {
    return cells().labels().areIn(written);
  }

  @Override
  public String labelAdvice() {
    return "To keep them, read this table with format(\"grid\") or from a GridCatalog, outside a"
        + " look-up join, and select its column _visibilities or _visibility too. Then use a"
        + " format(\"grid\") write or CREATE OR REPLACE TABLE ... AS SELECT *, _visibilities. With"
        + " INSERT or writeTo().append(), put _visibility into the column that the target's property "
        + WriteSettings.VISIBILITY_COLUMN.name()
        + " names.";
  }

  @Override
  public void checkWrite() throws IOException {
    RowCells unused = cells();
    super.checkWrite();
  }

  @Override
  public void check(@Nullable Object[] row) throws IOException {
    byte[] unused = ids.of(row);
    cells().check(row);
  }

  public RowSender sender(@Nullable Divider divider) {
    return new RowSender(this, cells(), divider);
  }

  @Override
  public RowSink write(WriteTask task) {
    return sender(null);
  }

  @Override
  public void encode(@Nullable Object[] row, BiConsumer<Object, Object> records) {
    try {
      encodeAll(List.<@Nullable Object[]>of(row), records);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void encodeAll(List<@Nullable Object[]> rows, BiConsumer<Object, Object> records)
      throws IOException {
    Set<Text> unknown = new HashSet<>();
    for (@Nullable Object[] row : rows) {
      if (cells().needsLookUp(row)) {
        unknown.add(new Text(ids.of(row)));
      }
    }
    Map<Text, RowCells.Stored> stored = cells().lookUp(unknown);
    for (@Nullable Object[] row : rows) {
      byte[] id = ids.of(row);
      RowCells.Out out =
          (slot, label, value) ->
              records.accept(
                  new Key(
                      id,
                      slot.family(),
                      slot.qualifier(),
                      label,
                      Long.MAX_VALUE,
                      value == null,
                      false),
                  value == null ? new Value() : new Value(value, false));
      cells().put(row, stored.isEmpty() ? null : stored.get(new Text(id)), out);
    }
  }

  private RowCells cells() {
    if (cells == null) {
      cells = packed ? new PackedCells(this) : new RowCells(this, slots);
    }
    return cells;
  }

  private boolean isMapped(Key key) {
    return slots.stream().anyMatch(slot -> (packed || slot.column() >= 0) && slot.holds(key));
  }

  /** Without a marker, any mapped cell may be the one that shows that its row exists. */
  private List<Slot> slots(List<Integer> columns) {
    if (packed) {
      return List.of(Slot.PACKED);
    }
    Set<Integer> needed = Set.copyOf(columns);
    List<Slot> found = new ArrayList<>();
    if (marked) {
      found.add(Slot.MARKER);
    }
    for (Map.Entry<Integer, IteratorSetting.Column> cell : mapping.cells().entrySet()) {
      if (!marked || needed.contains(cell.getKey())) {
        found.add(new Slot(cell.getValue(), cell.getKey()));
      }
    }
    found.sort(
        Comparator.comparing(Slot::family, Arrays::compareUnsigned)
            .thenComparing(Slot::qualifier, Arrays::compareUnsigned));
    return found;
  }

  private Request fetching(List<Slot> fetched) {
    // Without a column filter, servers and file readers do much less for each cell.
    if (marked && dropped.isEmpty() && fetched.size() == slots.size()) {
      return request;
    }
    List<IteratorSetting.Column> columns = new ArrayList<>();
    for (Slot slot : fetched) {
      Text qualifier = marked ? null : new Text(slot.qualifier());
      columns.add(new IteratorSetting.Column(new Text(slot.family()), qualifier));
    }
    return request.with(ScanSettings.COLUMNS.is(columns));
  }
}
