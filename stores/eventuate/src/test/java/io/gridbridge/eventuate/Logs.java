package io.gridbridge.eventuate;

import com.datastax.dse.driver.api.core.config.DseDriverOption;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import com.datastax.oss.driver.api.core.cql.Row;
import com.datastax.oss.protocol.internal.util.Bytes;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.LongStream;

/** The shared Cassandra, and logs written and read with its own driver as Eventuate would. */
final class Logs {
  static final Sandbox SANDBOX = Sandbox.shared("eventuate");
  static final Frames FRAMES = new Frames(SANDBOX);
  static final CqlSession SESSION = connect();

  private Logs() {}

  /** A log of 10 numbers to a partition, in which each event's payload is its number as text. */
  static String create(long... numbers) throws IOException {
    String id = "Log" + Engines.uniqueName();
    SESSION.execute(
        "CREATE TABLE eventuate.log_"
            + id
            + " (partition_nr bigint, sequence_nr bigint, event blob, PRIMARY KEY (partition_nr, sequence_nr)) WITH COMPACT STORAGE");
    for (long number : numbers) {
      append(id, number);
    }
    return id;
  }

  static void append(String id, long number) throws IOException {
    put(
        id,
        number,
        Format.encode("payload { serializer: 17 bytes: '" + number + "' } number: " + number));
  }

  static void put(String id, long number, byte[] event) {
    SESSION.execute(
        "INSERT INTO eventuate.log_" + id + " (partition_nr, sequence_nr, event) VALUES (?, ?, ?)",
        (number - 1) / 10,
        number,
        ByteBuffer.wrap(event));
  }

  /** Stores events that a process emitted, each at the logical time of its number. */
  static void emit(String id, String process, LongStream numbers) throws IOException {
    for (long number : numbers.toArray()) {
      put(
          id,
          number,
          Format.encode(
              "payload { serializer: 17 bytes: '%d' } vector { entry { process: '%s' number: %d } } process: '%s' number: %d"
                  .formatted(number, process, number, process, number)));
    }
  }

  /** What an application does when it starts on a log. */
  static void open(String id) {
    SESSION.execute(
        "CREATE TABLE IF NOT EXISTS eventuate.log_"
            + id
            + "_agg (aggregate_id text, sequence_nr bigint, event blob, PRIMARY KEY (aggregate_id, sequence_nr)) WITH COMPACT STORAGE");
  }

  static void snapshot(String id, String clock) throws IOException {
    SESSION.execute(
        "INSERT INTO eventuate.log_elc (log_id, clock) VALUES (?, ?)",
        id,
        ByteBuffer.wrap(Format.encode("Clock", clock)));
  }

  static UUID tableId(String id) {
    return SESSION
        .execute(
            "SELECT id FROM system_schema.tables WHERE keyspace_name = 'eventuate' AND table_name = ?",
            "log_" + id.toLowerCase(Locale.ROOT))
        .one()
        .getUuid(0);
  }

  static void deleteTo(String id, long number) {
    SESSION.execute("INSERT INTO eventuate.log_del (log_id, deleted_to) VALUES (?, ?)", id, number);
  }

  /** Each event's payload under its number. */
  static SortedMap<Long, String> payloads(String id) throws IOException {
    SortedMap<Long, String> payloads = new TreeMap<>();
    for (Row row : SESSION.execute("SELECT sequence_nr, event FROM eventuate.log_" + id)) {
      payloads.put(
          row.getLong(0),
          Format.decode(Bytes.getArray(row.getByteBuffer(1)))
              .replaceFirst(".*?bytes: \"(.*?)\".*", "$1"));
    }
    return payloads;
  }

  private static CqlSession connect() {
    CqlSession session =
        CqlSession.builder()
            .withConfigLoader(
                DriverConfigLoader.programmaticBuilder()
                    .withStringList(
                        DefaultDriverOption.CONTACT_POINTS,
                        List.of(SANDBOX.properties().getProperty("eventuate.contact.points")))
                    .withDuration(DefaultDriverOption.REQUEST_TIMEOUT, Duration.ofMinutes(1))
                    .withBoolean(DefaultDriverOption.METADATA_SCHEMA_ENABLED, false)
                    .withBoolean(DseDriverOption.MONITOR_REPORTING_ENABLED, false)
                    .withBoolean(DefaultDriverOption.NETTY_DAEMON, true)
                    .build())
            .withLocalDatacenter("datacenter1")
            .build();
    session.execute(
        "CREATE KEYSPACE IF NOT EXISTS eventuate WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}");
    for (String table :
        List.of(
            "del (log_id text PRIMARY KEY, deleted_to bigint)",
            "elc (log_id text PRIMARY KEY, clock blob)",
            "rp (log_id text, source_log_id text, source_log_read_pos bigint, PRIMARY KEY (log_id, source_log_id))")) {
      session.execute("CREATE TABLE IF NOT EXISTS eventuate.log_" + table);
    }
    return session;
  }
}
