package io.gridbridge.accumulo.internal.rows.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.Maps;
import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.accumulo.internal.read.Cursors;
import io.gridbridge.accumulo.internal.read.plan.ReadCheck;
import io.gridbridge.accumulo.internal.read.plan.ReadPlanner;
import io.gridbridge.accumulo.internal.read.plan.ServerMemory;
import io.gridbridge.accumulo.internal.read.plan.TableSize;
import io.gridbridge.accumulo.internal.rows.catalog.Clearing;
import io.gridbridge.accumulo.internal.rows.catalog.DefaultLabel;
import io.gridbridge.accumulo.internal.rows.catalog.KeyScan;
import io.gridbridge.accumulo.internal.rows.codec.KeyRanges;
import io.gridbridge.accumulo.internal.rows.codec.RowIds;
import io.gridbridge.bulk.spi.BulkSettings;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.FilterSize;
import io.gridbridge.spi.rows.Labelled;
import io.gridbridge.spi.rows.Pushdown;
import io.gridbridge.spi.rows.ReadScope;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableWrite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.conf.Property;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.PartialKey;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.security.Authorizations;
import org.jspecify.annotations.Nullable;

/** What rows and raw cells have in common: each is found by a row ID. */
public abstract class AccumuloTable implements RowTable, Labelled {
  private static final String EMPTIED = "emptied";
  private static final int SAMPLE = 1_000;
  private static final Map<String, String> DEFAULT_ITERATORS =
      iteratorsIn(new NewTableConfiguration().getProperties());
  private static final int CHEAP_SEEKS = 2_000;

  /** A scan reads at least this many rows in the time that one is looked up. */
  private static final int ROWS_PER_SEEK = 8;

  final AccumuloClient client;
  final Request request;
  final RowSchema schema;
  final RowIds ids;

  /** Whether the user could see no cell when the write began, so that none need be looked up. */
  final boolean startedEmpty;

  private @Nullable DefaultLabel inherited;
  private volatile boolean shownLabels;

  AccumuloTable(AccumuloClient client, Request request, Shape shape, List<Integer> rowId) {
    this.client = client;
    this.request = request;
    this.schema = shape.schema();
    this.ids = new RowIds(schema, rowId);
    this.startedEmpty = shape.details().containsKey(EMPTIED);
  }

  /** The shape for the tasks of one write, which begins with nothing in its way. */
  public static Shape emptied(Shape shape) {
    return new Shape(shape.schema(), shape.layout(), Map.of(EMPTIED, "true"));
  }

  /** How many cells a row has at most. */
  abstract int cellsPerRow();

  abstract long rowsIn(TableSize size);

  @Override
  public OptionalLong estimateRows() throws IOException {
    return TableSize.of(client, request).stream().mapToLong(this::rowsIn).findAny();
  }

  @Override
  public OptionalLong estimateRows(List<Condition> conditions) throws IOException {
    List<Range> ranges = ranges(conditions);
    if (ranges.isEmpty()) {
      return OptionalLong.of(0);
    }
    Range last = ranges.get(ranges.size() - 1);
    Range span =
        new Range(ranges.get(0).getStartKey(), true, last.getEndKey(), last.isEndKeyInclusive());
    return TableSize.of(client, request, span).stream().mapToLong(this::rowsIn).findAny();
  }

  @Override
  public Pushdown pushdown(Condition condition) {
    return new KeyRanges(ids).pushdown(condition);
  }

  /** A long list that names much of the table stays with Spark. */
  @Override
  public List<Pushdown> pushdownAll(List<Condition> filter) throws IOException {
    List<Pushdown> verdicts = new ArrayList<>();
    for (Condition condition : filter) {
      long seeks = FilterSize.of(List.of(condition)).terms();
      boolean scans =
          seeks > CHEAP_SEEKS && estimateRows().orElse(Long.MAX_VALUE) < seeks * ROWS_PER_SEEK;
      verdicts.add(scans ? Pushdown.NONE : pushdown(condition));
    }
    return verdicts;
  }

  @Override
  public void checkRead() throws IOException {
    refuse(ScanSettings.ROWS);
    ReadCheck.run(client, request);
  }

  @Override
  public boolean hidesRows() {
    return Stream.of(
            ScanSettings.RANGES, ScanSettings.COLUMNS, ScanSettings.ITERATORS, ScanSettings.SAMPLER)
        .anyMatch(option -> request.find(option).isPresent());
  }

  @Override
  public Plan plan(RowQuery query) throws IOException {
    return planner(query).plan();
  }

  @Override
  public Plan plan(RowQuery query, ReadScope scope) throws IOException {
    return planner(query).plan(scope);
  }

  private ReadPlanner planner(RowQuery query) {
    return new ReadPlanner(client, request, ranges(query.conditions()));
  }

  /** In order. */
  private List<Range> ranges(List<Condition> conditions) {
    List<Range> given =
        Range.mergeOverlapping(request.find(ScanSettings.RANGES).orElse(List.of(new Range())));
    return new KeyRanges(ids)
        .of(conditions).stream()
            .flatMap(pushed -> given.stream().map(range -> range.clip(pushed, true)))
            .filter(Objects::nonNull)
            .toList();
  }

