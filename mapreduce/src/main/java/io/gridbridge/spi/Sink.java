package io.gridbridge.spi;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.io.NullWritable;
import org.jspecify.annotations.Nullable;

/** Takes the records of one task. The caller may reuse a key or value once it has been written. */
public interface Sink extends Closeable {
  /** Neither is null: what the {@link WriteOperation} ignores is a {@link NullWritable}. */
  void write(Object key, Object value) throws IOException;

  /** What a null key stands for, on the rare store where it has a meaning. Otherwise it fails. */
  default @Nullable Object keyForNull() {
    return null;
  }

  /** Returns only when the store has accepted every record. Frees its resources either way. */
  @Override
  void close() throws IOException;
}
