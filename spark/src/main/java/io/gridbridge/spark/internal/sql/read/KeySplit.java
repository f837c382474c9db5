package io.gridbridge.spark.internal.sql.read;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.connector.read.InputPartition;

/** The keys whose rows one task looks up, in place of a scan. */
public record KeySplit(List<String> keys) implements InputPartition {
  private static final int FEWEST_KEYS = 1_000;
  private static final int MOST_KEYS = 50_000;

  public static List<KeySplit> of(List<String> keys, int cores) {
    int size = Math.max(FEWEST_KEYS, Math.min(MOST_KEYS, keys.size() / cores + 1));
    List<KeySplit> splits = new ArrayList<>();
    for (int first = 0; first < keys.size(); first += size) {
      splits.add(
          new KeySplit(List.copyOf(keys.subList(first, Math.min(keys.size(), first + size)))));
    }
    return splits;
  }
}
