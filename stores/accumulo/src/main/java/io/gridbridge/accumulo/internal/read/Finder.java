package io.gridbridge.accumulo.internal.read;

import static java.util.Objects.requireNonNull;

import io.gridbridge.accumulo.AccumuloRow;
import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.read.live.LiveScan;
import io.gridbridge.accumulo.internal.read.plan.ReadCheck;
import io.gridbridge.accumulo.internal.read.plan.ReadPlanner;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchScanner;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/** Fetches rows and cells by key, from all their servers at once. */
public record Finder(AccumuloClient client, Request request) {

  /** A {@link Key} finds a cell's {@link Value}, and a {@link Text} or a string a whole row. */
  public List<@Nullable Object> records(List<Object> keys) throws IOException {
    List<@Nullable Object> found = new ArrayList<>();
    if (keys.stream().allMatch(Key.class::isInstance)) {
      cells(keys.stream().map(Key.class::cast).toList())
          .forEach(cell -> found.add(cell == null ? null : cell.getValue()));
    } else if (keys.stream().allMatch(key -> key instanceof Text || key instanceof String)) {
      rows(keys.stream()
              .map(key -> key instanceof Text row ? row : new Text((String) key))
              .toList())
          .forEach(cells -> found.add(cells.isEmpty() ? null : new AccumuloRow(cells, null)));
    } else {
      throw new GridException(
          "Accumulo looks up a cell by its Key, or a row by a Text or a String.");
    }
    return found;
  }

  /** For each row in turn its cells, in order. */
  public List<List<Map.Entry<Key, Value>>> rows(List<Text> rows) throws IOException {
    Map<Text, List<Map.Entry<Key, Value>>> found =
        fetch(rows.stream().map(Range::new).toList(), Key::getRow);
    return rows.stream().map(row -> found.getOrDefault(row, List.of())).toList();
  }

  /** For each key in turn the newest cell with its row, column and visibility, or null. */
  public List<Map.@Nullable Entry<Key, Value>> cells(List<Key> keys) throws IOException {
    List<Range> ranges = keys.stream().map(Finder::versions).toList();
    Map<Key, List<Map.Entry<Key, Value>>> found = fetch(ranges, Finder::timeless);
    List<Map.@Nullable Entry<Key, Value>> newest = new ArrayList<>();
    for (Key key : keys) {
      List<Map.Entry<Key, Value>> versions = found.get(timeless(key));
      newest.add(versions == null ? null : versions.get(0));
    }
    return newest;
  }

  private <G> Map<G, List<Map.Entry<Key, Value>>> fetch(List<Range> ranges, Function<Key, G> group)
      throws IOException {
    Map<G, List<Map.Entry<Key, Value>>> found = new HashMap<>();
    Consumer<Map.Entry<Key, Value>> taker =
        cell ->
            found.computeIfAbsent(group.apply(cell.getKey()), key -> new ArrayList<>()).add(cell);
    List<Range> allowed = allowed(ranges);
    if (request.get(ScanSettings.CLIENT_SIDE) || request.get(ScanSettings.ISOLATED)) {
      scan(allowed, taker);
    } else if (!allowed.isEmpty()) {
      Authorizations authorizations = ReadCheck.authorizations(client, request);
      try (BatchScanner scanner = Tables.batchScanner(client, request, authorizations, allowed)) {
        LiveScan.configure(
            scanner, request, request.find(ScanSettings.ITERATORS).orElse(List.of()));
        scanner.forEach(taker);
      }
    }
    found.values().forEach(cells -> cells.sort(Map.Entry.comparingByKey()));
    return found;
  }

  /** The parts of these ranges that lie within those to which the job is limited. */
  private List<Range> allowed(List<Range> ranges) {
    List<Range> limits =
        request.find(ScanSettings.RANGES).map(Range::mergeOverlapping).orElse(null);
    return limits == null
        ? ranges
        : ranges.stream()
            .flatMap(range -> limits.stream().map(limit -> limit.clip(range, true)))
            .filter(Objects::nonNull)
            .toList();
  }

  /** For the options that a batch scanner cannot honour. */
  private void scan(List<Range> ranges, Consumer<Map.Entry<Key, Value>> taker) throws IOException {
    Request live =
        request
            .with(CommonOptions.READ_MODE.is(ReadMode.LIVE))
            .with(ScanSettings.ROWS.is(false))
            .with(ScanSettings.RANGES.is(ranges));
    for (Partition partition : new ReadPlanner(client, live).plan().partitions()) {
      try (Cursor cells = Cursors.open(client, live, partition)) {
        while (cells.next()) {
          taker.accept(
              Map.entry(
                  new Key((Key) requireNonNull(cells.key())),
                  new Value((Value) requireNonNull(cells.value()))));
        }
      }
    }
  }

  /** The range of all the cells that differ from this one in their timestamp alone. */
  public static Range versions(Key key) {
    return Range.exact(
        key.getRow(), key.getColumnFamily(), key.getColumnQualifier(), key.getColumnVisibility());
  }

  public static Key timeless(Key key) {
    return new Key(
        key.getRow(), key.getColumnFamily(), key.getColumnQualifier(), key.getColumnVisibility());
  }
}
