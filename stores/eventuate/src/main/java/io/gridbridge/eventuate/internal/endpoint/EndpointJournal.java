package io.gridbridge.eventuate.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridbridge.eventuate.internal.client.LogOptions;
import io.gridbridge.eventuate.internal.codec.Message;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.changes.Journal;
import io.gridbridge.spi.changes.Journal.Extent;
import io.gridbridge.spi.changes.Journal.Span;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** An endpoint's log as a journal of one lane, whose positions are its sequence numbers. */
record EndpointJournal(Endpoint endpoint, Request request) implements Journal {
  /** A task begins with small pages. */
  private static final long FEWEST_IN_TASK = 20_000;

  /** In order, at most this many spans of about equal length. */
  static List<Span> cut(Span whole, long parts) {
    long length = whole.end() - whole.start();
    long each = Math.max(FEWEST_IN_TASK, (length - 1) / parts + 1);
    List<Span> spans = new ArrayList<>();
    for (long start = whole.start();
        start < whole.end();
        start = spans.get(spans.size() - 1).end()) {
      spans.add(new Span(0, start, start + Math.min(each, whole.end() - start)));
    }
    return spans;
  }

  @Override
  public Extent extent() {
    long start = LogOptions.first(request);
    long last = Math.min(endpoint.last(request.table()), LogOptions.last(request));
    return new Extent(
        endpoint.id() + "_" + request.table(),
        List.of(new Span(0, start, Math.max(start, last + 1))));
  }

  @Override
  public Cursor read(List<Span> spans, Gaps gaps) {
    return Cursor.concat(
            spans, span -> new EndpointCursor(endpoint, request, span.start(), span.end() - 1))
        .mapValues(
            (number, event) -> new Change<>(Change.Kind.CREATED, requireNonNull(number), event));
  }

  /** Deleted events at the start are passed over, so that no run of batches is empty. */
  @Override
  public long advance(Span span, long count) throws IOException {
    List<Message> found = events(span, 1);
    long first = found.isEmpty() ? span.end() : found.get(0).number(9);
    return first + Math.min(count, span.end() - first);
  }

  @Override
  public List<List<Span>> divide(List<Span> spans, int tasks) {
    return spans.stream().flatMap(span -> cut(span, tasks).stream()).map(List::of).toList();
  }

  /**
   * An application serializes each event anew for a reply, so only its time, its emitter and its
   * process count. A span that has lost events to a deletion has no checksum.
   */
  @Override
  public Map<Integer, Integer> checksums(List<Span> spans) throws IOException {
    Map<Integer, Integer> sums = new HashMap<>();
    for (Span span : spans) {
      int length = (int) (span.end() - span.start());
      if (length > 0) {
        boolean reached = endpoint.last(request.table()) >= span.end() - 1;
        List<Message> found = reached ? events(span, length) : List.of();
        CRC32 sum = new CRC32();
        found.forEach(
            event ->
                sum.update(
                    (event.number(5) + " " + event.text(2) + " " + event.text(7)).getBytes(UTF_8)));
        if (!reached || found.size() == length) {
          sums.put(span.lane(), (int) sum.getValue());
        }
      }
    }
    return sums;
  }

  @Override
  public boolean skipsDeleted() {
    return true;
  }

  /** The span's first few. */
  private List<Message> events(Span span, int most) throws IOException {
    List<Message> found = new ArrayList<>();
    try (Pager pager = new Pager(endpoint, request.table(), span.start(), span.end() - 1, most)) {
      for (List<byte[]> page = pager.next();
          page != null;
          page = found.size() < most ? pager.next() : null) {
        for (byte[] blob : page) {
          found.add(Message.parse(blob));
        }
      }
    }
    return found.stream().filter(event -> event.number(9) < span.end()).toList();
  }
}
