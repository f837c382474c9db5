package io.gridbridge.accumulo.internal.write;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Lists;
import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.Visibilities;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchScanner;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.data.ColumnUpdate;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.PartialKey;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.user.TimestampFilter;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.accumulo.core.security.VisibilityEvaluator;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/**
 * Sees to it that cells which bring their own timestamps show. Of two cells with one key and
 * timestamp Accumulo shows either, so a new value for a stored cell moves one tick ahead of it.
 */
public final class Ties {
  private static final int MUTATIONS_PER_LOOK = 5_000;
  private static final int SAMPLE = 32;

  /**
   * Whether each recent write found files when its first task in this JVM looked. Files that the
   * write itself has caused hold nothing that its later tasks would have to outdo.
   */
  private static final Cache<String, Boolean> FOUND_FILES =
      CacheBuilder.newBuilder().maximumSize(1_000).build();

  private final AccumuloClient client;
  private final Request request;
  private final String write;
  private final List<Key> toReadBack = new ArrayList<>();
  private @Nullable Sight sight;

  /** What the user can tell about the table. */
  private record Sight(boolean readable, Authorizations authorizations, boolean hasFiles) {}

  /** The tasks of one write give the same {@code write}, and no other task does. */
  public Ties(AccumuloClient client, Request request, String write) {
    this.write = write;
    this.client = client;
    this.request = request;
  }

  /** Gives a substitute for each of these mutations that would tie, by its identity. */
  IdentityHashMap<Mutation, Mutation> broken(List<Mutation> mutations) throws IOException {
    IdentityHashMap<Mutation, Mutation> substitutes = new IdentityHashMap<>();
    if (!sight().readable()) {
      return substitutes;
    }
    int count = Math.min(SAMPLE, mutations.size());
    List<Mutation> sample =
        IntStream.range(0, count)
            .mapToObj(i -> mutations.get((int) ((long) i * mutations.size() / count)))
            .toList();
    for (Mutation mutation : sample.subList(0, Math.min(count, SAMPLE - toReadBack.size()))) {
      puts(mutation).stream().limit(1).forEach(put -> toReadBack.add(key(mutation, put)));
    }
    // In a server's memory the later of two cells wins, so without files a sample may decide.
    if (sight().hasFiles() ? hasRowsAmong(mutations) : !newest(sample).isEmpty()) {
      for (List<Mutation> some : Lists.partition(mutations, MUTATIONS_PER_LOOK)) {
        Map<Key, Stored> stored = newest(some);
        for (Mutation mutation : some) {
          if (!stored.isEmpty()
              && puts(mutation).stream().anyMatch(put -> ties(mutation, put, stored))) {
            substitutes.put(mutation, ahead(mutation, stored));
          }
        }
      }
    }
    return substitutes;
  }

  /** Moves each of these keys ahead that would tie once its file is imported. */
  public void breakForFiles(List<Map.Entry<Key, Value>> cells) throws IOException {
    if (!sight().readable()) {
      return;
    }
    List<Mutation> mutations = new ArrayList<>();
    for (Map.Entry<Key, Value> cell : cells) {
      Key key = cell.getKey();
      mutations.add(
          new Mutation(key.getRow())
              .at()
              .family(key.getColumnFamily())
              .qualifier(key.getColumnQualifier())
              .visibility(key.getColumnVisibility())
              .timestamp(key.getTimestamp())
              .put(cell.getValue()));
    }
    Map<Key, Stored> stored = newest(mutations);
    for (int i = 0; i < cells.size(); i++) {
      Key key = cells.get(i).getKey();
      if (ties(mutations.get(i), mutations.get(i).getUpdates().get(0), stored)) {
        key.setTimestamp(key.getTimestamp() + 1);
      }
    }
  }

