package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.FEW_SPLITS;
import static io.gridbridge.infinispan.Fixtures.HOTROD;
import static io.gridbridge.infinispan.Fixtures.assertRefused;
import static io.gridbridge.infinispan.Fixtures.client;
import static io.gridbridge.infinispan.Fixtures.collect;
import static io.gridbridge.infinispan.Fixtures.configuration;
import static io.gridbridge.infinispan.Fixtures.contents;
import static io.gridbridge.infinispan.Fixtures.entries;
import static io.gridbridge.infinispan.Fixtures.grid;
import static io.gridbridge.infinispan.Fixtures.newCache;
import static io.gridbridge.infinispan.Fixtures.rdd;
import static io.gridbridge.infinispan.Fixtures.sandbox;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.infinispan.client.hotrod.DataFormat;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.commons.dataconversion.MediaType;
import org.infinispan.commons.marshall.JavaSerializationMarshaller;
import org.infinispan.commons.marshall.UTF8StringMarshaller;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.Tuple2;

/** Reads and writes on each kind of cache, and the ways to create one. */
class CachesIT {
  private final String name = Engines.uniqueName();
  private final GridContext grid = Fixtures.grid();

  @ParameterizedTest
  @CsvSource({"distributed, 12", "replicated, 12", "local, 1"})
  void eachKindOfCacheYieldsEveryEntryOnce(String mode, int partitions) {
    RemoteCache<String, String> cache = newCache(name, mode);
    grid.write(rdd(entries(700)), name);

    JavaPairRDD<String, String> data = grid.read(name, String.class, String.class);

    assertThat(contents(cache)).isEqualTo(entries(700));
    assertThat(data.getNumPartitions()).isEqualTo(partitions);
    assertThat(collect(data)).isEqualTo(entries(700));
  }

  @Test
  void aLocalCacheIsRefusedWhenSeveralServersAreListed() {
    newCache(name, "local");
    RemoteCache<String, String> spread = newCache(Engines.uniqueName(), "distributed");
    String both =
        spread.getCacheTopologyInfo().getSegmentsPerServer().keySet().stream()
            .map(server -> "127.0.0.1:" + ((InetSocketAddress) server).getPort())
            .collect(Collectors.joining(";"));
    GridContext twoServers = grid(sandbox(), HOTROD + "server_list", both);

    assertRefused(() -> twoServers.read(name, String.class, String.class), "local", "only one");
    assertRefused(() -> twoServers.write(rdd(entries(1)), name), "local", "only one");
  }

  @Test
  void aBasicClientReadsADistributedCacheAsOnePartition() {
    newCache(name, "distributed").putAll(entries(300));

    JavaPairRDD<String, String> data =
        grid(sandbox(), HOTROD + "client_intelligence", "BASIC")
            .read(name, String.class, String.class);

    assertThat(data.getNumPartitions()).isEqualTo(1);
    assertThat(collect(data)).isEqualTo(entries(300));
  }

  @Test
  void numbersAndBytesNeedNoSetUp() {
    byte[] large = new byte[3 << 20];
    Arrays.fill(large, (byte) 7);
    Map<Object, Object> entries = Map.of(1, 2.5, 1L, large, "empty", new byte[0], "", "");
    grid.write(rdd(entries), name);

    assertThat(contents(client().getCache(name))).containsExactlyInAnyOrderEntriesOf(entries);
    assertThat(collect(grid.read(name, Object.class, Object.class, FEW_SPLITS)))
        .containsExactlyInAnyOrderEntriesOf(entries);
  }

  @Test
  void aTasksLastValueForAKeyStays() {
    RemoteCache<Integer, Integer> cache = newCache(name, "distributed");
    JavaPairRDD<Integer, Integer> updates =
        Engines.spark()
            .parallelize(IntStream.range(0, 1000).boxed().toList(), 1)
            .mapToPair(i -> new Tuple2<>(i % 10, i));

    grid.write(updates, name, GridOptions.writeBatchSize(2));

    assertThat(contents(cache))
        .hasSize(10)
        .allSatisfy((key, value) -> assertThat(value).isEqualTo(990 + key));
  }

  @Test
  void aValueMayBeReusedOnceItIsWritten() {
    byte[] reused = new byte[1];
    JavaPairRDD<String, byte[]> pairs =
        Engines.spark()
            .parallelize(List.of("a", "b", "c"), 1)
            .mapToPair(
                key -> {
                  reused[0] = (byte) key.charAt(0);
                  return new Tuple2<>(key, reused);
                });
    Options bytes = InfinispanCache.valueMediaType("application/octet-stream");

    grid.write(pairs, name, bytes);

    assertThat(collect(grid.read(name, String.class, byte[].class, bytes, FEW_SPLITS)))
        .hasSize(3)
        .allSatisfy((key, value) -> assertThat(value).asString(UTF_8).isEqualTo(key));
  }

