package io.gridbridge.eventuate.internal;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.MappedCursor;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.changes.Journal;
import io.gridbridge.spi.changes.Journal.Extent;
import io.gridbridge.spi.changes.Journal.Span;
import java.util.List;
import java.util.UUID;

/** A log as a journal of one lane, whose positions are its sequence numbers. */
record LogJournal(Log log, Request request) implements Journal {
  @Override
  public Extent extent() {
    UUID table = log.tableId();
    long start = EventuateConnection.first(log, request);
    long last =
        Math.min(log.last().map(Log.Part::last).orElse(0L), EventuateConnection.last(request));
    return new Extent(table.toString(), List.of(new Span(0, start, Math.max(start, last + 1))));
  }

  @Override
  public Cursor read(List<Span> spans, Gaps gaps) {
    List<Log.Part> parts = spans.stream().flatMap(span -> parts(span).stream()).toList();
    return new MappedCursor(
        EventuateConnection.read(log, request, parts),
        (number, event) -> new Change<>(Change.Kind.CREATED, requireNonNull(number), event));
  }

  /** A gap at the start is passed over, so that no run of batches is empty. */
  @Override
  public long advance(Span span, long count) {
    long first = parts(span).stream().mapToLong(Log.Part::first).findFirst().orElse(span.end());
    return first + Math.min(count, span.end() - first);
  }

  @Override
  public List<List<Span>> divide(List<Span> spans, int tasks) {
    return spans.stream()
        .flatMap(span -> parts(span).stream())
        .map(part -> List.of(new Span(0, part.first(), part.last() + 1)))
        .toList();
  }

  @Override
  public boolean skipsDeleted() {
    return true;
  }

  private List<Log.Part> parts(Span span) {
    return log.parts(span.start(), span.end() - 1);
  }
}
