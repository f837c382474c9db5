package io.gridbridge.mapreduce;

import io.gridbridge.spi.Partition;
import java.util.List;

/**
 * Decides which partitions share a task. An implementation needs a public constructor without
 * arguments, and runs on the driver.
 */
public interface Splitter {
  /** Returns one list per split. Each partition must be in exactly one, or the job is refused. */
  List<List<Partition>> group(List<Partition> partitions);
}
