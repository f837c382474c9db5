package io.gridbridge.mapreduce;

import org.jspecify.annotations.Nullable;

/** A failure whose message names the cause in one sentence and holds no secret. */
public final class GridException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public GridException(String message) {
    super(message);
  }

  public GridException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
