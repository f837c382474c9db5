package io.gridbridge.ignite;

import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.lang.IgniteBiPredicate;

/** A scan filter on binary objects that the servers have. */
final class OlderThan implements IgniteBiPredicate<Object, BinaryObject> {
  private static final long serialVersionUID = 1;

  private final int age;

  OlderThan(int age) {
    this.age = age;
  }

  @Override
  public boolean apply(Object key, BinaryObject person) {
    return person.<Integer>field("age") > age;
  }
}
