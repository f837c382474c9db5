package io.gridbridge.spi.rows;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/**
 * A lease on a table's name, kept by the servers, under which one job at a time replaces that
 * table. It serves whether or not the table exists, and outlasts its dropping. The engine extends
 * it from another thread, so that of a job that died runs out.
 */
public interface TableLock {
  /** Who holds the lease. It changes nothing, and is empty for a user who may not see that. */
  Optional<String> holder() throws IOException;

  /** In one atomic step, takes or extends the lease. False if another holds it. */
  boolean claim(String holder, Duration lease) throws IOException;

  /** Ends the lease, unless another holds it by now. */
  void release(String holder) throws IOException;
}
