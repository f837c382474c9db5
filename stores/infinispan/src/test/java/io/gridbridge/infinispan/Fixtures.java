package io.gridbridge.infinispan;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.internal.clients.Stores;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaPairRDD;
import org.assertj.core.api.ThrowingConsumer;
import org.infinispan.client.hotrod.DataFormat;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.client.hotrod.configuration.ConfigurationBuilder;
import org.infinispan.commons.configuration.StringConfiguration;
import org.infinispan.commons.dataconversion.MediaType;
import org.infinispan.commons.marshall.IdentityMarshaller;
import org.infinispan.commons.marshall.UTF8StringMarshaller;
import org.infinispan.commons.util.CloseableIterator;
import scala.Tuple2;

/** What the tests share: the cluster, its plain client, and some entries. */
final class Fixtures {
  static final String HOTROD = "infinispan.client.hotrod.";
  static final Options FEW_SPLITS = GridOptions.splitsPerServer(1);

  /**
   * A cache of the {@link #secure} server that each of its users may use as far as their role goes.
   */
  static final String GUARDED =
      "<local-cache><encoding media-type='application/x-protostream'/><security><authorization roles='gridbridge deployer application observer'/></security></local-cache>";

  private static RemoteCacheManager client;

  private Fixtures() {}

  static Sandbox sandbox() {
    return Sandbox.shared("infinispan");
  }

  static Sandbox secure() {
    return Sandbox.shared("infinispan", "auth", "roles", "tls", "standalone");
  }

  static Properties user(String role) {
    Properties properties = secure().properties();
    properties.setProperty(HOTROD + "auth_username", role);
    return properties;
  }

  static synchronized RemoteCacheManager client() {
    if (client == null) {
      client = connect(sandbox().properties());
    }
    return client;
  }

  static RemoteCacheManager connect(Properties properties) {
    return new RemoteCacheManager(
        new ConfigurationBuilder()
            .withProperties(properties)
            .socketTimeout(60_000)
            .addContextInitializers(new ShopSchemaImpl(), new DepotImpl())
            .build());
  }

  static GridContext grid() {
    return GridContext.of(Engines.spark(), sandbox().propertiesPath());
  }

  /** The sandbox's properties, with each name followed by its value. */
  static GridContext grid(Sandbox sandbox, String... settings) {
    Properties properties = sandbox.properties();
    for (int i = 0; i < settings.length; i += 2) {
      properties.setProperty(settings[i], settings[i + 1]);
    }
    return GridContext.of(Engines.spark(), properties);
  }

  /** Few segments keep the number of tasks down. */
  static String configuration(String mode) {
    return configuration(mode, "application/x-protostream");
  }

  private static String configuration(String mode, String type) {
    String segments = mode.equals("local") ? "" : " segments='12'";
    return "<%s-cache%s><encoding media-type='%s'/></%1$s-cache>".formatted(mode, segments, type);
  }

  static <K, V> RemoteCache<K, V> newCache(String name, String mode) {
    return newCache(name, mode, "application/x-protostream");
  }

  static <K, V> RemoteCache<K, V> newCache(String name, String mode, String type) {
    return client()
        .administration()
        .createCache(name, new StringConfiguration(configuration(mode, type)));
  }

  /** The cache with its keys as bytes, and its values as the servers turn them into JSON. */
  static RemoteCache<byte[], String> asJson(String cache) {
    return client()
        .getCache(cache)
        .withDataFormat(
            DataFormat.builder()
                .keyType(MediaType.APPLICATION_PROTOSTREAM)
                .keyMarshaller(IdentityMarshaller.INSTANCE)
                .valueType(MediaType.APPLICATION_JSON)
                .valueMarshaller(new UTF8StringMarshaller())
                .build());
  }

  static RemoteCache<String, String> schemaFiles() {
    return client().getCache("___protobuf_metadata");
  }

  /** A table's schema, and then its values as JSON, with {@code NAME} for its name. */
  static String storedForm(String table) {
    String values =
        contents(asJson(table)).values().stream().sorted().collect(Collectors.joining());
    return (schemaFiles().get("gridbridge_" + table + ".proto") + values).replace(table, "NAME");
  }

  /** The rows that the store's own client finds, for a query with {@code NAME} for the table. */
  static List<String> ickle(String table, String query) {
    return client().getCache(table).<Object[]>query(query.replace("NAME", table)).list().stream()
        .map(Arrays::toString)
        .sorted()
        .toList();
  }

  /** Calls the store's side of the table SPI. */
  static void as(Properties user, ThrowingConsumer<Rows> calls) {
    Connections.call(
        Stores.portable(ClientProperties.of(user), new Configuration(false)),
        connection -> {
          calls.accept(((Rows.Source) connection).rows());
          return true;
        });
  }

  static Map<String, String> entries(int count) {
    return IntStream.range(0, count)
        .boxed()
        .collect(Collectors.toMap(i -> "k" + i, i -> "value" + i));
  }

  static <K, V> JavaPairRDD<K, V> rdd(Map<K, V> entries) {
    List<Tuple2<K, V>> pairs = new ArrayList<>();
    entries.forEach((key, value) -> pairs.add(new Tuple2<>(key, value)));
    return Engines.spark().parallelizePairs(pairs, 2);
  }

  /** Fails on a key that comes twice. */
  static <K, V> Map<K, V> collect(JavaPairRDD<K, V> data) {
    return data.collect().stream().collect(Collectors.toMap(Tuple2::_1, Tuple2::_2));
  }

  static <K, V> Map<K, V> contents(RemoteCache<K, V> cache) {
    Map<K, V> contents = new HashMap<>();
    try (CloseableIterator<Map.Entry<K, V>> entries = cache.entrySet().iterator()) {
      entries.forEachRemaining(entry -> contents.put(entry.getKey(), entry.getValue()));
    }
    return contents;
  }

  static void assertRefused(Runnable call, String... words) {
    assertThatThrownBy(call::run).isInstanceOf(GridException.class).hasMessageContainingAll(words);
  }
}
