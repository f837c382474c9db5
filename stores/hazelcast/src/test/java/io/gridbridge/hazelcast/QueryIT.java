package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.GROUPED;
import static io.gridbridge.hazelcast.Fixtures.assertRefused;
import static io.gridbridge.hazelcast.Fixtures.client;
import static io.gridbridge.hazelcast.Fixtures.collect;
import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.core.HazelcastJsonValue;
import com.hazelcast.projection.Projections;
import com.hazelcast.query.Predicate;
import com.hazelcast.query.Predicates;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import scala.Tuple2;

class QueryIT {
  /** Stored in Hazelcast's Compact format, which members query without the class. */
  public record Product(String name, int price, String color) {}

  /** Stored by Java serialization, so the members cannot look into it. */
  record Opaque(int price) implements Serializable {}

  record NeverDeployed() implements Predicate<Object, Object> {
    @Override
    public boolean apply(Map.Entry<Object, Object> entry) {
      return true;
    }
  }

  private final GridContext grid = Fixtures.grid();

  @BeforeAll
  static void stock() {
    Map<Integer, Product> products = new HashMap<>();
    for (int i = 0; i < 2000; i++) {
      products.put(i, new Product("item" + i, i, i % 2 == 0 ? "red" : null));
    }
    client().getMap("products").putAll(products);
  }

  @Test
  void filtersAndProjectsOnTheMembers() {
    JavaPairRDD<Integer, String> names =
        grid.read(
            "products",
            Integer.class,
            String.class,
            HazelcastScan.filter(Predicates.greaterThan("price", 1997)),
            HazelcastScan.project(Projections.singleAttribute("name")),
            GridOptions.splitsPerServer(2));

    assertThat(collect(names)).isEqualTo(Map.of(1998, "item1998", 1999, "item1999"));
  }

  @SuppressWarnings("unchecked") // A PredicateBuilder is a raw Predicate.
  static Stream<Predicate<Integer, Product>> builtInPredicates() {
    return Stream.of(
        Predicates.sql("price < 900 and color = 'red'"),
        Predicates.and(Predicates.sql("name != 'it''s'"), Predicates.in("price", 3, 5, 8)),
        Predicates.newPredicateBuilder().getEntryObject().get("price").lessThan(9),
        Predicates.or(Predicates.like("name", "item7%"), Predicates.between("__key", 10, 20)),
        Predicates.not(Predicates.regex("name", "item1.*")),
        Predicates.equal("color", null));
  }

  @ParameterizedTest
  @MethodSource("builtInPredicates")
  void aPredicateSelectsWhatItDoesForHazelcastsClient(Predicate<Integer, Product> predicate) {
    Map<Integer, String> expected = new HashMap<>();
    client()
        .<Integer, Product>getMap("products")
        .entrySet(predicate)
        .forEach(entry -> expected.put(entry.getKey(), entry.getValue().toString()));

    JavaPairRDD<Integer, Product> read =
        grid.read(
            "products",
            Integer.class,
            Product.class,
            GROUPED,
            GridOptions.readBatchSize(2),
            HazelcastScan.filter(predicate));

    assertThat(collect(read.mapValues(Product::toString))).isNotEmpty().isEqualTo(expected);
  }

  @Test
  void aConditionAndAttributesCanBeText() {
    Options cheap = Options.of("hazelcast.where", "price < 2");

    assertThat(read("products", cheap, Options.of("hazelcast.attributes", " color ")))
        .hasSize(2)
        .containsEntry(0, "red")
        .containsEntry(1, null);
    assertThat(read("products", cheap, Options.of("hazelcast.attributes", "name , price")).get(1))
        .isEqualTo(new Object[] {"item1", 1});
  }

  @Test
  void aConditionAndAPredicateMustBothHold() {
    Map<Object, Object> read =
        read(
            "products",
            Options.of("hazelcast.where", "price < 3"),
            HazelcastScan.filter(Predicates.greaterThan("price", 1)),
            HazelcastScan.project(Projections.multiAttribute("color", "name")));

    assertThat(read).containsOnlyKeys(2);
    assertThat(read.get(2)).isEqualTo(new Object[] {"red", "item2"});
  }

  @Test
  void queriesJson() {
    String map =
        Fixtures.newMap(
            Map.of(
                "a", new HazelcastJsonValue("{\"size\": 1, \"unit\": \"m\"}"),
                "b", new HazelcastJsonValue("{\"size\": 2, \"unit\": \"kg\"}")));

    assertThat(
            read(
                map,
                Options.of("hazelcast.where", "size = 2"),
                Options.of("hazelcast.attributes", "unit")))
        .isEqualTo(Map.of("b", "kg"));
  }

  @Test
  void runsClassesThatTheClientDeploys() {
    Properties properties = Fixtures.sandbox().properties();
    properties.setProperty("hazelcast.client.config", "classpath:deploying-client.yaml");
    GridContext deploying = GridContext.of(Engines.spark(), properties);
    String map = Fixtures.newMap(Map.of(1, "fig", 2, "plum", 3, "quince"));
    Options longer = GROUPED.and(HazelcastScan.filter(new LongerThan(3)));

    assertThat(
            collect(
                deploying.read(
                    map,
                    Integer.class,
                    String.class,
                    longer,
                    HazelcastScan.project(new Initials(true)))))
        .isEqualTo(Map.of(2, "p", 3, "q"));
    assertThat(
            deploying
                .read(
                    map,
                    Object.class,
                    String.class,
                    longer,
                    HazelcastScan.project(new Initials(false)))
                .collect())
        .containsExactlyInAnyOrder(new Tuple2<>(null, "p"), new Tuple2<>(null, "q"));
  }

  @Test
  void aClassThatTheMembersLackFailsOnTheDriver() {
    String opaque = Fixtures.newMap(Map.of(1, new Opaque(1)));

    assertRefused(
        () -> open(Fixtures.newMap(Map.of()), HazelcastScan.filter(new NeverDeployed())),
        "members",
        "class not found",
        NeverDeployed.class.getName());
    assertRefused(
        () -> open(opaque, Options.of("hazelcast.where", "price = 1")),
        "members",
        "class not found",
        Opaque.class.getName());
    assertThat(read(opaque)).isEqualTo(Map.of(1, new Opaque(1)));
  }

  @Test
  void aBadQueryFailsOnTheDriver() {
    String strings = Fixtures.newMap(Map.of(1, "text"));

    for (String condition : List.of("price >", "(price = 1", "", "name = 'open")) {
      assertRefused(
          () -> open("products", Options.of("hazelcast.where", condition)), "hazelcast.where");
    }
    assertRefused(() -> open(strings, Options.of("hazelcast.where", "weight = 1")), "weight");
    assertRefused(
        () -> open("products", Options.of("hazelcast.attributes", "name,,price")),
        "hazelcast.attributes");
    assertRefused(
        () -> open("products", HazelcastScan.filter(Predicates.pagingPredicate(5))), "paging");
    assertRefused(
        () ->
            open(
                "products",
                Options.of("hazelcast.attributes", "name"),
                HazelcastScan.project(Projections.identity())),
        "only one");
  }

  private JavaPairRDD<Object, Object> open(String map, Options... options) {
    return grid.read(map, Object.class, Object.class, GROUPED.and(options));
  }

  private Map<Object, Object> read(String map, Options... options) {
    return collect(open(map, options));
  }
}
