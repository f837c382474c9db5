package io.gridbridge.eventuate;

import static io.gridbridge.eventuate.Logs.FRAMES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridStreams;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.streaming.Durations;
import org.apache.spark.streaming.api.java.JavaStreamingContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

class LogStreamIT {
  @Test
  void restartsAndAReplayedBatchCopyEachEventOnce(@TempDir Path checkpoint) throws Exception {
    String from = Logs.create(1);
    String to = Engines.uniqueName();
    DataStreamWriter<Row> copy = copy(from, to, "earliest", checkpoint);
    AtomicBoolean writing = new AtomicBoolean(true);
    FutureTask<Boolean> writer =
        new FutureTask<>(
            () -> {
              for (long number = 2; writing.get(); number += 1 + number % 3) {
                Logs.append(from, number);
                Thread.sleep(100);
              }
              return true;
            });
    new Thread(writer).start();
    try {
      for (int run = 0; run < 3; run++) {
        StreamingQuery query = copy.start();
        await()
            .atMost(1, TimeUnit.MINUTES)
            .until(() -> query.recentProgress().length > 1 || !query.isActive());
        query.stop();
      }
    } finally {
      writing.set(false);
    }
    writer.get();
    copy.trigger(Trigger.AvailableNow()).start().awaitTermination();

    forgetLastCommit(checkpoint);
    StreamingQuery replay = copy.start();
    replay.awaitTermination();
    assertThat(replay.recentProgress()[0].numInputRows()).isPositive();
    assertThat(Logs.payloads(to).values()).containsExactlyElementsOf(Logs.payloads(from).values());
  }

  @Test
  void aBatchThatIsReplayedInOtherPartitionsAddsNothing(@TempDir Path checkpoint) throws Exception {
    String from = Logs.create(LongStream.rangeClosed(1, 30).toArray());
    String to = Engines.uniqueName();
    for (int tasks : List.of(2, 3)) {
      Dataset<Row> events =
          tasks == 2
              ? FRAMES
                  .catalog()
                  .readStream()
                  .option("stream.start", "earliest")
                  .table("grid." + from)
              : FRAMES.streamReader(from).option("stream.start", "earliest").load();
      sink(events.repartition(tasks), to, checkpoint)
          .trigger(Trigger.AvailableNow())
          .start()
          .awaitTermination();
      assertThat(Logs.payloads(to)).isEqualTo(Logs.payloads(from));
      forgetLastCommit(checkpoint);
    }
  }

  /** The files and the marks are those that version 1 of the position was released with. */
  @Test
  void anOldCheckpointGoesOnAfterABatchThatTwoTasksLeftUnfinished(@TempDir Path checkpoint)
      throws Exception {
    String from = Logs.create(1, 2, 3, 4, 5);
    String to = Engines.uniqueName();
    FRAMES.grid().writeValues(Engines.spark().emptyRDD(), to);
    UUID query = UUID.randomUUID();
    Files.writeString(checkpoint.resolve("metadata"), "{\"id\":\"" + query + "\"}");
    Files.writeString(
        Files.createDirectory(checkpoint.resolve("offsets")).resolve("0"),
        "v1\n{\"batchWatermarkMs\":0,\"batchTimestampMs\":0,\"conf\":{}}\ngridbridge-position/1;"
            + Logs.tableId(from)
            + ";changes;0:1-5;end");
    appendAsVersion1(to, 1, query + "/0/1", "3");
    appendAsVersion1(to, 2, query + "/0/0", "1");

    for (int run = 0; run < 2; run++) {
      copy(from, to, "earliest", checkpoint)
          .trigger(Trigger.AvailableNow())
          .start()
          .awaitTermination();
    }
    assertThat(Logs.payloads(to).values()).containsExactly("3", "1", "2", "4", "5");
  }

  @Test
  void startsAtANumberAndCapsEachBatch(@TempDir Path checkpoint) throws Exception {
    String to = Engines.uniqueName();
    String from =
        Logs.create(
            1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
            25, 9001);
    StreamingQuery query = copy(from, to, "3", checkpoint).trigger(Trigger.AvailableNow()).start();
    query.awaitTermination();
    assertThat(Stream.of(query.recentProgress()).map(batch -> batch.numInputRows()))
        .containsExactly(20L, 3L, 1L);
    assertThat(Logs.payloads(to).values()).hasSize(24).doesNotContain("2").contains("3", "9001");
  }

