package io.gridbridge.hazelcast.internal;

import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.internal.serialization.Data;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The requests in which a map and a cache differ. */
interface Table {
  /** Its kind and name, for messages. */
  String label();

  /** Asks without creating it, as getting a proxy would. */
  boolean exists() throws IOException;

  void create() throws IOException;

  Fetch<Map.Entry<Data, Data>> entries();

  Fetch<Data> keys();

  @Nullable Data get(Data key) throws IOException;

  /** The requests that store entries of one partition. Their keys differ, so any order will do. */
  List<ClientMessage> put(Map<Data, Data> entries, @Nullable Duration timeToLive);

  ClientMessage remove(Data key);
}
