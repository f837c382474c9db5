package io.gridbridge.hazelcast.internal.entries;

import static java.util.Objects.requireNonNull;

import com.hazelcast.internal.serialization.Data;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.Failures;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.changes.Journal;
import io.gridbridge.spi.changes.Journal.Extent;
import io.gridbridge.spi.changes.Journal.Span;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** A table's event journal, with a lane for each partition. Keys and values stay serialized. */
record EventJournal(Client client, Table table, int pageSize) implements Journal {
  private static final int PAGES_AHEAD = 16;

  @Override
  public Extent extent() throws IOException {
    List<Future<Span>> answers =
        IntStream.range(0, client.partitionCount()).mapToObj(table::journalSpan).toList();
    List<Span> lanes = new ArrayList<>();
    try {
      for (Future<Span> answer : answers) {
        lanes.add(await(answer));
      }
    } catch (GridException e) {
      if (Failures.root(e).getClass() == UnsupportedOperationException.class) {
        throw new GridException(
            "The members keep no event journal for "
                + table.label()
                + "; enable event-journal in its configuration.",
            e);
      }
      throw e;
    }
    return new Extent(client.clusterId(), lanes);
  }

  @Override
  public Cursor read(List<Span> spans, Gaps gaps) {
    return Cursor.ofBatches(new Events(spans.iterator(), gaps));
  }

  /** Only of keys and new values, as a backup may record the same change as another kind. */
  @Override
  public Map<Integer, Integer> checksums(List<Span> spans) throws IOException {
    Map<Integer, Integer> sums = new HashMap<>();
    Queue<Pending> pending = new ArrayDeque<>();
    Iterator<Span> waiting = spans.iterator();
    while (waiting.hasNext() || !pending.isEmpty()) {
      if (waiting.hasNext() && pending.size() < PAGES_AHEAD) {
        Span span = waiting.next();
        int size = (int) (span.end() - span.start());
        if (size == 0) {
          sums.put(span.lane(), 0);
        } else {
          pending.add(new Pending(span, table.journalPage(span.lane(), span.start(), size)));
        }
      } else {
        Pending oldest = pending.remove();
        Span span = oldest.rest();
        Table.EventPage page = await(oldest.answer());
        if (page.next() == span.end() && page.events().size() == span.end() - span.start()) {
          sums.put(span.lane(), checksum(page.events()));
        }
      }
    }
    return sums;
  }

  private int checksum(List<Data> events) {
    CRC32 sum = new CRC32();
    for (Change<Data, Data> change : changes(events)) {
      sum.update(change.key().toByteArray());
      Data value = change.value();
      sum.update(value == null ? new byte[1] : value.toByteArray());
    }
    return (int) sum.getValue();
  }

  private List<Change<Data, Data>> changes(List<Data> events) {
    return events.stream()
        .map(event -> table.change(requireNonNull(client.toObject(event))))
        .filter(Objects::nonNull)
        .toList();
  }

  private <T> T await(Future<T> answer) throws IOException {
    return client.await(answer, "read the event journal of " + table.label());
  }

  private record Pending(Span rest, Future<Table.EventPage> answer) {}

  private final class Events implements Cursor.Batches {
    private final Iterator<Span> waiting;
    private final Gaps gaps;
    private final Queue<Pending> pending = new ArrayDeque<>();

    Events(Iterator<Span> waiting, Gaps gaps) {
      this.waiting = waiting;
      this.gaps = gaps;
    }

    /** A member that no longer has the position asked for starts later, without a word. */
    @Override
    public @Nullable List<?> next() throws IOException {
      while (pending.size() < PAGES_AHEAD && waiting.hasNext()) {
        request(waiting.next());
      }
      if (pending.isEmpty()) {
        return null;
      }
      Pending oldest = pending.element();
      Span rest = oldest.rest();
      Table.EventPage fetched = await(oldest.answer());
      List<Data> events = fetched.events();
      long first =
          events.isEmpty() ? rest.end() : Math.min(rest.end(), fetched.next() - events.size());
      if (first != rest.start()) {
        gaps.found(
            "the journal overflowed or was reset, and partition "
                + rest.lane()
                + " lost its changes "
                + rest.start()
                + " to "
                + (first - 1));
      }
      pending.remove();
      if (first + events.size() < rest.end()) {
        request(new Span(rest.lane(), first + events.size(), rest.end()));
      }
      return changes(events.subList(0, (int) Math.min(events.size(), rest.end() - first)));
    }

    private void request(Span rest) {
      int most = (int) Math.min(pageSize, rest.end() - rest.start());
      pending.add(new Pending(rest, table.journalPage(rest.lane(), rest.start(), most)));
    }
  }
}
