package io.gridbridge.spark.internal.stream.batches;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spi.changes.Journal;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fails on missing changes, or warns of them if the user has chosen to go on. */
public record GapPolicy(String table, SparkOptions.OnGap choice)
    implements Journal.Gaps, Serializable {
  private static final Logger LOG = LoggerFactory.getLogger(GapPolicy.class);

  private static final String HAS_GAP = " has a gap: ";
  private static final String ADVICE =
      "; to go on without those changes, set stream.on.gap=continue.";

  /** What is missing, if this is the message of a gap. It may have come from a task. */
  public static Optional<String> describedIn(String message) {
    return message.contains(HAS_GAP) && message.endsWith(ADVICE)
        ? Optional.of(
            message.substring(
                message.indexOf(HAS_GAP) + HAS_GAP.length(), message.length() - ADVICE.length()))
        : Optional.empty();
  }

  @Override
  public void found(String description) {
    found(description, null);
  }

  void found(String description, @Nullable Throwable cause) {
    String gap = "The stream of " + table + HAS_GAP + description.replaceFirst("\\.$", "");
    if (choice == SparkOptions.OnGap.FAIL) {
      throw new GridException(gap + ADVICE, cause);
    }
    LOG.warn("{}.", gap, cause);
  }
}
