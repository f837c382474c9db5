package io.gridbridge.testkit.applications;

import java.io.Serializable;

/** A value that nothing can read without this class. */
final class Sealed implements Serializable {
  private static final long serialVersionUID = 1;

  private final String text;

  Sealed(Order order) {
    text = order.toString();
  }

  @Override
  public String toString() {
    return text;
  }
}
