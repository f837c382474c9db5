package io.gridbridge.accumulo.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.mapreduce.GridException;
import java.util.HashSet;
import java.util.Set;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.security.ColumnVisibility;

/** Refuses a malformed visibility, which Accumulo would store and then never show to anyone. */
public final class Visibilities {
  private static final int REMEMBERED = 10_000;

  private final Set<ByteSequence> valid = new HashSet<>();

  public void check(byte[] expression) {
    if (expression.length == 0 || valid.contains(new ArrayByteSequence(expression))) {
      return;
    }
    try {
      ColumnVisibility unused = new ColumnVisibility(expression);
    } catch (IllegalArgumentException e) {
      throw new GridException(
          "'" + new String(expression, UTF_8) + "' is not a valid column visibility.", e);
    }
    if (valid.size() == REMEMBERED) {
      valid.clear();
    }
    valid.add(new ArrayByteSequence(expression.clone()));
  }
}