  @Test
  void aTimeToLiveOfMonthsIsNotTakenForADate() {
    RemoteCache<String, String> cache = newCache(name, "distributed");
    Duration months = Duration.ofDays(90);

    grid.write(rdd(entries(1)), name, GridOptions.timeToLive(months));

    assertThat(cache.getWithMetadata("k0").getLifespan()).isEqualTo(months.toSeconds());
  }

  @Test
  void createsACacheFromATemplateOrAConfiguration() {
    JavaPairRDD<String, String> pairs = rdd(entries(30));
    grid.write(pairs, "copies", InfinispanCache.template("replicated"));
    grid.write(pairs, "small", InfinispanCache.configuration("<distributed-cache segments='7'/>"));

    assertThat(contents(client().getCache("copies"))).isEqualTo(entries(30));
    assertThat(client().getCache("small").getCacheTopologyInfo().getNumSegments()).isEqualTo(7);
    assertThat(collect(grid.read("small", String.class, String.class))).isEqualTo(entries(30));
    assertRefused(
        () -> grid.write(pairs, name, InfinispanCache.template("absent")), name, "absent");
    assertRefused(
        () -> grid.write(pairs, name, InfinispanCache.configuration("<cash/>")), name, "cash");
  }

  @Test
  void theClientsOwnCacheSettingsCreateOnAWriteButNotOnARead(@TempDir Path folder)
      throws IOException {
    Path file =
        Files.writeString(folder.resolve("cache.xml"), configuration("distributed"), UTF_16);
    GridContext configured =
        grid(sandbox(), HOTROD + "cache." + name + ".configuration_uri", file.toUri().toString());
    Files.delete(file);

    assertRefused(() -> configured.read(name, String.class, String.class), name, "does not exist");
    assertThat(client().getCacheNames()).doesNotContain(name);
    configured.write(rdd(entries(5)), name);
    assertThat(client().getCache(name).getCacheTopologyInfo().getNumSegments()).isEqualTo(12);
  }

  @Test
  void marshallersCanBeSetForOneJob() {
    Options text =
        InfinispanCache.keyMarshaller(UTF8StringMarshaller.class)
            .and(InfinispanCache.valueMarshaller(UTF8StringMarshaller.class));
    Map<String, String> entries = Map.of("a", "ä", "empty", "");
    grid.write(rdd(entries), name, text);

    DataFormat plain =
        DataFormat.builder().keyType(MediaType.TEXT_PLAIN).valueType(MediaType.TEXT_PLAIN).build();
    assertThat(client().getCache(name).withDataFormat(plain).get("a")).isEqualTo("ä");
    assertThat(collect(grid.read(name, String.class, String.class, text, FEW_SPLITS)))
        .isEqualTo(entries);
  }

  @Test
  void theClientsMarshallerAndAllowListPassThrough() {
    String java = JavaSerializationMarshaller.class.getName();
    GridContext allowed =
        grid(sandbox(), HOTROD + "marshaller", java, HOTROD + "java_serial_allowlist", ".*Book");
    Map<String, Book> books = Map.of("b", new Book("Atlas", 1990));
    allowed.write(rdd(books), name);

    assertThat(collect(allowed.read(name, String.class, Book.class, FEW_SPLITS))).isEqualTo(books);
    assertThatThrownBy(
            () ->
                grid(sandbox(), HOTROD + "marshaller", java)
                    .read(name, String.class, Book.class, FEW_SPLITS)
                    .count())
        .hasMessageContainingAll("Cannot unmarshal a value", "allow list");
  }

  @Test
  void aValueWithoutAMarshallerFailsTheWrite() {
    newCache(name, "distributed");

    assertThatThrownBy(() -> grid.write(rdd(Map.of("b", new Book("Atlas", 1990))), name))
        .hasMessageContainingAll("Cannot marshal a value", Book.class.getName());
  }

  @Test
  void aBatchThatTheServersRefuseFailsTheWrite() {
    newCache(name, "distributed");
    Options json = InfinispanCache.valueMediaType("application/json");

    assertThatThrownBy(() -> grid.write(rdd(Map.of("k", "{no json".getBytes(UTF_8))), name, json))
        .hasMessageContaining("Cannot write to cache " + name);
  }
}
