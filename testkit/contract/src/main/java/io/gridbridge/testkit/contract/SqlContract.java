package io.gridbridge.testkit.contract;

import static org.awaitility.Awaitility.await;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.changes.Changes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a session in which the store is the catalog {@code grid}, and a table's name. */
abstract class SqlContract {
  final FrameContract store;
  final Frames frames;
  final String table = Engines.uniqueName();
  final String name = "grid." + table;
  final SparkSession sql;

  SqlContract(FrameContract store) {
    this.store = store;
    this.frames = new Frames(store.sandbox());
    this.sql = frames.catalog();
  }

  /** Spark's writers look a catalog up in the active session. */
  @BeforeEach
  void activate() {
    sql.conf().set("spark.sql.datetime.java8API.enabled", "true");
    sql.conf().set("spark.sql.session.timeZone", "UTC");
    SparkSession.setActiveSession(sql);
  }

  @AfterEach
  void deactivate() {
    SparkSession.clearActiveSession();
  }

  /** Runs a statement in which {@code @} stands for the table. */
  final Dataset<Row> run(String statement) {
    return sql.sql(statement.replace("@", name));
  }

  /** Whether the store's catalog has this optional part. */
  final boolean offers(Class<?> part) {
    return RowTarget.onStore(
        Access.of(frames.options(table)).target(Use.READ),
        (rows, request) -> part.isInstance(rows));
  }

  /** Starts to apply a stream of changes to a table. */
  final StreamingQuery mirror(Dataset<Row> changes, String to, Path checkpoint) throws Exception {
    return Frames.streamWriter(
            changes, checkpoint, frames.options(to, Map.of("write.changes", "true")))
        .trigger(Trigger.ProcessingTime(0))
        .start();
  }

  /** Throws what the query fails with, if it does. */
  static void awaitWhileRunning(StreamingQuery query, Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(1)).until(() -> !query.isActive() || condition.call());
    query.processAllAvailable();
  }

  final boolean hasChanges() {
    return Connections.call(
        Access.of(frames.options(table)).properties(), connection -> connection instanceof Changes);
  }
}
