package io.gridbridge.eventuate.internal.endpoint;

import io.gridbridge.eventuate.internal.codec.Message;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Eventuate's messages, as its {@code ReplicationProtocolFormats.proto} numbers their fields. */
final class Replication {
  private static final String ACCEPTOR = "/user/acceptor";
  private static final int SERIALIZER = 22565;
  private static final int FILTER_SERIALIZER = 22564;
  private static final String PACKAGE = "com.rbmhtechnology.eventuate.";
  private static final String PROTOCOL = PACKAGE + "ReplicationProtocol$";
  private static final int LEAF = 1;

  /** Eventuate's own. It counts the events that an application's filters hold back. */
  private static final int SCAN_LIMIT = 65_536;

  /**
   * A log remembers each reader by its id, so all share one. No log of an endpoint can have it, as
   * it lacks an underscore, and so a read never lets an application delete events.
   */
  private static final String READER = "gridbridge";

  private Replication() {}

  /** An endpoint's id, and the last number of each of its logs. */
  record Info(String id, Map<String, Long> logs) {}

  /** Events in Cassandra's format, and the last number that the log looked at to find them. */
  record Page(List<byte[]> events, long progress) {}

  static CompletableFuture<Remoting.Letter> askInfo(Association link) {
    return link.ask(ACCEPTOR, SERIALIZER, PROTOCOL + "GetReplicationEndpointInfo$", new byte[0]);
  }

  /** With no filter, and an empty vector time, which every event is ahead of. */
  static CompletableFuture<Remoting.Letter> askPage(
      Association link, String log, long from, int most) throws IOException {
    Message.Fields filter =
        tree -> {
          tree.writeEnum(1, LEAF);
          Message.nested(
              tree,
              3,
              leaf -> {
                leaf.writeInt32(1, FILTER_SERIALIZER);
                leaf.writeString(2, "");
                leaf.writeString(3, PACKAGE + "ReplicationFilter$NoFilter$");
              });
        };
    Message.Fields read =
        out -> {
          out.writeInt64(1, from);
          out.writeInt32(2, most);
          out.writeInt32(3, SCAN_LIMIT);
          Message.nested(out, 4, filter);
          out.writeString(5, READER);
          out.writeString(6, link.nobody());
          Message.nested(out, 7, time -> {});
        };
    byte[] envelope =
        Message.of(
            out -> {
              Message.nested(out, 1, read);
              out.writeString(2, log);
              out.writeString(3, READER);
              Message.nested(
                  out,
                  4,
                  version -> {
                    version.writeInt32(1, 0);
                    version.writeInt32(2, 1);
                  });
            });
    return link.askInTurn(ACCEPTOR, SERIALIZER, PROTOCOL + "ReplicationReadEnvelope", envelope);
  }

  static Info info(Remoting.Letter reply) throws IOException {
    Message info = body(reply, "GetReplicationEndpointInfoSuccess").message(1);
    Map<String, Long> logs = new TreeMap<>();
    for (byte[] bytes : info.all(2)) {
      Message log = Message.parse(bytes);
      logs.put(log.text(1), log.number(2));
    }
    return new Info(info.text(1), logs);
  }

  /** A log's failure may pass, as when its own database restarts. */
  static Page page(Remoting.Letter reply) throws IOException {
    if (reply.manifest().equals(PROTOCOL + "ReplicationReadFailure")) {
      throw new IOException(
          "its log failed: " + reply.serialized().message(1).message(1).message(2).text(1));
    }
    Message success = body(reply, "ReplicationReadSuccess");
    return new Page(success.all(1), success.number(3));
  }

  private static Message body(Remoting.Letter reply, String expected) throws IOException {
    if (!reply.manifest().equals(PROTOCOL + expected)) {
      throw new ProtocolException("it answered with another message than " + expected);
    }
    return reply.serialized().message(1);
  }
}
