package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.FEW_SPLITS;
import static io.gridbridge.infinispan.Fixtures.HOTROD;
import static io.gridbridge.infinispan.Fixtures.assertRefused;
import static io.gridbridge.infinispan.Fixtures.client;
import static io.gridbridge.infinispan.Fixtures.collect;
import static io.gridbridge.infinispan.Fixtures.grid;
import static io.gridbridge.infinispan.Fixtures.newCache;
import static io.gridbridge.infinispan.Fixtures.rdd;
import static io.gridbridge.infinispan.Fixtures.sandbox;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.commons.api.query.Query;
import org.infinispan.commons.marshall.UTF8StringMarshaller;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

/** Protobuf values, and reads that the servers filter. */
class FiltersIT {
  private static GridContext grid;

  @BeforeAll
  static void writeProducts() throws IOException {
    Properties properties = sandbox().properties();
    try (InputStream in = FiltersIT.class.getResourceAsStream("/protobuf.properties")) {
      properties.load(in);
    }
    grid = GridContext.of(Engines.spark(), properties);
    newCache("products", "distributed");
    JavaPairRDD<Integer, Product> products =
        Engines.spark()
            .parallelize(IntStream.range(0, 100).boxed().toList())
            .mapToPair(i -> new Tuple2<>(i, new Product(i == 0 ? null : "p" + i, i)));
    grid.write(products, "products");
  }

  @Test
  void aPlainClientReadsAndQueriesAnnotatedClasses() {
    RemoteCache<Integer, Product> cache = client().getCache("products");

    assertThat(cache.get(7)).isEqualTo(new Product("p7", 7));
    assertThat(cache.query("FROM shop.Product WHERE price = 8").list())
        .containsExactly(new Product("p8", 8));
  }

  @Test
  void filtersByAnIckleString() {
    Options cheap =
        InfinispanScan.query("FROM shop.Product WHERE price < :most", Map.of("most", 3));
    JavaPairRDD<Integer, Product> products =
        grid.read("products", Integer.class, Product.class, cheap);

    assertThat(collect(products.mapValues(Product::price))).isEqualTo(Map.of(0, 0, 1, 1, 2, 2));
  }

  @Test
  void filtersByAPrebuiltQueryWhoseParametersStayText() {
    RemoteCache<Integer, Product> cache = client().getCache("products");
    Query<Product> query = cache.query("FROM shop.Product WHERE name = :name");

    assertThat(keys(InfinispanScan.query(query.setParameter("name", "p5")))).containsExactly(5);
    assertThat(keys(InfinispanScan.query(query.setParameter("name", "p5' OR name = 'p6"))))
        .isEmpty();
    assertRefused(() -> InfinispanScan.query(query.maxResults(5)), "maximum results");
  }

  @Test
  void aProjectionYieldsItsFields() {
    Options two = InfinispanScan.query("SELECT name, price FROM shop.Product WHERE price < 2");
    Options one = InfinispanScan.query("SELECT name FROM shop.Product WHERE price < 2");

    assertThat(
            collect(
                grid.read("products", Integer.class, Object[].class, two)
                    .mapValues(Arrays::asList)))
        .isEqualTo(Map.of(0, Arrays.asList(null, 0), 1, List.of("p1", 1)));
    assertThat(grid.read("products", Integer.class, String.class, one).values().collect())
        .containsExactlyInAnyOrder(null, "p1");
  }

