package io.gridbridge.jobs.internal.console;

import com.google.common.base.Throwables;
import io.gridbridge.mapreduce.GridException;
import java.util.Optional;

/** Finds the sentence that tells a user why something failed. */
public final class Causes {
  private Causes() {}

  /** Empty for a failure that nobody has worded for users, whose stack trace they may need. */
  public static Optional<String> worded(Throwable failure) {
    return Throwables.getCausalChain(failure).stream()
        .filter(cause -> cause instanceof GridException || isBadSql(cause))
        .findFirst()
        .map(Throwable::getMessage)
        .map(String::strip);
  }

  public static String of(Throwable failure) {
    return worded(failure).orElse(Throwables.getRootCause(failure).toString());
  }

  /** By name, since a MapReduce job has no Spark on its class path. */
  private static boolean isBadSql(Throwable failure) {
    return failure
        .getClass()
        .getName()
        .matches("org\\.apache\\.spark\\.sql\\..*(Analysis|Parse)Exception");
  }
}
