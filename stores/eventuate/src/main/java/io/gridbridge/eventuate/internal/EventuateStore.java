package io.gridbridge.eventuate.internal;

import io.gridbridge.eventuate.Event;
import io.gridbridge.eventuate.internal.client.Cassandra;
import io.gridbridge.eventuate.internal.client.LogOptions;
import io.gridbridge.eventuate.internal.codec.PlainEvents;
import io.gridbridge.eventuate.internal.endpoint.Endpoint;
import io.gridbridge.eventuate.internal.endpoint.EndpointConnection;
import io.gridbridge.eventuate.internal.events.EventuateConnection;
import io.gridbridge.eventuate.internal.rows.LogRows;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.PlainRecords;
import io.gridbridge.spi.Store;
import io.gridbridge.spi.WriteOperation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Eventuate's logs, in Cassandra or behind an endpoint, with sequence numbers and {@link Event}s as
 * their records.
 */
public final class EventuateStore implements Store, PlainRecords {
  @Override
  public String name() {
    return "eventuate";
  }

  @Override
  public boolean recognizes(ClientProperties properties) {
    return properties.hasPrefix(Cassandra.OWN) || properties.hasPrefix(Cassandra.NATIVE);
  }

  @Override
  public List<Option<?>> options() {
    return LogOptions.ALL;
  }

  @Override
  public Connection connect(ClientProperties properties) {
    return properties.find(Endpoint.ADDRESS).isPresent()
        ? new EndpointConnection(Endpoint.connect(properties), LogRows::new)
        : new EventuateConnection(Cassandra.connect(properties), LogRows::new);
  }

  @Override
  public Set<WriteOperation> writeOperations() {
    return Set.of(WriteOperation.PUT, WriteOperation.ADD);
  }

  @Override
  public long size(@Nullable Object keyOrValue) {
    return keyOrValue instanceof Event event
        ? event.payload().bytes().length
        : Store.super.size(keyOrValue);
  }

  @Override
  public boolean keepsLogs() {
    return true;
  }

  @Override
  public Object toPlain(Object keyOrValue) {
    return keyOrValue instanceof Event event ? PlainEvents.toPlain(event) : keyOrValue;
  }

  @Override
  public Object valueFromPlain(Object plain) {
    return plain instanceof Map<?, ?> fields ? PlainEvents.fromPlain(fields) : plain;
  }
}
