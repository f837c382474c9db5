package io.gridbridge.testkit.endpoint;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The events in a file that a test appends to. An empty one deletes those up to its number. */
final class LogFile {
  private static final int HEADER = Long.BYTES + Integer.BYTES;

  private final Path file;
  private final NavigableMap<Long, byte[]> events = new TreeMap<>();
  private long position;
  private long last;

  LogFile(Path file) {
    this.file = file;
  }

  long last() {
    return last;
  }

  Iterator<Map.Entry<Long, byte[]>> from(long number) {
    return events.tailMap(number, true).entrySet().iterator();
  }

  /** Throws if there is no such file. */
  void catchUp() throws IOException {
    long size = Files.size(file);
    if (size == position) {
      return;
    }
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      in.skipNBytes(position);
      while (position + HEADER <= size) {
        long number = in.readLong();
        int length = in.readInt();
        if (position + HEADER + length > size) {
          return;
        } else if (length == 0) {
          events.headMap(number, true).clear();
        } else {
          events.put(number, in.readNBytes(length));
        }
        last = Math.max(last, number);
        position += HEADER + length;
      }
    }
  }
}
