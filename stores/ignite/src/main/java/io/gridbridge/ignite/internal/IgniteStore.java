package io.gridbridge.ignite.internal;

import io.gridbridge.ignite.internal.client.ClientKeys;
import io.gridbridge.ignite.internal.client.ClientSetup;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.ignite.internal.client.ModuleAccess;
import io.gridbridge.ignite.internal.codec.BinaryObjects;
import io.gridbridge.ignite.internal.entries.IgniteConnection;
import io.gridbridge.ignite.internal.rows.IgniteRows;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.PlainRecords;
import io.gridbridge.spi.Store;
import io.gridbridge.spi.WriteOperation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.jspecify.annotations.Nullable;

/** Apache Ignite, through its thin client. */
public final class IgniteStore implements Store, PlainRecords {
  @Override
  public String name() {
    return "ignite";
  }

  @Override
  public boolean recognizes(ClientProperties properties) {
    return properties.hasPrefix(ClientKeys.PREFIX);
  }

  @Override
  public List<Option<?>> options() {
    return IgniteOptions.ALL;
  }

  @Override
  public Set<WriteOperation> writeOperations() {
    return Set.of(WriteOperation.PUT, WriteOperation.REMOVE, WriteOperation.ADD);
  }

  @Override
  public ClientProperties portable(ClientProperties properties, Configuration hadoop) {
    ClientKeys.check(properties);
    return ClientKeys.inlineFiles(properties, hadoop);
  }

  @Override
  public Connection connect(ClientProperties properties) {
    // A class of Ignite's that fails to initialize stays broken, and says so only once.
    ModuleAccess.check();
    return new IgniteConnection(ClientSetup.configuration(properties), IgniteRows::new);
  }

  /** A filter is written for either objects or binary ones, so its read stays as it is. */
  @Override
  public Options forMeasuring(Options given) {
    return Stream.of(IgniteOptions.FILTER, IgniteOptions.FILTER_CLASS)
            .anyMatch(filter -> given.asMap().containsKey(filter.name()))
        ? given
        : IgniteOptions.KEEP_BINARY.is(true).and(given);
  }

  @Override
  public long size(@Nullable Object keyOrValue) {
    return !BinaryObjects.isPlain(keyOrValue)
            && keyOrValue instanceof BinaryObjectEx object
            && object.hasBytes()
        ? object.size()
        : Store.super.size(keyOrValue);
  }

  @Override
  public Object serializable(Object keyOrValue) {
    return BinaryObjects.detach(keyOrValue);
  }

  @Override
  public Object toPlain(Object keyOrValue) {
    Object detached =
        keyOrValue instanceof BinaryObject ? BinaryObjects.detach(keyOrValue) : keyOrValue;
    if (!(detached instanceof BinaryObject object)) {
      return detached;
    }
    if (object.type().isEnum()) {
      return object.enumName();
    }
    Map<String, @Nullable Object> fields = new HashMap<>();
    for (String name : object.type().fieldNames()) {
      if (object.hasField(name)) {
        fields.put(name, object.field(name));
      }
    }
    return fields;
  }
}
