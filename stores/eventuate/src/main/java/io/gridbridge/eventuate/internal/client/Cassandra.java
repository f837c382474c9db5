package io.gridbridge.eventuate.internal.client;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.CqlSessionBuilder;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.Version;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.datastax.oss.driver.api.core.servererrors.InvalidQueryException;
import com.datastax.oss.driver.api.core.servererrors.ServerError;
import com.datastax.oss.driver.internal.core.config.typesafe.DefaultDriverConfigLoader;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.toolkit.Suggestions;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A session, and the keyspace and prefix under which it finds logs. */
public record Cassandra(CqlSession session, String keyspace, String prefix) {
  public static final String OWN = "eventuate.";
  public static final String NATIVE = "datastax-java-driver.";

  public static final String ENDPOINT = OWN + "endpoint";

  private static final Duration CREATION = Duration.ofSeconds(20);
  private static final Pattern MISSING_TABLE =
      Pattern.compile("(?:unconfigured )?table (\\w+)(?: does not exist)?");
  private static final String CONTACT_POINTS = OWN + "contact.points";
  private static final String KEYSPACE = OWN + "keyspace";
  private static final String PREFIX = OWN + "table.prefix";
  private static final String USER = OWN + "user";
  private static final String PASSWORD = OWN + "password";
  public static final List<String> SETTINGS =
      List.of(CONTACT_POINTS, KEYSPACE, PREFIX, USER, PASSWORD, ENDPOINT);
  private static final int DEFAULT_PORT = 9042;

  /** Eventuate's own consistency, more patience than a web request has, and no reporting. */
  private static final String DEFAULTS =
      """
      basic.request { consistency = QUORUM, timeout = 60 seconds }
      basic.load-balancing-policy.class = DcInferringLoadBalancingPolicy
      advanced.monitor-reporting.enabled = false
      advanced.metadata.schema { request-timeout = 30 seconds, debouncer.window = 10 milliseconds }
      advanced.timestamp-generator.force-java-clock = true
      advanced.netty { daemon = true, io-group.shutdown.quiet-period = 0, admin-group.shutdown.quiet-period = 0 }
      """;

  public static Cassandra connect(ClientProperties properties) {
    Suggestions.refuseUnknown(properties, name -> name.startsWith(OWN), SETTINGS);
    Map<String, String> passed =
        properties.asMap().entrySet().stream()
            .filter(setting -> setting.getKey().startsWith(NATIVE))
            .collect(
                Collectors.toMap(
                    setting -> setting.getKey().substring(NATIVE.length()), Map.Entry::getValue));
    String keyspace = name(properties.find(KEYSPACE).orElse("eventuate"), KEYSPACE);
    String prefix = name(properties.find(PREFIX).orElse("log"), PREFIX);
    String points = properties.require(CONTACT_POINTS);
    ClassLoader loader = Cassandra.class.getClassLoader();
    try {
      Config config =
          ConfigFactory.parseMap(passed)
              .withFallback(ConfigFactory.parseString(DEFAULTS))
              .withFallback(
                  ConfigFactory.defaultReference(loader)
                      .getConfig(DefaultDriverConfigLoader.DEFAULT_ROOT_PATH));
      CqlSessionBuilder session =
          CqlSession.builder()
              .withClassLoader(loader)
              .withConfigLoader(new DefaultDriverConfigLoader(() -> config, false));
      Stream.of(points.split(","))
          .map(point -> address(point.strip()))
          .forEach(session::addContactPoint);
      properties
          .find(USER)
          .ifPresent(user -> session.withAuthCredentials(user, properties.require(PASSWORD)));
      return new Cassandra(supported(session.build()), keyspace, prefix);
    } catch (DriverException
        | ConfigException
        | IllegalArgumentException
        | IllegalStateException e) {
      throw failure("connect to Cassandra at " + points, e);
    }
  }

