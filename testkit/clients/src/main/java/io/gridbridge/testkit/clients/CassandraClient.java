package io.gridbridge.testkit.clients;

import static java.util.Objects.requireNonNull;

import com.datastax.dse.driver.api.core.config.DseDriverOption;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.CqlSessionBuilder;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import com.datastax.oss.driver.api.core.config.ProgrammaticDriverConfigLoaderBuilder;
import com.datastax.oss.driver.api.core.cql.BatchStatement;
import com.datastax.oss.driver.api.core.cql.BatchStatementBuilder;
import com.datastax.oss.driver.api.core.cql.BatchType;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.datastax.oss.driver.api.core.cql.Row;
import com.google.protobuf.CodedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A log through the Cassandra driver. A put appends its value as a payload, and keys are empty. */
public final class CassandraClient implements PlainClient {
  private static final int PARTITION_SIZE = 131_072;

  private final CqlSession session;
  private volatile long last;

  public CassandraClient(Properties properties) {
    ProgrammaticDriverConfigLoaderBuilder settings = DriverConfigLoader.programmaticBuilder();
    CqlSessionBuilder builder = CqlSession.builder();
    if (properties.containsKey("eventuate.user")) {
      builder.withAuthCredentials(
          properties.getProperty("eventuate.user"), properties.getProperty("eventuate.password"));
      for (DefaultDriverOption tls :
          List.of(
              DefaultDriverOption.SSL_ENGINE_FACTORY_CLASS,
              DefaultDriverOption.SSL_TRUSTSTORE_PATH,
              DefaultDriverOption.SSL_TRUSTSTORE_PASSWORD)) {
        settings.withString(tls, properties.getProperty("datastax-java-driver." + tls.getPath()));
      }
    }
    session =
        builder
            .withConfigLoader(
                settings
                    .withStringList(
                        DefaultDriverOption.CONTACT_POINTS,
                        List.of(properties.getProperty("eventuate.contact.points")))
                    .withDuration(DefaultDriverOption.RECONNECTION_MAX_DELAY, Duration.ofSeconds(1))
                    .withDuration(DefaultDriverOption.REQUEST_TIMEOUT, Duration.ofMinutes(1))
                    .withBoolean(DseDriverOption.MONITOR_REPORTING_ENABLED, false)
                    .build())
            .withLocalDatacenter("datacenter1")
            .build();
    session.execute(
        "CREATE KEYSPACE eventuate WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}");
  }

  /** A superuser of a secured sandbox. The name and password are pasted into the statement. */
  public void addUser(String name, String password) {
    session.execute(
        "CREATE ROLE "
            + name
            + " WITH PASSWORD = '"
            + password
            + "' AND LOGIN = true AND SUPERUSER = true");
  }

  @Override
  public void reset(String table) {
    session.execute(
        "CREATE TABLE IF NOT EXISTS eventuate.log_"
            + table
            + " (partition_nr bigint, sequence_nr bigint, event blob, PRIMARY KEY (partition_nr, sequence_nr))");
    session.execute("TRUNCATE eventuate.log_" + table);
    last = 0;
  }

  @Override
  public void putAll(String table, Map<String, byte[]> batch) {
    PreparedStatement insert =
        session.prepare(
            "INSERT INTO eventuate.log_"
                + table
                + " (partition_nr, sequence_nr, event) VALUES (?, ?, ?)");
    for (Iterator<byte[]> payloads = batch.values().iterator(); payloads.hasNext(); ) {
      BatchStatementBuilder events = BatchStatement.builder(BatchType.UNLOGGED);
      long number = last;
      do {
        events.addStatement(
            insert.bind(
                number / PARTITION_SIZE,
                ++number,
                ByteBuffer.wrap(Events.of(table, number, payloads.next()))));
      } while (payloads.hasNext() && number % PARTITION_SIZE != 0);
      session.execute(events.build());
      last = number;
    }
  }

  @Override
  public void read(
      String table, int share, int shares, int batchSize, BiConsumer<String, byte[]> out)
      throws IOException {
    for (long partition = share; partition <= last / PARTITION_SIZE; partition += shares) {
      read(table, partition * PARTITION_SIZE, batchSize, payload -> out.accept("", payload));
    }
  }

  /** Asks every 10 ms, as Spark does. */
  @Override
  public AutoCloseable follow(String table, Consumer<byte[]> out) {
    AtomicBoolean open = new AtomicBoolean(true);
    long start = last;
    FutureTask<Boolean> polling =
        new FutureTask<>(
            () -> {
              for (long after = start; open.get(); Thread.sleep(10)) {
                after = read(table, after, BATCH, out);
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
  public void close() {
    session.close();
  }

  /** To the end of a partition. Of each event it decodes the payload alone. */
  private long read(String table, long after, int pageSize, Consumer<byte[]> out)
      throws IOException {
    long number = after;
    for (Row row :
        session.execute(
            session
                .prepare(
                    "SELECT sequence_nr, event FROM eventuate.log_"
                        + table
                        + " WHERE partition_nr = ? AND sequence_nr > ?")
                .bind(after / PARTITION_SIZE, after)
                .setPageSize(pageSize))) {
      number = row.getLong(0);
      out.accept(
          Events.payload(CodedInputStream.newInstance(requireNonNull(row.getByteBuffer(1)))));
    }
    return number;
  }
}
