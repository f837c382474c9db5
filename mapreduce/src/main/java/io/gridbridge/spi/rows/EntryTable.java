package io.gridbridge.spi.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.io.NullWritable;
import org.jspecify.annotations.Nullable;

/**
 * A table whose rows are the entries of a map. It turns the store's look-ups, sinks and changes
 * into those of rows, and answers a query for a few keys without a scan.
 */
public abstract class EntryTable implements RowTable {
  private static final Set<ColumnType.Kind> EQUAL_AS_STORED =
      EnumSet.of(
          ColumnType.Kind.BOOLEAN,
          ColumnType.Kind.BYTE,
          ColumnType.Kind.SHORT,
          ColumnType.Kind.INT,
          ColumnType.Kind.LONG,
          ColumnType.Kind.STRING);

  /** Equal values of these may differ in their bytes, as NaNs do. */
  private static final Set<ColumnType.Kind> FLOATING =
      EnumSet.of(ColumnType.Kind.FLOAT, ColumnType.Kind.DOUBLE);

  /** A row does not tell under which form of these a plain entry lies. */
  private static final Set<ColumnType.Kind> WITH_FORMS =
      EnumSet.of(
          ColumnType.Kind.FLOAT,
          ColumnType.Kind.DOUBLE,
          ColumnType.Kind.DECIMAL,
          ColumnType.Kind.TIMESTAMP,
          ColumnType.Kind.LOCAL_TIMESTAMP);

  private static final int USUAL_TERMS = 200;

  protected final Request request;
  protected final RowSchema schema;
  protected final EntryCodec codec;

  /** Null if the rows say all that the entries do. */
  private final @Nullable StoredForms forms;

  protected EntryTable(Request request, RowSchema schema, EntryCodec codec) {
    this.request = request;
    this.schema = schema;
    this.codec = codec;
    this.forms =
        codec instanceof PlainEntries && StoredForms.matter(schema)
            ? new StoredForms(this, schema, request.table(), this::fetch)
            : null;
  }

  /** Whether a key of this type is stored as it is: two are equal just if their bytes are. */
  public static boolean isSimpleKey(RowSchema schema) {
    return schema.key().size() == 1
        && EQUAL_AS_STORED.contains(schema.column(schema.key().get(0)).type().kind());
  }

  /** Whether the servers can apply the condition exactly. */
  protected abstract boolean filters(Condition condition);

  protected abstract Plan planScan(RowQuery query) throws IOException;

  /** As {@link #read}, under conditions that all passed {@link #filters}. */
  protected abstract Cursor scan(RowQuery query, List<Partition> partitions) throws IOException;

  /** For each key in turn its value, or null. */
  protected abstract List<@Nullable Object> fetch(List<Object> keys) throws IOException;

  /**
   * As {@link #fetch}, with each value as an {@link Expiring}, on a store whose rows have that
   * metadata.
   */
  protected List<@Nullable Object> fetchExpiring(List<Object> keys) throws IOException {
    return fetch(keys);
  }

  /** A value is an {@link Expiring} if its row has that metadata. */
  protected abstract Sink sink(WriteTask task) throws IOException;

  /**
   * Takes the new values of entries for {@link #update}. Each entry keeps what its row does not
   * carry, such as its time to live, and one that has gone stays away.
   */
  protected Sink replacer(WriteTask task) throws IOException {
    return sink(task);
  }

  /** The changes, in the keys and values that the codec takes. */
  protected abstract ChangeSource entryChanges() throws IOException;

  /** False if a read passes through a filter of the user's, which a look-up would skip. */
  protected boolean showsAllEntries() {
    return true;
  }

  /**
   * Whether {@link #lookUp} finds every row, also under a key that is not {@linkplain #isSimpleKey
   * simple}. The driver and the tasks must agree on it.
   */
  protected boolean findsEveryKey() {
    return codec instanceof PlainEntries;
  }

  @Override
  public final Pushdown pushdown(Condition condition) {
    if (namesAnyKey(condition) || filters(condition)) {
      return Pushdown.EXACT;
    }
    return isSimpleKey(schema)
            && showsAllEntries()
            && NamedKeys.of(schema, List.of(condition)).isPresent()
        ? Pushdown.PARTIAL
        : Pushdown.NONE;
  }

