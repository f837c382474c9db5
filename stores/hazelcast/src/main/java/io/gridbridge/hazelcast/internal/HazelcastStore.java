package io.gridbridge.hazelcast.internal;

import com.hazelcast.core.HazelcastJsonValue;
import com.hazelcast.internal.serialization.impl.FieldOperations;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.ClientSetup;
import io.gridbridge.hazelcast.internal.client.ConfigFile;
import io.gridbridge.hazelcast.internal.client.Login;
import io.gridbridge.hazelcast.internal.client.OldSettings;
import io.gridbridge.hazelcast.internal.client.StoreOptions;
import io.gridbridge.hazelcast.internal.entries.HazelcastConnection;
import io.gridbridge.hazelcast.internal.rows.HazelcastRows;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.PlainRecords;
import io.gridbridge.spi.Store;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Hazelcast's maps and caches as tables. */
public final class HazelcastStore implements Store, PlainRecords {
  @Override
  public String name() {
    return "hazelcast";
  }

  @Override
  public boolean recognizes(ClientProperties properties) {
    return properties.hasPrefix(ClientSetup.PREFIX);
  }

  @Override
  public List<Option<?>> options() {
    return StoreOptions.ALL;
  }

  @Override
  public Connection connect(ClientProperties properties) throws IOException {
    return new HazelcastConnection(new Client(Login.connect(properties)), HazelcastRows::new);
  }

  @Override
  public ClientProperties portable(ClientProperties properties, Configuration hadoop)
      throws IOException {
    return ConfigFile.inline(properties, hadoop);
  }

  @Override
  public Adopted adopt(Map<String, String> settings) {
    return new OldSettings(settings).adopt();
  }

  @Override
  public Object toPlain(Object keyOrValue) {
    if (keyOrValue instanceof GenericRecord record) {
      Map<String, @Nullable Object> fields = new HashMap<>();
      for (String name : record.getFieldNames()) {
        fields.put(
            name,
            FieldOperations.fieldOperations(record.getFieldKind(name))
                .readGenericRecordOrPrimitive(record, name));
      }
      return fields;
    }
    return keyOrValue instanceof HazelcastJsonValue json ? json.getValue() : keyOrValue;
  }
}
