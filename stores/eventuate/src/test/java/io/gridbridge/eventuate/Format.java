package io.gridbridge.eventuate;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.TextFormat;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.util.Locale;

/** Eventuate's message, as protobuf-java reads and writes it. */
public final class Format {
  private static final Descriptors.FileDescriptor FILE = describe();
  private static final Descriptors.Descriptor EVENT = FILE.findMessageTypeByName("Event");

  private Format() {}

  /** From Protobuf's text format. */
  public static byte[] encode(String text) throws IOException {
    return encode("Event", text);
  }

  static byte[] encode(String type, String text) throws IOException {
    DynamicMessage.Builder message = DynamicMessage.newBuilder(FILE.findMessageTypeByName(type));
    TextFormat.merge(text, message);
    return message.build().toByteArray();
  }

  /** Without the fields that Eventuate does not know. */
  public static String decode(byte[] bytes) throws IOException {
    DynamicMessage event = DynamicMessage.parseFrom(EVENT, bytes);
    return TextFormat.shortDebugString(
        event.toBuilder().setUnknownFields(UnknownFieldSet.getDefaultInstance()).build());
  }

  private static Descriptors.FileDescriptor describe() {
    String file =
        message(
                "Event",
                "payload .Payload",
                "emitter string",
                "aggregate string",
                "destination* string",
                "time int64",
                "vector .Vector",
                "process string",
                "log string",
                "number int64",
                "causeNumber int64",
                "delivery string",
                "cause .Pair")
            + message(
                "Payload", "serializer int32", "bytes bytes", "manifest string", "isString bool")
            + message("Clock", "number int64", "vector .Vector")
            + message("Vector", "entry* .Pair")
            + message("Pair", "process string", "number int64");
    try {
      return Descriptors.FileDescriptor.buildFrom(
          TextFormat.parse(file, FileDescriptorProto.class), new Descriptors.FileDescriptor[0]);
    } catch (IOException | Descriptors.DescriptorValidationException e) {
      throw new AssertionError(e);
    }
  }

  /** Each field is a name, a star if it repeats, and a type. They are numbered from 1. */
  private static String message(String name, String... fields) {
    StringBuilder text = new StringBuilder("message_type { name: '" + name + "' ");
    for (int i = 0; i < fields.length; i++) {
      String[] parts = fields[i].split(" ", -1);
      text.append(
          "field { name: '%s' number: %d label: LABEL_%s %s } "
              .formatted(
                  parts[0].replace("*", ""),
                  i + 1,
                  parts[0].endsWith("*") ? "REPEATED" : "OPTIONAL",
                  parts[1].startsWith(".")
                      ? "type: TYPE_MESSAGE type_name: '" + parts[1] + "'"
                      : "type: TYPE_" + parts[1].toUpperCase(Locale.ROOT)));
    }
    return text + "} ";
  }
}
