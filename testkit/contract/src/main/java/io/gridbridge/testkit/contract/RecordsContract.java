package io.gridbridge.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.Sandbox;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An application's records of a random type, in many versions. Each is a map from the names of its
 * fields to scalars, maps and lists, and lacks the fields that are null.
 */
public abstract class RecordsContract {
  private static final List<Class<?>> SCALARS =
      List.of(Integer.class, Long.class, Double.class, Boolean.class, String.class);
  private static final int ENTRIES = 12;

  /** Without a scalar class, its values are records of the parts. */
  public record Field(
      String name, boolean repeated, @Nullable Class<?> scalar, List<Field> parts) {}

  protected abstract Sandbox sandbox();

  /** Stores records under their positions, with the store's own client. */
  protected abstract void store(String table, Field type, List<Map<String, Object>> records)
      throws Exception;

  /** As the store's own client finds it, in a form that equals another with the same content. */
  protected abstract Object fetch(String table, int key);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  public void randomRecordsReadAsTheyAreAndAnUpdateChangesOnlyItsColumn(int seed) throws Exception {
    Random random = new Random(seed);
    String table = "small_" + Engines.uniqueName();
    Field type = new Field("T" + table, false, null, fields(random, "f" + table, 0));
    List<Map<String, Object>> records = new ArrayList<>();
    for (int key = 0; key < ENTRIES; key++) {
      Map<String, Object> record = record(random, type.parts(), key == 0);
      record.put("n", (long) key);
      records.add(record);
    }
    store(table, type, records);
    SparkSession sql = new Frames(sandbox()).catalog();
    List<Object> read = new ArrayList<>();
    for (Row row :
        sql.sql("SELECT struct(*) FROM (SELECT * FROM grid." + table + " ORDER BY key)")
            .collectAsList()) {
      Map<?, ?> fields = (Map<?, ?>) plain(row.get(0));
      fields.remove("key");
      read.add(fields);
    }
    assertThat(read).isEqualTo(records.stream().map(RecordsContract::plain).toList());

    sql.sql("UPDATE grid." + table + " SET n = n + 100 WHERE n >= 4");
    records
        .subList(4, ENTRIES)
        .forEach(record -> record.merge("n", 100L, (old, more) -> (Long) old + (Long) more));
    store(table + "_due", type, records);
    for (int key = 0; key < ENTRIES; key++) {
      assertThat(fetch(table, key)).as("key %s", key).isEqualTo(fetch(table + "_due", key));
    }
  }

  /** Compact JSON, in the order of the fields. */
  protected static String json(Object value) {
    if (value instanceof Map<?, ?> fields) {
      return fields.entrySet().stream()
          .map(field -> json(field.getKey()) + ":" + json(field.getValue()))
          .collect(Collectors.joining(",", "{", "}"));
    } else if (value instanceof List<?> items) {
      return items.stream().map(RecordsContract::json).collect(Collectors.joining(",", "[", "]"));
    }
    return value instanceof String text ? '"' + text + '"' : value.toString();
  }

  private static List<Field> fields(Random random, String prefix, int depth) {
    List<Field> fields = new ArrayList<>(List.of(new Field("n", false, Long.class, List.of())));
    for (int left = 2 + random.nextInt(5); left > 0; left--) {
      String name = prefix + "_" + left;
      boolean nested = depth < 2 && random.nextInt(3) == 0;
      fields.add(
          new Field(
              name,
              random.nextInt(3) == 0,
              nested ? null : SCALARS.get(random.nextInt(SCALARS.size())),
              nested ? fields(random, name, depth + 1) : List.of()));
    }
    return fields;
  }

  private static Map<String, Object> record(Random random, List<Field> fields, boolean whole) {
    Map<String, Object> record = new LinkedHashMap<>();
    for (Field field : fields) {
      if (whole || field.name().equals("n") || random.nextInt(3) > 0) {
        Stream<Object> values =
            Stream.generate(
                () ->
                    field.scalar() == null
                        ? record(random, field.parts(), whole)
                        : scalar(random, field.scalar()));
        record.put(
            field.name(),
            field.repeated()
                ? values.limit(1 + random.nextInt(3)).toList()
                : values.findFirst().orElseThrow());
      }
    }
    return record;
  }

  private static Object scalar(Random random, Class<?> type) {
    return switch (SCALARS.indexOf(type)) {
      case 0 -> random.nextInt() >> random.nextInt(Integer.SIZE);
      case 1 -> random.nextLong() >> random.nextInt(Long.SIZE);
      case 2 -> random.nextInt(1000) / 8.0 - 50;
      case 3 -> random.nextBoolean();
      default -> "a\u00e9\u4e16".repeat(random.nextInt(3) * random.nextInt(60));
    };
  }

  /**
   * With whole numbers as longs, and without nulls and empty lists, which not every format tells
   * apart.
   */
  private static Object plain(Object value) {
    Map<Object, Object> fields = new HashMap<>();
    if (value instanceof Row row) {
      IntStream.range(0, row.length())
          .filter(at -> !row.isNullAt(at))
          .forEach(
              at ->
                  fields.put(
                      row.schema().fieldNames()[at],
                      plain(
                          row.get(at) instanceof scala.collection.Seq<?>
                              ? row.getList(at)
                              : row.get(at))));
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((name, part) -> fields.put(name, plain(part)));
    } else {
      return value instanceof List<?> items
          ? items.stream().map(RecordsContract::plain).toList()
          : value instanceof Integer small ? (Object) small.longValue() : value;
    }
    fields.values().removeIf(List.of()::equals);
    return fields;
  }
}
