package io.gridbridge.eventuate.internal.endpoint;

import io.gridbridge.eventuate.Event;
import io.gridbridge.eventuate.internal.client.Cassandra;
import io.gridbridge.eventuate.internal.client.LogOptions;
import io.gridbridge.eventuate.internal.codec.Decoders;
import io.gridbridge.eventuate.internal.codec.EventReader;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The events of a log between two numbers, each under its own. */
final class EndpointCursor implements Cursor {
  private final String log;
  private final long first;
  private final long last;
  private final Decoders decoders;
  private final Pager pager;
  private Iterator<byte[]> page = Collections.emptyIterator();
  private long sequenceNr;
  private @Nullable Event event;

  EndpointCursor(Endpoint endpoint, Request request, long first, long last) {
    this.log = request.table();
    this.first = first;
    this.last = last;
    this.decoders = new Decoders(request);
    this.pager = new Pager(endpoint, log, first, last, request.get(LogOptions.READ_BATCH_SIZE));
    this.sequenceNr = first - 1;
  }

  @Override
  public boolean next() throws IOException {
    while (!page.hasNext()) {
      List<byte[]> events = pager.next();
      if (events == null) {
        return false;
      }
      page = events.iterator();
    }
    Event next = decode(page.next());
    if (next.localSequenceNr() <= sequenceNr) {
      throw new GridException(
          String.format(
              "Log %s gave event %s after event %s.", log, next.localSequenceNr(), sequenceNr));
    }
    event = next;
    sequenceNr = next.localSequenceNr();
    return sequenceNr <= last;
  }

  @Override
  public Object key() {
    return sequenceNr;
  }

  @Override
  public @Nullable Object value() {
    return event;
  }

  @Override
  public float progress() {
    return Math.min(1, (float) (sequenceNr - first + 1) / (last - first + 1));
  }

  @Override
  public void close() {
    pager.close();
  }

  private Event decode(byte[] blob) throws IOException {
    try {
      return EventReader.read(blob, decoders);
    } catch (IOException | RuntimeException e) {
      throw Cassandra.failure("decode the event after number " + sequenceNr + " of log " + log, e);
    }
  }
}
