package io.gridbridge.accumulo.internal.read.plan;

import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.read.cells.IteratorStack;
import io.gridbridge.accumulo.internal.read.cells.Work;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.ReadScope;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.Range;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/** Divides one read of one table into partitions. */
public final class ReadPlanner {
  /** A part of fewer compressed bytes is read in about the time that its task takes to start. */
  private static final long SMALLEST_PART = 512 << 10;

  /** More than one, so that uneven parts leave no core idle for long. */
  private static final int PARTS_PER_CORE = 2;

  /** Few keys but a schema record's begin so. */
  private static final byte[] FAR_END = {-1, -1, -1, -1};

  private final AccumuloClient client;
  private final Request request;
  private final boolean live;
  private final List<Range> asked;
  private final List<Range> merged;

  public ReadPlanner(AccumuloClient client, Request request) {
    this(client, request, request.find(ScanSettings.RANGES).orElse(Tablet.EVERY_ROW));
  }

  /** For these ranges, in place of the request's. */
  public ReadPlanner(AccumuloClient client, Request request, List<Range> asked) {
    this.client = client;
    this.request = request;
    this.live = request.get(CommonOptions.READ_MODE) == ReadMode.LIVE;
    this.asked = asked;
    this.merged = Range.mergeOverlapping(asked);
  }

  /** For a read of cells: a partition for each tablet, unless an option says otherwise. */
  public Plan plan() throws IOException {
    return planWithin(null);
  }

  /** For a scan of a query's rows: about as many partitions as keep its cores busy. */
  public Plan plan(ReadScope scope) throws IOException {
    return planWithin(scope);
  }

  private Plan planWithin(@Nullable ReadScope scope) throws IOException {
    if (merged.isEmpty()) {
      return Plan.of(List.of());
    }
    String table = request.table();
    if (request.get(CommonOptions.READ_MODE) != ReadMode.SNAPSHOT) {
      TableState state =
          live
              ? TableState.live(client, table, merged)
              : TableState.offline(client, request, table, merged);
      return plan(state, System.currentTimeMillis(), scope, null);
    }
    if (scope != null) {
      SharedSnapshot.Use use = SharedSnapshot.use(client, request, scope);
      return plan(use.state(), use.time(), scope, use);
    }
    Snapshot snapshot = Snapshot.take(client, request, Snapshot.flush(client, table), merged);
    return plan(snapshot.state(), System.currentTimeMillis(), null, snapshot);
  }

  private Plan plan(
      TableState state, long time, @Nullable ReadScope scope, @Nullable Closeable hold)
      throws IOException {
    try {
      Map<String, String> settings = new HashMap<>(state.settings());
      if (!live) {
        ReadCheck.requireFaithful(request, settings);
        settings.put(IteratorStack.READ_TIME, String.valueOf(time));
      }
      Work common =
          new Work(state.id(), ReadCheck.authorizations(client, request), settings, List.of());
      TabletFiles files = new TabletFiles(common, request.hadoop());
      if (!live) {
        files.requireReadable(state.tablets());
      }
      return new Plan(
          request.get(ScanSettings.MERGE_RANGES)
              ? byTablet(state.tablets(), common, files, scope)
              : byRange(state.tablets(), common),
          hold);
    } catch (IOException | RuntimeException e) {
      try (hold) {
        throw e;
      }
    }
  }

  /** The ranges of this read that lie in one tablet. */
  private record Share(Tablet tablet, List<Range> ranges) {
    /** Otherwise it may be a sliver of the tablet, which is read sooner than that is cut. */
    boolean reachesAnEnd() {
      Range bounds = tablet.bounds();
      return ranges.size() == 1
          && (Objects.equals(ranges.get(0).getStartKey(), bounds.getStartKey())
              || Objects.equals(ranges.get(0).getEndKey(), bounds.getEndKey()));
    }

    boolean isLikelyEmpty() {
      Text after = tablet.previousEnd();
      return tablet.files().isEmpty()
          && after != null
          && Arrays.compareUnsigned(after.copyBytes(), FAR_END) > 0;
    }
  }

  private List<Share> shares(List<Tablet> tablets) {
    List<Share> shares = new ArrayList<>();
    int first = 0;
    for (Tablet tablet : tablets) {
      List<Range> inside = new ArrayList<>();
      Range bounds = tablet.bounds();
      for (int i = first; i < merged.size() && !startsAfter(merged.get(i), bounds); i++) {
        clip(merged.get(i), bounds).forEach(inside::add);
        first = i;
      }
      if (!inside.isEmpty()) {
        shares.add(new Share(tablet, inside));
      }
    }
    return shares;
  }