  @Override
  public void checkWrite() throws IOException {
    request.refuse("rows", BulkSettings.TABLES);
    if (Tables.exists(client, request.table())) {
      Tables.requireWritable(client, request.table());
    }
  }

  @Override
  public void clear() throws IOException {
    long unused = Clearing.prove(client, request).run(request.table());
  }

  @Override
  public boolean mayShowLabels() throws IOException {
    return !authorizations().isEmpty();
  }

  @Override
  public final boolean hasShownLabels() {
    return shownLabels;
  }

  final void noteLabel() {
    shownLabels = true;
  }

  @Override
  public Set<String> authorizations() throws IOException {
    return KeyScan.asAsked(client, request).authorizations().getAuthorizations().stream()
        .map(name -> new String(name, ISO_8859_1))
        .collect(Collectors.toSet());
  }

  @Override
  public void checkRewrite(Set<String> readWith, TableWrite.Mode mode) throws IOException {
    if (!readWith.containsAll(authorizations())) {
      String option = ScanSettings.AUTHORIZATIONS.name();
      Authorizations narrow =
          new Authorizations(
              readWith.stream().sorted().map(name -> name.getBytes(ISO_8859_1)).toList());
      throw new GridException(
          String.format(
              "Nothing was written: the query reads table %s with fewer authorizations than this"
                  + " write has, which would delete cells that the query did not see. To leave"
                  + " them, set the option %s to '%s' on the write too.",
              request.table(), option, ScanSettings.AUTHORIZATIONS.type().print(narrow)));
    }
  }

  @Override
  public String defaultLabel() throws IOException {
    return DefaultLabel.of(client, request, DefaultLabel.Search.ALL_CELLS).description();
  }

  @Override
  public boolean labelsWholeWrite() {
    return request.find(WriteSettings.VISIBILITY).isPresent();
  }

  final DefaultLabel inherited() throws IOException {
    if (inherited == null) {
      inherited = DefaultLabel.of(client, request, DefaultLabel.Search.FIRST_CELLS);
    }
    return inherited;
  }

  /** What {@link #omissions} says, if anything, of a table whose cells expire. */
  final List<String> ageOff(String omission) throws IOException {
    return showsIterator("AgeOffFilter") ? List.of(omission) : List.of();
  }

  final boolean showsCombiner() throws IOException {
    return showsIterator("Combiner");
  }

  /**
   * Whether the user can see that writing a cell's value again, or deleting none, changes nothing.
   */
  final boolean keepsOnlyNewestCells() throws IOException {
    return Tables.visibleSettings(client, request.table())
        .filter(all -> !"fail".equalsIgnoreCase(all.get(Property.TABLE_DELETE_BEHAVIOR.getKey())))
        .map(AccumuloTable::iteratorsIn)
        .filter(DEFAULT_ITERATORS::equals)
        .isPresent();
  }

  /** Whether the user can see among the settings an iterator whose class's name ends so. */
  private boolean showsIterator(String ending) throws IOException {
    return iteratorsIn(Tables.visibleSettings(client, request.table()).orElse(Map.of()))
        .values()
        .stream()
        .anyMatch(value -> value.endsWith(ending));
  }

  private static Map<String, String> iteratorsIn(Map<String, String> settings) {
    return Maps.filterKeys(
        settings, name -> name.startsWith(Property.TABLE_ITERATOR_PREFIX.getKey()));
  }

  /** Whether, among the table's first cells, two in a row are alike as far as this part. */
  final boolean repeats(PartialKey part, Predicate<Key> among) throws IOException {
    List<Key> keys = sample().stream().filter(among).toList();
    return IntStream.range(1, keys.size()).anyMatch(i -> keys.get(i).equals(keys.get(i - 1), part));
  }

  final List<Key> sample() throws IOException {
    return Tables.isOnline(client, request.table())
        ? KeyScan.asAsked(client, request).first(SAMPLE)
        : List.of();
  }

  /** An iterator, such as an age-off filter, may change what a table shows without a write. */
  @Override
  public Optional<Object> version() throws IOException {
    Set<String> shown = authorizations();
    return keepsOnlyNewestCells() && request.find(ScanSettings.ITERATORS).isEmpty()
        ? ServerMemory.version(client, Tables.id(client, request.table()))
            .map(state -> List.of(state, shown))
        : Optional.empty();
  }

  @Override
  public boolean hasChanges() {
    return false;
  }

  @Override
  public ChangeSource changes() {
    throw new GridException("The accumulo store has no change feed; read the table in a batch.");
  }

  final Cursor cells(RowQuery query, Request narrowed, List<Partition> partitions) {
    Request limited = limited(query, narrowed);
    return Cursor.concat(partitions, partition -> Cursors.open(client, limited, partition));
  }

  /** Fetches no more cells at a time than the query's limit calls for. */
  final Request limited(RowQuery query, Request narrowed) {
    long wanted = Math.max(1L, query.limit()) * cellsPerRow() + 1;
    int batch = (int) Math.min(request.get(ScanSettings.BATCH_SIZE), wanted);
    return narrowed.with(ScanSettings.BATCH_SIZE.is(batch));
  }

  final void refuse(Option<Boolean> option) {
    if (request.get(option)) {
      throw new GridException(
          String.format(
              "Option %s does not apply to the rows of table %s.", option.name(), request.table()));
    }
  }
}
