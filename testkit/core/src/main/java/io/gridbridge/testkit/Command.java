package io.gridbridge.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a program to its end, as a user would from a shell. */
public final class Command {
  private static final Duration LIMIT = Duration.ofMinutes(10);

  private Command() {}

  /** How a program ended, and what it printed. */
  public record Result(int exitCode, String out, String err) {
    /** Returns the standard output, or throws with all that was printed. */
    public String success() {
      if (exitCode != 0) {
        throw new AssertionError("Exit code " + exitCode + "\n" + out + "\n" + err);
      }
      return out;
    }
  }

  /** A builder for one of the launchers in {@code scripts}, which then builds nothing itself. */
  public static ProcessBuilder script(String name, String... arguments) {
    ProcessBuilder builder =
        new ProcessBuilder(Project.root().resolve("scripts").resolve(name).toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().put("GRIDBRIDGE_SKIP_BUILD", "1");
    builder.environment().remove("SPARK_HOME");
    return builder;
  }

  /** Short runs end sooner without the optimizing compiler, so it is turned off. */
  public static Result run(ProcessBuilder builder, Path directory)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(directory, "out", ".txt");
    Path err = Files.createTempFile(directory, "err", ".txt");
    builder
        .environment()
        .merge(
            "JAVA_TOOL_OPTIONS",
            "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m",
            (set, own) -> set + " " + own);
    Process process =
        builder
            .directory(directory.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      boolean ended = process.waitFor(LIMIT.toSeconds(), TimeUnit.SECONDS);
      return new Result(
          ended ? process.exitValue() : -1,
          new String(Files.readAllBytes(out), UTF_8),
          new String(Files.readAllBytes(err), UTF_8));
    } finally {
      Processes.killDescendants(process.toHandle());
      process.destroyForcibly();
    }
  }
}
