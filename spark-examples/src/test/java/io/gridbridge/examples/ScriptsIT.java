package io.gridbridge.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gridbridge.testkit.Command;
import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.Project;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptsIT {
  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(strings = {"demo", "sandbox", "submit", "bench", "pyspark"})
  void eachAnswersHelpFromAnyDirectory(String script) throws Exception {
    assertThat(Command.run(Command.script(script, "--help"), work).success())
        .startsWith("Usage: " + script);
  }

  @Test
  void wrongArgumentsAreNamedBeforeAnythingStarts() throws Exception {
    assertThat(Command.run(Command.script("sandbox", "redis", "dir"), work).err())
        .contains("'redis'", "accumulo");
    assertThat(Command.run(Command.script("demo", "absent.txt"), work).err())
        .contains("cannot read absent.txt");
    assertThat(Command.run(Command.script("bench", "fast"), work).exitCode()).isEqualTo(2);
  }

  @Test
  void theDemoCountsAsAShellPipelineDoes() throws Exception {
    String licence = Project.root().resolve("LICENSE").toString();
    String pipeline =
        "export LC_ALL=C; tr -cs A-Za-z '\\n' <\"$0\" | tr A-Z a-z | grep . | sort | uniq -c | awk '{print $2 \"\\t\" $1}'";

    String shown =
        Command.run(Command.script("demo", "--counts", "counts.tsv", licence), work).success();

    assertThat(work.resolve("counts.tsv"))
        .hasContent(
            Command.run(new ProcessBuilder("bash", "-c", pipeline, licence), work).success());
    assertThat(shown).contains("5. Check", "100  the").doesNotContain("WARN", "INFO");
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM"})
  void aSandboxStopsWithItsChildren(String signal) throws Exception {
    Process sandbox =
        Command.script("sandbox", "accumulo", work.toString())
            .redirectErrorStream(true)
            .redirectOutput(work.resolve("log").toFile())
            .start();
    try {
      // The demo stops one that is ready; this stops one that is still starting its servers.
      List<ProcessHandle> children =
          await()
              .atMost(Duration.ofMinutes(3))
              .until(
                  () -> sandbox.descendants().filter(ScriptsIT::isJava).toList(),
                  found -> found.size() >= 2);

      Command.run(new ProcessBuilder("bash", "-c", "kill -" + signal + " " + sandbox.pid()), work)
          .success();

      assertThat(sandbox.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(children).noneMatch(ProcessHandle::isAlive);
    } finally {
      Processes.killDescendants(sandbox.toHandle());
      sandbox.destroyForcibly();
    }
  }

  private static boolean isJava(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("java");
  }
}
