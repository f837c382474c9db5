package io.gridbridge.ignite.internal;

import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Store;
import io.gridbridge.spi.WriteOperation;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;

/** Apache Ignite, through its thin client. */
public final class IgniteStore implements Store {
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
    return IgniteConnection.open(ClientSetup.configuration(properties));
  }

  @Override
  public Object serializable(Object keyOrValue) {
    return BinaryObjects.detach(keyOrValue);
  }
}
