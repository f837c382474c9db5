package io.gridbridge.spark.marshalling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.NotSerializableException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

class JBossMarshallingSerializerIT {
  private static final ClassTag<Object> ANY = ClassTag$.MODULE$.apply(Object.class);
  private static final List<Integer> NUMBERS = IntStream.range(0, 3000).boxed().toList();

  private static JavaSparkContext spark;

  private final SerializerInstance serializer = new JBossMarshallingSerializer().newInstance();

  private record Tag(String text) {}

  private static class Numbered {
    int number;

    Numbered(int number) {
      this.number = number;
    }
  }

  /** Not serializable, without a default constructor, and with state in its superclass. */
  private static final class Parcel extends Numbered {
    private final List<Tag> tags = new ArrayList<>();

    Parcel(int number) {
      super(number);
      tags.add(new Tag("t" + number));
    }

    @Override
    public String toString() {
      return number + " " + tags.get(0).text();
    }
  }

  @BeforeAll
  static void startSpark() {
    SparkConf conf = new SparkConf();
    conf.set("spark.serializer", "io.gridbridge.spark.marshalling.JBossMarshallingSerializer");
    conf.set("spark.ui.enabled", "false").set("spark.driver.host", "127.0.0.1");
    conf.set("spark.shuffle.spill.numElementsForceSpillThreshold", "400");
    spark = new JavaSparkContext("local[2]", "test", conf);
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  @Test
  void collectsValuesThatAreNotSerializable() {
    assertHoldsEveryParcel(parcels().collect());
  }

  @Test
  void shufflesAndSpillsThem() {
    assertHoldsEveryParcel(parcels().repartition(5).collect());
    assertHoldsEveryParcel(
        parcels()
            .keyBy(parcel -> new Tag("group" + parcel.number % 7))
            .groupByKey(3)
            .flatMap(group -> group._2().iterator())
            .collect());
    assertThat(parcels().sortBy(parcel -> parcel.number, false, 3).first())
        .hasToString("2999 t2999");
  }

  @Test
  void cachesThemOnDisk() {
    JavaRDD<Parcel> cached = parcels().persist(StorageLevel.DISK_ONLY());

    assertThat(cached.count()).isEqualTo(NUMBERS.size());
    assertHoldsEveryParcel(cached.collect());
  }

  @Test
  void writesEachStateOfAReusedObject() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Parcel reused = new Parcel(1);
    try (SerializationStream out = serializer.serializeStream(bytes)) {
      out.writeObject(reused, ANY);
      reused.number = 2;
      out.writeObject(reused, ANY).writeObject(null, ANY);
    }

    try (DeserializationStream in =
        serializer.deserializeStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertThat(in.readObject(ANY)).hasToString("1 t1");
      assertThat(in.readObject(ANY)).hasToString("2 t1");
      assertThat(in.readObject(ANY)).isNull();
      assertThatThrownBy(() -> in.readObject(ANY)).isInstanceOf(EOFException.class);
    }
  }

  @Test
  void aCutRecordIsNotTakenForTheEnd() {
    ByteBuffer bytes = serializer.serialize(new Parcel(1), ANY);

    assertThatThrownBy(() -> serializer.deserialize(bytes.limit(bytes.limit() - 2), ANY))
        .isInstanceOf(StreamCorruptedException.class);
  }

  @Test
  void refusesWhatTheJdkKeepsUnserializable() {
    assertThatThrownBy(() -> serializer.serialize(Thread.currentThread(), ANY))
        .isInstanceOf(NotSerializableException.class)
        .hasMessageContaining("java.lang.Thread");
  }

  private static JavaRDD<Parcel> parcels() {
    return spark.parallelize(NUMBERS, 2).map(Parcel::new);
  }

  private static void assertHoldsEveryParcel(List<Parcel> parcels) {
    assertThat(parcels.stream().map(Parcel::toString).sorted())
        .containsExactlyElementsOf(NUMBERS.stream().map(n -> n + " t" + n).sorted().toList());
  }
}
