package io.gridbridge.testkit.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The part of {@link FrameContract} on arrays, maps and structs. */
abstract class NestedContract extends SqlContract {
  /** Null and empty at each level. */
  private static final String HOLLOW =
      """
      SELECT * FROM VALUES
        (1, array(1, null, 1), array(array('a', null, ''), array(), null),
          map('k', array(1L), '', array(), 'n', null),
          named_struct('n', 0, 'inner', named_struct('s', '', 'list', array(named_struct('x', 1), null)))),
        (2, array(), array(), map(), named_struct('n', null, 'inner', null)),
        (3, null, null, null, null),
        (4, array(null), array(array()), map('k', array(null)),
          named_struct('n', null, 'inner', named_struct('s', null, 'list', array(named_struct('x', null)))))
        AS t(id, list, lists, dict, record)
      """;

  NestedContract(FrameContract store) {
    super(store);
  }

  @Test
  void nullAndEmptyStayApartAtEachLevel() {
    Dataset<Row> rows = sql.sql(HOLLOW);
    Dataset<Row> stored = roundTrip(rows);

    for (String filter :
        List.of("record IS NULL", "list IS NOT NULL", "list = array(1, null, 1)", "record.n = 0")) {
      assertThat(exactly(stored.where(filter).select("id", "record.inner.s")))
          .as(filter)
          .isEqualTo(exactly(rows.where(filter).select("id", "record.inner.s")));
    }
    assertThat(exactly(frames.grid().join(rows.select("id"), table))).isEqualTo(exactly(rows));

    Dataset<Row> swapped = rows.withColumn("id", rows.col("id").mod(4).plus(1));
    frames.writer(swapped, table).save();
    assertThat(exactly(sql.table(name))).isEqualTo(exactly(swapped));
  }

  @Test
  void everyAtomicTypeRoundTripsInside() {
    String each =
        IntStream.range(0, Awkward.TYPES.size())
            .mapToObj("array(v%s) a%<s, if(v%<s IS NULL, null, map(v%<s, v%<s)) m%<s"::formatted)
            .collect(Collectors.joining(", "));

    roundTrip(
        Awkward.rows(new Random(1), 30)
            .selectExpr("id", "struct(*) record", "struct(" + each + ") collections"));
  }

  @Test
  void oddKeysAndFieldNamesRoundTrip() {
    roundTrip(
        sql.sql(
            """
            SELECT 1 id,
              map(named_struct('a', 1, 'b', x'00'), 1, named_struct('a', null, 'b', x''), 2) by_struct,
              map(array(1), 'x', array(), 'y') by_array,
              map(x'00', 1, x'0000', 2, x'', 3) by_bytes,
              map(double('NaN'), 1, 0D, 2, double('-Infinity'), 3) by_double,
              named_struct('empty', struct(), 'n', 1) hollow,
              array(struct(), null) empties,
              array(null) voids,
              named_struct('a.b', 1, 'x y', 2, '`', 3, 'größe', 4, 'select', 5, 'c1', 6, '1', 7,
                'value', 8, '_key', 9, 'a:b;c<d>,', 10) names
            """));
  }

  @Test
  void aColumnNests32DeepAndNoDeeper() throws Exception {
    String deep = "7";
    for (int level = 0; level < 32; level++) {
      deep =
          List.of("array(%s)", "named_struct('f', %s)", "map(1, %s)")
              .get(level % 3)
              .formatted(deep);
    }
    String deeper =
        "CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, array(" + deep + ") v";

    assertThatThrownBy(() -> run(deeper)).hasMessageContainingAll("33 levels", "takes 32");
    assertThat(store.exists(table)).isFalse();
    roundTrip(sql.sql("SELECT 1 id, " + deep + " v"));
  }

