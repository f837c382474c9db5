package io.gridbridge.accumulo.internal.rfile.blocks;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;

/** A window on a file, which grows for as long as one scan reads on without a jump. */
final class ReadAhead {
  private static final int MOST_BYTES = 128 << 10;

  private byte[] bytes = {};
  private long first;
  private int length;

  /** Brings this part of the file into {@link #bytes}, and returns where it begins there. */
  int load(FSDataInputStream file, long fileLength, long offset, int size) throws IOException {
    if (offset < first || offset + size > first + length) {
      boolean goesOn = offset >= first && offset <= first + length;
      long wanted = goesOn ? Math.min(MOST_BYTES, 2L * length) : 0;
      int count = (int) Math.max(size, Math.min(wanted, fileLength - offset));
      length = 0;
      if (bytes.length < count) {
        bytes = new byte[count + count / 8];
      }
      file.seek(offset);
      file.readFully(bytes, 0, count);
      first = offset;
      length = count;
    }
    return (int) (offset - first);
  }

  byte[] bytes() {
    return bytes;
  }
}
