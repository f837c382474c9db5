package io.gridbridge.toolkit.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SchemaRecordTest {
  /** As tables hold it. It must stay readable. */
  private static final String VERSION_1 =
      "gridbridge-schema/1;a%3Bb:decimal(10,2):2:;%C3%A9:string:1:;span:int:0:INTERVAL+YEAR;end";

  private static final String VERSION_3 =
      "gridbridge-schema/3;count:long:0::5:n_5:optional:;id:string:1::1:id:optional:;"
          + "tags:list[element=struct[a%3D%7C=decimal(3,1)=|span=int=INTERVAL+YEAR|]=|]:0::4:tags:optional:;"
          + "n:int:1::2;gone:int:0::3;3;end";

  private static final RowSchema SCHEMA =
      new RowSchema(
          List.of(
              new Column("a;b", ColumnType.decimal(10, 2)),
              new Column("é", ColumnType.STRING),
              new Column("span", ColumnType.INT, "INTERVAL YEAR")),
          List.of(1, 0));

  @Test
  void version1IsReadAndWritten() {
    assertThat(SchemaRecord.decode(VERSION_1, "t")).isEqualTo(SCHEMA);
    assertThat(SchemaRecord.encode(SCHEMA)).isEqualTo(VERSION_1);
  }

  @Test
  void attributesNeedVersion2() {
    String record =
        "gridbridge-schema/2;a%3Bb:decimal(10,2):2::1:a%3Bb:required:;%C3%A9:string:1::2:%C3%A9:optional:x%3Ay;"
            + "span:int:0:INTERVAL+YEAR:3:span:optional:;comment:;write.ttl:1s;end";
    RowSchema declared =
        new RowSchema(
            SCHEMA.columns(),
            SCHEMA.key(),
            new Attributes(
                Set.of("a;b"), Map.of("é", "x:y"), Map.of("write.ttl", "1s", "comment", "")));
    assertThat(SchemaRecord.encode(declared)).isEqualTo(record);
    assertThat(SchemaRecord.decode(record, "t")).isEqualTo(declared);
    assertThatThrownBy(() -> SchemaRecord.decode(record.replace("3:span", "3:old"), "t"))
        .hasMessageContaining("damaged");
  }

  @Test
  void alteredAndNestedColumnsNeedVersion3() {
    Column tags =
        new Column(
            "tags",
            ColumnType.list(
                ColumnType.struct(
                    List.of(new Column("a=|", ColumnType.decimal(3, 1)), SCHEMA.column(2)))));
    Column id = new Column("id", ColumnType.STRING);
    Column narrow = new Column("n", ColumnType.INT);
    Column gone = new Column("gone", ColumnType.INT);
    RowSchema altered =
        new RowSchema(
            List.of(new Column("count", ColumnType.LONG), id, tags),
            List.of(1),
            Attributes.NONE,
            new History(
                List.of(
                    new History.Field(id, 1),
                    new History.Field(narrow, 0),
                    new History.Field(gone, -1),
                    new History.Field(tags, 2),
                    new History.Field(new Column("n_5", ColumnType.LONG), 0)),
                3));
    assertThat(SchemaRecord.encode(altered)).isEqualTo(VERSION_3);
    assertThat(SchemaRecord.decode(VERSION_3, "t")).isEqualTo(altered);
    assertThat(altered.original()).isEqualTo(new RowSchema(List.of(id, narrow, gone), List.of(0)));
    assertThat(FieldNames.of(altered, "id"::equals)).containsExactly("n_5", "c1", "tags");
  }

  @Test
  void aNewerOrShortenedRecordIsRefused() {
    assertThatThrownBy(() -> SchemaRecord.decode(VERSION_1.replace("/1", "/4"), "t"))
        .hasMessageContaining("newer GridBridge");
    IntStream.range(0, VERSION_1.length())
        .forEach(
            length ->
                assertThatThrownBy(() -> SchemaRecord.decode(VERSION_1.substring(0, length), "t"))
                    .hasMessageContaining("table t is cut short"));
  }

  @Test
  void damageIsRefusedOrGivesASoundSchema() {
    Random random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      char[] text = (round % 2 == 0 ? VERSION_1 : VERSION_3).toCharArray();
      text[random.nextInt(text.length)] = ":;%-+09(),x\0[]=|".charAt(random.nextInt(16));
      try {
        RowSchema schema = SchemaRecord.decode(new String(text), "t");
        assertThat(SchemaRecord.decode(SchemaRecord.encode(schema), "t")).isEqualTo(schema);
      } catch (GridException refused) {
        assertThat(refused).hasMessageContaining("schema record of table t");
      }
    }
  }
}
