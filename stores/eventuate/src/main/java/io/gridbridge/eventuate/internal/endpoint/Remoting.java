package io.gridbridge.eventuate.internal.endpoint;

import com.google.protobuf.ByteString;
import io.gridbridge.eventuate.internal.codec.Message;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ProtocolException;

/** The frames of Akka's classic remoting, as its {@code WireFormats.proto} numbers their fields. */
final class Remoting {
  static final int ASSOCIATE = 1;
  static final int HEARTBEAT = 3;
  static final int SHUTTING_DOWN = 4;

  /** Akka's own limit is 128,000 bytes, unless an application has raised it. */
  static final int LARGEST_FRAME = 16 << 20;

  private Remoting() {}

  /** An actor system. */
  record Address(String system, String host, int port) {
    String path(String actor) {
      return "akka.tcp://" + system + "@" + host + ":" + port + actor;
    }
  }

  /** A message that is decoded no further than its manifest, which is the name of its class. */
  record Letter(String recipient, String manifest, Message serialized) {}

  static byte[] command(int command) throws IOException {
    return Message.of(out -> Message.nested(out, 2, control -> control.writeEnum(1, command)));
  }

  static byte[] handshake(Address own) throws IOException {
    Message.Fields origin =
        out -> {
          out.writeString(1, own.system());
          out.writeString(2, own.host());
          out.writeUInt32(3, own.port());
          out.writeString(4, "tcp");
        };
    Message.Fields info =
        out -> {
          Message.nested(out, 1, origin);
          out.writeFixed64(2, 1);
        };
    return Message.of(
        out ->
            Message.nested(
                out,
                2,
                control -> {
                  control.writeEnum(1, ASSOCIATE);
                  Message.nested(control, 2, info);
                }));
  }

  static byte[] letter(
      String sender, String recipient, int serializer, String manifest, byte[] body)
      throws IOException {
    Message.Fields envelope =
        out -> {
          Message.nested(out, 1, actor -> actor.writeString(1, recipient));
          Message.nested(
              out,
              2,
              message -> {
                message.writeBytes(1, ByteString.copyFrom(body));
                message.writeInt32(2, serializer);
                message.writeString(3, manifest);
              });
          Message.nested(out, 4, actor -> actor.writeString(1, sender));
        };
    return Message.of(
        out -> Message.nested(out, 1, container -> Message.nested(container, 2, envelope)));
  }

  /** Throws a {@link ProtocolException} for bytes that are no frame. */
  static Message read(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length <= 0 || length > LARGEST_FRAME) {
      throw new ProtocolException(
          String.format(
              "it announced a frame of %s bytes, and the limit is %s",
              Integer.toUnsignedString(length), LARGEST_FRAME));
    }
    byte[] frame = new byte[length];
    in.readFully(frame);
    return Message.parse(frame);
  }

  /** 0 for a frame that holds a letter. */
  static long commandOf(Message frame) throws IOException {
    if (!frame.has(1) && !frame.has(2)) {
      throw new ProtocolException("it sent a frame with neither a command nor a message");
    }
    return frame.message(2).number(1);
  }

  static Address originOf(Message handshake) throws IOException {
    Message origin = handshake.message(2).message(2).message(1);
    if (commandOf(handshake) != ASSOCIATE || origin.text(1).isEmpty()) {
      throw new ProtocolException("it did not answer the handshake with its own");
    }
    return new Address(origin.text(1), origin.text(2), (int) origin.number(3));
  }

  static Letter letterOf(Message frame) throws IOException {
    Message envelope = frame.message(1).message(2);
    Message serialized = envelope.message(2);
    return new Letter(envelope.message(1).text(1), serialized.text(3), serialized);
  }
}
