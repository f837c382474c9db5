package io.gridbridge.bench.tpch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.testkit.Project;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;

/** Has the first release's jar run a {@link TpchLoad}, in a JVM that stays warm between turns. */
final class ReleasedLoad implements Closeable {
  private final Process process;
  private final BufferedReader replies;

  ReleasedLoad(TpchLoad load) throws IOException {
    Path root = Project.root();
    String heap = (Runtime.getRuntime().maxMemory() >> 20) + "m";
    process =
        new ProcessBuilder(
                root.resolve("testkit/spark-submit").toString(),
                "--master=" + load.spark().sparkContext().master(),
                "--driver-memory=" + heap,
                "--driver-java-options=-Xms" + heap + " -XX:+AlwaysPreTouch",
                "--jars=" + root.resolve("target/peers/gridbridge-first.jar"),
                "--class=" + TpchLoad.class.getName(),
                root.resolve("bench/target/bench.jar").toString(),
                load.properties(),
                load.data())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    replies = process.inputReader(UTF_8);
    await();
  }

  void into(String namespace) throws IOException {
    process.getOutputStream().write((namespace + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    await();
  }

  private void await() throws IOException {
    if (!TpchLoad.DONE.equals(replies.readLine())) {
      throw new IOException("The first release failed to load; see the log.");
    }
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }
}
