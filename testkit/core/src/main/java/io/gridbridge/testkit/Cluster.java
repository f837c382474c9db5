package io.gridbridge.testkit;

import java.nio.file.Path;
import java.util.Properties;
import java.util.Set;

/** The servers of one store, on loopback. Each {@code testkit/STORE} module provides one. */
public interface Cluster {
  /**
   * Starts the servers, with their data and logs in the directory, and returns client properties
   * once they take requests. {@link SandboxMain} ends any child process that is left at exit.
   *
   * @param flags variants that a test asks for, such as TLS
   */
  Properties start(Path directory, Set<String> flags) throws Exception;
}
