package io.gridbridge.internal.clients;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Connection;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shares one connection per JVM and set of properties, and closes it once it has been idle. */
public final class Connections {
  private static final Logger LOG = LoggerFactory.getLogger(Connections.class);

  /** Long enough to bridge the gap between a job's stages. */
  private static final Duration IDLE = Duration.ofSeconds(5);

  private static final Map<ClientProperties, Shared> OPEN = new HashMap<>();

  private Connections() {}

  /** Work on a borrowed connection. */
  public interface Work<T> {
    T on(Connection connection) throws IOException;
  }

  public static Lease borrow(ClientProperties properties) throws IOException {
    Shared shared;
    synchronized (OPEN) {
      shared = OPEN.get(properties);
      if (shared == null || shared.isBroken()) {
        shared = new Shared(properties);
        OPEN.put(properties, shared);
      }
      shared.users++;
    }
    try {
      return new Lease(shared, shared.connect(properties));
    } catch (IOException | RuntimeException | Error e) {
      shared.release();
      throw e;
    }
  }

  /** Borrows a connection for one call. */
  public static <T> T call(ClientProperties properties, Work<T> work) {
    try (Lease lease = borrow(properties)) {
      return work.on(lease.connection());
    } catch (IOException e) {
      throw new GridException("A call to the store of " + properties + " failed: " + e + ".", e);
    }
  }

  /** How many connections are in use or waiting out their idle time. */
  public static int openCount() {
    synchronized (OPEN) {
      return OPEN.size();
    }
  }

  /** One user's share of a connection. Closing it twice is harmless. */
  public static final class Lease implements Closeable {
    private final Shared shared;
    private final Connection connection;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Lease(Shared shared, Connection connection) {
      this.shared = shared;
      this.connection = connection;
    }

    public Connection connection() {
      return connection;
    }

    @Override
    public void close() {
      if (closed.compareAndSet(false, true)) {
        shared.release();
      }
    }
  }

  /** Connects under its own lock, so that a slow cluster does not hold up the users of another. */
  private static final class Shared {
    private final ClientProperties key;
    private volatile @Nullable Connection connection;
    private int users;
    private long idleSince;
    private boolean watched;

    Shared(ClientProperties key) {
      this.key = key;
    }

    synchronized Connection connect(ClientProperties properties) throws IOException {
      Connection open = connection;
      if (open == null) {
        open = Stores.pick(properties).connect(properties);
        connection = open;
      }
      return open;
    }

    boolean isBroken() {
      Connection open = connection;
      return open != null && !open.isUsable();
    }

    void release() {
      synchronized (OPEN) {
        if (--users == 0) {
          idleSince = System.nanoTime();
          // Not for each of many short tasks, since it wakes another thread.
          if (!watched) {
            watch(IDLE.toNanos());
          }
        }
      }
    }

    private void watch(long nanos) {
      watched = true;
      Future<?> unused = Background.THREAD.schedule(this::closeIfIdle, nanos, TimeUnit.NANOSECONDS);
    }

    private void closeIfIdle() {
      Connection open;
      synchronized (OPEN) {
        watched = false;
        if (users > 0) {
          return;
        }
        long left = IDLE.toNanos() - (System.nanoTime() - idleSince);
        if (left > 0) {
          watch(left);
          return;
        }
        OPEN.remove(key, this);
        open = connection;
        connection = null;
      }
      try {
        if (open != null) {
          open.close();
        }
      } catch (IOException | RuntimeException e) {
        LOG.warn("Could not close the idle client of {}", key, e);
      }
    }
  }
}
