package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spi.rows.ReadScope;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.sql.execution.QueryExecution;

/**
 * Finds the scans of one query, which Spark does not name. They are planned in one execution, and
 * were all built before the first of them was planned. A scan that is built later, as in the body
 * of a foreachBatch, must see what was written since.
 */
final class Scopes {
  private static final AtomicLong CLOCK = new AtomicLong();
  private static final Map<QueryExecution, Opened> RUNNING =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Opened(ReadScope scope, long time) {}

  private Scopes() {}

  static long now() {
    return CLOCK.incrementAndGet();
  }

  /** For a scan that was built at this time, and is being planned. */
  static ReadScope of(long born) {
    Opened fresh = new Opened(new ReadScope(SparkSettings.running().defaultParallelism()), now());
    return TrackedRead.running()
        .map(query -> RUNNING.merge(query, fresh, (old, newer) -> old.time() > born ? old : newer))
        .orElse(fresh)
        .scope();
  }
}
