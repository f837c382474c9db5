package io.gridbridge.testkit.endpoint;

import akka.protobufv3.internal.UnknownFieldSet;
import akka.serialization.SerializerWithStringManifest;
import java.io.IOException;
import java.io.UncheckedIOException;

/** One of Eventuate's messages, by the name of its class within the protocol. */
public record Raw(String name, UnknownFieldSet fields) {
  private static final String PROTOCOL = "com.rbmhtechnology.eventuate.ReplicationProtocol$";

  /** Has the id of Eventuate's. */
  public static final class Serializer extends SerializerWithStringManifest {
    @Override
    public int identifier() {
      return 22565;
    }

    @Override
    public String manifest(Object message) {
      return PROTOCOL + ((Raw) message).name();
    }

    @Override
    public byte[] toBinary(Object message) {
      return ((Raw) message).fields().toByteArray();
    }

    @Override
    public Object fromBinary(byte[] bytes, String manifest) {
      try {
        return new Raw(manifest.replace(PROTOCOL, ""), UnknownFieldSet.parseFrom(bytes));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
