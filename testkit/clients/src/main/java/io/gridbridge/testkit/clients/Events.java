package io.gridbridge.testkit.clients;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.util.Map;

/** As much of Eventuate's format as a plain program needs. */
final class Events {
  private static final int PAYLOAD_TAG = 1 * 8 + 2;
  private static final int BYTES_TAG = 2 * 8 + 2;

  private Events() {}

  /** With the fields that Eventuate always sets. */
  static byte[] of(String log, long number, byte[] payload) {
    ByteString clock = message(Map.of(1, message(Map.of(1, log, 2, number))));
    return message(
            Map.of(
                1,
                message(Map.of(1, 4L, 2, ByteString.copyFrom(payload))),
                2,
                log,
                5,
                number,
                6,
                clock,
                7,
                log,
                8,
                log,
                9,
                number))
        .toByteArray();
  }

  /** Decodes nothing else. */
  static byte[] payload(CodedInputStream event) throws IOException {
    seek(event, PAYLOAD_TAG);
    event.pushLimit(event.readRawVarint32());
    seek(event, BYTES_TAG);
    return event.readByteArray();
  }

  /** Takes longs, strings and bytes. An array holds the one long of a field of fixed width. */
  static ByteString message(Map<Integer, Object> fields) {
    UnknownFieldSet.Builder message = UnknownFieldSet.newBuilder();
    fields.forEach(
        (number, value) -> {
          UnknownFieldSet.Field.Builder field = UnknownFieldSet.Field.newBuilder();
          if (value instanceof Long whole) {
            field.addVarint(whole);
          } else if (value instanceof long[] fixed) {
            field.addFixed64(fixed[0]);
          } else {
            field.addLengthDelimited(
                value instanceof String text ? ByteString.copyFromUtf8(text) : (ByteString) value);
          }
          message.addField(number, field.build());
        });
    return message.build().toByteString();
  }

  private static void seek(CodedInputStream in, int wanted) throws IOException {
    for (int tag = in.readTag(); tag != wanted; tag = in.readTag()) {
      in.skipField(tag);
    }
  }
}
