package io.gridbridge.accumulo.internal.client;

import com.google.common.util.concurrent.Uninterruptibles;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.BatchScanner;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.client.TableExistsException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.client.admin.SecurityOperations;
import org.apache.accumulo.core.clientImpl.ClientContext;
import org.apache.accumulo.core.clientImpl.TabletLocator;
import org.apache.accumulo.core.conf.Property;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.TableId;
import org.apache.accumulo.core.metadata.schema.DataFileValue;
import org.apache.accumulo.core.metadata.schema.TabletMetadata.ColumnType;
import org.apache.accumulo.core.metadata.schema.TabletsMetadata;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.accumulo.core.security.NamespacePermission;
import org.apache.accumulo.core.security.SystemPermission;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.accumulo.core.util.tables.TableNameUtil;
import org.apache.hadoop.io.Text;
import org.apache.zookeeper.KeeperException;

/** Checks and makes tables, and turns Accumulo's exceptions into one sentence each. */
public final class Tables {
  private static final int SCAN_THREADS = 4;
  private static final int SERVER_TRIES = 100;
  private static final int SERVER_PAUSE_MILLIS = 10;

  private Tables() {}

  /** A call to Accumulo. */
  public interface Call<T> {
    T run()
        throws AccumuloException,
            AccumuloSecurityException,
            TableNotFoundException,
            TableExistsException,
            IOException;
  }

  /** A call to Accumulo that has no result. */
  public interface Step {
    void run()
        throws AccumuloException,
            AccumuloSecurityException,
            TableNotFoundException,
            TableExistsException,
            IOException;
  }

  /** As {@link #call}. */
  public static void run(String action, Step step) throws IOException {
    call(
        action,
        () -> {
          step.run();
          return true;
        });
  }

  /** Runs a call; {@code action} completes "Cannot ...". */
  public static <T> T call(String action, Call<T> call) throws IOException {
    try {
      return call.run();
    } catch (TableNotFoundException e) {
      throw new GridException("Cannot " + action + ": the table does not exist.", e);
    } catch (AccumuloSecurityException e) {
      throw new GridException(
          String.format(
              "Cannot %s: Accumulo says %s for user %s.",
              action, e.getSecurityErrorCode(), e.getUser()),
          e);
    } catch (AccumuloException | TableExistsException e) {
      throw new GridException("Cannot " + action + ": " + e.getMessage(), e);
    }
  }

  public static boolean exists(AccumuloClient client, String table) {
    try {
      if (client.tableOperations().exists(table)) {
        return true;
      }
      // The client caches the names, and another may have made the table a moment ago.
      catchUp((ClientContext) client);
      return client.tableOperations().exists(table);
    } catch (IllegalArgumentException e) {
      throw new GridException(
          "'" + table + "' is not a valid name for an Accumulo table: " + e.getMessage(), e);
    }
  }

  /**
   * ZooKeeper answers only after it has told the client's cache of all earlier changes. Clearing
   * that cache would cost several calls for each table of the instance.
   */
  private static void catchUp(ClientContext context) {
    try {
      context.getZooReader().sync(context.getZooKeeperRoot());
    } catch (KeeperException e) {
      context.clearTableListCache();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      context.clearTableListCache();
    }
  }

  /** Returns whether the table exists, and refuses a missing one that may not be created. */
  public static boolean existsOrMayBeCreated(AccumuloClient client, String table, Request request) {
    boolean exists = exists(client, table);
    if (!exists && !request.get(WriteSettings.CREATE_TABLE)) {
      throw new GridException(
          String.format(
              "Table %s does not exist; create it, or set %s=true.",
              table, WriteSettings.CREATE_TABLE.name()));
    }
    return exists;
  }

  /** A table that is there by now gets the split points. */
  public static void create(AccumuloClient client, String table, List<byte[]> splitPoints)
      throws IOException {
    SortedSet<Text> splits =
        splitPoints.stream().map(Text::new).collect(Collectors.toCollection(TreeSet::new));
    if (splits.isEmpty()) {
      create(client, table, new NewTableConfiguration());
    } else if (!create(client, table, new NewTableConfiguration().withSplits(splits))) {
      run("split table " + table, () -> client.tableOperations().addSplits(table, splits));
    }
  }

