package io.gridbridge.ignite.internal.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Where a value was stored. Two are equal only within one entry's array. */
@SuppressWarnings("ArrayRecordComponent")
record Place(byte[] bytes, int start, int end, int rawStart, int rawEnd) {
  /** Of a value that is no object, or is kept whole. */
  static Place whole(byte[] bytes, int start, int end) {
    return new Place(bytes, start, end, start, end);
  }

  /** The same for every way to one value. */
  Object identity() {
    return List.of(bytes, start);
  }

  /** The bytes that only the application can read. */
  ByteBuffer raw() {
    return ByteBuffer.wrap(bytes, rawStart, rawEnd - rawStart).order(ByteOrder.LITTLE_ENDIAN);
  }
}
