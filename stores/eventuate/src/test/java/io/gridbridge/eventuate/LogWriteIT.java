package io.gridbridge.eventuate;

import static io.gridbridge.eventuate.Logs.FRAMES;
import static io.gridbridge.testkit.contract.Frames.session;
import static io.gridbridge.testkit.contract.Frames.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;

class LogWriteIT {
  private static final Options SMALL =
      GridOptions.writeBatchSize(7).and(Options.of("eventuate.partition.size", "10"));

  private final GridContext grid = FRAMES.grid();

  @Test
  void aRetriedTaskAddsNothingTwiceEvenInAnotherOrder() throws Exception {
    String id = Engines.uniqueName();
    JavaRDD<byte[]> payloads =
        Engines.spark()
            .parallelize(List.of("a", "b"), 2)
            .flatMap(
                task -> {
                  int attempt = TaskContext.get().attemptNumber();
                  // Each text comes twice, the retry goes backwards, and the first attempt fails
                  // half-way.
                  return IntStream.range(0, 60)
                      .mapToObj(
                          i -> {
                            if (attempt == 0 && i == 33) {
                              throw new IllegalStateException("half-way");
                            }
                            return (task + (attempt == 0 ? i : 59 - i) / 2).getBytes(UTF_8);
                          })
                      .iterator();
                });
    grid.writeValues(payloads, id, SMALL);

    SortedMap<Long, String> stored = Logs.payloads(id);
    assertThat(stored.values())
        .containsExactlyInAnyOrderElementsOf(
            Stream.of("a", "b")
                .flatMap(task -> IntStream.range(0, 60).mapToObj(i -> task + i / 2))
                .toList());
    assertThat(stored.lastKey()).isEqualTo(120);
    assertThat(grid.read(id, Long.class, Event.class).getNumPartitions()).isEqualTo(12);
  }

  @Test
  void anApplicationsLogIsAppendedToOnlyOnceTakenOver() throws Exception {
    String id = Logs.create(1, 18);
    JavaRDD<Event> results =
        Engines.spark()
            .parallelize(List.of("x", "y", "z"), 1)
            .map(text -> Event.of(Payload.of(text.getBytes(UTF_8))).emitterId("report").build());
    assertThatThrownBy(() -> grid.writeValues(results, id))
        .hasMessageContaining("eventuate.partition.size");
    assertThatThrownBy(() -> grid.writeValues(results, id, SMALL))
        .hasMessageContaining("belongs to an application");
    grid.writeValues(results, id, SMALL, Options.of("eventuate.take.over", "true"));
    assertThat(Logs.payloads(id))
        .isEqualTo(Map.of(1L, "1", 18L, "18", 19L, "x", 20L, "y", 21L, "z"));
  }

  @Test
  void theEventsOfSeveralPartitionsArriveInOrderOrAreRefused() throws Exception {
    String from = Logs.create();
    Logs.emit(from, "A", LongStream.rangeClosed(1, 40));
    String frames = Engines.uniqueName();
    String records = Engines.uniqueName();
    FRAMES.writer(FRAMES.read(from), frames).options(SMALL.asMap()).save();
    grid.writeValues(grid.read(from, Long.class, Event.class).values(), records, SMALL);
    assertThat(List.of(Logs.payloads(frames), Logs.payloads(records)))
        .containsOnly(Logs.payloads(from));

    Dataset<Row> backwards = FRAMES.read(from).orderBy(functions.desc("sequence_nr"));
    assertThatThrownBy(() -> FRAMES.writer(backwards, Engines.uniqueName()).save())
        .hasMessageContainingAll("{A=39}", "never replicate");
  }

  @Test
  void aCopyUnderTheSameIdKeepsUpWithItsLogicalTime() throws Exception {
    String from = Logs.create();
    String id = Engines.uniqueName();
    Logs.emit(from, id, LongStream.concat(LongStream.rangeClosed(1, 6), LongStream.of(13, 14, 27)));
    FRAMES.writer(FRAMES.read(from), id).options(SMALL.asMap()).save();
    assertThat(Logs.payloads(id)).isEqualTo(Logs.payloads(from));
    grid.writeValues(Engines.spark().parallelize(List.of("next".getBytes(UTF_8))), id, SMALL);
    assertThat(Logs.payloads(id)).hasSize(10).containsEntry(28L, "next");
  }

  @Test
  void numbersGoOnAfterTheClockSnapshotAndTheTimesOfStoredEvents() throws Exception {
    String id = Logs.create();
    Logs.emit(id, "A", LongStream.of(1, 2));
    Logs.snapshot(id, "number: 5 vector { entry { process: 'A' number: 2 } }");
    Options takeOver = Options.of("eventuate.take.over", "true");
    JavaRDD<byte[]> one = Engines.spark().parallelize(List.of("x".getBytes(UTF_8)));
    grid.writeValues(one, id, SMALL, takeOver);
    Logs.put(
        id,
        7,
        Format.encode(
            "payload { bytes: 'y' } vector { entry { process: '" + id + "' number: 15 } }"));
    Logs.append(id, 8);
    grid.writeValues(one, id, SMALL, takeOver);
    assertThat(Logs.payloads(id)).containsOnlyKeys(1L, 2L, 6L, 7L, 8L, 16L);
  }

  @Test
  void aDataFrameAppendsAndNeverOverwrites() throws Exception {
    String id = Engines.uniqueName();
    Dataset<Row> rows =
        session()
            .sql(
                "select binary('p') payload, 'e' emitter_id, array('d') destination_aggregate_ids");
    FRAMES.writer(rows, id).save();
    assertThatThrownBy(() -> FRAMES.writer(FRAMES.read(id), id).save())
        .hasMessageContainingAll("never replicate", "leave out its process id");
    FRAMES.writer(FRAMES.read(id).drop("process_id"), id).save();
    assertThat(
            text(
                FRAMES
                    .read(id)
                    .selectExpr(
                        "sequence_nr",
                        "emitter_id",
                        "destination_aggregate_ids[0]",
                        "vector_timestamp['" + id + "']")))
        .containsExactly("[1, e, d, 1]", "[2, e, d, 2]");
    assertThatThrownBy(() -> FRAMES.writer(rows, id).mode("overwrite").save())
        .hasMessageContaining("is ever overwritten");
    assertThatThrownBy(() -> FRAMES.writer(rows.drop("payload"), id).save())
        .hasMessageContaining("column payload");
    assertThatThrownBy(() -> FRAMES.writer(Frames.people(0, 1, "p"), Engines.uniqueName()).save())
        .hasMessageContaining("no column id");
    assertThatThrownBy(() -> grid.remove(Engines.spark().parallelize(List.of(1L)), id))
        .hasMessageContaining("does not support");
    assertThat(Logs.payloads(id)).isEqualTo(Map.of(1L, "p", 2L, "p"));
  }
}
