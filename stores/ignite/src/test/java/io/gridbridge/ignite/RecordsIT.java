package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.CLIENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.ignite.internal.codec.BinaryObjects;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Frames;
import io.gridbridge.testkit.contract.RecordsContract;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.apache.ignite.binary.BinaryReader;
import org.apache.ignite.binary.BinaryWriter;
import org.apache.ignite.binary.Binarylizable;
import org.apache.ignite.cache.affinity.AffinityKey;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.apache.ignite.internal.binary.BinaryUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class RecordsIT extends RecordsContract {
  @SuppressWarnings("UnusedVariable") // Ignite reads them.
  private static final class Parcel {
    TimeUnit unit = TimeUnit.DAYS;
    String text = "text";
    BigDecimal price = new BigDecimal("-1.50");
    int[] sizes = {1, 2};
    Map<UUID, List<String>> tags =
        new HashMap<>(Map.of(new UUID(1, 2), new ArrayList<>(List.of("a"))));
    Parcel[] inner;
  }

  @Override
  protected Sandbox sandbox() {
    return Fixture.SANDBOX;
  }

  @Override
  protected void store(String table, Field type, List<Map<String, Object>> records) {
    IntStream.range(0, records.size())
        .forEach(key -> CLIENT.getOrCreateCache(table).put(key, value(type, records.get(key))));
  }

  @Override
  protected Object fetch(String table, int key) {
    return CLIENT.cache(table).withKeepBinary().get(key);
  }

  @Test
  void anUpdateKeepsSharedPartsAndTheExpiry() {
    Parcel parcel = parcel();
    String cache = Fixture.small();
    SparkSession sql = new Frames(sandbox()).catalog();
    CLIENT.createCache(cache).put(1, parcel);
    sql.sql("UPDATE grid." + cache + " SET text = 'longer text'");
    Parcel changed = CLIENT.<Integer, Parcel>cache(cache).get(1);
    parcel.text = "longer text";
    assertThat(changed).usingRecursiveComparison().isEqualTo(parcel);
    assertThat(changed.inner[0]).isSameAs(changed.inner[1]);

    CLIENT
        .cache(cache)
        .withExpirePolicy(
            new CreatedExpiryPolicy(new javax.cache.expiry.Duration(TimeUnit.SECONDS, 6)))
        .put(2, parcel);
    sql.sql("UPDATE grid." + cache + " SET unit = 'HOURS'");
    assertThat(CLIENT.<Integer, Parcel>cache(cache).get(2).unit).isEqualTo(TimeUnit.HOURS);
    await().until(() -> !CLIENT.cache(cache).containsKey(2));
  }

  private static final class Sorted {
    TreeSet<String> names = new TreeSet<>(Set.of("b", "a"));
    TreeMap<String, Integer> counts = new TreeMap<>(Map.of("a", 1));
  }

  @Test
  void sortedCollectionsAreColumnsAndMoveWithTheirRow() {
    String cache = Fixture.filled(Fixture.small(), Map.of(1, new Sorted()));
    SparkSession sql = new Frames(sandbox()).catalog();
    assertThat(sql.table("grid." + cache).toJSON().first())
        .isEqualTo("{\"names\":[\"a\",\"b\"],\"counts\":{\"a\":1},\"key\":1}");
    sql.sql("UPDATE grid." + cache + " SET key = 2, names = names || array('0')");
    Sorted moved = CLIENT.<Integer, Sorted>cache(cache).get(2);
    assertThat(moved.names).containsExactly("0", "a", "b");
    assertThat(moved.counts).isEqualTo(Map.of("a", 1));
  }

  private static final class PartlyRaw implements Binarylizable {
    int shown = 1;
    String hidden = "raw";

    @Override
    public void writeBinary(BinaryWriter out) {
      out.writeInt("shown", shown);
      out.rawWriter().writeString(hidden);
    }

    @Override
    public void readBinary(BinaryReader in) {
      shown = in.readInt("shown");
      hidden = in.rawReader().readString();
    }
  }

  @Test
  void rawDataOutlastsAnUpdateAndNoRowMakesAnEntryWithoutIt() {
    String cache = Fixture.filled(Fixture.small(), Map.of(1, new PartlyRaw()));
    SparkSession sql = new Frames(sandbox()).catalog();
    sql.sql("UPDATE grid." + cache + " SET shown = 7");
    for (String statement :
        List.of(
            "UPDATE T SET key = 2",
            "INSERT INTO T VALUES (1, 2)",
            "INSERT OVERWRITE T VALUES (1, 1)")) {
      assertThatThrownBy(() -> sql.sql(statement.replace(" T ", " grid." + cache + " ")))
          .hasMessageContaining("raw data");
    }
    assertThat(Fixture.<Integer, PartlyRaw>contents(cache))
        .hasSize(1)
        .allSatisfy(
            (key, value) -> assertThat(key + value.hidden + value.shown).isEqualTo("1raw7"));
  }

  @Test
  void affinityKeysAreReadAndWrittenAsAnRdd() {
    AffinityKey<Integer> key = new AffinityKey<>(1, "north");
    String to = Fixture.small();
    JavaPairRDD<BinaryObject, String> entries =
        Fixture.grid()
            .read(
                Fixture.filled(Fixture.small(), Map.of(key, "v")),
                BinaryObject.class,
                String.class,
                IgniteScan.keepBinary())
            .repartition(2);
    assertThat(entries.keys().first().<String>field("affKey")).isEqualTo("north");
    Fixture.grid().write(entries, to);
    assertThat(CLIENT.cache(to).get(key)).isEqualTo("v");
  }

  @Test
  @Timeout(60)
  void damagedObjectsAreRefusedWithinBoundedMemory() {
    BinaryObjectEx sound = CLIENT.binary().toBinary(parcel());
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    BinaryObjects.detach(sound, 0);
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 4000; round++) {
      byte[] bytes = sound.bytes().clone();
      // Several bytes in a row, so that a length can become huge.
      for (int at = 1 + random.nextInt(bytes.length - 1), left = 1 + random.nextInt(4);
          at < bytes.length && left > 0;
          at++, left--) {
        bytes[at] = (byte) random.nextInt();
      }
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        BinaryObjects.detach(
            BinaryUtils.binariesFactory.binaryObject(sound.context(), bytes, 0), 0);
      } catch (GridException e) {
        refused++;
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .as("round %s", round)
          .isLessThan(32 << 20);
    }
    assertThat(refused).isBetween(1000, 3900);
  }

  private static Parcel parcel() {
    Parcel parcel = new Parcel();
    Parcel shared = new Parcel();
    parcel.inner = new Parcel[] {shared, shared};
    return parcel;
  }

  private static Object value(Field type, Object part) {
    if (part instanceof List<?> items) {
      return items.stream()
          .map(item -> value(type, item))
          .collect(Collectors.toCollection(ArrayList::new));
    } else if (part instanceof Map<?, ?> record) {
      BinaryObjectBuilder built = CLIENT.binary().builder(type.name());
      type.parts().stream()
          .filter(field -> record.containsKey(field.name()))
          .forEach(field -> built.setField(field.name(), value(field, record.get(field.name()))));
      return built.build();
    }
    return part;
  }
}
