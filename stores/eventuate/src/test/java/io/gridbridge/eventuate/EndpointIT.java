package io.gridbridge.eventuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridStreams;
import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.streaming.Durations;
import org.apache.spark.streaming.api.java.JavaStreamingContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EndpointIT {
  @TempDir static Path shared;
  private static Application app;
  private static Frames frames;

  @BeforeAll
  static void start() throws IOException {
    app = new Application(shared);
    String manual =
        """
        eventuate.endpoint=127.0.0.1:2552
        eventuate.system=location
        """;
    frames =
        app.frames(manual.replace("2552", Files.readString(shared.resolve("port"))).split("[=\n]"));
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @Test
  void aLogReadsInOrderWithTheColumnsOfOneInCassandra() throws IOException {
    long[] numbers =
        LongStream.concat(LongStream.rangeClosed(3, 3000), LongStream.of(131_072, 150_000, 300_001))
            .toArray();
    String log = app.create(LongStream.of(numbers));
    JavaPairRDD<Long, Event> events = frames.grid().read(log, Long.class, Event.class);
    assertThat(events.getNumPartitions()).isEqualTo(3);
    assertThat(events.map(event -> event._1() + "=" + event._2().decoded()).collect())
        .isEqualTo(LongStream.of(numbers).mapToObj(number -> number + "=" + number).toList());
    assertThat(frames.read(log).schema()).isEqualTo(Logs.FRAMES.read(Logs.create(1)).schema());
    assertThat(
            Frames.text(
                frames
                    .catalog()
                    .sql(
                        "SELECT decoded, process_id FROM grid."
                            + log
                            + " WHERE sequence_nr BETWEEN 3000 AND 149999")))
        .containsExactly("[131072, A_" + log + "]", "[3000, A_" + log + "]");
    assertThat(frames.read(app.create(LongStream.empty())).collectAsList()).isEmpty();
  }

  @Test
  void aLogThatIsMissingIsNeverAskedFor() throws IOException {
    String log = app.create(LongStream.of(1));
    assertThatThrownBy(() -> frames.grid().read(log + "x", Long.class, Event.class).count())
        .hasMessageContainingAll("has no log", "did you mean '" + log);
    assertThatThrownBy(() -> frames.read(log.toLowerCase(Locale.ROOT)).count())
        .hasMessageContaining(log);
    assertThat(frames.read(log).count()).isOne();
  }

  @Test
  void pagesShrinkToFitAkkasFrame() throws IOException {
    String log = app.create(LongStream.rangeClosed(1, 700));
    app.emit(log, LongStream.rangeClosed(701, 720), number -> "x".repeat(60_000));
    assertThat(
            frames
                .read(log)
                .selectExpr("count(*)", "sum(length(payload) div 60000)")
                .first()
                .mkString(" "))
        .isEqualTo("720 20");
    assertThat(app.output().lines().filter(line -> line.contains("Discarding oversized")))
        .hasSizeBetween(1, 2);
    app.emit(log, LongStream.of(721), number -> "x".repeat(130_000));
    assertThatThrownBy(
            () ->
                app.frames("eventuate.timeout", "1s")
                    .read(log)
                    .where("sequence_nr > 719")
                    .collectAsList())
        .hasMessageContainingAll("number 721", "maximum-frame-size");
  }

  @Test
  void writingIsRefused() throws IOException {
    String log = app.create(LongStream.of(1));
    for (String table : List.of(log, "fresh")) {
      assertThatThrownBy(() -> frames.writer(frames.read(log).select("payload"), table).save())
          .hasMessageContaining("only serves events");
    }
    assertThatThrownBy(() -> frames.catalog().sql("DROP TABLE grid." + log))
        .hasMessageContaining("only serves events");
  }

  @Test
  void aStreamGivesEachEventOnceThroughRestartsOfBothSides(@TempDir Path folder) throws Exception {
    try (Application own = new Application(folder.resolve("app"))) {
      String log = own.create(LongStream.rangeClosed(1, 50));
      String to = Engines.uniqueName();
      DataStreamWriter<Row> copy = copy(own.frames(), log, to, folder.resolve("checkpoint"));
      StreamingQuery query = copy.start();
      try {
        query.processAllAvailable();
        own.close();
        own.emit(log, LongStream.rangeClosed(51, 90), number -> "" + number);
        own.start();
        await()
            .atMost(1, TimeUnit.MINUTES)
            .until(() -> !query.isActive() || Logs.payloads(to).size() == 90);
        assertThat(query.isActive()).isTrue();
      } finally {
        query.stop();
      }
      own.emit(log, LongStream.rangeClosed(91, 99), number -> "" + number);
      own.deleteTo(log, 88);
      copy.trigger(Trigger.AvailableNow()).start().awaitTermination();
      assertThat(Logs.payloads(to).values())
          .containsExactlyElementsOf(
              LongStream.rangeClosed(1, 99).mapToObj(Long::toString).toList());
      assertThat(own.output()).doesNotContain("[ERROR]", "Association with remote system");

      own.close();
      Files.delete(own.file(log));
      own.emit(log, LongStream.rangeClosed(1, 120), number -> "other");
      own.start();
      assertThatThrownBy(() -> copy.start().awaitTermination())
          .hasMessageContainingAll("gap", "emptied");
    }
  }

  @Test
  void aDStreamFollowsALog() throws Exception {
    String log = app.create(LongStream.of(1));
    List<Long> seen = new CopyOnWriteArrayList<>();
    JavaStreamingContext context =
        new JavaStreamingContext(Engines.spark(), Durations.milliseconds(300));
    try {
      GridStreams.of(context, frames.sandbox().propertiesPath())
          .changes(log, Long.class, Event.class, Options.of("stream.start", "earliest"))
          .foreachRDD(batch -> seen.addAll(batch.map(Change::key).collect()));
      context.start();
      app.emit(log, LongStream.of(5, 6), number -> "later");
      await()
          .atMost(1, TimeUnit.MINUTES)
          .untilAsserted(() -> assertThat(seen).containsExactly(1L, 5L, 6L));
    } finally {
      context.stop(false);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "485454502f312e31, announced a frame of 1213486160 bytes",
    "00000003ffffff, classic remoting",
    "000000020801, classic remoting",
    "00000004, classic remoting"
  })
  void aServerOfAnotherKindGetsAClearError(String answer, String message) throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      FutureTask<Integer> serving =
          new FutureTask<>(
              () -> {
                try (Socket client = server.accept()) {
                  client.getOutputStream().write(HexFormat.of().parseHex(answer));
                  client.shutdownOutput();
                  return client.getInputStream().readAllBytes().length;
                }
              });
      new Thread(serving).start();
      assertThatThrownBy(
              () ->
                  app.frames("eventuate.endpoint", "127.0.0.1:" + server.getLocalPort()).read("L"))
          .isInstanceOf(GridException.class)
          .hasMessageContaining(message);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "eventuate.system, other, is named location",
    "eventuate.endpoint, 127.0.0.1, must be host:port",
    "eventuate.endpoint, akka.tcp://location@127.0.0.1:1, must be host:port",
    "eventuate.keyspace, k, is for Cassandra",
    "eventuate.sytem, a, did you mean 'eventuate.system'",
    "eventuate.timeout, soon, eventuate.timeout"
  })
  void wrongSettingsAreNamed(String name, String value, String message) {
    assertThatThrownBy(() -> app.frames(name, value).read("L")).hasMessageContaining(message);
  }

  @Test
  void aClosedPortIsNamed() {
    String address = "127.0.0.1:" + Processes.freePort();
    assertThatThrownBy(() -> app.frames("eventuate.endpoint", address).read("L"))
        .hasMessageContainingAll(address, "refused");
  }

  private static DataStreamWriter<Row> copy(Frames source, String log, String to, Path checkpoint) {
    return source
        .streamReader(log)
        .option("stream.start", "earliest")
        .option("stream.batch.limit", 30)
        .load()
        .writeStream()
        .format("grid")
        .options(Logs.FRAMES.options(to))
        .option("checkpointLocation", checkpoint.toString());
  }
}
