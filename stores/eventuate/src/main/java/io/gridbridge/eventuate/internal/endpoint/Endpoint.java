package io.gridbridge.eventuate.internal.endpoint;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.InvalidProtocolBufferException;
import io.gridbridge.eventuate.internal.client.Cassandra;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.OptionType;
import io.gridbridge.toolkit.Suggestions;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An application's endpoint. Once it has answered, it is given time to come back when it is lost.
 */
public final class Endpoint implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Endpoint.class);

  public static final String ADDRESS = Cassandra.ENDPOINT;
  private static final String SYSTEM = Cassandra.OWN + "system";
  static final String TIMEOUT = Cassandra.OWN + "timeout";
  private static final Duration USUAL_TIMEOUT = Duration.ofMinutes(2);

  /** That of Eventuate's own reads. */
  private static final Duration ANSWER = Duration.ofSeconds(10);

  private static final Duration RETRY = Duration.ofMillis(500);

  /** A question and the wait for its answer. It may be tried again on another socket. */
  interface Call<T> {
    T on(Association link) throws IOException;
  }

  private final URI address;
  private final Optional<String> system;
  private final Duration timeout;
  private @Nullable Association link;
  private Replication.Info atOpening = new Replication.Info("", Map.of());
  private volatile boolean usable = true;

  private Endpoint(URI address, Optional<String> system, Duration timeout) {
    this.address = address;
    this.system = system;
    this.timeout = timeout;
  }

  public static Endpoint connect(ClientProperties properties) {
    for (String name : properties.asMap().keySet()) {
      if (name.startsWith(Cassandra.NATIVE)
          || (Cassandra.SETTINGS.contains(name) && !name.equals(ADDRESS))) {
        throw new GridException(
            String.format(
                "%s has both %s and %s, which is for Cassandra; give each a file of its own.",
                properties, ADDRESS, name));
      }
    }
    Suggestions.refuseUnknown(
        properties, name -> name.startsWith(Cassandra.OWN), List.of(ADDRESS, SYSTEM, TIMEOUT));
    Endpoint endpoint =
        new Endpoint(address(properties), properties.find(SYSTEM), timeout(properties));
    try {
      Association unused = endpoint.link();
      return endpoint;
    } catch (IOException e) {
      throw endpoint.failure("connect to", e);
    }
  }

  /** Lasts through restarts of the application. */
  synchronized String id() {
    return atOpening.id();
  }

  String address() {
    return address.getAuthority();
  }

  boolean isUsable() {
    return usable;
  }

  Replication.Info info() {
    return call("ask", Endpoint::info);
  }

  /** The last number of a log, which must exist. */
  long last(String log) {
    Map<String, Long> logs = info().logs();
    requireLog(log, logs);
    return requireNonNull(logs.get(log));
  }

  /** An acceptor that is asked for a log that it lacks serves nobody from then on. */
  CompletableFuture<Remoting.Letter> askPage(Association over, String log, long from, int most)
      throws IOException {
    synchronized (this) {
      if (!over.equals(link)) {
        throw new EOFException("the connection was lost");
      }
      if (!atOpening.logs().containsKey(log)) {
        atOpening = info(over);
        requireLog(log, atOpening.logs());
      }
    }
    return Replication.askPage(over, log, from, most);
  }

  /** Tries until the timeout, unless the answer was no part of the protocol. */
  <T> T call(String action, Call<T> call) {
    long deadline = System.nanoTime() + timeout.toNanos();
    for (boolean first = true; ; first = false) {
      try {
        return call.on(link());
      } catch (IOException e) {
        if (isForeign(e)
            || !usable
            || Thread.currentThread().isInterrupted()
            || System.nanoTime() - deadline > 0) {
          throw failure(action, e);
        }
        if (first) {
          LOG.warn(
              "{} The job tries again for {} s.",
              failure(action, e).getMessage(),
              timeout.toSeconds());
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  /** How long one answer may take. */
  Duration patience() {
    return Collections.min(List.of(ANSWER, timeout));
  }

  @Override
  public synchronized void close() {
    usable = false;
    if (link != null) {
      link.close();
    }
  }

  private synchronized Association link() throws IOException {
    if (link != null && link.isOpen()) {
      return link;
    } else if (!usable) {
      throw new EOFException("the connection was closed");
    }
    Association fresh = Association.open(address.getHost(), address.getPort());
    try {
      if (system.isPresent() && !system.get().equals(fresh.system())) {
        throw new GridException(
            String.format(
                "The actor system at %s is named %s, and %s says %s.",
                address(), fresh.system(), SYSTEM, system.get()));
      }
      Replication.Info info = info(fresh);
      if (link != null && !info.id().equals(atOpening.id())) {
        usable = false;
        throw new GridException(
            String.format(
                "The endpoint at %s was %s, and is now %s.", address(), atOpening.id(), info.id()));
      }
      atOpening = info;
      link = fresh;
      return fresh;
    } catch (IOException | RuntimeException e) {
      fresh.close();
      throw e;
    }
  }

  private static Replication.Info info(Association link) throws IOException {
    Future<Remoting.Letter> reply = Replication.askInfo(link);
    try {
      return Replication.info(
          Association.await(reply, ANSWER)
              .orElseThrow(
                  () ->
                      new IOException(
                          "actor system "
                              + link.system()
                              + " has no replication endpoint that answers")));
    } finally {
      reply.cancel(false);
    }
  }

  private void requireLog(String log, Map<String, Long> logs) {
    if (!logs.containsKey(log)) {
      throw new GridException(
          String.format(
              "The endpoint at %s has no log '%s'%s",
              address(), log, Suggestions.didYouMean(log, logs.keySet())));
    }
  }

  private static boolean isForeign(IOException cause) {
    return cause instanceof ProtocolException || cause instanceof InvalidProtocolBufferException;
  }

  private GridException failure(String action, IOException cause) {
    String what = action + " the endpoint at " + address();
    String reason =
        cause instanceof UnknownHostException
            ? "the host is unknown"
            : Objects.requireNonNullElse(cause.getMessage(), "it closed the connection")
                .replaceFirst("[. ]+$", "");
    boolean handshake =
        link == null && (cause instanceof EOFException || cause instanceof SocketTimeoutException);
    return new GridException(
        "Cannot "
            + what
            + ": "
            + reason
            + (isForeign(cause) || handshake
                ? ". It must speak Akka's classic remoting over plain TCP, without a cookie."
                : "."),
        cause);
  }

  private static URI address(ClientProperties properties) {
    String given = properties.require(ADDRESS).strip();
    try {
      URI address = new URI("tcp://" + given);
      if (address.getHost() != null
          && address.getPort() > 0
          && address.getPort() <= 0xffff
          && address.getUserInfo() == null
          && given.equals(address.getAuthority())) {
        return address;
      }
      throw new URISyntaxException(given, "no host and port");
    } catch (URISyntaxException e) {
      throw new GridException(
          String.format(
              "%s in %s must be host:port. The actor system's name goes into %s.",
              ADDRESS, properties, SYSTEM),
          e);
    }
  }

  private static Duration timeout(ClientProperties properties) {
    try {
      return properties.find(TIMEOUT).map(OptionType.DURATION::parse).orElse(USUAL_TIMEOUT);
    } catch (IllegalArgumentException e) {
      throw new GridException(
          TIMEOUT + " in " + properties + " is wrong: " + e.getMessage() + ".", e);
    }
  }
}
