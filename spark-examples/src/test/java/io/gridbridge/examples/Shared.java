package io.gridbridge.examples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.client.HazelcastClient;
import com.hazelcast.client.config.ClientConfig;
import com.hazelcast.core.HazelcastInstance;
import io.gridbridge.testkit.Project;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.SparkLine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.cache.Cache;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.Scanner;
import org.apache.ignite.Ignition;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.client.hotrod.configuration.ConfigurationBuilder;

/** The shaded jar, and the Accumulo that the tests of it share. */
final class Shared {
  static final String JAR =
      Project.root().resolve("spark-examples/target/gridbridge.jar").toString();

  /** The lock of Accumulo. A class that counts clones or changes authorizations has it alone. */
  static final String ACCUMULO = "accumulo";

  private static String probe;

  private Shared() {}

  static Sandbox accumulo() {
    return Sandbox.shared("accumulo", "single");
  }

  /** The tests' classes in a jar, as a user's program beside the shaded jar. */
  static synchronized String probe() {
    if (probe == null) {
      probe = Path.of("target", "probe.jar").toAbsolutePath().toString();
      assertThat(
              ToolProvider.findFirst("jar")
                  .orElseThrow()
                  .run(System.out, System.err, "cf", probe, "-C", "target/test-classes", "."))
          .isZero();
    }
    return probe;
  }

  static HazelcastInstance hazelcast() {
    ClientConfig config =
        new ClientConfig().setClusterName("sandbox").setProperty("hazelcast.logging.type", "none");
    config
        .getNetworkConfig()
        .addAddress(
            Sandbox.shared("hazelcast")
                .properties()
                .getProperty("hazelcast.addresses")
                .split(",", -1));
    config.getNetworkConfig().getAutoDetectionConfig().setEnabled(false);
    return HazelcastClient.newHazelcastClient(config);
  }

  static AccumuloClient client() {
    return Accumulo.newClient().from(accumulo().properties()).build();
  }

  static String igniteAddress() {
    return Sandbox.shared("ignite").properties().getProperty("ignite.addresses").split(",", -1)[0];
  }

  /** A grid's entries, or Accumulo's rows with their values, by the store's own client. */
  static Map<?, ?> entries(String store, String table) throws Exception {
    switch (store) {
      case "hazelcast" -> {
        HazelcastInstance maps = hazelcast();
        try {
          return new HashMap<>(maps.getMap(table));
        } finally {
          maps.shutdown();
        }
      }
      case "ignite" -> {
        try (IgniteClient caches =
            Ignition.startClient(
                new ClientConfiguration()
                    .setAddresses(igniteAddress())
                    .setClusterDiscoveryEnabled(false))) {
          return caches.cache(table).query(new ScanQuery<>()).getAll().stream()
              .collect(Collectors.toMap(Cache.Entry::getKey, Cache.Entry::getValue));
        }
      }
      case "infinispan" -> {
        try (RemoteCacheManager hotRod =
            new RemoteCacheManager(
                new ConfigurationBuilder()
                    .socketTimeout(60_000)
                    .withProperties(Sandbox.shared(store).properties())
                    .build())) {
          RemoteCache<Object, Object> cache = hotRod.getCache(table);
          Map<Object, Object> scanned = new HashMap<>(cache);
          assertThat(cache.size()).isEqualTo(scanned.size());
          // A scan would also show a key whose bytes are not those that the client asks for.
          return cache.getAll(scanned.keySet());
        }
      }
      default -> {
        return totals(table);
      }
    }
  }

  /** The Hadoop that a Spark brings, without Spark. */
  static String hadoopClasspath(SparkLine line) throws IOException {
    try (Stream<Path> jars = Files.list(line.home().resolve("jars"))) {
      return jars.filter(
              jar ->
                  jar.getFileName()
                      .toString()
                      .matches("(hadoop-client|slf4j-api|log4j-|jcl-over|snappy).*"))
          .map(Path::toString)
          .collect(Collectors.joining(File.pathSeparator));
    }
  }

  /** Each row with its value, by Accumulo's own client. */
  static Map<String, String> totals(String table) throws Exception {
    try (AccumuloClient client = client();
        Scanner scanner = client.createScanner(table)) {
      return scanner.stream()
          .collect(
              Collectors.toMap(
                  cell -> cell.getKey().getRow().toString(), cell -> cell.getValue().toString()));
    }
  }

  /** The files below a directory that hold the text. */
  static List<Path> filesHolding(String text, Path directory) throws IOException {
    List<Path> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (new String(Files.readAllBytes(file), ISO_8859_1).contains(text)) {
          found.add(file);
        }
      }
    }
    return found;
  }
}
