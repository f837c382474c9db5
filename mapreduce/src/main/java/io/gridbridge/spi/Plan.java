package io.gridbridge.spi;

import java.io.Closeable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The partitions of a read.
 *
 * @param hold what the store keeps for the read, closed on the driver once no task can need it
 */
public record Plan(List<Partition> partitions, @Nullable Closeable hold) {
  public Plan {
    partitions = List.copyOf(partitions);
  }

  public static Plan of(List<Partition> partitions) {
    return new Plan(partitions, null);
  }
}
