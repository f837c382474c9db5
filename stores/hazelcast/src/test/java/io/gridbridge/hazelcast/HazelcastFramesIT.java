package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.client;
import static io.gridbridge.testkit.contract.Frames.people;
import static io.gridbridge.testkit.contract.Frames.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import com.hazelcast.query.Predicates;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.FrameContract;
import io.gridbridge.testkit.contract.Frames;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class HazelcastFramesIT extends FrameContract {
  @Override
  protected Sandbox sandbox() {
    return Fixtures.sandbox();
  }

  @Override
  protected Map<Long, String> namesById(String table) {
    return client()
        .<Long, GenericRecord>getMap(table)
        .entrySet(Predicates.sql("id > -1000"))
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().getString("name")));
  }

  @Override
  protected boolean exists(String table) {
    return client().getDistributedObjects().stream()
        .anyMatch(object -> object.getName().equals(table));
  }

  @Override
  protected boolean hasQueries() {
    return true;
  }

  @Test
  void aCacheHoldsRowsToo() {
    Frames frames = new Frames(sandbox());
    String table = Engines.uniqueName();
    frames
        .writer(people(0, 20, "p"), table)
        .option("hazelcast.structure", "cache")
        .option("key", "id")
        .save();
    frames
        .writer(people(5, 10, "q"), table)
        .option("hazelcast.structure", "cache")
        .mode("overwrite")
        .save();
    Dataset<Row> rows = frames.reader(table).option("hazelcast.structure", "cache").load();
    assertThat(text(rows.where("name > 'q7'"))).containsExactly("[8, q8]", "[9, q9]");
    assertThat(text(rows.where("id in (4, 5)"))).containsExactly("[5, q5]");
    assertThat(rows.count()).isEqualTo(5);
    assertThat(Fixtures.caches().<Long, GenericRecord>getCache(table).get(6L).getString("name"))
        .isEqualTo("q6");
    assertThatThrownBy(
            () -> frames.streamReader(table).option("hazelcast.structure", "cache").load())
        .hasMessageContaining("enable event-journal");
  }

  @Test
  void aFilterThatWouldTakeLongerThanAScanStaysWithSpark() {
    Frames frames = new Frames(sandbox());
    Dataset<Row> rows =
        frames
            .reader(frames.create(people(0, 50, "p"), "id"))
            .option("read.splits.per.server", 1)
            .load();
    for (int count : List.of(3, 100)) {
      Dataset<Row> found =
          rows.where(
              IntStream.range(0, count)
                  .mapToObj(i -> "id between " + 10 * i + " and " + (10 * i + 1))
                  .collect(Collectors.joining(" or ")));
      assertThat(Frames.explain(found).contains("Filter (")).isEqualTo(count == 100);
      assertThat(text(found)).hasSize(count == 3 ? 6 : 10);
    }
  }

  @Test
  void rowsAreStoredAsInVersion1() {
    assertThat(
            client()
                .getMap(new Frames(sandbox()).createSample())
                .entrySet()
                .iterator()
                .next()
                .toString())
        .isEqualToIgnoringWhitespace(
            """
            {"GridBridgeKey": {"id": -2, "part": "k"}}=
            {"GridBridgeRow": {"a": true, "b": 3, "c": 4, "c16": 8, "d": 5, "e": 1.5, "f": -2.5,
              "g": 6.70, "h": "é", "i": [0, -1], "id": -2, "j": "1969-12-31",
              "k": "2001-02-03T04:05:06.000007Z", "l": "2001-02-03T04:05:06", "m": null, "part": "k"}}
            """);
  }
}
