package io.gridbridge.toolkit.entries;

import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.StoredEntries;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table in the {@linkplain StoredEntries#SHAPE shape} of its entries' bytes. */
public final class StoredTable extends RawTable {
  private static final int KEY = 0;
  private static final int VALUE = 1;
  private static final int TYPE = 2;
  private static final int TYPES = 3;
  private static final int EXPIRES = 4;
  private static final int MAX_IDLE = 5;
  private static final int MOST_REMEMBERED = 1000;

  private final StoredFormat format;

  public StoredTable(Request request, RawEntries entries, StoredFormat format) {
    super(request, StoredEntries.SHAPE.schema(), new Codec(format, new HashSet<>(), true), entries);
    this.format = format;
  }

  /**
   * @param described whether its rows say what types their entries have
   */
  private record Codec(StoredFormat format, Set<ByteBuffer> learnt, boolean described)
      implements EntryCodec {
    /** The servers may need a key's type to find its place. */
    @Override
    public Object key(@Nullable Object[] row) {
      learn(row);
      return format.keyOf((byte[]) requireNonNull(row[KEY]));
    }

    @Override
    public Object value(@Nullable Object[] row) {
      learn(row);
      Object value = format.valueOf((byte[]) requireNonNull(row[VALUE]));
      Duration idle = row[MAX_IDLE] instanceof Long millis ? Duration.ofMillis(millis) : null;
      return row[EXPIRES] == null && idle == null
          ? value
          : new Expiring(value, (Instant) row[EXPIRES], idle);
    }

    @Override
    public @Nullable Object[] row(Object key, @Nullable Object value) {
      @Nullable Object[] row = new Object[MAX_IDLE + 1];
      row[KEY] = format.toBytes(key);
      if (value != null) {
        row[VALUE] = format.toBytes(value);
        row[TYPE] = described ? format.typeOf(key) + " = " + format.typeOf(value) : null;
        row[TYPES] = described ? format.describe(key, value) : null;
      }
      return row;
    }

    private void learn(@Nullable Object[] row) {
      if (row[TYPES] instanceof byte[] types
          && types.length > 0
          && !learnt.contains(ByteBuffer.wrap(types))) {
        format.learn(types);
        if (learnt.size() == MOST_REMEMBERED) {
          learnt.clear();
        }
        learnt.add(ByteBuffer.wrap(types));
      }
    }
  }

  @Override
  protected Cursor scan(RowQuery query, List<Partition> partitions) throws IOException {
    List<Integer> columns = query.columns();
    EntryCodec decoder =
        new Codec(format, Set.of(), columns.contains(TYPE) || columns.contains(TYPES));
    return entries
        .scan(query, partitions, columns.stream().anyMatch(at -> at >= EXPIRES))
        .mapValues((key, value) -> row(decoder, requireNonNull(key), value));
  }

  @Override
  protected @Nullable Object[] row(EntryCodec decoder, Object key, @Nullable Object value) {
    @Nullable Object[] row = super.row(decoder, key, value);
    if (value instanceof Expiring timed) {
      row[EXPIRES] = timed.end();
      row[MAX_IDLE] = timed.idle() == null ? null : (Object) timed.idle().toMillis();
    }
    return row;
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> keys)
      throws IOException {
    List<@Nullable Object @Nullable []> rows = lookUpWithMetadata(keys);
    rows.replaceAll(row -> row == null ? null : Arrays.copyOf(row, schema.size()));
    return rows;
  }

  @Override
  protected boolean findsEveryKey() {
    return true;
  }

  @Override
  public List<String> omissions() throws IOException {
    return !entries.tellsExpiry() && entries.expires()
        ? List.of("what is left of their time to live, which the client cannot tell")
        : List.of();
  }

  @Override
  protected Sink sink(WriteTask task) throws IOException {
    return entries.sink(task);
  }
}
