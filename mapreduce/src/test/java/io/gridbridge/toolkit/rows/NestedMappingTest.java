package io.gridbridge.toolkit.rows;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.spi.rows.ColumnType;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NestedMappingTest {
  /** Has only records, and arrays of records. It marks each level with its kind. */
  private static final NestedMapping RECORDS =
      new NestedMapping() {
        @Override
        protected boolean holdsMap(ColumnType map) {
          return false;
        }

        @Override
        protected boolean holdsElements(ColumnType element) {
          return element.kind() == ColumnType.Kind.STRUCT;
        }

        @Override
        protected Form level(ColumnType stored) {
          boolean struct = stored.kind() == ColumnType.Kind.STRUCT;
          return Form.of(
              value -> Map.entry(stored.kind(), struct ? Arrays.asList((Object[]) value) : value),
              held -> {
                Object value = ((Map.Entry<?, ?>) held).getValue();
                return struct ? ((List<?>) value).toArray() : value;
              });
        }
      };

  @Test
  void whatAStoreLacksIsSpeltWithRecords() {
    ColumnType type = ColumnType.map(ColumnType.STRING, ColumnType.list(ColumnType.INT));
    Map<String, Object> value = new LinkedHashMap<>();
    value.put("a", Arrays.asList(1, null));
    value.put("b", null);
    Object stored = RECORDS.of(type).toStore(value);
    assertThat(RECORDS.stored(type))
        .hasToString("list[element struct[key string, value list[element struct[element int]]]]");
    assertThat(stored)
        .hasToString(
            "LIST=[STRUCT=[STRING=a, LIST=[STRUCT=[INT=1], STRUCT=[null]]], STRUCT=[STRING=b, null]]");
    assertThat(RECORDS.of(type).fromStore(stored)).isEqualTo(value);
  }
}
