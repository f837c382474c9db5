package io.gridbridge.spark.python;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import net.razorvine.pickle.Opcodes;
import net.razorvine.pickle.PickleUtils;
import net.razorvine.pickle.Pickler;

/**
 * Bytes that reach Python as {@code bytes}. Spark would send an array as a {@code bytearray}, which
 * has no hash, and so cannot be part of a key that is grouped or joined.
 */
final class PythonBytes implements Serializable {
  private static final long serialVersionUID = 1;

  static {
    Pickler.registerCustomPickler(
        PythonBytes.class, (value, out, pickler) -> ((PythonBytes) value).pickle(out));
  }

  private final byte[] bytes;

  PythonBytes(byte[] bytes) {
    this.bytes = bytes;
  }

  private void pickle(OutputStream out) throws IOException {
    out.write(Opcodes.BINBYTES);
    out.write(PickleUtils.integer_to_bytes(bytes.length));
    out.write(bytes);
  }
}
