package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.CLIENT;
import static io.gridbridge.ignite.Fixture.SANDBOX;
import static io.gridbridge.ignite.Fixture.collect;
import static io.gridbridge.ignite.Fixture.contents;
import static io.gridbridge.ignite.Fixture.filled;
import static io.gridbridge.ignite.Fixture.grid;
import static io.gridbridge.ignite.Fixture.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.contract.Engines;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.client.ClientCache;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

/** Objects whose classes neither the job nor the servers have. */
class BinaryIT {
  private static String people() {
    IgniteBinary binary = CLIENT.binary();
    binary.registerEnum("absent.Level", Map.of("LOW", 0, "HIGH", 1));
    Map<BinaryObject, BinaryObject> people = new HashMap<>();
    for (int i = 0; i < 20; i++) {
      BinaryObject home = binary.builder("absent.Address").setField("zip", i % 2).build();
      people.put(
          binary
              .builder("absent.Id")
              .setField("zone", "z")
              .setField("number", i)
              .setField("area", 1L)
              .build(),
          binary
              .builder("absent.Person")
              .setField("age", i)
              .setField("note", null, String.class)
              .setField("home", home)
              .setField("level", binary.buildEnum("absent.Level", "HIGH"))
              .setField("photo", new byte[] {(byte) i})
              .setField(
                  "past", new ArrayList<>(List.of(home.toBuilder().setField("left", 1999).build())))
              .build());
    }
    return filled(small(), people);
  }

  private static JavaPairRDD<BinaryObject, BinaryObject> read(GridContext grid, String cache) {
    JavaPairRDD<BinaryObject, BinaryObject> people =
        grid.read(cache, BinaryObject.class, BinaryObject.class, IgniteScan.keepBinary());
    JavaRDD<Integer> ages = people.values().map(person -> person.field("age"));
    assertThat(ages.reduce(Integer::sum)).isEqualTo(190);
    return people;
  }

  @Test
  void theySurviveShuffleAndCollectUnderBothSerializers() {
    String cache = people();
    for (Map<String, String> settings :
        List.of(
            Map.of("spark.serializer", "org.apache.spark.serializer.KryoSerializer"),
            Map.<String, String>of())) {
      JavaPairRDD<BinaryObject, BinaryObject> people =
          read(GridContext.of(Engines.spark(settings), SANDBOX.propertiesPath()), cache);

      Map<BinaryObject, BinaryObject> collected =
          collect(people.partitionBy(new HashPartitioner(3)));
      Map<BinaryObject, Integer> byHome =
          collect(
              people
                  .mapToPair(person -> new Tuple2<>(person._2().<BinaryObject>field("home"), 1))
                  .reduceByKey(Integer::sum));

      assertThat(byHome.values()).containsExactly(10, 10);
      assertThat(collected)
          .hasSize(20)
          .allSatisfy(
              (id, person) -> {
                int number = id.field("number");
                assertThat(person.type().typeName()).isEqualTo("absent.Person");
                assertThat(person.<byte[]>field("photo")).containsExactly(number);
                assertThat(person.<BinaryObject>field("level").enumName()).isEqualTo("HIGH");
                assertThat(person.<List<BinaryObject>>field("past").get(0).<Integer>field("zip"))
                    .isEqualTo(number % 2);
                assertThat(person.hasField("note")).isTrue();
                assertThat(person.hasField("other")).isFalse();
              });
    }
  }

  @Test
  void theyCanBeCopiedChangedAndRemoved() {
    String from = people();
    String to = small();
    ClientCache<BinaryObject, BinaryObject> copy = CLIENT.cache(to).withKeepBinary();
    JavaPairRDD<BinaryObject, BinaryObject> people = read(grid(), from).repartition(2);

    grid().write(people, to);
    assertThat(contents(copy)).isEqualTo(contents(CLIENT.cache(from).withKeepBinary()));

    grid().write(people.mapValues(person -> person.toBuilder().setField("age", 99).build()), to);
    assertThat(contents(copy).values())
        .hasSize(20)
        .allMatch(person -> person.<Integer>field("age") == 99);

    grid().remove(people.keys(), to);
    assertThat(contents(copy)).isEmpty();
  }

  @Test
  void aFilterSeesThemAsBinary() {
    assertThat(
            grid()
                .read(
                    people(),
                    BinaryObject.class,
                    BinaryObject.class,
                    IgniteScan.keepBinary(),
                    IgniteScan.filter(new OlderThan(16)))
                .values()
                .map(person -> person.<Integer>field("age"))
                .collect())
        .containsExactlyInAnyOrder(17, 18, 19);
  }

  @Test
  void aPlainReadNamesTheMissingClassAndTheOption() {
    String cache = people();

    assertThatThrownBy(() -> grid().read(cache, Object.class, Object.class).count())
        .hasMessageContainingAll("absent.Id", "ignite.keep.binary");
  }

  private static final class Node {
    TimeUnit unit = TimeUnit.DAYS;
    Node next;
    Node[] children;
  }

  @Test
  void aCopyOfAnObjectIsReadableWithItsClass() {
    Node node = new Node();
    node.next = new Node();
    node.next.unit = TimeUnit.HOURS;
    String to = small();

    grid().write(binaryRead(node), to);

    Node copy = CLIENT.<Integer, Node>cache(to).get(1);
    assertThat(List.of(copy.unit, copy.next.unit)).containsExactly(TimeUnit.DAYS, TimeUnit.HOURS);
    assertThat(copy.children).isNull();
  }

  @Test
  void whatCannotBeCopiedFaithfullyIsRefused() {
    Node loop = new Node();
    loop.next = loop;
    Node parent = new Node();
    parent.children = new Node[] {new Node()};

    assertThatThrownBy(() -> binaryRead(loop).count()).hasMessageContaining("refers to itself");
    assertThatThrownBy(() -> grid().write(binaryRead(parent), small()))
        .hasMessageContaining("element type would be lost");
  }

  private static JavaPairRDD<Integer, BinaryObject> binaryRead(Node node) {
    return grid()
        .read(
            filled(small(), Map.of(1, node)),
            Integer.class,
            BinaryObject.class,
            IgniteScan.keepBinary(),
            GridOptions.splitsPerServer(1));
  }
}
