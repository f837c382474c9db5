package io.gridbridge.spark.internal.stream.batches;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.tasks.Tasks;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.changes.Journal;
import io.gridbridge.spi.changes.Journal.Extent;
import io.gridbridge.spi.changes.Journal.Span;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Batches that name positions in a journal, from which tasks read them as often as need be. */
final class JournalBatches extends Batches {
  private static final Duration QUIET = Duration.ofMillis(150);

  private final Extent atOpening;
  private final Backoff backoff;
  private @Nullable Extent present;

  /** Once a position has been compared with the whole journal, only lanes that grow are. */
  private boolean compared;

  /** The lane that is served first when a batch is too small for all, so that none starves. */
  private int favored;

  JournalBatches(Access access, Origin origin, Connections.Lease lease, Extent atOpening) {
    super(access, origin, lease);
    this.atOpening = atOpening;
    this.backoff = new Backoff(atOpening.lanes().size());
  }

  @Override
  public void stopAtPresent() {
    try {
      present = ((Journal) source()).extent();
    } catch (IOException e) {
      throw failed(gaps.table(), e);
    }
  }

  /** The pause comes before the look, so that "no changes" is never old news. */
  @Override
  Batch cut(@Nullable Batch previous, long limit) throws IOException {
    LockSupport.parkNanos(backoff.pause(System.nanoTime()));
    if (previous != null && Thread.currentThread().isInterrupted()) {
      return previous;
    }
    // A look at many lanes costs about as much as a batch.
    if (previous != null && present == null && atOpening.lanes().size() == 1) {
      long position = previous.ends().getOrDefault(0, 0L);
      gathering.await(
          () -> ((Journal) source()).extent().lanes().get(0).end() - position, limit, QUIET);
    }
    Batch batch = look(previous, limit);
    if (batch.equals(previous)) {
      backoff.foundNothing(System.nanoTime());
    } else {
      backoff.foundChanges();
    }
    return batch;
  }

  @Override
  public Batch since(Batch earlier, Batch batch) {
    Batch whole = super.since(earlier, batch);
    try {
      return !whole.equals(batch) && source() instanceof Journal journal && journal.skipsDeleted()
          ? batch.reachingBackTo(earlier, at(journal.extent(), Span::start).ends())
          : whole;
    } catch (IOException e) {
      throw failed(gaps.table(), e);
    }
  }

  private Batch look(@Nullable Batch previous, long limit) throws IOException {
    Journal journal = (Journal) source();
    Extent extent = present == null ? journal.extent() : present;
    Digests digests = new Digests(journal, extent);
    // A log's contents are its changes.
    boolean fromContents = start.equals(CONTENTS) && !journal.skipsDeleted();
    if (previous == null && fromContents) {
      return contents(extent, digests);
    }
    Batch before = previous == null ? beforeFirst(extent) : previous;
    Map<Integer, Long> positions = before.ends();
    boolean same = before.identity().equals(extent.identity());
    List<Span> suspects =
        extent.lanes().stream()
            .filter(lane -> !compared || lane.end() != positions.getOrDefault(lane.lane(), 0L))
            .toList();
    Set<Integer> rewritten = same ? digests.rewritten(suspects, before) : Set.of();
    compared = true;
    List<Span> waiting = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (Span lane : extent.lanes()) {
      long position = same ? positions.getOrDefault(lane.lane(), lane.start()) : lane.start();
      if (rewritten.contains(lane.lane())) {
        missing.add(
            "the table was emptied, or dropped and filled again, and partition "
                + lane.lane()
                + " has other changes before position "
                + position);
        position = lane.start();
      } else if (position < lane.start() && !journal.skipsDeleted()) {
        missing.add(
            "the journal overflowed, and partition "
                + lane.lane()
                + " lost its changes "
                + position
                + " to "
                + (lane.start() - 1));
      } else if (position > lane.end() && !journal.skipsDeleted()) {
        missing.add(
            "partition "
                + lane.lane()
                + " went back from position "
                + position
                + " to "
                + lane.end());
        position = lane.start();
      }
      position = Math.max(position, lane.start());
      waiting.add(new Span(lane.lane(), position, Math.max(position, lane.end())));
    }
    if (!same) {
      missing.add(
          "its position is in journal "
              + before.identity()
              + ", which is now "
              + extent.identity());
    }
    if (!missing.isEmpty()) {
      gaps.found(
          missing.get(0)
              + (missing.size() > 1 ? ", as did " + (missing.size() - 1) + " more" : ""));
      if (fromContents) {
        return contents(extent, digests);
      }
    }
    // A position of version 1 gives way at once to one that names its table.
    if (previous != null
        && previous.table().equals(table)
        && missing.isEmpty()
        && waiting.stream().allMatch(span -> span.start() == span.end())) {
      return previous;
    }
    List<Span> spans = capped(journal, waiting, limit);
    return new Batch(
        extent.identity(),
        false,
        spans,
        table,
        digests.at(spans, missing.isEmpty() ? before.digests() : Map.of()));
  }