  /** Whether the servers plan this filter in a moment. Each part of it passed {@link #filters}. */
  protected boolean plansCheaply(List<Condition> filter) {
    FilterSize size = FilterSize.of(filter);
    return size.terms() <= USUAL_TERMS && size.clauses() <= USUAL_TERMS;
  }

  /**
   * Keys that the filter names are looked up, and the engine applies the rest. Otherwise this takes
   * the parts in turn, for as long as the servers plan all those taken cheaply.
   */
  @Override
  public List<Pushdown> pushdownAll(List<Condition> filter) {
    NamedKeys keys = namedKeys(filter).orElse(null);
    List<Pushdown> verdicts = new ArrayList<>();
    List<Condition> taken = new ArrayList<>();
    for (Condition condition : filter) {
      if (keys != null && !keys.imply(condition)) {
        verdicts.add(Pushdown.NONE);
        continue;
      }
      Pushdown verdict = pushdown(condition);
      if (!forServers(List.of(condition)).isEmpty()) {
        taken.add(condition);
        if (!plansCheaply(taken)) {
          taken.remove(taken.size() - 1);
          verdict = Pushdown.NONE;
        }
      }
      verdicts.add(keys != null && verdict == Pushdown.NONE ? Pushdown.PARTIAL : verdict);
    }
    return verdicts;
  }

  @Override
  public void check(@Nullable Object[] row) throws IOException {
    Object unusedKey = codec.key(row);
    Object unusedValue = codec.value(row);
  }

  @Override
  public boolean hasUniqueKeys() throws IOException {
    return forms == null || !forms.keysRepeat();
  }

  /** A store that knows of more adds to these. */
  @Override
  public List<String> omissions() throws IOException {
    return forms == null ? List.of() : forms.omissions();
  }

  @Override
  public final Plan plan(RowQuery query) throws IOException {
    return onlyKeys(query).isEmpty()
        ? planScan(forServers(query))
        : Plan.of(List.of(new Partition("keys of " + request.table(), List.of(), 0, new byte[0])));
  }

