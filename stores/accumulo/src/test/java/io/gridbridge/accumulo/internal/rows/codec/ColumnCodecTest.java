package io.gridbridge.accumulo.internal.rows.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnCodecTest {
  private static final ColumnType DOUBLE = ColumnType.of(ColumnType.Kind.DOUBLE);

  private static ColumnCodec codec(ColumnType type) {
    return ColumnCodec.of(new RowSchema(List.of(new Column("v", type)), List.of()))[0];
  }

  @Test
  void aWidenedColumnTellsEachFloatFromEachDouble() {
    Column wide = new Column("v", DOUBLE);
    Column narrow = new Column("v", ColumnType.of(ColumnType.Kind.FLOAT));
    History history =
        new History(List.of(new History.Field(narrow, 0), new History.Field(wide, 0)), 1);
    ColumnCodec codec =
        ColumnCodec.of(new RowSchema(List.of(wide), List.of(), Attributes.NONE, history))[0];
    Random random = new Random(1);
    float[] odd = {0.1f, -0f, 100f, 2e-3f, 1e10f, Float.MAX_VALUE, Float.MIN_VALUE, Float.NaN};

    for (int i = 0; i < 20_000; i++) {
      float old = i < odd.length ? odd[i] : Float.intBitsToFloat(random.nextInt());
      Double alike = Double.valueOf(Float.toString(old));
      assertThat(codec.decode(CellValues.encode(old))).isEqualTo((double) old);
      assertThat(codec.decode(codec.encode(alike))).isEqualTo(alike);
      assertThat((Object) Double.valueOf(new String(codec.encode(alike), UTF_8))).isEqualTo(alike);
    }
    assertThat(codec.decode("0.123456789012".getBytes(UTF_8))).isEqualTo(0.123456789012);
  }

  @Test
  void aNestedValueIsTheJsonThatTheManualShows() {
    ColumnCodec codec =
        codec(
            ColumnType.struct(
                List.of(
                    new Column("sizes", ColumnType.list(DOUBLE)),
                    new Column(
                        "prices", ColumnType.map(ColumnType.STRING, ColumnType.decimal(5, 2))),
                    new Column("blobs", ColumnType.map(ColumnType.INT, ColumnType.BINARY)),
                    new Column("at", ColumnType.of(ColumnType.Kind.TIMESTAMP)),
                    new Column("none", ColumnType.BOOLEAN))));
    Object[] value = {
      Arrays.asList(1.5, null, Double.NaN),
      Map.of("é", new BigDecimal("6.70")),
      Map.of(1, new byte[] {0, -1}),
      Instant.parse("2001-02-03T04:05:06.000007Z"),
      null
    };
    String json =
        """
        {"sizes":[1.5,null,"NaN"],"prices":{"é":6.70},"blobs":[{"key":1,"value":"AP8="}],"at":"2001-02-03T04:05:06.000007Z","none":null}""";

    assertThat(new String(codec.encode(value), UTF_8)).isEqualTo(json);
    assertThat(codec.decode(json.getBytes(UTF_8)))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "[",
        "[] []",
        "{}",
        "[1]",
        "[null]",
        "[{\"value\":1}]",
        "[{\"key\":1.5}]",
        "[{\"key\":[1]}]",
        "[{key:1}]"
      })
  void damagedJsonIsRefused(String text) {
    ColumnCodec codec = codec(ColumnType.map(ColumnType.INT, ColumnType.INT));
    assertThatThrownBy(() -> codec.decode(text.getBytes(UTF_8)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aStructWhoseFieldsShareANameIsRefused() {
    Column field = new Column("a", ColumnType.INT);
    assertThatThrownBy(() -> codec(ColumnType.struct(List.of(field, field))))
        .hasMessageContaining("two fields named a");
  }
}
