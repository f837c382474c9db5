package io.gridbridge.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionTypeTest {
  @ParameterizedTest
  @CsvSource({"1,1", "' 64M ',67108864", "2 GiB,2147483648", "512kb,524288", "1025,1025"})
  void sizesTakeBinarySuffixes(String text, long bytes) {
    assertThat(CommonOptions.SPLIT_SIZE.parse(text)).isEqualTo(bytes);
    assertThat(CommonOptions.SPLIT_SIZE.parse(OptionType.SIZE.printer().apply(bytes)))
        .isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({"1500ms,PT1.5S", "90s,PT90S", "10 m,PT10M", "2H,PT2H", "7d,P7D"})
  void durationsNeedTheirUnit(String text, Duration span) {
    assertThat(CommonOptions.TIME_TO_LIVE.parse(text)).isEqualTo(span);
    assertThat(CommonOptions.TIME_TO_LIVE.parse(OptionType.DURATION.printer().apply(span)))
        .isEqualTo(span);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "-1", "1.5", "yes", "99999999999999999t"})
  void aWrongValueNamesItsOption(String text) {
    for (Option<?> option :
        List.of(
            CommonOptions.SPLIT_SIZE,
            CommonOptions.TIME_TO_LIVE,
            CommonOptions.READ_BATCH_SIZE,
            CommonOptions.CREATE_TABLE,
            CommonOptions.READ_MODE)) {
      assertThatThrownBy(() -> option.parse(text))
          .isInstanceOf(GridException.class)
          .hasMessageContainingAll(option.name(), "expected");
    }
  }
}
