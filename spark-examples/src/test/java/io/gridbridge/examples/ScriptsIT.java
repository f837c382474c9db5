package io.gridbridge.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gridbridge.testkit.Command;
import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.SparkLine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptsIT {
  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(strings = {"demo", "shell", "sandbox", "submit", "bench", "pyspark", "examples"})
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

  @Test
  void theShellRunsStatementsOnItsSampleAndShowsNothingElse() throws Exception {
    String statements =
        """
        SELECT customer, sum(total) FROM orders GROUP BY customer;
        UPDATE orders SET total = 0 WHERE id = 7;
        SELECT * FROM orders WHERE id = 7;
        """;
    Path input =
        Files.writeString(
            work.resolve("input.sql"), statements + "SELECT nothing FROM orders; SELECT 'never'");
    Command.Result shell =
        Command.run(Command.script("shell", "hazelcast").redirectInput(input.toFile()), work);
    assertThat(shell.out())
        .contains("|     Ada|", "Done.", "|  7|      Di|2025-01-08| 0.00|")
        .doesNotContain("never");
    assertThat(shell.err())
        .contains("gridbridge: [UNRESOLVED_COLUMN")
        .doesNotContain(" WARN ", "INFO", "\tat ");
    assertThat(shell.exitCode()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"SPARK_3, false", "SPARK_4, false", "SPARK_4, true"})
  void aSparkWithoutLogSettingsShowsItsLogOnlyOnRequest(SparkLine line, boolean verbose)
      throws Exception {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--master",
                "local[1]",
                "--conf",
                "spark.ui.enabled=false",
                Shared.JAR,
                "check",
                "absent.properties"));
    arguments.addAll(verbose ? List.of("--verbose") : List.of());
    ProcessBuilder submit = line.submit(arguments);
    submit.environment().put("SPARK_CONF_DIR", work.toString());
    Command.Result job = Command.run(submit, work);
    assertThat(job.out()).startsWith("FAILED Read the client properties");
    assertThat(job.err().contains("INFO")).as(job.err()).isEqualTo(verbose);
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
