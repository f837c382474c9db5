package io.gridbridge.accumulo.internal.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowOrderTest {
  private static final byte[] BYTES = {0, 0, 0, 0, 1, 127, -128, -1};

  @ParameterizedTest
  @CsvSource({"0,0", "1,0", "2,3", "64,0", "65,20", "5000,0", "5000,9"})
  void rowsAscendAndEqualOnesKeepTheirOrder(int count, int sharedBytes) {
    Random random = new Random(count);
    List<byte[]> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      byte[] row = new byte[sharedBytes + random.nextInt(14)];
      for (int at = sharedBytes; at < row.length; at++) {
        row[at] = BYTES[random.nextInt(BYTES.length)];
      }
      rows.add(row);
    }
    List<byte[]> expected = new ArrayList<>(rows);
    expected.sort(Arrays::compareUnsigned);

    RowOrder.sort(rows, row -> row);

    // Arrays are equal by identity here, so this tells equal rows apart.
    assertThat(rows).isEqualTo(expected);
  }
}