  @Test
  void aNestedColumnIsAddedRenamedAndDropped() {
    run("CREATE TABLE @ TBLPROPERTIES ('key' = 'id') AS SELECT 1 id, array('old') tags");
    run("ALTER TABLE @ DROP COLUMN tags");
    run("ALTER TABLE @ ADD COLUMNS (tags MAP<STRING, INT>, place STRUCT<at: ARRAY<DOUBLE>>)");
    run("INSERT INTO @ VALUES (2, map('a', 1), named_struct('at', array(0.5D)))");
    run("ALTER TABLE @ RENAME COLUMN place TO spot");

    assertThat(exactly(run("SELECT id, tags, spot FROM @")))
        .containsExactly("(1, null, null)", "(2, {'a': 1}, ([0.5]))");
    assertThatThrownBy(() -> run("ALTER TABLE @ ADD COLUMN spot.height INT"))
        .hasMessageContainingAll("inside column spot", "CREATE OR REPLACE");
  }

  @Test
  void aStreamOfChangesCarriesNestedValues(@TempDir Path checkpoint) throws Exception {
    // A change's own column of this name must not be taken for the sum of the struct's fields.
    Dataset<Row> rows = sql.sql(HOLLOW).selectExpr("id", "struct(*) value");
    roundTrip(rows.where("id = 1"));
    if (!hasChanges()) {
      assertThatThrownBy(() -> frames.streamReader(table).load()).hasMessageContaining("change");
      return;
    }
    String copy = Engines.uniqueName();
    StreamingQuery mirror =
        mirror(
            frames.streamReader(table).option("stream.start", "contents").load(), copy, checkpoint);
    try {
      mirror.processAllAvailable();
      frames.writer(rows.where("id > 1"), table).save();
      awaitWhileRunning(mirror, () -> frames.read(copy).count() == 4);
    } finally {
      mirror.stop();
    }
    assertThat(exactly(frames.read(copy))).isEqualTo(exactly(rows));
  }

  private Dataset<Row> roundTrip(Dataset<Row> rows) {
    frames.writer(rows, table).option("key", "id").save();
    Dataset<Row> stored = sql.table(name);
    assertThat(stored.schema().catalogString()).isEqualTo(rows.schema().catalogString());
    assertThat(exactly(stored)).isEqualTo(exactly(rows));
    return stored;
  }

  /** Rows as sorted text that is the same just for the same values, a map's order apart. */
  private static List<String> exactly(Dataset<Row> rows) {
    return Stream.of(rows.queryExecution().executedPlan().executeCollect())
        .map(row -> show(row, rows.schema()))
        .sorted()
        .toList();
  }

  private static String show(@Nullable Object value, DataType type) {
    if (value instanceof InternalRow row && type instanceof StructType struct) {
      List<DataType> types = Stream.of(struct.fields()).map(field -> field.dataType()).toList();
      return IntStream.range(0, types.size())
          .mapToObj(i -> show(row.isNullAt(i) ? null : row.get(i, types.get(i)), types.get(i)))
          .collect(Collectors.joining(", ", "(", ")"));
    }
    if (value instanceof ArrayData list && type instanceof ArrayType array) {
      return items(list, array.elementType()).toString();
    }
    if (value instanceof MapData entries && type instanceof MapType map) {
      List<String> keys = items(entries.keyArray(), map.keyType());
      List<String> values = items(entries.valueArray(), map.valueType());
      return IntStream.range(0, keys.size())
          .mapToObj(i -> keys.get(i) + ": " + values.get(i))
          .sorted()
          .collect(Collectors.joining(", ", "{", "}"));
    }
    if (value instanceof byte[] bytes) {
      return "x" + HexFormat.of().formatHex(bytes);
    }
    return value == null || value instanceof Number ? String.valueOf(value) : "'" + value + "'";
  }

  private static List<String> items(ArrayData list, DataType type) {
    return IntStream.range(0, list.numElements())
        .mapToObj(i -> show(list.isNullAt(i) ? null : list.get(i, type), type))
        .toList();
  }
}
