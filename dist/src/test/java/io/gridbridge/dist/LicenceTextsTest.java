package io.gridbridge.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LicenceTextsTest {
  @TempDir Path folder;

  @Test
  void aLibraryGetsEachTextThatSpdxHas() throws IOException {
    LicenceTexts.write(
        List.of(
            "",
            "Lists of 1 dependencies.",
            "  (Own terms) (MIT) (CC0-1.0) A (b) c (org.a:a-b:1.2 - no url defined)"),
        folder);

    assertThat(folder.resolve("a-b-1.2-jar/MIT.txt"))
        .content()
        .contains("Permission is hereby granted");
    assertThat(folder.resolve("a-b-1.2-jar/CC0-1.0.txt")).content().contains("CC0 1.0 Universal");
  }

  @Test
  void aLibraryWithoutAKnownLicenceFailsTheBuild() {
    assertThatThrownBy(
            () -> LicenceTexts.write(List.of("(Own terms) A (org.a:a:1 - no url defined)"), folder))
        .hasMessageContaining("org.a:a:1");
  }
}