  @Override
  @SuppressWarnings("unchecked") // A class literal cannot carry wildcards.
  JavaRDD<Change<?, ?>> changes(JavaSparkContext spark, Batch batch) throws IOException {
    List<Span> spans = batch.spans().stream().filter(span -> span.start() < span.end()).toList();
    List<Tasks.Task> tasks = new ArrayList<>();
    if (!spans.isEmpty()) {
      Journal journal = (Journal) source();
      // After a restart, a batch may be read that an earlier run cut from another journal.
      String identity = batch.identity().equals(atOpening.identity()) ? null : batch.identity();
      for (List<Span> share : journal.divide(spans, spark.defaultParallelism())) {
        tasks.add(new Share(origin, List.copyOf(share), gaps, identity));
      }
    }
    return Tasks.rdd(spark, origin.target(), tasks, (Class<Change<?, ?>>) (Class<?>) Change.class);
  }

  /** One task's spans; the identity is null where the driver has confirmed it. */
  private record Share(Origin origin, List<Span> spans, GapPolicy gaps, @Nullable String identity)
      implements Tasks.Task {
    @Override
    public Cursor open(Connection connection) throws IOException {
      Journal journal = (Journal) origin.open(connection);
      if (identity != null && !identity.equals(journal.extent().identity())) {
        gaps.found("a batch is to be read again from journal " + identity + ", which is gone");
        return Cursor.of(List.of());
      }
      return journal.read(spans, gaps);
    }
  }

  private Batch beforeFirst(Extent extent) {
    return switch (start) {
      case LATEST -> at(atOpening, Span::end);
      case EARLIEST, CONTENTS -> at(extent, Span::start);
      default ->
          Batch.isPosition(start)
              ? own(Batch.parse(start))
              : at(extent, lane -> Long.parseLong(start));
    };
  }

  private Batch contents(Extent extent, Digests digests) throws IOException {
    List<Span> ends = at(extent, Span::end).spans();
    return new Batch(extent.identity(), true, ends, table, digests.at(ends, Map.of()));
  }

  private static Batch at(Extent extent, ToLongFunction<Span> position) {
    return new Batch(
        extent.identity(),
        false,
        extent.lanes().stream()
            .map(
                lane ->
                    new Span(lane.lane(), position.applyAsLong(lane), position.applyAsLong(lane)))
            .toList());
  }

  /** Shares the limit among the lanes in proportion to what waits in each. */
  private List<Span> capped(Journal journal, List<Span> waiting, long limit) throws IOException {
    long total = waiting.stream().mapToLong(span -> span.end() - span.start()).sum();
    if (total <= limit) {
      return waiting;
    }
    List<Span> capped = new ArrayList<>(waiting);
    long left = limit;
    favored = (favored + 1) % waiting.size();
    for (int turn = 0; turn < waiting.size(); turn++) {
      int at = (favored + turn) % waiting.size();
      Span span = waiting.get(at);
      long size = span.end() - span.start();
      long share = size == 0 ? 0 : Math.min(left, (long) Math.ceil((double) size / total * left));
      long end = share == 0 ? span.start() : journal.advance(span, share);
      capped.set(at, new Span(span.lane(), span.start(), end));
      left -= Math.min(share, size);
      total -= size;
    }
    return capped;
  }
}
