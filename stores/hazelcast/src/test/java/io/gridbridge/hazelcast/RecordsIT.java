package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.client;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.hazelcast.core.HazelcastJsonValue;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import com.hazelcast.nio.serialization.genericrecord.GenericRecordBuilder;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.Use;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Frames;
import io.gridbridge.testkit.contract.RecordsContract;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class RecordsIT {
  private final Frames frames = new Frames(Fixtures.sandbox());

  enum Level {
    LOW,
    HIGH
  }

  record Badge(UUID id, List<Level> levels) implements Serializable {}

  static final class Member implements Serializable {
    private static final long serialVersionUID = 1;
    String name = "Ann";
    Instant joined = Instant.ofEpochSecond(1, 1);
    Badge badge = new Badge(new UUID(0, 1), List.of(Level.LOW));
    Map<String, Integer> points = new TreeMap<>(Map.of("a", 1));
  }

  @Test
  void beansAndRecordsOnTheClassPathHaveColumns() {
    Badge key = new Badge(new UUID(0, 2), List.of());
    String map = Fixtures.newMap(Map.of(key.id(), new Member()));
    SparkSession sql = frames.catalog();
    assertThat(sql.table("grid." + map).schema().catalogString())
        .isEqualTo(
            "struct<name:string,joined:timestamp,badge:struct<id:string,levels:array<string>>,points:map<string,int>,key:string>");
    sql.sql(
        "UPDATE grid."
            + map
            + " SET badge.levels = array('HIGH', 'LOW') WHERE key = '"
            + key.id()
            + "'");
    assertThat(
            RowTarget.existing(Access.of(frames.options(map)).target(Use.READ), null)
                .omissionWarning(false)
                .orElseThrow())
        .contains("nanoseconds");
    Member expected = new Member();
    expected.badge = new Badge(expected.badge.id(), List.of(Level.HIGH, Level.LOW));
    assertThat(client().getMap(map).get(key.id())).usingRecursiveComparison().isEqualTo(expected);
    assertThatThrownBy(() -> sql.sql("UPDATE grid." + map + " SET badge.levels = array('MIDDLE')"))
        .hasMessageContainingAll("MIDDLE", "[LOW, HIGH]");
  }

  @Test
  void anEntryThatDoesNotFitFailsTheReadWithItsKeyAndAWayOut() {
    String map =
        Fixtures.newMap(
            Map.of(
                "a",
                new HazelcastJsonValue("{\"n\": 1, \"x\": 1}"),
                "b",
                new HazelcastJsonValue("{\"n\": 2, \"x\": [1]}")));
    assertThatThrownBy(() -> frames.reader(map).option("records.sample", 1).load().collectAsList())
        .hasMessageContainingAll(
            "with the key ", "its field x", "records.sample", "records.skip=x");
    assertThat(Frames.text(frames.reader(map).option("records.skip", "x").load()))
        .containsExactly("[1, a]", "[2, b]");
    SparkSession sql = frames.catalog();
    sql.conf().set("spark.sql.catalog.grid.records.skip", "x");
    sql.sql("UPDATE grid." + map + " SET n = 3");
    assertThat(client().getMap(map).get("b")).hasToString("{\"n\":3,\"x\":[1]}");
    assertThatThrownBy(() -> sql.sql("INSERT OVERWRITE grid." + map + " VALUES (1, 'c')"))
        .hasMessageContainingAll("Nothing was changed", "fields x");
    assertThat(client().getMap(map).size()).isEqualTo(2);
  }

  @Test
  void aLongThatNoDoubleHoldsMakesFractionsDecimals() {
    String map =
        Fixtures.newMap(
            Map.of(
                1,
                new HazelcastJsonValue("{\"n\": 9007199254740993}"),
                2,
                new HazelcastJsonValue("{\"n\": 1.5}")));
    assertThat(Frames.text(frames.read(map).selectExpr("bigint(n * 2)")))
        .containsExactly("[18014398509481986]", "[3]");
  }

  @Test
  void membersFilterCompactRecordsOfSeveralVersionsAsSparkWould() {
    String map =
        Fixtures.newMap(
            Map.of(
                1,
                GenericRecordBuilder.compact("Car").setInt32("doors", 3).build(),
                2,
                GenericRecordBuilder.compact("Car")
                    .setInt32("doors", 5)
                    .setString("color", "red")
                    .build()));
    Map.of(
            "color IS NULL",
            "[null, 3, 1]",
            "color <> 'blue'",
            "[red, 5, 2]",
            "doors < 4",
            "[null, 3, 1]")
        .forEach(
            (filter, row) -> {
              Dataset<Row> found = frames.read(map).where(filter);
              assertThat(Frames.explain(found)).doesNotContain("Filter ");
              assertThat(Frames.text(found)).containsExactly(row);
            });
  }

  abstract static class InMaps extends RecordsContract {
    abstract Object value(Field type, Map<?, ?> record);

    @Override
    protected Sandbox sandbox() {
      return Fixtures.sandbox();
    }

    @Override
    protected void store(String table, Field type, List<Map<String, Object>> records) {
      IntStream.range(0, records.size())
          .forEach(key -> client().getMap(table).set(key, value(type, records.get(key))));
    }

    @Override
    protected Object fetch(String table, int key) {
      return client().getMap(table).get(key);
    }
  }

  @Nested
  class Documents extends InMaps {
    @Override
    Object value(Field type, Map<?, ?> record) {
      return new HazelcastJsonValue(json(record));
    }
  }

  @Nested
  class Compact extends InMaps {
    @Override
    GenericRecord value(Field type, Map<?, ?> record) {
      GenericRecordBuilder built = GenericRecordBuilder.compact(type.name());
      for (Field field : type.parts()) {
        Object part = record.get(field.name());
        // The records of one array share a schema, so only outer ones come in versions.
        if (part != null || !type.name().startsWith("T")) {
          set(built, field, part);
        }
      }
      return built.build();
    }

    private void set(GenericRecordBuilder built, Field field, Object part) {
      Class<?> element = field.scalar() == null ? GenericRecord.class : field.scalar();
      UnaryOperator<Object> stored =
          item -> item instanceof Map<?, ?> inner ? value(field, inner) : item;
      String kind =
          Map.of(
                  Integer.class,
                  "NullableInt32",
                  Long.class,
                  "NullableInt64",
                  Double.class,
                  "NullableFloat64",
                  Boolean.class,
                  "NullableBoolean")
              .getOrDefault(element, element.getSimpleName());
      try {
        GenericRecordBuilder.class
            .getMethod(
                "set" + (field.repeated() ? "ArrayOf" : "") + kind,
                String.class,
                field.repeated() ? element.arrayType() : element)
            .invoke(
                built,
                field.name(),
                part instanceof List<?> items
                    ? items.stream()
                        .map(stored)
                        .toArray(size -> (Object[]) Array.newInstance(element, size))
                    : stored.apply(part));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(kind, e);
      }
    }
  }
}
