package io.gridbridge.spark.marshalling;

/** Throws checked exceptions as they are: Spark catches them by type, but declares none. */
final class Unchecked {
  private Unchecked() {}

  @SuppressWarnings("unchecked") // Erased, so nothing is cast at run time.
  static <E extends Exception> RuntimeException rethrow(Exception failure) throws E {
    throw (E) failure;
  }
}
