package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.ickle;
import static io.gridbridge.testkit.contract.Frames.session;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.testkit.contract.Frames;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Arrays, maps and structs, as the store's own client sees them. */
class NestedColumnsIT {
  private final Frames frames = new Frames(Fixtures.sandbox());

  @Test
  void nestedValuesAreStoredAsInVersion3AndIckleFindsThem() {
    Dataset<Row> rows =
        session()
            .sql(
                """
                values (1, array('red', null), map('eur', 1.5, 'usd', null), named_struct('city', 'Oslo', 'from', 7)),
                (2, array(), map(), named_struct('city', string(null), 'from', int(null))),
                (3, null, null, null) t(id, tags, prices, address)
                """);
    String table = frames.create(rows, "id");
    assertThat(Fixtures.storedForm(table))
        .isEqualToIgnoringWhitespace(
            """
            // gridbridge-schema/3;id:int:1::1:id:optional:;tags:list[element=string=|]:0::2:tags:optional:;
            prices:map[key=string=|value=decimal(2,1)=|]:0::3:prices:optional:;
            address:struct[city=string=|from=int=|]:0::4:address:optional:;end
            syntax = "proto2";
            package gridbridge_NAME;
            message Row {
              optional int32 id = 1;
              optional Row_2 tags = 2;
              optional Row_3 prices = 3;
              optional Row_4 address = 4;
            }
            message Row_2 { repeated Row_2_1 items = 1; }
            message Row_2_1 { optional string element = 1; }
            message Row_3 { repeated Row_3_1 items = 1; }
            message Row_3_1 { optional string key = 1; optional string value = 2; }
            message Row_4 { optional string city = 1; optional int32 c2 = 2; }
            {"_type":"gridbridge_NAME.Row","id":1,"tags":{"items":[{"element":"red"},{}]},
            "prices":{"items":[{"key":"eur","value":"1.5"},{"key":"usd"}]},"address":{"city":"Oslo","c2":7}}
            {"_type":"gridbridge_NAME.Row","id":2,"tags":{},"prices":{},"address":{}}
            {"_type":"gridbridge_NAME.Row","id":3}
            """);
    assertThat(frames.read(table).collectAsList()).hasSameElementsAs(rows.collectAsList());
    String found =
        """
        SELECT t.id, t.address.city FROM gridbridge_NAME.Row t
        WHERE t.address.city = 'Oslo' AND t.tags.items.element = 'red' AND t.prices.items.key = 'eur'
        """;
    assertThat(ickle(table, found)).containsExactly("[1, Oslo]");
    assertThat(
            ickle(
                table, "SELECT t.id FROM gridbridge_NAME.Row t WHERE t.prices.items.value = '1.5'"))
        .containsExactly("[1]");
    assertThat(ickle(table, "SELECT t.id FROM gridbridge_NAME.Row t WHERE t.address IS NULL"))
        .containsExactly("[3]");
  }

  @Test
  void theServersReadTheDeepestColumn() {
    int depth = ColumnType.MOST_DEPTH;
    Dataset<Row> rows =
        session()
            .sql("select 1 id, 2 n, " + "array(".repeat(depth) + "7" + ")".repeat(depth) + "a");
    String table = frames.create(rows, "id");
    assertThat(frames.read(table).where("n = 2").collectAsList()).isEqualTo(rows.collectAsList());
    assertThat(Fixtures.storedForm(table).replaceAll("\\s", ""))
        .endsWith("{\"items\":[{\"element\":".repeat(depth) + "7" + "}]}".repeat(depth) + "}");
    String path = "t.a" + ".items.element".repeat(depth);
    assertThat(ickle(table, "SELECT t.id FROM gridbridge_NAME.Row t WHERE " + path + " = 7"))
        .containsExactly("[1]");
  }
}
