package io.gridbridge.eventuate.internal.events;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.cql.Row;
import io.gridbridge.eventuate.internal.client.Cassandra;
import io.gridbridge.eventuate.internal.client.Log;
import io.gridbridge.eventuate.internal.client.LogOptions;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.changes.Journal;
import io.gridbridge.spi.changes.Journal.Extent;
import io.gridbridge.spi.changes.Journal.Span;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.zip.CRC32;

/** A log as a journal of one lane, whose positions are its sequence numbers. */
record LogJournal(Log log, Request request) implements Journal {
  @Override
  public Extent extent() {
    UUID table = log.tableId();
    long start = EventuateConnection.first(log, request);
    long last = Math.min(log.last().map(Log.Part::last).orElse(0L), LogOptions.last(request));
    return new Extent(table.toString(), List.of(new Span(0, start, Math.max(start, last + 1))));
  }

  @Override
  public Cursor read(List<Span> spans, Gaps gaps) {
    List<Log.Part> parts = spans.stream().flatMap(span -> parts(span).stream()).toList();
    return EventuateConnection.read(log, request, parts)
        .mapValues(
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

  /** A truncated table keeps its id, so only its events tell it from the log that was read. */
  @Override
  public Map<Integer, Integer> checksums(List<Span> spans) throws IOException {
    Map<Integer, Integer> sums = new HashMap<>();
    for (Span span : spans) {
      if (span.start() < span.end()) {
        CRC32 sum = new CRC32();
        for (Log.Part part : parts(span)) {
          try (Pages pages = new Pages(log, part, Integer.MAX_VALUE)) {
            for (Row row = pages.next(); row != null; row = pages.next()) {
              sum.update(EventCursor.blob(row));
            }
          } catch (DriverException e) {
            throw Cassandra.failure("read log " + log.id(), e);
          }
        }
        sums.put(span.lane(), (int) sum.getValue());
      }
    }
    return sums;
  }

  @Override
  public boolean skipsDeleted() {
    return true;
  }

  private List<Log.Part> parts(Span span) {
    return log.parts(span.start(), span.end() - 1);
  }
}
