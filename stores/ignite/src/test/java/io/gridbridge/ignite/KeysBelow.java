package io.gridbridge.ignite;

import org.apache.ignite.lang.IgniteBiPredicate;

/** A scan filter that the servers have. */
public final class KeysBelow implements IgniteBiPredicate<Integer, String> {
  private static final long serialVersionUID = 1;

  private final int limit;

  public KeysBelow() {
    this(3);
  }

  KeysBelow(int limit) {
    this.limit = limit;
  }

  @Override
  public boolean apply(Integer key, String value) {
    return key < limit;
  }
}
