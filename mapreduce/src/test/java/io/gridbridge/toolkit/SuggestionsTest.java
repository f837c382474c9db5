package io.gridbridge.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SuggestionsTest {
  private static final List<String> KNOWN = List.of("people", "te076085ef9cd", "bulk.splits.file");

  @Test
  void aSlipOrAMissingPrefixGetsTheName() {
    assertThat(Suggestions.didYouMean("PEPLE", KNOWN)).isEqualTo("; did you mean 'people'?");
    assertThat(Suggestions.didYouMean("file", List.of("bulk.splits.file")))
        .contains("bulk.splits.file");
  }

  @Test
  void anUnrelatedNameIsNotSuggested() {
    assertThat(Suggestions.didYouMean("orders", KNOWN)).isEqualTo(".");
  }
}
