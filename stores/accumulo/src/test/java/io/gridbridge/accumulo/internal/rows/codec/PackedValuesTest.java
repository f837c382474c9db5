package io.gridbridge.accumulo.internal.rows.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.SchemaRecord;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.apache.accumulo.core.data.Key;
import org.junit.jupiter.api.Test;

class PackedValuesTest {
  private static final RowSchema ALL =
      SchemaRecord.decode(
          "gridbridge-schema/1;id:int:1:;a:boolean:0:;b:byte:0:;c:short:0:;d:int:0:;e:long:0:;"
              + "f:float:0:;g:double:0:;h:decimal(38,3):0:;i:string:0:;j:binary:0:;k:date:0:;"
              + "l:timestamp:0:;m:local_timestamp:0:;n:list[element=int=|]:0:;end",
          "t");

  /** Column n was an int, and column gone was dropped. */
  private static final RowSchema ALTERED =
      SchemaRecord.decode(
          "gridbridge-schema/3;id:int:1::1:id:optional:;n:long:0::4:n_2:optional:;"
              + "n:int:2::2;gone:string:0::3;3;end",
          "t");

  private static Object[] decode(RowSchema schema, byte[] bytes) {
    Object[] row = new Object[schema.size()];
    new PackedValues(schema, schema.all()).decode("t", new Key("r"), bytes, row);
    return row;
  }

  private static Object altered(String hex) {
    return decode(ALTERED, HexFormat.of().parseHex(hex.replace(" ", "")))[1];
  }

  private static Object[] row(Random random) {
    long number = random.nextLong() >> random.nextInt(Long.SIZE);
    Instant time = Instant.EPOCH.plus(number, ChronoUnit.MICROS);
    byte[] bytes = new byte[random.nextInt(300)];
    random.nextBytes(bytes);
    BigInteger digits = new BigInteger(random.nextInt(127), random);
    Object[] row = {
      null,
      number < 0,
      (byte) number,
      (short) number,
      (int) number,
      number,
      (float) number,
      Double.longBitsToDouble(number),
      new BigDecimal(number < 0 ? digits.negate() : digits, 3),
      "é".repeat(random.nextInt(100)),
      bytes,
      LocalDate.EPOCH.plusDays(number % Integer.MAX_VALUE),
      time,
      LocalDateTime.ofInstant(time, ZoneOffset.UTC),
      List.of((int) number)
    };
    Arrays.setAll(row, at -> random.nextInt(4) == 0 ? null : row[at]);
    return row;
  }

  @Test
  void rowsRoundTripAndWholeNumbersAreAsShortAsBigIntegers() {
    Random random = new Random(1);
    PackedValues values = new PackedValues(ALL, List.of());
    for (int i = 0; i < 2_000; i++) {
      Object[] row = row(random);
      assertThat(decode(ALL, values.encode(row))).isEqualTo(row);
      if (row[5] instanceof Long number) {
        byte[] cell = new PackedValues(ALTERED, List.of()).encode(new Object[] {1, number});
        assertThat(Arrays.copyOfRange(cell, 4, cell.length))
            .isEqualTo(BigInteger.valueOf(number).toByteArray());
      }
    }
  }

  @Test
  void aColumnHasItsNewestFieldAndFurtherItemsArePassedOver() {
    assertThat(altered("01")).isNull();
    assertThat(altered("01 0207 02ff")).isEqualTo(7L);
    assertThat(altered("01 0207 00 0208 03abcd")).isEqualTo(8L);
    assertThat(new PackedValues(ALTERED, List.of()).encode(new Object[] {1, 8L}))
        .containsExactly(1, 0, 0, 2, 8);
  }

  @Test
  void damagedAndNewerCellsAreRefused() {
    assertThatThrownBy(() -> altered("02 0207")).hasMessageContaining("needs a newer GridBridge");
    for (String hex : List.of("", "00", "01 01", "01 0307", "01 ffffffff0f", "01 80808080808000")) {
      assertThatThrownBy(() -> altered(hex))
          .isInstanceOf(GridException.class)
          .hasMessageContaining("table t is a damaged packed row");
    }
  }

  @Test
  void randomDamageGivesARowOrOurOwnError() {
    Random random = new Random(Long.getLong("seed", 2));
    PackedValues values = new PackedValues(ALL, ALL.all());
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      byte[] cell = values.encode(row(random));
      for (int flips = random.nextInt(4); flips > 0; flips--) {
        cell[random.nextInt(cell.length)] = (byte) random.nextInt();
      }
      byte[] damaged = Arrays.copyOf(cell, i % 2 == 0 ? cell.length : random.nextInt(cell.length));
      try {
        values.decode("t", new Key("r"), damaged, new Object[ALL.size()]);
      } catch (GridException e) {
        assertThat(e).hasMessageMatching("Cell r .* (damaged|newer) .*");
        refused++;
      }
    }
    assertThat(refused).isBetween(5_000, 19_000);
  }
}
