package io.gridbridge.testkit;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs the {@link Cluster} on the class path until this JVM is told to stop. */
public final class SandboxMain {
  /** The id of a process whose end stops the sandbox too, even if that process was killed. */
  static final String OWNER = "sandbox.owner";

  private SandboxMain() {}

  /** Takes the directory, then any flags. */
  public static void main(String[] arguments) throws InterruptedException {
    Path directory = Path.of(arguments[0]).toAbsolutePath();
    Path published = directory.resolve("client.properties");
    AtomicBoolean ours = new AtomicBoolean();
    AtomicInteger exitCode = new AtomicInteger();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  Processes.killDescendants(ProcessHandle.current());
                  if (ours.get()) {
                    published.toFile().delete();
                  }
                  // A store's own shutdown hook may wait a minute for the servers that just went.
                  Runtime.getRuntime().halt(exitCode.get());
                }));
    Optional.ofNullable(Long.getLong(OWNER))
        .ifPresent(pid -> Processes.whenGone(pid, () -> System.exit(1)));
    try {
      if (Files.exists(published)) {
        throw new IOException(published + " exists; remove it if no sandbox is running there.");
      }
      Path data = Files.createTempDirectory(Files.createDirectories(directory), "servers-");
      Set<String> flags = Set.copyOf(List.of(arguments).subList(1, arguments.length));
      Properties client =
          ServiceLoader.load(Cluster.class).findFirst().orElseThrow().start(data, flags);
      Path draft = Files.createTempFile(directory, "client", ".tmp");
      try (Writer out = Files.newBufferedWriter(draft)) {
        client.store(out, null);
      }
      Files.move(draft, published, StandardCopyOption.ATOMIC_MOVE);
      ours.set(true);
      System.out.println(
          "Ready: " + published + " (data and logs in " + data + "). Stop with Ctrl-C.");
    } catch (Exception | LinkageError e) {
      System.err.println("The sandbox did not start: " + e);
      exitCode.set(1);
      System.exit(1);
    }
    new CountDownLatch(1).await();
  }
}
