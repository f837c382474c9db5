package io.gridbridge.infinispan.internal.rows;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.gridbridge.infinispan.internal.client.Lifetime;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.codec.EntityCodec;
import io.gridbridge.infinispan.internal.codec.MessageWriter;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.KeyForms;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowSchema;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.infinispan.client.hotrod.MetadataValue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes what a row does not carry along to its new key: the entry's {@link Lifetime}, and the rest
 * of its value. All other changes go to the usual writer.
 */
final class MovedRows implements RowChanges {
  private static final Logger LOG = LoggerFactory.getLogger(MovedRows.class);
  private static final int BATCH_SIZE = 250;
  private static final int BATCH_BYTES = 1 << 20;

  private final Supplier<Table> opened;
  private final Request request;
  private final RowSchema schema;
  private final EntryCodec codec;
  private final KeyForms.Forms<@Nullable Object[]> storedKeys;
  private final EntryTable.Opener<RowChanges> usual;

  /** By the new key. */
  private final Map<List<Object>, Move> batch = new HashMap<>();

  private long bytes;
  private boolean warned;
  private @Nullable RowChanges others;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Move(@Nullable Object[] before, @Nullable Object[] after) {}

  private record Held(Object key, MetadataValue<?> entry) {}

  MovedRows(
      Supplier<Table> opened,
      Request request,
      RowSchema schema,
      EntryCodec codec,
      KeyForms.Forms<@Nullable Object[]> storedKeys,
      EntryTable.Opener<RowChanges> usual) {
    this.opened = opened;
    this.request = request;
    this.schema = schema;
    this.codec = codec;
    this.storedKeys = storedKeys;
    this.usual = usual;
  }

  @Override
  public void put(@Nullable Object[] row) throws IOException {
    others(row).put(row);
  }

  @Override
  public void remove(@Nullable Object[] row) throws IOException {
    others(row).remove(row);
  }

  @Override
  public void update(@Nullable Object[] before, @Nullable Object[] after) throws IOException {
    List<Object> key = schema.keyOf(after);
    if (key.equals(schema.keyOf(before))) {
      others(after).update(before, after);
      return;
    }
    batch.put(key, new Move(before, after));
    bytes += Sizes.of(before) + Sizes.of(after);
    if (batch.size() >= BATCH_SIZE || bytes >= BATCH_BYTES) {
      flush();
    }
  }

  @Override
  public void close() throws IOException {
    flush();
  }

  private RowChanges others(@Nullable Object[] row) throws IOException {
    if (!batch.isEmpty() && batch.containsKey(schema.keyOf(row))) {
      flush();
    }
    if (others == null) {
      others = usual.open();
    }
    return others;
  }

  /** Earlier changes land first. A failed batch stays, so that closing fails too. */
  private void flush() throws IOException {
    try (RowChanges unused = others) {
      others = null;
    }
    if (batch.isEmpty()) {
      return;
    }
    List<Move> moves = List.copyOf(batch.values());
    List<@Nullable Held> sources = find(moves.stream().map(Move::before).toList());
    List<@Nullable Held> occupants = find(moves.stream().map(Move::after).toList());
    List<CompletableFuture<?>> writes = new ArrayList<>();
    for (int i = 0; i < moves.size(); i++) {
      // A row that has gone stays away, unless another has to make way, which nothing else removes.
      if (sources.get(i) != null || occupants.get(i) != null) {
        writes.add(write(moves.get(i), sources.get(i), occupants.get(i)));
      }
    }
    opened.get().awaitAll(writes, "write to");
    batch.clear();
    bytes = 0;
  }

  private CompletableFuture<?> write(Move move, @Nullable Held source, @Nullable Held occupant)
      throws IOException {
    byte[] value = opened.get().values().toBytes(codec.value(move.after()));
    Lifetime lifetime = Lifetime.CACHE_DEFAULT;
    if (source != null && holds(source, move.before())) {
      byte[] stored = Table.bytesOf(source.entry());
      if (codec instanceof EntityCodec entities) {
        value = entities.update(stored, value);
      } else if (Objects.deepEquals(move.before()[1], move.after()[1])) {
        value = stored;
      }
      lifetime = Lifetime.leftOf(source.entry());
    } else {
      warnOf(source);
    }
    // Its own row may come later, or in another task, and will then not find it.
    warnOf(occupant);
    lifetime = lifetime.unlessSetBy(request);
    Object key = occupant == null ? newKey(move.after()) : occupant.key();
    return opened
        .get()
        .bytes()
        .putAsync(
            opened.get().keys().toBytes(key),
            value,
            lifetime.lifespan(),
            MILLISECONDS,
            lifetime.maxIdle(),
            MILLISECONDS);
  }

  private Object newKey(@Nullable Object[] row) {
    Object key = codec.key(row);
    return codec instanceof EntityCodec entities ? entities.spellings(key).get(0) : key;
  }

  private List<@Nullable Held> find(List<@Nullable Object[]> rows) throws IOException {
    List<@Nullable Held> held = new ArrayList<>();
    for (List<Map.Entry<Object, Object>> found :
        KeyForms.find(
            rows, storedKeys, keys -> new ArrayList<>(opened.get().getAllWithMetadata(keys)))) {
      if (found.size() > 1) {
        throw KeyForms.ambiguous("Cache " + opened.get().name(), found, "remove one of them.");
      }
      held.add(
          found.isEmpty()
              ? null
              : new Held(found.get(0).getKey(), (MetadataValue<?>) found.get(0).getValue()));
    }
    return held;
  }

  /** False once another row of the statement has come to its key. */
  private boolean holds(Held held, @Nullable Object[] row) {
    Object value = requireNonNull(opened.get().values().toObject(Table.bytesOf(held.entry())));
    return Objects.deepEquals(comparable(codec.row(held.key(), value)), comparable(row));
  }

  /**
   * Without a decimal's scale and a time's nanoseconds, which a plain entry has and a row lacks.
   */
  private Object comparable(@Nullable Object[] row) {
    Object value = codec.value(row);
    return value instanceof BigDecimal number
        ? number.stripTrailingZeros()
        : MessageWriter.toField(value);
  }

  private void warnOf(@Nullable Held held) {
    if (!warned && held != null && Lifetime.isFinite(held.entry())) {
      warned = true;
      LOG.warn(
          "Rows of cache {} may lose their time to live, as they leave keys that others take.",
          opened.get().name());
    }
  }
}
