package io.gridbridge.accumulo.internal;

import io.gridbridge.accumulo.AccumuloRow;
import io.gridbridge.accumulo.internal.client.ClientLibrary;
import io.gridbridge.accumulo.internal.client.Kerberos;
import io.gridbridge.accumulo.internal.client.Login;
import io.gridbridge.accumulo.internal.options.LocalityGroups;
import io.gridbridge.accumulo.internal.options.Mapping;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.options.TableLayout;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.accumulo.internal.records.PlainCells;
import io.gridbridge.accumulo.internal.write.BulkTarget;
import io.gridbridge.accumulo.internal.write.PathOutput;
import io.gridbridge.bulk.spi.BulkSettings;
import io.gridbridge.bulk.spi.RowKeys;
import io.gridbridge.bulk.spi.StoreFiles;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.ExpiringTokens;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.PlainRecords;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.ReusableRecords;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.Store;
import java.io.IOException;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.security.Credentials;
import org.jspecify.annotations.Nullable;

/** Accumulo, with {@link Key} and {@link Value} as its records. */
public final class AccumuloStore
    implements Store, ExpiringTokens, PlainRecords, ReusableRecords, RowKeys, StoreFiles {
  @Override
  public String name() {
    return "accumulo";
  }

  @Override
  public boolean recognizes(ClientProperties properties) {
    return properties.hasPrefix("instance.") || properties.hasPrefix("auth.");
  }

  @Override
  public List<Option<?>> options() {
    return Stream.of(
            ScanSettings.ALL,
            WriteSettings.ALL,
            BulkSettings.ALL,
            List.<Option<?>>of(Mapping.OPTION, TableLayout.OPTION, LocalityGroups.OPTION))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public List<Option<?>> rowOptions() {
    return List.of(
        Mapping.OPTION,
        TableLayout.OPTION,
        LocalityGroups.OPTION,
        ScanSettings.AUTHORIZATIONS,
        WriteSettings.STAGED,
        WriteSettings.AUTO_SPLIT,
        WriteSettings.REMOVE_HIDDEN,
        WriteSettings.PUBLIC_SCHEMA);
  }

  @Override
  public Connection connect(ClientProperties properties) throws IOException {
    try {
      return new AccumuloConnection(Login.open(properties));
    } catch (LinkageError e) {
      throw ClientLibrary.clash(e);
    }
  }

  @Override
  public ClientProperties portable(ClientProperties properties, Configuration hadoop)
      throws IOException {
    return Kerberos.isAskedFor(properties) ? Kerberos.delegate(properties) : properties;
  }

  @Override
  public Optional<Instant> renewTokens(Credentials successors) {
    return Kerberos.renew(successors);
  }

  @Override
  public Set<ReadMode> readModes() {
    return EnumSet.allOf(ReadMode.class);
  }

  @Override
  public Object serializable(Object keyOrValue) {
    return SerializableRecords.of(keyOrValue);
  }

  @Override
  public long size(@Nullable Object keyOrValue) {
    if (keyOrValue instanceof Key key) {
      return key.getSize();
    } else if (keyOrValue instanceof Value value) {
      return value.getSize();
    } else if (keyOrValue instanceof Mutation mutation) {
      return mutation.numBytes();
    }
    return keyOrValue instanceof Text text ? text.getLength() : Store.super.size(keyOrValue);
  }

  @Override
  public List<Class<? extends Writable>> recordClasses() {
    return List.of(
        Key.class,
        Value.class,
        Mutation.class,
        Text.class,
        AccumuloRow.class,
        SerializableRecords.SerializableKey.class,
        SerializableRecords.SerializableValue.class,
        SerializableRecords.SerializableText.class);
  }

  @Override
  public Class<?> keyClass() {
    return Key.class;
  }

  @Override
  public byte[] rowOf(Object key) {
    return ((Key) key).getRowData().toArray();
  }

  @Override
  public boolean isFileOption(String name) {
    return name.startsWith("accumulo.file.");
  }

  @Override
  public void checkFiles(Request request) {
    Map<String, String> unused = BulkTarget.overridden(new TreeMap<>(), request);
  }

  @Override
  public Sink openFile(Request request, Path path) {
    return new PathOutput(request, path);
  }

  @Override
  public Object newKey(Request request) {
    return request.get(ScanSettings.ROWS) ? new Text() : new Key();
  }

  @Override
  public Object newValue(Request request) {
    return request.get(ScanSettings.ROWS) ? new AccumuloRow() : new Value();
  }

  @Override
  public void copy(Object from, Object to) {
    if (to instanceof Key key) {
      key.set((Key) from);
    } else if (to instanceof Value value) {
      value.set(((Value) from).get());
    } else if (to instanceof Text row) {
      row.set((Text) from);
    } else {
      ((AccumuloRow) to).set((AccumuloRow) from);
    }
  }

  @Override
  public Object toPlain(Object keyOrValue) {
    return PlainCells.toPlain(keyOrValue);
  }

  @Override
  public Object keyFromPlain(Object plain) {
    return PlainCells.key(plain);
  }

  @Override
  public Object valueFromPlain(Object plain) {
    return PlainCells.value(plain);
  }
}