  @Override
  public final Cursor read(RowQuery query, List<Partition> partitions) throws IOException {
    Optional<NamedKeys> keys = onlyKeys(query);
    return keys.isEmpty()
        ? scan(forServers(query), partitions)
        : Cursor.ofBatches(new LookUpBatches(this, keys.get().rows(), wantsExpiry(query)));
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> rows)
      throws IOException {
    if (!showsAllEntries()) {
      throw new GridException(
          "A look-up cannot pass through a query; filter the result of the join.");
    }
    List<Object> keys = rows.stream().map(codec::key).toList();
    Iterator<Object> key = keys.iterator();
    List<@Nullable Object @Nullable []> found = new ArrayList<>();
    for (Object value : forms == null ? fetch(keys) : forms.lookUp(keys)) {
      Object next = key.next();
      found.add(value == null ? null : codec.row(next, value));
    }
    return found;
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUpWithMetadata(List<@Nullable Object[]> rows)
      throws IOException {
    List<@Nullable Object @Nullable []> found = new ArrayList<>();
    for (List<Map.Entry<Object, Object>> entries :
        KeyForms.find(rows, this::storedKeys, this::fetchExpiring)) {
      if (entries.size() > 1) {
        throw KeyForms.ambiguous("Table " + request.table(), entries, "remove one of them.");
      }
      found.add(
          entries.isEmpty()
              ? null
              : row(codec, entries.get(0).getKey(), entries.get(0).getValue()));
    }
    return found;
  }

  /**
   * On the driver: throws unless an overwrite can remove the rows, write others, and lose nothing
   * else.
   */
  public void checkOverwrite() throws IOException {}

  @Override
  public RowSink write(WriteTask task) throws IOException {
    return rowsTo(sink(task));
  }

  /** In a task: takes rows that a statement has changed under their keys. */
  public RowSink update(WriteTask task) throws IOException {
    return rowsTo(replacer(task));
  }

  /**
   * For a store's {@link Rows#write}: a writer whose updates go to {@link #update} unless they
   * change the key, and whose other changes go to the usual one.
   */
  public final RowChanges writer(WriteTask task, Opener<RowChanges> usual) {
    return new EntryChanges(schema, () -> update(task), usual);
  }

  /** Opens a writer, perhaps several times. */
  public interface Opener<T> {
    T open() throws IOException;
  }

  private RowSink rowsTo(Sink entries) {
    boolean removing = request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE;
    Sink sink = forms == null ? entries : forms.new Writer(entries);
    return new RowSink() {
      @Override
      public void write(@Nullable Object[] row) throws IOException {
        Object value = removing ? NullWritable.get() : codec.value(row);
        if (!removing && row.length > schema.size() && row[schema.size()] instanceof Instant end) {
          value = new Expiring(Expiring.bare(value), end, null);
        }
        sink.write(codec.key(row), value);
      }

      @Override
      public void close() throws IOException {
        sink.close();
      }
    };
  }

  @Override
  public final ChangeSource changes() throws IOException {
    return entryChanges()
        .mapChanges(
            change -> new Change<>(change.kind(), "", codec.row(change.key(), change.value())));
  }

  /** The stored keys that one of the codec's may stand for. A new entry gets the codec's own. */
  protected final List<?> formsOf(Object key) throws IOException {
    return forms == null ? List.of(key) : forms.forms(key);
  }

  /** Turns a cursor's entries into rows. */
  protected final Cursor rows(Cursor entries) {
    return entries.mapValues((key, value) -> row(codec, requireNonNull(key), value));
  }

  /** The row of an entry, followed by its expiry if the value comes with one. */
  protected @Nullable Object[] row(EntryCodec decoder, Object key, @Nullable Object value) {
    if (!(value instanceof Expiring timed)) {
      return decoder.row(key, value);
    }
    @Nullable Object[] row = Arrays.copyOf(decoder.row(key, timed.value()), schema.size() + 1);
    row[schema.size()] = timed.end();
    return row;
  }

  /** Whether a scan has to give its values as {@link Expiring}. */
  protected final boolean wantsExpiry(RowQuery query) {
    return query.columns().contains(schema.size());
  }

  /** The stored keys that a row may have. */
  protected List<?> storedKeys(@Nullable Object[] row) throws IOException {
    return formsOf(codec.key(row));
  }

  /** The conditions that the servers have to apply. */
  protected final List<Condition> forServers(List<Condition> conditions) {
    return conditions.stream()
        .filter(condition -> !namesAnyKey(condition) && filters(condition))
        .toList();
  }

  /** Refuses options that belong to reads of entries. */
  protected final void refuse(Option<?>... options) {
    request.refuse("a DataFrame, which has filters and columns of its own", options);
  }

  private RowQuery forServers(RowQuery query) {
    return new RowQuery(query.columns(), forServers(query.conditions()), query.limit());
  }

  /** Empty unless the conditions name the keys, and the servers are relied on for no other. */
  private Optional<NamedKeys> onlyKeys(RowQuery query) {
    List<Condition> exact = forServers(query.conditions());
    // A join may add its keys to a filter whose other parts the engine has left to the servers.
    List<Condition> exactFirst = new ArrayList<>(exact);
    exactFirst.addAll(query.conditions());
    return namedKeys(exactFirst).filter(keys -> exact.stream().allMatch(keys::imply));
  }

  private Optional<NamedKeys> namedKeys(List<Condition> filter) {
    Optional<NamedKeys> keys = NamedKeys.of(schema, filter);
    return keys.isPresent() && findsEveryRow() ? keys : Optional.empty();
  }

  @Override
  public boolean findsEveryRow() {
    if (!showsAllEntries() || isSimpleKey(schema)) {
      return showsAllEntries();
    }
    Set<ColumnType.Kind> inexact = codec instanceof PlainEntries ? WITH_FORMS : FLOATING;
    return findsEveryKey()
        && schema.key().stream().noneMatch(at -> inexact.contains(schema.column(at).type().kind()));
  }

  private boolean namesAnyKey(Condition condition) {
    return isSimpleKey(schema) && condition.equals(new Condition.NotNull(schema.key().get(0)));
  }
}