  @Test
  void theServersConvertValuesToJson() {
    Options json =
        InfinispanCache.valueMediaType("application/json")
            .and(InfinispanCache.valueMarshaller(UTF8StringMarshaller.class));

    assertThat(collect(grid.read("products", Integer.class, String.class, json)).get(7))
        .contains("shop.Product", "\"p7\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"replicated", "local"})
  void queriesMessagesFromAProtoFile(String mode) {
    String name = newCache(Engines.uniqueName(), mode).getName();
    grid.write(rdd(Map.of("old", new Book("Atlas", 1900), "new", new Book("Almanac", 2000))), name);

    Options recent = InfinispanScan.query("FROM library.Book WHERE year > 1950");

    assertThat(collect(grid.read(name, String.class, Book.class, recent)))
        .isEqualTo(Map.of("new", new Book("Almanac", 2000)));
  }

  @Test
  void filtersAndConvertsWithADeployedFactory() {
    newCache("words", "distributed").putAll(Map.of("ab", "first", "ac", "second", "b", "third"));

    Options prefix = InfinispanScan.filterFactory("prefix", "a", 3);
    JavaPairRDD<String, String> words = grid.read("words", String.class, String.class, prefix);

    assertThat(collect(words)).isEqualTo(Map.of("ab", "fir", "ac", "sec"));
  }

  @Test
  void aBadFilterFailsOnTheDriver() {
    String empty = newCache(Engines.uniqueName(), "distributed").getName();
    for (String cache : List.of("products", empty)) {
      assertRefused(() -> open(cache, InfinispanScan.query("FROM shop.Product WHERE")), cache);
      assertRefused(() -> open(cache, InfinispanScan.query("FROM shop.Nothing")), "shop.Nothing");
      assertRefused(
          () -> open(cache, InfinispanScan.query("FROM shop.Product WHERE cost > 1")), "cost");
      assertRefused(
          () -> open(cache, InfinispanScan.query("FROM shop.Product WHERE price > :least")),
          "arameter");
      assertRefused(() -> open(cache, InfinispanScan.query("DELETE FROM shop.Product")), "DELETE");
      assertRefused(() -> open(cache, InfinispanScan.filterFactory("absent")), "absent");
    }
    assertRefused(
        () -> open("products", InfinispanScan.query("SELECT MAX(price) FROM shop.Product")),
        "aggregation");
    assertRefused(
        () ->
            open(
                "products",
                InfinispanScan.query("FROM shop.Product")
                    .and(InfinispanScan.filterFactory("prefix"))),
        "only one");
  }

  @Test
  void schemasAreRegisteredOnlyOnRequestHoweverTheyWereSaved(@TempDir Path folder)
      throws IOException {
    String schema = "package notes;\r\nmessage Note {\r\n  optional string text = 1;\r\n}\r\n";
    String file = Files.writeString(folder.resolve("note.proto"), schema, UTF_16).toString();
    RemoteCache<String, String> held = client().getCache("___protobuf_metadata");

    open(grid(sandbox(), "infinispan.proto.files", file));
    assertThat(held.get("note.proto")).isNull();
    open(grid(sandbox(), "infinispan.proto.files", file, "infinispan.proto.register", "true"));
    assertThat(held.get("note.proto")).isEqualTo(schema);
  }

  @Test
  void aBadProtobufSettingFailsOnTheDriver(@TempDir Path folder) throws IOException {
    String broken = Files.writeString(folder.resolve("broken.proto"), "message {").toString();

    assertRefused(() -> open(grid(sandbox(), "infinispan.proto.files", broken)), "broken.proto");
    assertRefused(
        () -> open(grid(sandbox(), "infinispan.proto.files", "classpath:no.proto")), "no.proto");
    assertRefused(
        () -> open(grid(sandbox(), "infinispan.proto.file", broken)), "infinispan.proto.files");
    assertRefused(
        () -> open(grid(sandbox(), "infinispan.proto.marshallers", "no.Such")), "no.Such");
    assertRefused(
        () -> open(grid(sandbox(), HOTROD + "context-initializers", "no.Such")), "no.Such");
    assertRefused(
        () -> open(grid(sandbox(), "infinispan.proto.marshallers", BookMarshaller.class.getName())),
        "library.Book");
  }

  private static List<Integer> keys(Options filter) {
    return grid.read("products", Integer.class, Product.class, filter, FEW_SPLITS).keys().collect();
  }

  private static void open(String cache, Options filter) {
    grid.read(cache, Object.class, Object.class, filter);
  }

  private static void open(GridContext context) {
    context.read("products", Object.class, Object.class);
  }
}
