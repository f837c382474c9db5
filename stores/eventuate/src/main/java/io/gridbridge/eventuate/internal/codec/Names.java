package io.gridbridge.eventuate.internal.codec;

import com.google.protobuf.CodedInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Reads the ids and manifests that event after event repeats, without a new string for each. */
final class Names {
  private static final int LONGEST = 256;

  /** Threads share it without a lock: strings are immutable, and each is compared before use. */
  private static final @Nullable String[] RECENT = new String[1024];

  private Names() {}

  /** Reads a string from a stream that was opened on the whole blob. */
  static String read(CodedInputStream in, byte[] blob) throws IOException {
    int length = in.readRawVarint32();
    int start = in.getTotalBytesRead();
    // This refuses a length that the message has no room for.
    in.skipRawBytes(length);
    if (length == 0) {
      return "";
    }
    if (length > LONGEST) {
      return new String(blob, start, length, StandardCharsets.UTF_8);
    }
    int hash = (length * 31 + blob[start + length / 2]) * 31 + blob[start + length - 1];
    int slot = hash & (RECENT.length - 1);
    String name = RECENT[slot];
    if (name == null || name.length() != length || !isSpelt(name, blob, start)) {
      name = new String(blob, start, length, StandardCharsets.UTF_8);
      RECENT[slot] = name;
    }
    return name;
  }

  /** Whether the bytes from the start on spell the name. A byte beyond ASCII matches nothing. */
  private static boolean isSpelt(String name, byte[] blob, int start) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) != blob[start + i]) {
        return false;
      }
    }
    return true;
  }
}
