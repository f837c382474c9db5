package io.gridbridge.testkit.clients;

import static io.gridbridge.testkit.clients.Events.message;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.gridbridge.testkit.Sandbox;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Appends to the logs of the endpoint's sandbox as its application would, and reads them on a
 * socket.
 */
public final class EndpointClient implements PlainClient {
  /** So many events of 100 bytes fit Akka's frame. */
  private static final long PAGE = 500;

  private static final String PROTOCOL = "com.rbmhtechnology.eventuate.ReplicationProtocol$";

  private final Path logs;
  private final String address;
  private final Map<String, Long> last = new ConcurrentHashMap<>();

  public EndpointClient(Sandbox sandbox) {
    logs = sandbox.directory().resolve("logs");
    address = sandbox.properties().getProperty("eventuate.endpoint");
  }

  /** A log's numbers go on, and its earlier events are deleted. */
  @Override
  public void reset(String table) throws IOException {
    append(
        table,
        ByteBuffer.allocate(Long.BYTES + Integer.BYTES)
            .putLong(last.getOrDefault(table, 0L))
            .array());
  }

  @Override
  public void putAll(String table, Map<String, byte[]> batch) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    for (byte[] payload : batch.values()) {
      long number = last.merge(table, 1L, Long::sum);
      byte[] event = Events.of(table, number, payload);
      out.writeLong(number);
      out.writeInt(event.length);
      out.write(event);
    }
    append(table, bytes.toByteArray());
  }

  @Override
  public void read(
      String table, int share, int shares, int batchSize, BiConsumer<String, byte[]> out)
      throws IOException {
    long end = last.getOrDefault(table, 0L) * (share + 1) / shares;
    try (Reader reader = new Reader()) {
      for (long after = last.getOrDefault(table, 0L) * share / shares; after < end; ) {
        after =
            reader.page(
                table, after, Math.min(PAGE, end - after), payload -> out.accept("", payload));
      }
    }
  }

  /** Asks every 10 ms while there is nothing, as Spark does. */
  @Override
  public AutoCloseable follow(String table, Consumer<byte[]> out) {
    AtomicBoolean open = new AtomicBoolean(true);
    long start = last.getOrDefault(table, 0L);
    FutureTask<Boolean> polling =
        new FutureTask<>(
            () -> {
              try (Reader reader = new Reader()) {
                for (long after = start; open.get(); ) {
                  long reached = reader.page(table, after, PAGE, out);
                  Thread.sleep(reached == after ? 10 : 0);
                  after = reached;
                }
              }
              return true;
            });
    new Thread(polling).start();
    return () -> {
      open.set(false);
      polling.get();
    };
  }

  @Override
  public void close() {}

  private void append(String table, byte[] bytes) throws IOException {
    Files.write(logs.resolve(table), bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  private final class Reader implements Closeable {
    private final String system = "plain-" + UUID.randomUUID();
    private final Socket socket =
        new Socket(
            InetAddress.getLoopbackAddress(),
            Integer.parseInt(address.substring(address.indexOf(':') + 1)));
    private final DataInputStream in =
        new DataInputStream(new BufferedInputStream(socket.getInputStream()));

    Reader() throws IOException {
      socket.setTcpNoDelay(true);
      ByteString origin = message(Map.of(1, system, 2, "127.0.0.1", 3, 0L, 4, "tcp"));
      send(Map.of(2, message(Map.of(1, 1L, 2, message(Map.of(1, origin, 2, new long[] {1}))))));
      in.skipNBytes(in.readInt());
    }

    /** Returns the number that it has reached. */
    long page(String table, long after, long most, Consumer<byte[]> out) throws IOException {
      String own = "akka.tcp://" + system + "@127.0.0.1:0/temp/reader";
      ByteString read =
          message(Map.of(1, message(Map.of(1, after + 1, 2, most, 6, own)), 2, table));
      send(
          Map.of(
              1,
              message(
                  Map.of(
                      2,
                      message(
                          Map.of(
                              1,
                                  message(
                                      Map.of(
                                          1, "akka.tcp://location@" + address + "/user/acceptor")),
                              2,
                                  message(
                                      Map.of(
                                          1,
                                          read,
                                          2,
                                          22565L,
                                          3,
                                          PROTOCOL + "ReplicationReadEnvelope")),
                              4, message(Map.of(1, own))))))));
      while (true) {
        UnknownFieldSet frame = UnknownFieldSet.parseFrom(in.readNBytes(in.readInt()));
        if (!frame.hasField(1)) {
          send(Map.of(2, message(Map.of(1, 3L))));
          continue;
        }
        UnknownFieldSet reply = inner(inner(inner(frame, 1), 2), 2);
        if (reply.getField(3).getLengthDelimitedList().get(0).toStringUtf8().endsWith("Success")) {
          UnknownFieldSet page = inner(reply, 1);
          for (ByteString event : page.getField(1).getLengthDelimitedList()) {
            out.accept(Events.payload(event.newCodedInput()));
          }
          return page.getField(3).getVarintList().get(0);
        }
      }
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }

    private void send(Map<Integer, Object> fields) throws IOException {
      byte[] frame = message(fields).toByteArray();
      socket
          .getOutputStream()
          .write(
              ByteBuffer.allocate(Integer.BYTES + frame.length)
                  .putInt(frame.length)
                  .put(frame)
                  .array());
    }

    private static UnknownFieldSet inner(UnknownFieldSet message, int field) throws IOException {
      return UnknownFieldSet.parseFrom(message.getField(field).getLengthDelimitedList().get(0));
    }
  }
}
