package io.gridbridge.bulk.spi;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** How one table's records become sortable bytes, and sorted bytes become files. Used in tasks. */
public interface SortedFormat extends Serializable {
  /** The table that a record names for itself, or null if it leaves that to the job. */
  @Nullable String tableOf(@Nullable Object key);

  /** Returns an encoder for one task; {@code now} is the same for all tasks of a load. */
  Encoder encoder(long now);

  /** Opens a writer of files in the directory, whose names all begin with {@code prefix}. */
  Writer writer(FileSystem files, Path directory, String prefix) throws IOException;

  /** Turns records into cells. */
  interface Encoder {
    void encode(@Nullable Object key, Object value, Cells out) throws IOException;
  }

  /** Takes cells, and copies what it is given. */
  interface Cells {
    /**
     * Adds a cell.
     *
     * @param row decides the partition
     * @param key its first {@code keyLength} bytes, compared unsigned, decide the order in a file
     */
    void add(byte[] row, byte[] key, int keyLength, byte[] value) throws IOException;

    /**
     * Adds a cell whose key ends with bytes that play no part in the order. The {@link Output} is
     * given a key of {@code orderLength} bytes, and the rest of it in front of the value.
     */
    default void add(byte[] row, byte[] key, int orderLength, int keyLength, byte[] value)
        throws IOException {
      int rest = keyLength - orderLength;
      byte[] joined = Arrays.copyOfRange(key, orderLength, keyLength + value.length);
      System.arraycopy(value, 0, joined, rest, value.length);
      add(row, key, orderLength, joined);
    }
  }

  /** Takes cells in the order of their keys. Of equal ones from one task, the last comes first. */
  interface Output {
    /** The key starts at {@code offset} and the value follows it. Valid only during the call. */
    void append(byte[] bytes, int offset, int keyLength, int valueLength) throws IOException;
  }

  /** Writes one task's files for one table. */
  interface Writer extends Output, Closeable {
    /** Completes the files. Those of different batches are imported by different calls. */
    List<SortedFile> finish() throws IOException;
  }
}
