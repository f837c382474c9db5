package io.gridbridge.jobs.internal.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairingTest {
  @ParameterizedTest
  @ValueSource(longs = {Pairing.ROOM_BYTES, 100_000, 0})
  void onlyDigestsThatAgreeAreDroppedWhateverTheRoom(long room) {
    Random random = new Random(1);
    List<InternalRow> digests = new ArrayList<>();
    Set<Long> differing = new HashSet<>();
    for (long key = 0; key < 20_000; key++) {
      long hash = random.nextLong();
      int fault = random.nextInt(40);
      digests.add(new GenericInternalRow(new Object[] {hash, key, 100L, 1L, key}));
      if (fault != 0) {
        digests.add(
            new GenericInternalRow(
                new Object[] {
                  hash, fault == 1 ? -1 : key, fault == 2 ? -111L : -110L, fault == 3 ? 1L : 0L, key
                }));
      }
      if (fault < 4) {
        differing.add(key);
      }
    }
    Collections.shuffle(digests, random);
    Pairing pairing = new Pairing(5, 3, 10, room);
    Map<Integer, List<byte[]>> shuffled = new HashMap<>();
    pairing
        .blocks(
            digests.iterator(),
            UnsafeProjection.create(StructType.fromDDL("a long, b long, c long, d long, key long")))
        .forEachRemaining(
            block ->
                shuffled.computeIfAbsent(block._1(), task -> new ArrayList<>()).add(block._2()));
    Map<Long, Integer> left = new HashMap<>();
    shuffled
        .values()
        .forEach(
            blocks ->
                pairing
                    .pair(blocks.iterator())
                    .forEachRemaining(row -> left.merge(row.getLong(4), 1, Integer::sum)));

    assertThat(left.keySet()).containsAll(differing);
    left.keySet().removeAll(differing);
    assertThat(left.values()).allMatch(count -> count == 2);
    assertThat(left.isEmpty()).isEqualTo(room == Pairing.ROOM_BYTES);
  }
}
