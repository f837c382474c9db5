package io.gridbridge.toolkit.records;

import java.util.ArrayList;

/**
 * A value that does not fit its column or its field. Whoever catches it knows the table and the
 * key.
 */
public final class Misfit extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ArrayList<String> path = new ArrayList<>();

  /** The reason follows the name of the field, as in "takes no null". */
  public Misfit(String reason) {
    super(reason);
  }

  public Misfit(String reason, Throwable cause) {
    super(reason, cause);
  }

  public Misfit in(String field) {
    path.add(0, field);
    return this;
  }

  /** The names of the fields that lead to it, with dots between. Empty for a whole key or value. */
  public String path() {
    return String.join(".", path);
  }
}
