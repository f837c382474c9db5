package io.gridbridge.spi;

import java.time.Instant;
import java.util.Optional;
import org.apache.hadoop.security.Credentials;

/**
 * A {@link Store} whose {@linkplain Store#portable portable} properties can hold a token that
 * expires. Spark asks it for new ones, and adds those to the Hadoop user of the driver and of every
 * executor, where the store's connections must look for them.
 */
public interface ExpiringTokens {
  /**
   * On the driver: adds a successor for each token that this JVM has handed out. It throws nothing,
   * since Spark would then renew no other service's tokens either.
   *
   * @return the time by which it must be called again, or nothing if there are no tokens
   */
  Optional<Instant> renewTokens(Credentials successors);
}
