package io.gridbridge.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual true to the code. */
class DocsTest {
  private static final Path ROOT = Project.root();
  private static final Pattern BLOCK =
      Pattern.compile("```(java|properties|xml|yaml|proto|sql)\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(?:#([^)]*))?\\)");

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
          Stream.of(ROOT.resolve("README.md")),
          docs.filter(file -> file.toString().endsWith(".md")).toList().stream());
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everySnippetStandsInATestAndEveryLinkResolves(Path page) throws IOException {
    String text = Files.readString(page);
    String tests = testSources();

    assertThat(BLOCK.matcher(text).results().map(block -> block.group(2)))
        .allMatch(snippet -> tests.contains(squeezed(snippet)), "in a test");
    for (MatchResult link : LINK.matcher(text).results().toList()) {
      Path linked = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(linked).exists();
      if (link.group(2) != null) {
        assertThat(anchors(linked)).as(link.group()).contains(link.group(2));
      }
    }
  }

  @Test
  void theOptionReferenceIsWhatTheDeclarationsSay() throws IOException {
    Path page = ROOT.resolve("docs/options.md");
    if (Boolean.getBoolean("updateDocs")) {
      Files.writeString(page, OptionReference.render());
    }
    assertThat(page)
        .as("Run this test with -DupdateDocs to rewrite it")
        .hasContent(OptionReference.render());
  }

  private static Stream<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            heading ->
                heading.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'));
  }

  private static String testSources() throws IOException {
    StringBuilder all = new StringBuilder();
    for (String parent : List.of("", "stores", "examples")) {
      // An example project is run as a whole, by scripts/outside.
      List<String> tested =
          parent.equals("examples") ? List.of("src", "pom.xml") : List.of("src/test");
      try (Stream<Path> modules = Files.list(ROOT.resolve(parent))) {
        for (Path tests :
            modules
                .flatMap(module -> tested.stream().map(module::resolve))
                .filter(Files::exists)
                .toList()) {
          try (Stream<Path> files = Files.walk(tests)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
              all.append(new String(Files.readAllBytes(file), UTF_8));
            }
          }
        }
      }
    }
    return squeezed(all.toString());
  }

  private static String squeezed(String code) {
    return code.replaceAll("\\s+", "");
  }
}
