package io.gridbridge.spark.internal;

import io.gridbridge.internal.JobSettings;
import io.gridbridge.internal.Stores;
import io.gridbridge.internal.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Store;
import java.io.Closeable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.reflect.ClassTag$;

/** Runs {@link GridInputFormat} as an RDD whose records any serializer accepts. */
public final class Reads {
  private Reads() {}

  @SuppressWarnings("unchecked") // A class literal cannot carry the format's type arguments.
  public static <K, V> JavaPairRDD<K, V> pairs(
      JavaSparkContext spark,
      Configuration hadoop,
      Target target,
      Class<K> keyClass,
      Class<V> valueClass) {
    Class<GridInputFormat<K, V>> format =
        (Class<GridInputFormat<K, V>>) (Class<?>) GridInputFormat.class;
    ClientProperties naming =
        new ClientProperties(Map.of(Stores.STORE_KEY, target.store().name()), null);
    JavaPairRDD<K, V> pairs =
        spark
            .newAPIHadoopRDD(hadoop, format, keyClass, valueClass)
            .mapPartitionsToPair(
                records ->
                    Tasks.closedWithTask(
                        new Checked<>(records, Stores.pick(naming), keyClass, valueClass)));
    TrackedRead.mark(pairs.rdd(), List.of(new TrackedRead(target, null, List.of(), null)));
    return tagged(pairs, keyClass, valueClass);
  }

  /** It is broadcast to the executors, and is never logged or written as XML. */
  public static Configuration configuration(JavaSparkContext spark, Target target) {
    Configuration hadoop = new Configuration(spark.hadoopConfiguration());
    JobSettings.under(hadoop, JobSettings.PREFIX)
        .keySet()
        .forEach(name -> hadoop.unset(JobSettings.PREFIX + name));
    JobSettings settings = JobSettings.input(hadoop);
    settings.storeInline(target.properties());
    settings.storeTables(List.of(new JobSettings.Table(target.table(), target.options())));
    hadoop.setBoolean(JobSettings.SERIALIZABLE_RECORDS, true);
    return hadoop;
  }

  /**
   * Returns a key or value of the class that was asked for, in a form that any serializer takes.
   */
  static <T> @Nullable T as(Store store, Class<T> type, @Nullable Object part, String role) {
    T checked = checked(type, part, role);
    return checked == null ? null : type.cast(store.serializable(checked));
  }

  public static <T> @Nullable T checked(Class<T> type, @Nullable Object part, String role) {
    if (part != null && !type.isInstance(part)) {
      throw new GridException(
          "The table holds a "
              + role
              + " of "
              + part.getClass()
              + ", but the read asked for "
              + type.getName()
              + ".");
    }
    return type.cast(part);
  }

  /** Restores the class tags that Spark's Java API drops, from which it picks a serializer. */
  public static <K, V> JavaPairRDD<K, V> tagged(
      JavaPairRDD<K, V> pairs, Class<K> keyClass, Class<V> valueClass) {
    return JavaPairRDD.fromRDD(
        pairs.rdd(), ClassTag$.MODULE$.apply(keyClass), ClassTag$.MODULE$.apply(valueClass));
  }

  /** Checks the records' classes, and tells Spark their bytes when the task ends. */
  private static final class Checked<K, V> implements Iterator<Tuple2<K, V>>, Closeable {
    private final Iterator<Tuple2<K, V>> records;
    private final Store store;
    private final Class<K> keyClass;
    private final Class<V> valueClass;
    private final TaskContext task = TaskContext.get();
    private long bytes;

    Checked(Iterator<Tuple2<K, V>> records, Store store, Class<K> keyClass, Class<V> valueClass) {
      this.records = records;
      this.store = store;
      this.keyClass = keyClass;
      this.valueClass = valueClass;
    }

    @Override
    public boolean hasNext() {
      return records.hasNext();
    }

    @Override
    public Tuple2<K, V> next() {
      Tuple2<K, V> record = records.next();
      K key = as(store, keyClass, record._1(), "key");
      V value = as(store, valueClass, record._2(), "value");
      bytes += store.size(key) + store.size(value);
      return key == record._1() && value == record._2() ? record : new Tuple2<>(key, value);
    }

    @Override
    public void close() {
      task.taskMetrics().inputMetrics().incBytesRead(bytes);
    }
  }
}
