package io.gridbridge.spark;

import io.gridbridge.internal.Stores;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Store;
import java.util.Iterator;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Runs {@link GridInputFormat} as an RDD whose records any serializer accepts. */
final class Reads {
  private Reads() {}

  @SuppressWarnings("unchecked") // A class literal cannot carry the format's type arguments.
  static <K, V> JavaPairRDD<K, V> pairs(
      JavaSparkContext spark,
      Configuration hadoop,
      Store store,
      Class<K> keyClass,
      Class<V> valueClass) {
    Class<GridInputFormat<K, V>> format =
        (Class<GridInputFormat<K, V>>) (Class<?>) GridInputFormat.class;
    ClientProperties naming = new ClientProperties(Map.of(Stores.STORE_KEY, store.name()), null);
    JavaPairRDD<K, V> pairs =
        spark
            .newAPIHadoopRDD(hadoop, format, keyClass, valueClass)
            .mapPartitionsToPair(
                records -> new Checked<>(records, Stores.pick(naming), keyClass, valueClass));
    return tagged(pairs, keyClass, valueClass);
  }

  /** Restores the class tags that Spark's Java API drops, from which it picks a serializer. */
  static <K, V> JavaPairRDD<K, V> tagged(
      JavaPairRDD<K, V> pairs, Class<K> keyClass, Class<V> valueClass) {
    return JavaPairRDD.fromRDD(
        pairs.rdd(),
        scala.reflect.ClassTag$.MODULE$.apply(keyClass),
        scala.reflect.ClassTag$.MODULE$.apply(valueClass));
  }

  private record Checked<K, V>(
      Iterator<Tuple2<K, V>> records, Store store, Class<K> keyClass, Class<V> valueClass)
      implements Iterator<Tuple2<K, V>> {
    @Override
    public boolean hasNext() {
      return records.hasNext();
    }

    @Override
    public Tuple2<K, V> next() {
      Tuple2<K, V> record = records.next();
      K key = as(keyClass, record._1(), "key");
      V value = as(valueClass, record._2(), "value");
      return key == record._1() && value == record._2() ? record : new Tuple2<>(key, value);
    }

    private <T> @Nullable T as(Class<T> type, @Nullable Object part, String role) {
      if (part == null) {
        return null;
      }
      if (!type.isInstance(part)) {
        throw new GridException(
            "The table holds a "
                + role
                + " of "
                + part.getClass()
                + ", but the read asked for "
                + type.getName()
                + ".");
      }
      return type.cast(store.serializable(part));
    }
  }
}
