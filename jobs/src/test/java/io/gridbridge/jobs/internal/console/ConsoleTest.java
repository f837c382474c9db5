package io.gridbridge.jobs.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConsoleTest {
  @Test
  void onlyASemicolonOutsideQuotesAndCommentsEndsAStatement() throws IOException {
    assertThat(
            split(
                "\uFEFFSELECT 'a;\\';', `b;\\`, \"c;\" ;;\r\n-- one;\r\n; SELECT /*/ ; */ 1 - -2 -- ;\n;\nSELECT 3 /* end */\n-- last"))
        .containsExactly(
            "SELECT 'a;\\';', `b;\\`, \"c;\"",
            "SELECT /*/ ; */ 1 - -2 -- ;",
            "SELECT 3 /* end */\n-- last");
    assertThat(split("/* nothing */ -- here")).isEmpty();
  }

  @Test
  void inputThatIsNoStatementIsRefused() {
    assertThatThrownBy(() -> split("S\0E\0")).hasMessageContaining("UTF-16");
    assertThatThrownBy(() -> split("'" + "x".repeat(2 << 20))).hasMessageContaining("more than");
  }

  @Test
  void progressHasARateAndTheTimeLeftOnceThatIsKnown() {
    assertThat(Progress.line(Duration.ofSeconds(20), 4000, 100, Duration.ofSeconds(10), 1, 31))
        .isEqualTo(
            "After 20 s: read 4,000 records (200 a second), wrote 100 (5 a second). This step has done 1 of 31 tasks, and has about 5 min left.");
    assertThat(Progress.line(Duration.ofMinutes(125), 0, 0, Duration.ofSeconds(10), 0, 2))
        .startsWith("After 2 h 5 min")
        .endsWith("0 of 2 tasks.");
  }

  private static List<String> split(String text) throws IOException {
    Statements statements = new Statements(new StringReader(text), begun -> {});
    List<String> all = new ArrayList<>();
    for (String next = statements.next(); next != null; next = statements.next()) {
      all.add(next);
    }
    return all;
  }
}
