package io.gridbridge.hazelcast.internal.client;

import com.hazelcast.client.impl.protocol.ClientMessage;
import com.hazelcast.internal.serialization.Data;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.spi.changes.Journal;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The requests in which a map and a cache differ. */
public interface Table {
  String name();

  /** Tells a map from a cache of the same name. Schema records and locks are stored under it. */
  String id();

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

  /** The request that stores one entry with an expiry of its own. A cache has no idle time. */
  default ClientMessage put(
      Data key, Data value, @Nullable Duration timeToLive, @Nullable Duration idle) {
    return put(Map.of(key, value), timeToLive).get(0);
  }

  /**
   * Fetches entries of one partition, and returns the requests that give new values to those that
   * are still there. Without a time to live, each keeps its own.
   */
  List<ClientMessage> replace(Map<Data, Data> entries, @Nullable Duration timeToLive, Merger merger)
      throws IOException;

  /** Makes the value to store from the old one and the new. */
  interface Merger {
    Data merge(Data old, Data value) throws IOException;
  }

  ClientMessage remove(Data key);

  /** Fetches those of one partition's keys that have a value. */
  Future<List<Map.Entry<Data, Data>>> getAll(List<Data> keys, int partition);

  /** It includes expired entries that the members have yet to remove. */
  long size() throws IOException;

  /** Whether entries expire, as far as a sample or the configuration tells. */
  boolean expires() throws IOException;

  Backing backing() throws IOException;

  /** Throws if the table is declared to hold other classes, which only its clients enforce. */
  default void checkHolds(Class<?> key, Class<?> value) throws IOException {}

  /** Removes the entries, in a way that the journal records. Returns how many stayed locked. */
  long clear() throws IOException;

  void destroy() throws IOException;

  /** The part of a partition's event journal that can be read now. */
  Future<Journal.Span> journalSpan(int partition);

  /** Reads events without waiting for more to happen. */
  Future<EventPage> journalPage(int partition, long start, int most);

  /** Turns an event of the journal into a change, or into null if it changed no entry. */
  @Nullable Change<Data, Data> change(Object event);

  /** Some events, and the position after them. */
  record EventPage(List<Data> events, long next) {}
}
