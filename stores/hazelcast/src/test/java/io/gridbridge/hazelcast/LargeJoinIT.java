package io.gridbridge.hazelcast;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.util.Collections;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class LargeJoinIT {
  @Test
  void aLargeValueThatManyPairsAskForIsNotCopiedForEach() {
    String name = Engines.uniqueName();
    Fixtures.client().getMap(name).put("key", new byte[200_000]);
    JavaPairRDD<String, Integer> pairs =
        Engines.spark().parallelizePairs(Collections.nCopies(5000, new Tuple2<>("key", 1)), 1);

    List<Integer> identities =
        new Frames(Fixtures.sandbox())
            .grid()
            .join(pairs, name, byte[].class)
            .map(pair -> pair._2()._2())
            .filter(value -> value.length == 200_000)
            .map(System::identityHashCode)
            .collect();

    assertThat(identities).hasSize(5000);
    assertThat(identities.stream().distinct().count()).isLessThan(100);
  }
}
