package io.gridbridge.testkit.hazelcast;

import io.gridbridge.testkit.Cluster;
import io.gridbridge.testkit.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Two members, each of which leaves its process id in {@code member-PORT.pid} once it sees the
 * other. Maps have a backup only under the flag {@code backups}, since that halves the room.
 */
public final class HazelcastCluster implements Cluster {
  static final int MEMBERS = 2;
  private static final String NAME = "sandbox";
  private static final String BACKUPS = "backups";

  @Override
  public Properties start(Path directory, Set<String> flags)
      throws IOException, InterruptedException {
    if (!Set.of(BACKUPS).containsAll(flags)) {
      throw new IOException("The only flag is " + BACKUPS + ", but got " + flags + ".");
    }
    List<Integer> ports = Stream.generate(Processes::freePort).distinct().limit(MEMBERS).toList();
    String addresses =
        ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
    List<Process> members = new ArrayList<>();
    List<Path> readyFiles = new ArrayList<>();
    for (int port : ports) {
      Path ready = directory.resolve("member-" + port + ".pid");
      readyFiles.add(ready);
      List<String> options =
          List.of(
              "-Xms128m",
              "-Xmx3g",
              "--add-modules=java.se",
              "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
              "--add-opens=java.base/java.lang=ALL-UNNAMED",
              "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
              "--add-opens=java.management/sun.management=ALL-UNNAMED",
              "--add-opens=jdk.management/com.sun.management.internal=ALL-UNNAMED",
              "-Dsandbox.cluster=" + NAME,
              "-Dsandbox.port=" + port,
              "-Dsandbox.members=" + addresses,
              "-Dsandbox.backups=" + (flags.contains(BACKUPS) ? 1 : 0));
      members.add(
          Processes.startServer(
              MemberMain.class,
              options,
              List.of(ready.toString()),
              directory.resolve("member-" + port + ".log")));
    }
    Processes.awaitReady(() -> readyFiles.stream().allMatch(Files::exists), members, directory);

    Properties client = new Properties();
    client.setProperty("hazelcast.addresses", addresses);
    client.setProperty("hazelcast.cluster.name", NAME);
    return client;
  }
}
