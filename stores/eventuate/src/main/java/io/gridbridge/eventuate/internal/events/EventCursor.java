package io.gridbridge.eventuate.internal.events;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.protocol.internal.util.Bytes;
import io.gridbridge.eventuate.Event;
import io.gridbridge.eventuate.internal.client.Cassandra;
import io.gridbridge.eventuate.internal.client.Log;
import io.gridbridge.eventuate.internal.codec.Decoders;
import io.gridbridge.eventuate.internal.codec.EventReader;
import io.gridbridge.spi.Cursor;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The events of one partition under their numbers. */
final class EventCursor implements Cursor {
  private final Log log;
  private final Log.Part part;
  private final Decoders decoders;
  private final Pages pages;
  private long sequenceNr;
  private @Nullable Event event;

  EventCursor(Log log, Log.Part part, Decoders decoders, int pageSize) {
    this.log = log;
    this.part = part;
    this.decoders = decoders;
    this.sequenceNr = part.first();
    try {
      this.pages = new Pages(log, part, pageSize);
    } catch (DriverException e) {
      throw Cassandra.failure("read log " + log.id(), e);
    }
  }

  static byte[] blob(Row row) {
    ByteBuffer bytes = row.getBytesUnsafe(1);
    return bytes == null ? new byte[0] : Bytes.getArray(bytes);
  }

  @Override
  public boolean next() throws IOException {
    Row row;
    try {
      row = pages.next();
    } catch (DriverException e) {
      throw Cassandra.failure("read log " + log.id(), e);
    }
    if (row == null) {
      return false;
    }
    // The driver's getLong would look up a codec for each row.
    ByteBuffer number = requireNonNull(row.getBytesUnsafe(0));
    sequenceNr = number.getLong(number.position());
    try {
      event = EventReader.read(blob(row), decoders);
    } catch (IOException | RuntimeException e) {
      throw Cassandra.failure("decode event " + sequenceNr + " of log " + log.id(), e);
    }
    return true;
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
    return (float) (sequenceNr - part.first()) / (part.last() - part.first() + 1);
  }

  @Override
  public void close() {
    pages.close();
  }
}
