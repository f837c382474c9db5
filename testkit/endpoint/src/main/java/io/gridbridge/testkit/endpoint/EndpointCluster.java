package io.gridbridge.testkit.endpoint;

import akka.actor.ActorSystem;
import akka.actor.Props;
import com.typesafe.config.ConfigFactory;
import io.gridbridge.testkit.Cluster;
import io.gridbridge.testkit.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.Set;

/**
 * An application with the endpoint {@code A}. Its logs are the files in the sandbox's folder {@code
 * logs}: each event there follows its number, as a long, and its length, as an int. A sandbox that
 * starts again in the same folder has the same port and logs.
 */
public final class EndpointCluster implements Cluster {
  private static final String SETTINGS =
      """
      akka.actor.provider = remote
      akka.actor.serializers.raw = "%1$s$Serializer"
      akka.actor.serialization-bindings { "%1$s" = raw }
      akka.remote.artery.enabled = false
      akka.remote.warn-about-direct-use = off
      akka.remote.classic.netty.tcp { hostname = "127.0.0.1", port = %2$s }
      akka.remote.classic.transport-failure-detector { heartbeat-interval = 1s, acceptable-heartbeat-pause = 6s }
      """;

  @Override
  public Properties start(Path directory, Set<String> flags) throws IOException {
    Path kept = directory.resolveSibling("port");
    if (!Files.exists(kept)) {
      Files.writeString(kept, String.valueOf(Processes.freePort()));
    }
    String port = Files.readString(kept);
    Path logs = Files.createDirectories(directory.resolveSibling("logs"));
    ActorSystem system =
        ActorSystem.create(
            "location",
            ConfigFactory.parseString(SETTINGS.formatted(Raw.class.getName(), port))
                .withFallback(ConfigFactory.load()));
    system.actorOf(Props.create(Acceptor.class, () -> new Acceptor(logs)), "acceptor");
    Properties client = new Properties();
    client.setProperty("eventuate.endpoint", "127.0.0.1:" + port);
    return client;
  }
}
