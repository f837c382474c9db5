package io.gridbridge.hazelcast.internal.client;

import com.hazelcast.nio.serialization.HazelcastSerializationException;
import io.gridbridge.mapreduce.GridException;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts Hazelcast's nested exceptions into one sentence. */
public final class Failures {
  private Failures() {}

  /** Completes {@code what}, the start of a sentence, with the innermost cause. */
  public static GridException of(String what, Throwable failure) {
    Throwable root = root(failure);
    String message = root.getMessage();
    String reason;
    if (isMissingClass(root)) {
      reason = "class not found: " + message;
    } else if (message == null || root instanceof NumberFormatException) {
      reason = root.toString();
    } else {
      reason = message;
    }
    String line = reason.strip().replaceAll("\\s+", " ").replaceFirst("[.!]$", "");
    return new GridException(what + ": " + line + ".", failure);
  }

  public static boolean isMissingClass(Throwable failure) {
    Throwable root = root(failure);
    return root instanceof ClassNotFoundException || root instanceof NoClassDefFoundError;
  }

  public static boolean isSerialization(Throwable failure) {
    return isMissingClass(failure)
        || Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .anyMatch(HazelcastSerializationException.class::isInstance);
  }

  public static Throwable root(Throwable failure) {
    return failure.getCause() == null ? failure : root(failure.getCause());
  }

  /** Restores the thread's flag, which catching the interruption cleared. */
  static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("Interrupted while waiting for Hazelcast.");
  }
}