  /** After the write: reads a few of its cells back, since nothing else shows a delete marker. */
  Optional<String> hidden() throws IOException {
    if (toReadBack.isEmpty()) {
      return Optional.empty();
    }
    VisibilityEvaluator user = new VisibilityEvaluator(sight().authorizations());
    List<Key> expected = toReadBack.stream().filter(key -> Visibilities.shows(key, user)).toList();
    Set<Key> shown = new HashSet<>();
    scan(
        expected.stream().map(key -> columns(key, key)).toList(),
        Long.MIN_VALUE,
        (key, value) -> shown.add(timeless(key)));
    long hidden = expected.stream().filter(key -> !shown.contains(timeless(key))).count();
    return hidden == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                "%s of %s cells that were read back from table %s do not show. They kept their own"
                    + " timestamps, so a later delete marker or the table's age-off hides them."
                    + " Compact the table to drop its markers and write again, or write without"
                    + " timestamps.",
                hidden, expected.size(), request.table()));
  }

  /** The newest version of a column, with its value if a put repeats that. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Stored(long timestamp, byte @Nullable [] sameAs) {}

  /** Leaves out versions older than all the puts, and keeps no value but those of the puts. */
  private Map<Key, Stored> newest(List<Mutation> mutations) throws IOException {
    Map<Key, byte[]> values = new HashMap<>();
    Set<Key> wanted = new HashSet<>();
    List<Range> ranges = new ArrayList<>();
    long oldest = Long.MAX_VALUE;
    for (Mutation mutation : mutations) {
      List<Key> keys = new ArrayList<>();
      for (ColumnUpdate put : puts(mutation)) {
        Key key = key(mutation, put);
        keys.add(key);
        values.put(key, put.getValue());
        wanted.add(timeless(key));
        oldest = Math.min(oldest, put.getTimestamp());
      }
      if (!keys.isEmpty()) {
        ranges.add(columns(Collections.min(keys), Collections.max(keys)));
      }
    }
    Map<Key, Stored> found = new HashMap<>();
    scan(
        ranges,
        oldest,
        (key, value) -> {
          Key column = timeless(key);
          if (wanted.contains(column)) {
            byte[] put = values.get(key);
            found.merge(
                column,
                new Stored(key.getTimestamp(), Arrays.equals(put, value.get()) ? put : null),
                (one, other) -> one.timestamp() >= other.timestamp() ? one : other);
          }
        });
    return found;
  }

  private static boolean ties(Mutation mutation, ColumnUpdate update, Map<Key, Stored> stored) {
    Stored cell = stored.get(timeless(key(mutation, update)));
    return cell != null
        && isStampedPut(update)
        && cell.timestamp() == update.getTimestamp()
        && !Arrays.equals(cell.sameAs(), update.getValue());
  }

  private static Mutation ahead(Mutation mutation, Map<Key, Stored> stored) {
    Mutation copy = new Mutation(mutation.getRow());
    for (ColumnUpdate update : mutation.getUpdates()) {
      Mutation.TimestampOptions column =
          copy.at()
              .family(update.getColumnFamily())
              .qualifier(update.getColumnQualifier())
              .visibility(update.getColumnVisibility());
      Mutation.MutationOptions cell =
          update.hasTimestamp()
              ? column.timestamp(update.getTimestamp() + (ties(mutation, update, stored) ? 1 : 0))
              : column;
      if (update.isDeleted()) {
        cell.delete();
      } else {
        cell.put(update.getValue());
      }
    }
    return copy;
  }

  /** One short scan spares a copy in key order all its look-ups. */
  private boolean hasRowsAmong(List<Mutation> mutations) throws IOException {
    List<byte[]> rows = Lists.transform(mutations, Mutation::getRow);
    try (Scanner scanner =
        Tables.scanner(client, request, request.table(), sight().authorizations())) {
      scanner.setRange(
          new Range(
              new Text(Collections.min(rows, Arrays::compareUnsigned)),
              new Text(Collections.max(rows, Arrays::compareUnsigned))));
      scanner.setBatchSize(1);
      return scanner.iterator().hasNext();
    }
  }

  private void scan(Collection<Range> ranges, long from, BiConsumer<Key, Value> cells)
      throws IOException {
    if (ranges.isEmpty()) {
      return;
    }
    IteratorSetting recent =
        new IteratorSetting(Integer.MAX_VALUE, "gridbridgeTies", TimestampFilter.class);
    TimestampFilter.setStart(recent, from, true);
    try (BatchScanner scanner =
        Tables.batchScanner(client, request, sight().authorizations(), ranges)) {
      scanner.addScanIterator(recent);
      scanner.forEach(cells);
    }
  }

  private Sight sight() throws IOException {
    if (sight == null) {
      Boolean hasFiles = FOUND_FILES.getIfPresent(write);
      if (hasFiles == null) {
        boolean found = Tables.cellsInFiles(client, request.table()) > 0;
        hasFiles = FOUND_FILES.asMap().computeIfAbsent(write, first -> found);
      }
      sight =
          new Sight(
              Tables.hasPermission(client, request.table(), TablePermission.READ),
              Tables.authorizations(client),
              hasFiles);
    }
    return sight;
  }

  private static List<ColumnUpdate> puts(Mutation mutation) {
    return mutation.getUpdates().stream().filter(Ties::isStampedPut).toList();
  }

  private static boolean isStampedPut(ColumnUpdate update) {
    return update.hasTimestamp() && !update.isDeleted() && update.getTimestamp() < Long.MAX_VALUE;
  }

  private static Key key(Mutation mutation, ColumnUpdate update) {
    return new Key(
        mutation.getRow(),
        update.getColumnFamily(),
        update.getColumnQualifier(),
        update.getColumnVisibility(),
        update.getTimestamp(),
        false,
        false);
  }

  private static Key timeless(Key key) {
    Key column = new Key(key);
    column.setTimestamp(Long.MAX_VALUE);
    return column;
  }

  private static Range columns(Key first, Key last) {
    return new Range(
        timeless(first), true, last.followingKey(PartialKey.ROW_COLFAM_COLQUAL_COLVIS), false);
  }
}
