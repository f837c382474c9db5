package io.gridbridge.testkit.accumulo;

import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.WrappingIterator;

/** An iterator that only the servers have. Each value becomes the kind of server that ran it. */
public final class WhereAmI extends WrappingIterator {
  @Override
  public Value getTopValue() {
    return new Value(System.getProperty("proc", "client"));
  }
}