  @Test
  @SuppressWarnings("deprecation") // Users still have this trigger.
  void oneTriggerTakesAllEventsButThoseDeletedMeanwhile(@TempDir Path checkpoint) throws Exception {
    String from = Logs.create(LongStream.rangeClosed(1, 25).toArray());
    String to = Engines.uniqueName();
    DataStreamWriter<Row> once = copy(from, to, "earliest", checkpoint).trigger(Trigger.Once());
    once.start().awaitTermination();
    assertThat(Logs.payloads(to)).isEqualTo(Logs.payloads(from));

    for (long number = 26; number <= 32; number++) {
      Logs.append(from, number);
    }
    Logs.deleteTo(from, 30);
    once.start().awaitTermination();
    assertThat(Logs.payloads(to).tailMap(26L).values()).containsExactly("31", "32");
  }

  @Test
  void aTruncatedLogIsAGapWhetherOrNotItHasGoneOn(@TempDir Path checkpoint) throws Exception {
    String from = Logs.create(1, 2, 3);
    String to = Engines.uniqueName();
    DataStreamWriter<Row> copy =
        copy(from, to, "earliest", checkpoint).trigger(Trigger.AvailableNow());
    copy.start().awaitTermination();
    Logs.append(from, 4);
    Logs.SESSION.execute("TRUNCATE eventuate.log_" + from);
    assertThatThrownBy(() -> copy.start().awaitTermination()).hasMessageContaining("emptied");
    Logs.append(from, 5);

    assertThatThrownBy(() -> copy.start().awaitTermination())
        .hasMessageContainingAll("gap", "emptied");
    assertThat(Logs.payloads(to).values()).containsExactly("1", "2", "3");
  }

  @Test
  void aStartThatTheLogHasYetToReachIsNoGap(@TempDir Path checkpoint) throws Exception {
    String from = Logs.create(1, 2);
    String to = Engines.uniqueName();
    DataStreamWriter<Row> copy = copy(from, to, "5", checkpoint).trigger(Trigger.AvailableNow());
    copy.start().awaitTermination();
    Logs.append(from, 4);
    Logs.append(from, 5);
    copy.start().awaitTermination();
    assertThat(Logs.payloads(to).values()).containsExactly("5");
  }

  @Test
  void aDStreamFollowsOneLogAndWritesAnother() throws Exception {
    String from = Logs.create(1);
    String to = Engines.uniqueName();
    JavaStreamingContext context =
        new JavaStreamingContext(Engines.spark(), Durations.milliseconds(300));
    try {
      GridStreams streams = GridStreams.of(context, Logs.SANDBOX.propertiesPath());
      streams.write(
          streams
              .changes(from, Long.class, Event.class, Options.of("stream.start", "earliest"))
              .mapToPair(change -> new Tuple2<>(change.key(), change.value())),
          to);
      context.start();
      Logs.append(from, 5);
      await()
          .atMost(1, TimeUnit.MINUTES)
          .untilAsserted(() -> assertThat(Logs.payloads(to)).isEqualTo(Map.of(1L, "1", 2L, "5")));
    } finally {
      context.stop(false);
    }
  }

  /** Spark takes a batch without a commit record for one that a crash cut short. */
  private static void forgetLastCommit(Path checkpoint) throws IOException {
    try (Stream<Path> commits = Files.list(checkpoint.resolve("commits"))) {
      long last =
          commits
              .map(file -> file.getFileName().toString())
              .filter(name -> name.matches("\\d+"))
              .mapToLong(Long::parseLong)
              .max()
              .orElseThrow();
      Files.delete(checkpoint.resolve("commits/" + last));
      Files.deleteIfExists(checkpoint.resolve("commits/." + last + ".crc"));
    }
  }

  private static void appendAsVersion1(String id, long number, String task, String payload)
      throws IOException {
    byte[] given =
        Format.encode(
            "payload { serializer: 17 bytes: '" + payload + "' isString: false } emitter: ''");
    UUID taskId = UUID.nameUUIDFromBytes(task.getBytes(UTF_8));
    // Field 1000, of 33 bytes.
    ByteBuffer event =
        ByteBuffer.allocate(given.length + 36).put(given).put(HexFormat.of().parseHex("c23e2101"));
    for (UUID hash : List.of(taskId, UUID.nameUUIDFromBytes(given))) {
      event.putLong(hash.getMostSignificantBits()).putLong(hash.getLeastSignificantBits());
    }
    Logs.put(id, number, event.array());
    Logs.SESSION.execute(
        "INSERT INTO eventuate.gridbridge_writes_v1 (log, task, after) VALUES (?, ?, ?)",
        Logs.tableId(id),
        taskId,
        number - 1);
  }

  private static DataStreamWriter<Row> copy(String from, String to, String start, Path checkpoint) {
    return sink(
        FRAMES
            .streamReader(from)
            .option("stream.start", start)
            .option("stream.batch.limit", 20)
            .load(),
        to,
        checkpoint);
  }

  private static DataStreamWriter<Row> sink(Dataset<Row> events, String to, Path checkpoint) {
    return events
        .writeStream()
        .format("grid")
        .options(FRAMES.options(to))
        .option("checkpointLocation", checkpoint.toString());
  }
}
