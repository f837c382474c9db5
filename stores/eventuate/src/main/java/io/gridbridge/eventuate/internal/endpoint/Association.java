package io.gridbridge.eventuate.internal.endpoint;

import io.gridbridge.eventuate.internal.codec.Message;
import io.gridbridge.toolkit.Daemons;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One socket to an actor system, shared by many threads. A thread of its own answers heartbeats and
 * hands out replies, which it tells apart by the actor that each is addressed to.
 */
final class Association implements Closeable {
  private static final Duration HANDSHAKE = Duration.ofSeconds(10);

  /** Akka's heartbeats come every four seconds. */
  private static final Duration SILENCE = Duration.ofMinutes(1);

  private static final Duration TURN = Duration.ofMillis(20);

  private final Socket socket;
  private final DataInputStream in;
  private final DataOutputStream out;

  /**
   * Akka would take a second socket under one name for a restart. Replies come back on this socket,
   * so nothing listens at the address.
   */
  private final Remoting.Address own =
      new Remoting.Address("gridbridge-" + UUID.randomUUID(), "127.0.0.1", 0);

  private final Remoting.Address peer;
  private final AtomicLong asked = new AtomicLong();
  private final Map<String, CompletableFuture<Remoting.Letter>> waiting = new ConcurrentHashMap<>();
  private final Thread farewell = new Thread(this::close);
  private final Object turns = new Object();
  private Future<Boolean> lastInTurn = CompletableFuture.completedFuture(true);
  private volatile @Nullable IOException ended;

  private Association(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) HANDSHAKE.toMillis());
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
    send(Remoting.handshake(own));
    peer = Remoting.originOf(Remoting.read(in));
    socket.setSoTimeout((int) SILENCE.toMillis());
  }

  static Association open(String host, int port) throws IOException {
    Socket socket = new Socket();
    try {
      socket.connect(new InetSocketAddress(host, port), (int) HANDSHAKE.toMillis());
      Association association = new Association(socket);
      Runtime.getRuntime().addShutdownHook(association.farewell);
      Daemons.named("eventuate-endpoint").newThread(association::receive).start();
      return association;
    } catch (IOException | RuntimeException e) {
      socket.close();
      throw e;
    }
  }

  String system() {
    return peer.system();
  }

  boolean isOpen() {
    return ended == null;
  }

  /** An actor whose messages are passed over. */
  String nobody() {
    return own.path("/temp/nobody");
  }

  /** Cancel the reply once it is no longer awaited, as it may never come. */
  CompletableFuture<Remoting.Letter> ask(
      String actor, int serializer, String manifest, byte[] body) {
    String sender = own.path("/temp/" + asked.incrementAndGet());
    CompletableFuture<Remoting.Letter> reply = new CompletableFuture<>();
    waiting.put(sender, reply);
    Future<?> unused = reply.whenComplete((letter, failure) -> waiting.remove(sender));
    try {
      send(Remoting.letter(sender, peer.path(actor), serializer, manifest, body));
    } catch (IOException e) {
      end(e);
    }
    return reply;
  }

  /**
   * As {@link #ask}, once the last such reply is in, or is late. Akka pauses for a tick of its
   * scheduler whenever a large reply finds another still being sent.
   */
  CompletableFuture<Remoting.Letter> askInTurn(
      String actor, int serializer, String manifest, byte[] body) throws IOException {
    synchronized (turns) {
      Optional<Boolean> unused = await(lastInTurn, TURN);
      CompletableFuture<Remoting.Letter> reply = ask(actor, serializer, manifest, body);
      lastInTurn = reply.handle((letter, failure) -> true);
      return reply;
    }
  }

  /** Empty if the reply has not come in this time. */
  static <T> Optional<T> await(Future<T> reply, Duration longest) throws IOException {
    try {
      return Optional.of(reply.get(longest.toNanos(), TimeUnit.NANOSECONDS));
    } catch (TimeoutException e) {
      return Optional.empty();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the thread was interrupted");
    }
  }

  /** Without the farewell, the application would log a failed association. */
  @Override
  public void close() {
    try {
      send(Remoting.command(Remoting.SHUTTING_DOWN));
      end(new EOFException("the connection was closed"));
    } catch (IOException e) {
      end(e);
    }
  }

  private void receive() {
    try {
      while (true) {
        Message frame = Remoting.read(in);
        long command = Remoting.commandOf(frame);
        if (command == 0) {
          Remoting.Letter letter = Remoting.letterOf(frame);
          Optional.ofNullable(waiting.get(letter.recipient()))
              .ifPresent(reply -> reply.complete(letter));
        } else if (command == Remoting.HEARTBEAT) {
          send(Remoting.command(Remoting.HEARTBEAT));
        } else if (command != Remoting.ASSOCIATE) {
          throw new EOFException("it ended the connection");
        }
      }
    } catch (IOException e) {
      end(e);
    } catch (RuntimeException | OutOfMemoryError e) {
      end(new IOException(e));
    }
  }

  private synchronized void send(byte[] frame) throws IOException {
    out.writeInt(frame.length);
    out.write(frame);
    out.flush();
  }

  private void end(IOException cause) {
    IOException first = Objects.requireNonNullElse(ended, cause);
    ended = first;
    try {
      socket.close();
      Runtime.getRuntime().removeShutdownHook(farewell);
    } catch (IOException | IllegalStateException e) {
      // The second means that the JVM is ending.
      first.addSuppressed(e);
    }
    waiting.values().forEach(reply -> reply.completeExceptionally(first));
  }
}
