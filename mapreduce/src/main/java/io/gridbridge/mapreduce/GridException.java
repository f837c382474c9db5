package io.gridbridge.mapreduce;

import org.jspecify.annotations.Nullable;

/**
 * A failure whose message names the cause in one sentence and holds no secret.
 *
 * <p>The superclass says nothing about the cause. PySpark shows an exception without its Java stack
 * trace only if it is of one of a few classes, and this is the one among them that Spark lets
 * through unchanged. Spark wraps an {@link IllegalArgumentException} from {@code ALTER TABLE}, and
 * a program that catches one around a parser would also swallow a failed write.
 */
public final class GridException extends UnsupportedOperationException {
  private static final long serialVersionUID = 1;

  public GridException(String message) {
    super(message);
  }

  public GridException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
