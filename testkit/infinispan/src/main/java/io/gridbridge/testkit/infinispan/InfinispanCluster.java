package io.gridbridge.testkit.infinispan;

import io.gridbridge.testkit.Cluster;
import io.gridbridge.testkit.KeyStores;
import io.gridbridge.testkit.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * Two clustered Hot Rod servers. The flag {@code auth} demands a password, {@code tls} demands
 * mutual TLS, and {@code standalone} starts one server outside any cluster instead. With {@code
 * auth}, the flag {@code roles} turns authorization on, and adds the users {@code deployer}, {@code
 * application} and {@code observer}, who have the same password and the role of their name.
 */
public final class InfinispanCluster implements Cluster {
  private static final String HOTROD = "infinispan.client.hotrod.";
  private static final List<String> FLAGS = List.of("auth", "roles", "tls", "standalone");

  @Override
  public Properties start(Path directory, Set<String> flags)
      throws IOException, InterruptedException {
    if (!FLAGS.containsAll(flags)) {
      throw new IllegalArgumentException("The flags are " + FLAGS + ", not " + flags + ".");
    }
    int count = flags.contains("standalone") ? 1 : 2;
    List<Integer> ports = freePorts(2 * count);
    String password = UUID.randomUUID().toString();
    Properties client = new Properties();
    // Clients learn of the other server from this one, and a local cache needs a single address.
    client.setProperty(HOTROD + "server_list", "127.0.0.1:" + ports.get(0));
    if (flags.contains("auth")) {
      client.setProperty(HOTROD + "auth_username", PasswordLogin.USER);
      client.setProperty(HOTROD + "auth_password", password);
    }
    if (flags.contains("tls")) {
      KeyStores.generate(directory, password);
      client.setProperty(HOTROD + "sni_host_name", KeyStores.HOST);
      client.setProperty(HOTROD + "key_store_file_name", KeyStores.keys(directory, "client"));
      client.setProperty(HOTROD + "key_store_password", password);
      client.setProperty(HOTROD + "trust_store_file_name", KeyStores.trusted(directory));
      client.setProperty(HOTROD + "trust_store_password", password);
    }
    Files.writeString(directory.resolve(HotRodNode.PASSWORD_FILE), password);

    String members =
        ports.subList(count, 2 * count).stream()
            .map(port -> "127.0.0.1[" + port + "]")
            .collect(Collectors.joining(","));
    List<Process> servers = new ArrayList<>();
    List<Path> homes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Path home = Files.createDirectory(directory.resolve("server" + i));
      List<String> arguments =
          new ArrayList<>(List.of(directory.toString(), home.toString(), "" + ports.get(i)));
      arguments.addAll(flags);
      // Each server holds every entry of a cache with two owners, at about 310 bytes for 100.
      List<String> options =
          List.of(
              "-Xms128m",
              "-Xmx4g",
              "-XX:MaxNewSize=512m",
              "-Djava.net.preferIPv4Stack=true",
              "-Dsandbox.port=" + ports.get(count + i),
              "-Dsandbox.members=" + members);
      servers.add(
          Processes.startServer(HotRodNode.class, options, arguments, home.resolve("server.log")));
      homes.add(home);
      // Two servers that start at once may each found a cluster of their own.
      Processes.awaitReady(
          () -> Files.exists(home.resolve(HotRodNode.JOINED_FILE)), servers, directory);
    }
    Processes.awaitReady(
        () -> homes.stream().allMatch(home -> Files.exists(home.resolve(HotRodNode.READY_FILE))),
        servers,
        directory);
    return client;
  }

  private static List<Integer> freePorts(int count) {
    Set<Integer> ports = new LinkedHashSet<>();
    while (ports.size() < count) {
      ports.add(Processes.freePort());
    }
    return List.copyOf(ports);
  }
}