  /** False if the table exists. */
  public static boolean create(AccumuloClient client, String table, NewTableConfiguration config)
      throws IOException {
    return call(
        "create table " + table,
        () -> {
          try {
            client.tableOperations().create(table, config);
            return true;
          } catch (TableExistsException madeByAnotherTask) {
            return false;
          }
        });
  }

  public static void drop(AccumuloClient client, String table) throws IOException {
    run("drop table " + table, () -> client.tableOperations().delete(table));
  }

  /** For a read. */
  public static TableId id(AccumuloClient client, String table) throws IOException {
    return call("read table " + table, () -> ((ClientContext) client).getTableId(table));
  }

  /** It gives up on a server after the request's timeout. */
  public static Scanner scanner(
      AccumuloClient client, Request request, String table, Authorizations shown)
      throws IOException {
    Scanner scanner = call("read table " + table, () -> client.createScanner(table, shown));
    scanner.setTimeout(request.get(ScanSettings.TIMEOUT).toMillis(), TimeUnit.MILLISECONDS);
    return scanner;
  }

  /** As {@link #scanner}. */
  public static BatchScanner batchScanner(
      AccumuloClient client, Request request, Authorizations shown, Collection<Range> ranges)
      throws IOException {
    String table = request.table();
    BatchScanner scanner =
        call("read table " + table, () -> client.createBatchScanner(table, shown, SCAN_THREADS));
    scanner.setRanges(ranges);
    scanner.setTimeout(request.get(ScanSettings.TIMEOUT).toMillis(), TimeUnit.MILLISECONDS);
    return scanner;
  }

  /**
   * Waits a moment for a server to take the row's tablet, as one soon does in a new table. A batch
   * writer that finds none lets more than a second pass before it looks again.
   */
  public static void awaitServer(AccumuloClient client, String table, byte[] row)
      throws IOException {
    ClientContext context = (ClientContext) client;
    run(
        "write to table " + table,
        () -> {
          TabletLocator locator = TabletLocator.getLocator(context, context.getTableId(table));
          for (int tries = 0;
              tries < SERVER_TRIES
                  && locator.locateTablet(context, new Text(row), false, false) == null;
              tries++) {
            Uninterruptibles.sleepUninterruptibly(SERVER_PAUSE_MILLIS, TimeUnit.MILLISECONDS);
          }
        });
  }

  public static boolean isOnline(AccumuloClient client, String table) throws IOException {
    return call("look up table " + table, () -> client.tableOperations().isOnline(table));
  }

  /** Refuses a table that neither a batch write nor a bulk load could change. */
  public static void requireWritable(AccumuloClient client, String table) throws IOException {
    if (!hasPermission(client, table, TablePermission.BULK_IMPORT)) {
      requirePermission(client, table, TablePermission.WRITE);
    }
    if (!isOnline(client, table)) {
      throw new GridException("Table " + table + " is offline.");
    }
  }

  public static void requirePermission(
      AccumuloClient client, String table, TablePermission permission) throws IOException {
    if (!hasPermission(client, table, permission)) {
      throw new GridException(
          String.format(
              "User %s lacks the %s permission on table %s.", client.whoami(), permission, table));
    }
  }

  public static boolean hasPermission(
      AccumuloClient client, String table, TablePermission permission) throws IOException {
    String user = client.whoami();
    SecurityOperations security = client.securityOperations();
    NamespacePermission wider = NamespacePermission.getEquivalent(permission);
    return call(
        "check the permissions on table " + table,
        () ->
            security.hasTablePermission(user, table, permission)
                || security.hasNamespacePermission(user, namespace(table), wider));
  }

