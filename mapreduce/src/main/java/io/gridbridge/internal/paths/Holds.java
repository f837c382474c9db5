package io.gridbridge.internal.paths;

import io.gridbridge.internal.clients.Background;
import io.gridbridge.internal.clients.Connections;
import io.gridbridge.internal.files.SparkRuntime;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Plan;
import io.gridbridge.toolkit.SubmittedJob;
import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.ShutdownHookManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Closes what a store holds for a read once no task can need it. Hadoop tells an input format
 * nothing about the end of a job, so this watches for it.
 */
public final class Holds {
  /** The owner of holds that end only with their job. */
  public static final String NO_OWNER = "";

  private static final Logger LOG = LoggerFactory.getLogger(Holds.class);

  /** After Spark has stopped its tasks (40), and before Hadoop closes its file systems (10). */
  private static final int SHUTDOWN_PRIORITY = 20;

  private static final Set<Hold> HELD = ConcurrentHashMap.newKeySet();

  static {
    ShutdownHookManager.get().addShutdownHook(Holds::releaseAtExit, SHUTDOWN_PRIORITY);
  }

  private Holds() {}

  /**
   * Keeps a plan's hold, if it has one, until its MapReduce job ends. Under Spark, where an RDD may
   * be computed again, it is kept until the application stops or the plan is unreachable.
   */
  public static void keep(
      Plan plan, ClientProperties properties, Configuration hadoop, String owner) {
    Closeable resource = plan.hold();
    if (resource == null) {
      return;
    }
    Connections.Lease lease;
    try {
      lease = Connections.borrow(properties);
    } catch (IOException e) {
      throw new GridException("A call to the store of " + properties + " failed: " + e + ".", e);
    }
    Optional<SubmittedJob> job = SubmittedJob.of(hadoop);
    WeakReference<Object> reachable = new WeakReference<>(plan);
    BooleanSupplier applicationEnded = SparkRuntime.applicationEnded();
    BooleanSupplier ended =
        job.isPresent()
            ? () -> job.get().hasEnded(hadoop)
            : () -> reachable.get() == null || applicationEnded.getAsBoolean();
    Hold hold =
        new Hold(resource, lease, owner, ended, SubmittedJob.outlivingThisJvm(hadoop).isPresent());
    HELD.add(hold);
    hold.watch();
  }

  public static void release(String owner) {
    HELD.stream().filter(hold -> hold.owner.equals(owner)).forEach(Hold::release);
  }

  private static void releaseAtExit() {
    HELD.stream()
        .filter(hold -> !hold.outlivesJvm || hold.ended.getAsBoolean())
        .forEach(Hold::release);
  }

  private record Hold(
      Closeable resource,
      Connections.Lease lease,
      String owner,
      BooleanSupplier ended,
      boolean outlivesJvm) {

    void watch() {
      if (ended.getAsBoolean()) {
        release();
      } else if (HELD.contains(this)) {
        Future<?> unused = Background.THREAD.schedule(this::watch, 1, TimeUnit.SECONDS);
      }
    }

    /** A second caller waits for the first, so that the JVM does not exit half-way through. */
    synchronized void release() {
      if (!HELD.contains(this)) {
        return;
      }
      try (lease) {
        resource.close();
      } catch (IOException | RuntimeException e) {
        LOG.warn("Could not release {}", resource, e);
      } finally {
        HELD.remove(this);
      }
    }
  }
}
