package io.gridbridge.jobs.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Splitter;
import io.gridbridge.jobs.internal.values.JsonValue;
import io.gridbridge.jobs.internal.values.Spelling;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spi.rows.Column;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonRecordsTest {
  @Test
  void aNestedValueKeepsItsDigitsNullsAndOrder() throws IOException {
    String nested = "{\"z\":1234567890123456.78,\"a\":null,\"m\":[1,\"1\",1.50,1e3]}";
    assertThat(objects("{\"v\": " + nested.replace(",", " , ") + "}").next().values().get("V"))
        .hasToString(nested);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1; -9223372036854775808; null | long
          1; 9223372036854775808        | decimal(20,0)
          1; 19.99; 1e300; NaN          | double
          0.10000000000000001; 2e23     | double
          1234567890123456.78; 0.125    | decimal(38,3)
          9007199254740993; 0.5         | decimal(38,1)
          1234567890123456.78; 1e300    | string
          1e999                         | string
          1e9999999999                  | string
          true; null                    | boolean
          true; 1                       | string
          1; "2"                        | string
          [1]; {}                       | string
          null                          | string
          """)
  void aKeyGetsATypeThatHoldsItsValuesInAllFiles(String values, String type) throws IOException {
    JsonColumns columns = new JsonColumns();
    for (String value : Splitter.on("; ").split(values)) {
      columns.merge(JsonColumns.of(objects("{\"v\":" + value + "}"), List.of(), new Spelling(), 0));
    }
    assertThat(columns.columns()).map(Column::type).singleElement().hasToString(type);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [1, null]; []; [0.5]             | array<double>
          {"b": [true]}; {"a": 1, "b": []} | struct<a:bigint,b:array<boolean>>
          [[1]]; [2]                       | array<string>
          [[[1]]]                          | array<array<string>>
          [1]; {"a": 1}                    | string
          {}                               | string
          """)
  void nestedValuesGetTypesDownToSomeLevel(String values, String type) throws IOException {
    JsonColumns columns = new JsonColumns();
    for (String value : Splitter.on("; ").split(values)) {
      columns.merge(JsonColumns.of(objects("{\"v\":" + value + "}"), List.of(), new Spelling(), 2));
    }
    assertThat(SparkTypes.toSpark(columns.columns().get(0)).catalogString()).isEqualTo(type);
  }

  @Test
  void nestingHasALimit() throws IOException {
    assertThat(objects(nested(JsonValue.MOST_LEVELS)).next().problem()).isNull();
    assertThat(objects(nested(100_000)).next().problem()).contains("the limit of 512 levels");
  }

  @Test
  void whatAColumnCouldNotKeepIsAProblem() throws IOException {
    assertThat(objects("{\"a\":1,\"A\":2}").next().problem()).contains("only in case");
    assertThat(objects("{\"a\":\"\\ud83d!\"}").next().problem()).contains("surrogate");
    assertThat(objects("{\"a\":\"\\ud83d\\ude00\"}").next().problem()).isNull();
  }

  @Test
  void everNewKeysAreRefusedBeforeTheFileIsRead() throws IOException {
    JsonRecords objects =
        objects(
            IntStream.range(0, 3000)
                .mapToObj(i -> "{\"k" + i + "\":1}\n")
                .collect(Collectors.joining()));
    assertThatThrownBy(JsonColumns.of(objects, List.of("k0"), new Spelling(), 0)::columns)
        .hasMessageContaining("more than 2000 different keys");
    assertThat(objects.next().place()).isEqualTo("f line 2003");
  }

  private static String nested(int levels) {
    return "{\"v\":" + "[".repeat(levels) + "]".repeat(levels) + "}";
  }

  private static JsonRecords objects(String json) throws IOException {
    return new JsonRecords("f", new StringReader(json), null);
  }
}