  private List<Partition> byTablet(
      List<Tablet> tablets, Work common, TabletFiles files, @Nullable ReadScope scope)
      throws IOException {
    Optional<Long> given = request.find(CommonOptions.SPLIT_SIZE);
    boolean toCores =
        scope != null
            && Stream.<Option<?>>of(
                    CommonOptions.SPLIT_SIZE,
                    CommonOptions.SPLITTER,
                    CommonOptions.SPLITS_PER_SERVER)
                .allMatch(option -> request.find(option).isEmpty());
    List<Share> shares = shares(tablets);
    List<Work.Piece> trailing = new ArrayList<>();
    if (toCores && !live) {
      shares.removeIf(share -> share.tablet().files().isEmpty());
    } else if (toCores && shares.size() > 1 && shares.get(shares.size() - 1).isLikelyEmpty()) {
      Share last = shares.remove(shares.size() - 1);
      trailing.add(piece(last.tablet(), last.ranges()));
    }
    long total = shares.stream().mapToLong(share -> share.tablet().size()).sum();
    long even =
        Math.max(
            SMALLEST_PART, total / (scope == null ? 1 : (long) PARTS_PER_CORE * scope.cores()) + 1);
    TabletCutter cutter = new TabletCutter(client, request, common, files);
    List<Partition> partitions = new ArrayList<>();
    for (Share share : shares) {
      Tablet tablet = share.tablet();
      List<Range> parts =
          given.isPresent()
              ? cutter.cut(tablet, given.get())
              : toCores && share.reachesAnEnd()
                  ? cutter.cutUnasked(tablet, even)
                  : List.of(tablet.bounds());
      List<List<Range>> filled =
          parts.stream()
              .map(part -> share.ranges().stream().flatMap(range -> clip(range, part)).toList())
              .filter(ranges -> !ranges.isEmpty())
              .toList();
      for (int i = 0; i < filled.size(); i++) {
        List<Work.Piece> pieces = new ArrayList<>(List.of(piece(tablet, filled.get(i))));
        if (i == filled.size() - 1 && share.equals(shares.get(shares.size() - 1))) {
          pieces.addAll(trailing);
        }
        String label = "tablet " + tablet.label() + (parts.size() == 1 ? "" : " part " + (i + 1));
        partitions.add(
            new Partition(
                label,
                tablet.servers(),
                tablet.size() / parts.size(),
                common.on(pieces).toBytes()));
      }
    }
    return partitions;
  }

  private List<Partition> byRange(List<Tablet> tablets, Work common) throws IOException {
    List<Partition> partitions = new ArrayList<>();
    for (Range range : new LinkedHashSet<>(asked)) {
      List<Tablet> touched =
          tablets.stream().filter(tablet -> tablet.bounds().clip(range, true) != null).toList();
      List<Work.Piece> pieces =
          live
              ? List.of(new Work.Piece(range, List.of(range), List.of()))
              : touched.stream()
                  .map(tablet -> piece(tablet, List.of(tablet.bounds().clip(range))))
                  .toList();
      List<String> servers =
          touched.stream().flatMap(tablet -> tablet.servers().stream()).distinct().toList();
      String label = "range " + (partitions.size() + 1);
      long size = touched.stream().mapToLong(Tablet::size).sum();
      partitions.add(new Partition(label, servers, size, common.on(pieces).toBytes()));
    }
    return partitions;
  }

  private Work.Piece piece(Tablet tablet, List<Range> ranges) {
    return new Work.Piece(tablet.bounds(), ranges, live ? List.of() : tablet.files());
  }

  private static boolean startsAfter(Range range, Range bounds) {
    return !range.isInfiniteStartKey() && bounds.afterEndKey(range.getStartKey());
  }

  private static Stream<Range> clip(Range range, Range bounds) {
    return Stream.ofNullable(bounds.clip(range, true)).filter(ReadPlanner::holdsKeys);
  }

  /** Clipping a range that ends just where a tablet begins leaves one that holds no key. */
  private static boolean holdsKeys(Range range) {
    return range.isInfiniteStartKey()
        || !range.getStartKey().equals(range.getEndKey())
        || (range.isStartKeyInclusive() && range.isEndKeyInclusive());
  }
}
