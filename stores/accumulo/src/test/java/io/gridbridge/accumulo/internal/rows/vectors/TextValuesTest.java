package io.gridbridge.accumulo.internal.rows.vectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.accumulo.internal.rows.codec.CellValues;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.vectors.ValueVector;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextValuesTest {
  private static final String ALPHABET = "0001123456789-+.:TZe ";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "byte|-128",
        "short|32767",
        "int|-2147483648",
        "long|999999999999999999",
        "decimal(5,2)|-999.99",
        "decimal(18,0)|100000000000000000",
        "decimal(2,2)|0.05",
        "double|-0.1",
        "double|12345678.9012345",
        "date|2024-02-29",
        "date|0001-12-31",
        "timestamp|1969-12-31T23:59:59.999999Z",
        "timestamp|2001-02-03T04:05:06Z",
        "local_timestamp|2100-02-28T20:05:06.120"
      })
  void whatIsNotDeclinedIsWhatThePlainCodecReads(String typeName, String usual) {
    ColumnType type = ColumnType.parse(typeName);
    ValueVector fast = new ValueVector(new Column("c", type), 1);
    ValueVector plain = new ValueVector(new Column("c", type), 1);
    Random random = new Random(usual.hashCode());
    for (int round = 0; round < 20_000; round++) {
      StringBuilder text = new StringBuilder(usual);
      for (int edits = round % 4; edits > 0 && !text.isEmpty(); edits--) {
        int at = random.nextInt(text.length());
        String other = String.valueOf(ALPHABET.charAt(random.nextInt(ALPHABET.length())));
        text.replace(
            at, at + (random.nextInt(4) == 0 ? 0 : 1), random.nextInt(4) == 0 ? "" : other);
      }
      byte[] bytes = text.toString().getBytes(UTF_8);

      if (TextValues.read(bytes, 0, bytes.length, fast, 0)) {
        plain.set(0, CellValues.decode(type, bytes));
        assertThat(fast.getLong(0)).as("%s", text).isEqualTo(plain.getLong(0));
      } else {
        assertThat(text.toString()).isNotEqualTo(usual);
      }
    }
  }
}
