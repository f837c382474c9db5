package io.gridbridge.faults;

import io.gridbridge.jobs.internal.commands.Jobs;
import io.gridbridge.testkit.Processes;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import io.gridbridge.testkit.clients.PlainClient;
import io.gridbridge.toolkit.Daemons;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Kills a mirror, a server of its source and one of its target, while rows are written and removed.
 */
final class MirrorFaults {
  private static final int KEYS = 5000;
  private static final int BATCH = 40;
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Subject subject;
  private final Path directory;
  private final Random random;

  /** Ignite's template for this prefix has a backup. */
  private final String table;

  private final List<String> tables = new ArrayList<>();

  private MirrorFaults(Subject subject, Sandbox source, Sandbox target, Random random)
      throws IOException {
    this.subject = subject;
    this.directory = source.directory();
    this.random = random;
    this.table = "small_" + subject.store();
    // A sandbox that restarts takes its own file away.
    tables.addAll(
        List.of(
            Sandbox.of(directory.resolve("client"), source.properties()).propertiesPath(),
            table,
            target.propertiesPath(),
            table));
    subject.options().forEach((name, value) -> tables.addAll(List.of("-o", name + "=" + value)));
  }

  static void run(Path directory, Random random, Report report) throws Exception {
    try (Sandbox target = Sandbox.start("hazelcast", directory.resolve("target"), "backups")) {
      Server member = new Server("MemberMain", target.directory());
      for (String store :
          List.of("accumulo", "hazelcast", "ignite", "infinispan", "eventuate", "endpoint")) {
        Subject subject = Subject.named(store);
        try (Sandbox source =
                Sandbox.start(
                    store, directory.resolve(store), subject.flags().toArray(String[]::new));
            PlainClient plain = subject.connect(source)) {
          Server server = new Server(subject.server(), source.directory());
          new MirrorFaults(subject, source, target, random).run(plain, server, member, report);
          server.kill();
        }
      }
    }
  }

  private void run(PlainClient plain, Server server, Server member, Report report)
      throws Exception {
    plain.reset(table);
    Random rows = new Random(random.nextLong());
    for (int batch = 0; batch < KEYS / BATCH; batch++) {
      change(plain, rows);
    }
    AtomicBoolean writing = new AtomicBoolean(true);
    FutureTask<Integer> writer =
        new FutureTask<>(
            () -> {
              int batches = 0;
              for (; writing.get(); batches++) {
                ServerFaults.retried(() -> change(plain, rows));
                Thread.sleep(200);
              }
              return batches;
            });
    Daemons.named("faults").newThread(writer).start();
    boolean inFlight = true;
    Process mirror = start(0);
    try {
      for (int run = 1; run <= 2; run++) {
        inFlight &= mirror.isAlive();
        Processes.killDescendants(mirror.toHandle());
        mirror.destroyForcibly().waitFor();
        mirror = start(run);
        Server victim = run == 1 ? server : member;
        victim.kill();
        if (subject.store().equals("endpoint") && run == 1) {
          Files.delete(directory.resolve("client.properties"));
        }
        Thread.sleep(random.nextInt(3000));
        victim.restart();
        Thread.sleep(10_000 + random.nextInt(5000));
      }
      writing.set(false);
      int batches = writer.get();
      boolean equal = false;
      for (long end = System.nanoTime() + PATIENCE.toNanos();
          !equal && mirror.isAlive() && System.nanoTime() < end;
          Thread.sleep(2000)) {
        equal = verify();
      }
      report.add(
          subject.store() + ": a mirror and servers die",
          inFlight,
          equal && mirror.isAlive(),
          (equal ? "equal" : "different")
              + " after "
              + batches
              + " batches of changes and "
              + count("Compared")
              + " comparisons"
              + (mirror.isAlive() ? "" : "; the mirror ended"));
    } finally {
      writing.set(false);
      mirror.destroyForcibly().waitFor();
    }
  }

  /** Returns at a random moment after the mirror has first reported. */
  private Process start(int run) throws Exception {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--master",
                "local[1]",
                "--driver-java-options",
                "-XX:TieredStopAtLevel=1",
                "--conf",
                "spark.sql.shuffle.partitions=2",
                Project.root().resolve("spark-examples/target/gridbridge.jar").toString(),
                "mirror",
                "--overwrite",
                "--checkpoint",
                directory.resolve("checkpoint").toString()));
    arguments.addAll(tables);
    arguments.addAll(subject.store().equals("accumulo") ? List.of("--interval", "3s") : List.of());
    Path said = directory.resolve("mirror-" + run + ".txt");
    Process mirror =
        SparkLine.SPARK_4
            .submit(arguments)
            .redirectOutput(said.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    for (long end = System.nanoTime() + PATIENCE.toNanos();
        mirror.isAlive()
            && System.nanoTime() < end
            && !Files.readString(said).matches("(?s).*(Compared|Applied).*"); ) {
      Thread.sleep(100);
    }
    Thread.sleep(random.nextInt(3000));
    return mirror;
  }

  private void change(PlainClient plain, Random rows) throws Exception {
    Map<String, byte[]> batch = new HashMap<>();
    rows.ints(BATCH, 0, KEYS)
        .forEach(
            key ->
                batch.put(
                    "key" + key, ByteBuffer.allocate(Long.BYTES).putLong(rows.nextLong()).array()));
    plain.putAll(table, batch);
    plain.removeAll(
        table,
        rows.ints(BATCH / 4, 0, KEYS).mapToObj(key -> "key" + key).collect(Collectors.toSet()));
  }

  private boolean verify() {
    PrintStream results = System.out;
    System.setOut(System.err);
    try {
      return Jobs.run(
              List.of(),
              List.of(),
              Stream.concat(Stream.of("verify"), tables.stream()).toArray(String[]::new))
          == 0;
    } finally {
      System.setOut(results);
    }
  }

  private long count(String word) throws IOException {
    long lines = 0;
    for (int run = 0; run <= 2; run++) {
      String said = Files.readString(directory.resolve("mirror-" + run + ".txt"));
      System.err.print(said);
      lines += said.lines().filter(line -> line.startsWith(word)).count();
    }
    return lines;
  }
}