  /** Whether the user holds this for all tables, or for those of this table's namespace. */
  public static boolean hasPermission(
      AccumuloClient client, String table, SystemPermission permission) throws IOException {
    String user = client.whoami();
    NamespacePermission local = NamespacePermission.getEquivalent(permission);
    SecurityOperations security = client.securityOperations();
    return call(
        "check the permissions of " + user,
        () ->
            security.hasSystemPermission(user, permission)
                || (local != null
                    && security.hasNamespacePermission(user, namespace(table), local)));
  }

  public static Authorizations authorizations(AccumuloClient client) throws IOException {
    return call(
        "get the authorizations of " + client.whoami(),
        () -> client.securityOperations().getUserAuthorizations(client.whoami()));
  }

  public static String namespace(String table) {
    return TableNameUtil.qualify(table).getFirst();
  }

  /** The full name of another table in this one's namespace. */
  public static String beside(String table, String name) {
    return namespace(table).isEmpty() ? name : namespace(table) + "." + name;
  }

  /** Each table's ID by its name, as they stand at this moment. */
  public static Map<String, String> ids(AccumuloClient client) {
    catchUp((ClientContext) client);
    return client.tableOperations().tableIdMap();
  }

  /** All settings, inherited ones too. Empty for a user from whom Accumulo hides them. */
  public static Optional<Map<String, String>> visibleSettings(AccumuloClient client, String table)
      throws IOException {
    return call("get the settings of table " + table, () -> SettingsAccess.fetch(client, table));
  }

  /** Whether a delete marker is known to make the table's scans fail. */
  public static boolean forbidsDeletes(AccumuloClient client, String table) throws IOException {
    return exists(client, table)
        && visibleSettings(client, table)
            .map(settings -> settings.get(Property.TABLE_DELETE_BEHAVIOR.getKey()))
            .filter("fail"::equalsIgnoreCase)
            .isPresent();
  }

  /** The refusal for such a table; {@code what} is the thing that would need a delete marker. */
  public static GridException noDeletes(String table, String what) {
    return new GridException(
        String.format(
            "Table %s has table.delete.behavior=fail, under which a delete marker makes scans"
                + " fail, and %s needs one.",
            table, what));
  }

  /** The entries in the table's files, whoever may see them. A file without a count adds one. */
  public static long cellsInFiles(AccumuloClient client, String table) throws IOException {
    TableId id = call("look up table " + table, () -> ((ClientContext) client).getTableId(table));
    return sumOfFiles(client, id, file -> Math.max(1, file.getNumEntries()));
  }

  public static long sumOfFiles(
      AccumuloClient client, TableId id, ToLongFunction<DataFileValue> measure) {
    return sumOfFiles(client, id, new Range(), measure);
  }

  /** Over the tablets that overlap the range. */
  public static long sumOfFiles(
      AccumuloClient client, TableId id, Range span, ToLongFunction<DataFileValue> measure) {
    try (TabletsMetadata tablets =
        TabletsMetadata.builder(client)
            .forTable(id)
            .overlapping(
                span.isInfiniteStartKey() ? null : span.getStartKey().getRow(),
                true,
                span.isInfiniteStopKey() ? null : span.getEndKey().getRow())
            .fetch(ColumnType.FILES)
            .build()) {
      return tablets.stream()
          .flatMap(tablet -> tablet.getFilesMap().values().stream())
          .mapToLong(measure)
          .sum();
    }
  }

  /** The table's settings whose names begin with one of the prefixes, and those for encryption. */
  public static Map<String, String> settings(
      AccumuloClient client, String table, String... prefixes) throws IOException {
    return among(
        call(
            "get the settings of table " + table + ", which needs ALTER_TABLE",
            () -> client.tableOperations().getConfiguration(table)),
        prefixes);
  }

  /** Those of the given settings that {@link #settings} would return. */
  public static Map<String, String> among(Map<String, String> all, String... prefixes) {
    Map<String, String> settings = new TreeMap<>(all);
    settings
        .keySet()
        .removeIf(
            name -> !name.contains(".crypto.") && Stream.of(prefixes).noneMatch(name::startsWith));
    return settings;
  }
}
