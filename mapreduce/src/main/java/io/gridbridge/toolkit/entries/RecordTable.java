package io.gridbridge.toolkit.entries;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.GatheringSink;
import io.gridbridge.spi.rows.KeyForms;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.toolkit.records.Mold;
import io.gridbridge.toolkit.records.RecordFormat;
import io.gridbridge.toolkit.records.RecordMold;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An application's entries as rows. A write first fetches the entry, and changes only what the row
 * does.
 */
public class RecordTable extends RawTable {
  private static final String RAW_DATA = "the raw data outside their fields";
  private static final int BATCH_ROWS = 1000;
  private static final long BATCH_BYTES = 4 << 20;

  protected final RecordLayout layout;
  protected final RecordCodec records;

  public RecordTable(
      Request request,
      RecordLayout layout,
      RawEntries entries,
      RecordFormat keys,
      RecordFormat values) {
    super(request, layout.schema(), new RecordCodec(request, layout, keys, values), entries);
    this.layout = layout;
    this.records = (RecordCodec) codec;
  }

  /** False for a value that belongs to another table in the same map. */
  protected boolean holds(Object value) {
    return true;
  }

  @Override
  protected Cursor scan(RowQuery query, List<Partition> partitions) throws IOException {
    return rows(entries.scan(query, partitions, wantsExpiry(query)), query);
  }

  /** Decodes only the query's columns. */
  protected final Cursor rows(Cursor stored, RowQuery query) {
    RecordCodec reader = records.reading(query.columns());
    return stored.mapValues((key, value) -> row(reader, requireNonNull(key), value));
  }

  @Override
  protected boolean showsAllEntries() {
    return !layout.oddKeys() && layout.key().isExact();
  }

  @Override
  protected boolean findsEveryKey() {
    return true;
  }

  @Override
  public boolean hasUniqueKeys() {
    return !layout.oddKeys();
  }

  @Override
  protected List<?> storedKeys(@Nullable Object[] row) {
    requireKnownKeys();
    return records.keyIfAny(row);
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> keys)
      throws IOException {
    List<@Nullable Object @Nullable []> rows = new ArrayList<>();
    for (List<Map.Entry<Object, Object>> found :
        KeyForms.find(keys, this::storedKeys, this::fetch)) {
      rows.add(
          found.isEmpty() || !holds(found.get(0).getValue())
              ? null
              : codec.row(found.get(0).getKey(), found.get(0).getValue()));
    }
    return rows;
  }

  @Override
  public List<String> omissions() throws IOException {
    List<String> lost = new ArrayList<>();
    if (entries.expires()) {
      lost.add(Expiring.OMISSION);
    }
    if (layout.beyond() != RecordLayout.Beyond.NOTHING) {
      lost.add(
          layout.beyond() == RecordLayout.Beyond.PRECISION
              ? "the zones or nanoseconds of their times, or the scales of their decimals"
              : RAW_DATA);
    }
    request.find(RecordOptions.SKIP).ifPresent(fields -> lost.add("their fields " + fields));
    return lost;
  }

  @Override
  public List<String> checkMoves() throws IOException {
    requireWholeRows("take them to another key");
    return omissions();
  }

  @Override
  public void checkWrite() throws IOException {
    requireKnownKeys();
    super.checkWrite();
  }

  @Override
  public void checkOverwrite() throws IOException {
    requireWholeRows("write them anew, as an overwrite does");
    super.checkOverwrite();
  }

  @Override
  public void check(@Nullable Object[] row) {
    Object unusedKey = codec.key(row);
    Object unusedValue = records.value(row, Mold.TRIAL);
  }

  @Override
  public void checkNewKey(@Nullable Object[] row) {
    if (records.keyIfAny(row).isEmpty()) {
      throw new GridException(
          String.format(
              "The key %s would read back from table %s in another spelling; write a UUID in lower case.",
              schema.keyOf(row), request.table()));
    }
    Object unusedValue = records.value(row, null);
  }

  @Override
  protected Sink sink(WriteTask task) throws IOException {
    Sink sink = entries.sink(task);
    return request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE
        ? sink
        : new Merging(sink, true);
  }

  @Override
  protected Sink replacer(WriteTask task) throws IOException {
    return new Merging(entries.replacer(), false);
  }

  /** A key whose value is another table's is no row of this one. */
  @Override
  protected ChangeSource entryChanges() throws IOException {
    return super.entryChanges()
        .mapChanges(
            change ->
                change.value() == null || holds(change.value())
                    ? change
                    : new Change<>(Change.Kind.REMOVED, change.key(), null));
  }

  private void requireKnownKeys() {
    if (layout.oddKeys()) {
      throw new GridException(
          "Table "
              + request.table()
              + " has keys whose bytes do not follow from their columns, so a row would miss its entry. Scan it, or write and join it as an RDD.");
    }
  }

  private void requireWholeRows(String step) {
    Optional<String> skipped =
        request
            .find(RecordOptions.SKIP)
            .map(fields -> "the fields " + fields)
            .or(
                () ->
                    Optional.of(RAW_DATA)
                        .filter(
                            unused ->
                                layout.beyond().compareTo(RecordLayout.Beyond.RAW_DATA) >= 0));
    Optional<String> lacking =
        skipped.or(
            () ->
                layout.value() instanceof RecordMold record && record.typeNames().size() > 1
                    ? Optional.of("which of the types " + record.typeNames() + " each has")
                    : Optional.empty());
    if (lacking.isPresent()) {
      throw new GridException(
          String.format(
              "Nothing was changed: the rows of table %s do not show %s, so a job cannot %s.",
              request.table(), lacking.get(), step));
    }
  }

  /** Makes each value from its row and the value that is there. */
  private final class Merging extends GatheringSink<Map.Entry<Object, Object>> implements Sink {
    private final boolean creates;
    private final int batchRows =
        (int) Math.max(1, Math.min(BATCH_ROWS, BATCH_BYTES / Math.max(1, layout.entryBytes())));

    Merging(Sink sink, boolean creates) {
      super(sink, BATCH_BYTES);
      this.creates = creates;
    }

    @Override
    public void write(Object key, Object draft) throws IOException {
      gather(Map.entry(key, draft), Sizes.of(rowOf(draft)), batchRows);
    }

    @Override
    protected void send(List<Map.Entry<Object, Object>> batch) throws IOException {
      Iterator<@Nullable Object> stored =
          batch.isEmpty()
              ? Collections.emptyIterator()
              : fetch(batch.stream().map(Map.Entry::getKey).toList()).iterator();
      for (Map.Entry<Object, Object> write : batch) {
        Object old = stored.next();
        @Nullable Object[] row = rowOf(write.getValue());
        if (old != null && !holds(old)) {
          throw new GridException(
              String.format(
                  "Another table has an entry under the key %s, which this row of %s would replace.",
                  schema.keyOf(row), request.table()));
        } else if (old != null || creates) {
          sink.write(write.getKey(), Expiring.like(write.getValue(), records.value(row, old)));
        }
      }
    }

    private @Nullable Object[] rowOf(Object draft) {
      return ((RecordCodec.Draft) Expiring.bare(draft)).row();
    }
  }
}
