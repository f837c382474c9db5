package io.gridbridge.accumulo.internal.read.plan;

import static java.util.Objects.requireNonNull;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.spi.Request;
import io.gridbridge.toolkit.Daemons;
import io.gridbridge.toolkit.SubmittedJob;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.TableExistsException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.CloneConfiguration;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.TableId;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An offline clone that keeps a table's files from being collected while a job reads them. A lease
 * in its properties, renewed while this object is open, tells other drivers that it is in use.
 */
public final class Snapshot implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Snapshot.class);

  private static final String PREFIX = "gridbridge_snapshot_";
  private static final Pattern NAME = Pattern.compile("(\\w+\\.)?" + PREFIX + "[0-9a-f]{32}");

  /** Holds the format's version, the expiry in epoch milliseconds, and any MapReduce job. */
  private static final String LEASE = "table.custom.gridbridge.lease";

  private static final Pattern LEASE_TEXT = Pattern.compile("1 (\\d{1,18})(?: (.+))?");

  /** The clones whose leases this JVM renews. */
  private static final Set<String> OPEN = ConcurrentHashMap.newKeySet();

  private final AccumuloClient client;
  private final String name;
  private final Duration term;
  private final String job;
  private final ScheduledExecutorService renewer =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("snapshot-lease"));

  private @Nullable TableState state;

  private Snapshot(AccumuloClient client, Request request) {
    // In the same namespace, so that it inherits the same iterators and default visibility.
    this.name =
        Tables.beside(request.table(), PREFIX + UUID.randomUUID().toString().replace("-", ""));
    this.client = client;
    this.term = request.get(ScanSettings.LEASE);
    this.job =
        SubmittedJob.outlivingThisJvm(request.hadoop())
            .map(submitted -> " " + submitted.directory())
            .orElse("");
  }

  /** Returns the table's tablets, once their files hold every write that ended before this call. */
  static List<Tablet> flush(AccumuloClient client, String table) throws IOException {
    TableId id = Tables.id(client, table);
    // A user who may not flush is refused each time, and not just when there is a recent write.
    Optional<List<Tablet>> flushed =
        Tables.hasPermission(client, table, TablePermission.WRITE)
                || Tables.hasPermission(client, table, TablePermission.ALTER_TABLE)
            ? ServerMemory.tabletsIfFlushed(client, id)
            : Optional.empty();
    if (flushed.isPresent()) {
      return flushed.get();
    }
    attempt(client, table, () -> client.tableOperations().flush(table, null, null, true));
    return Tablet.all(client, id);
  }

  /**
   * Removes abandoned clones, and clones the table. Its flush comes apart from this, so that a long
   * one does not use up the lease.
   *
   * @param flushed what {@link #flush} gave
   * @param sorted the ranges that will be read
   */
  static Snapshot take(
      AccumuloClient client, Request request, List<Tablet> flushed, List<Range> sorted)
      throws IOException {
    client.tableOperations().list().stream()
        .filter(table -> isClone(table) && !OPEN.contains(table))
        .forEach(clone -> dropIfAbandoned(client, clone, request.hadoop()));
    Snapshot snapshot = new Snapshot(client, request);
    CloneConfiguration offline =
        CloneConfiguration.builder()
            .setFlush(false)
            .setKeepOffline(true)
            .setPropertiesToSet(Map.of(LEASE, snapshot.lease()))
            .build();
    String table = request.table();
    attempt(client, table, () -> client.tableOperations().clone(table, snapshot.name, offline));
    OPEN.add(snapshot.name);
    long period = Math.max(1, snapshot.term.toMillis() / 5);
    Future<?> unused =
        snapshot.renewer.scheduleWithFixedDelay(
            snapshot::renew, period, period, TimeUnit.MILLISECONDS);
    try {
      snapshot.state = TableState.offline(client, request, snapshot.name, sorted).hostedAs(flushed);
      return snapshot;
    } catch (IOException | RuntimeException e) {
      try (snapshot) {
        throw e;
      }
    }
  }

  private static void attempt(AccumuloClient client, String table, Tables.Step step)
      throws IOException {
    try {
      step.run();
    } catch (AccumuloSecurityException e) {
      throw ReadCheck.useLive(
          String.format(
              "User %s may not flush and clone %s, which needs WRITE or ALTER_TABLE on it, and CREATE_TABLE",
              client.whoami(), table),
          e);
    } catch (AccumuloException | TableNotFoundException | TableExistsException e) {
      throw ReadCheck.useLive("Cannot clone table " + table + " (" + e.getMessage() + ")", e);
    }
  }

  public static boolean isClone(String table) {
    return NAME.matcher(table).matches();
  }

  TableState state() {
    return requireNonNull(state);
  }

  boolean exists() {
    return Tables.exists(client, name);
  }

  private String lease() {
    return "1 " + (System.currentTimeMillis() + term.toMillis()) + job;
  }

  private void renew() {
    try {
      client.tableOperations().setProperty(name, LEASE, lease());
    } catch (AccumuloException | AccumuloSecurityException | RuntimeException e) {
      if (!renewer.isShutdown()) {
        LOG.warn("Could not renew the lease on {}", name, e);
      }
    }
  }

  /** Leaves alone a table whose lease is missing or in a format that it does not know. */
  private static void dropIfAbandoned(AccumuloClient client, String clone, Configuration hadoop) {
    try {
      Matcher lease =
          LEASE_TEXT.matcher(
              client.tableOperations().getTableProperties(clone).getOrDefault(LEASE, ""));
      if (lease.matches()
          && Long.parseLong(lease.group(1)) < System.currentTimeMillis()
          && (lease.group(2) == null || new SubmittedJob(lease.group(2)).hasEnded(hadoop))) {
        client.tableOperations().delete(clone);
        LOG.info("Dropped {}, whose driver has gone", clone);
      }
    } catch (AccumuloException | AccumuloSecurityException | TableNotFoundException e) {
      LOG.debug("Leaving {}, which is another user's or has just been dropped", clone, e);
    }
  }

  @Override
  public void close() throws IOException {
    renewer.shutdown();
    OPEN.remove(name);
    Tables.run("drop the clone " + name, () -> client.tableOperations().delete(name));
  }

  @Override
  public String toString() {
    return name;
  }
}