  /** Throws for a server that lacks the keyspace {@code system_schema}. */
  static void checkVersion(@Nullable Version version) {
    if (version != null && version.getMajor() < 3) {
      throw new GridException(
          "The server runs Cassandra "
              + version
              + ", and GridBridge needs 3.0 or later, whose system_schema lists the logs.");
    }
  }

  /** Cassandra folds the names that Eventuate gives it to lower case. */
  public static String name(String text, String what) {
    if (!text.matches("\\w{1,48}")) {
      throw new GridException(
          String.format(
              "'%s' cannot be %s: expected up to 48 letters, digits and underscores.", text, what));
    }
    return text.toLowerCase(Locale.ROOT);
  }

  public static GridException failure(String action, Throwable cause) {
    String reason =
        String.valueOf(cause.getMessage()).replaceAll("\\s+", " ").replaceFirst("[. ]+$", "");
    return new GridException("Cannot " + action + ": " + reason + ".", cause);
  }

  /** A table of the keyspace, as CQL names it. */
  public String quoted(String table) {
    return CqlIdentifier.fromInternal(keyspace).asCql(false)
        + "."
        + CqlIdentifier.fromInternal(table).asCql(false);
  }

  /** Differs for a table that was dropped and made anew. */
  public Optional<UUID> tableId(String table) {
    return rows(
            "look for table " + table,
            "SELECT id FROM system_schema.tables WHERE keyspace_name = ? AND table_name = ?",
            keyspace,
            table)
        .stream()
        .findFirst()
        .map(row -> row.getUuid(0));
  }

  /** False also if the table is missing. */
  boolean hasColumn(String table, String column) {
    return !rows(
            "look for table " + table,
            "SELECT type FROM system_schema.columns WHERE keyspace_name = ? AND table_name = ? AND column_name = ?",
            keyspace,
            table,
            column)
        .isEmpty();
  }

  /** Runs a statement with a small result; {@code action} completes "Cannot ...". */
  public List<Row> rows(String action, String cql, Object... values) {
    long deadline = System.nanoTime() + CREATION.toNanos();
    while (true) {
      try {
        return session.execute(SimpleStatement.newInstance(cql, values)).all();
      } catch (DriverException e) {
        if (System.nanoTime() > deadline || !awaitsCreation(e)) {
          throw failure(action, e);
        }
        LockSupport.parkNanos(CREATION.toNanos() / 100);
      }
    }
  }

  /** A table that another job is creating is listed a moment before statements can use it. */
  private boolean awaitsCreation(DriverException refusal) {
    if (refusal instanceof ServerError
        && String.valueOf(refusal.getMessage()).contains("Unknown CF")) {
      return true;
    }
    Matcher missing = MISSING_TABLE.matcher(String.valueOf(refusal.getMessage()));
    return refusal instanceof InvalidQueryException
        && missing.matches()
        && tableId(missing.group(1)).isPresent();
  }

  /** The ids of the logs in the keyspace. */
  public List<String> logs() {
    String start = prefix() + "_";
    return rows(
            "list the logs",
            "SELECT table_name, column_name FROM system_schema.columns WHERE keyspace_name = ?",
            keyspace())
        .stream()
        .filter(column -> "partition_nr".equals(column.getString(1)))
        .map(column -> requireNonNull(column.getString(0)))
        .filter(table -> table.startsWith(start))
        .map(table -> table.substring(start.length()))
        .toList();
  }

  private static CqlSession supported(CqlSession session) {
    try {
      for (Node node : session.getMetadata().getNodes().values()) {
        checkVersion(node.getCassandraVersion());
      }
      return session;
    } catch (GridException e) {
      session.close();
      throw e;
    }
  }

  private static InetSocketAddress address(String point) {
    URI parts = URI.create("cql://" + point);
    if (parts.getHost() == null) {
      throw new IllegalArgumentException("expected host or host:port in " + CONTACT_POINTS);
    }
    return new InetSocketAddress(
        parts.getHost(), parts.getPort() < 0 ? DEFAULT_PORT : parts.getPort());
  }
}
