package io.gridbridge.spark.internal.rdd;

import io.gridbridge.internal.paths.Split;
import io.gridbridge.internal.paths.Tally;
import io.gridbridge.internal.paths.Target;
import io.gridbridge.internal.paths.TaskReader;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.tasks.Tasks;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Store;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.executor.InputMetrics;
import org.apache.spark.rdd.RDD;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.reflect.ClassTag$;

/** Runs the read path as an RDD whose records any serializer accepts. */
public final class Reads {
  /** A check this recent is not worth its calls to the store a second time. */
  private static final long CHECK_HOLDS_MILLIS = 500;

  private Reads() {}

  /** For a read that has just been checked. The owner may release what the store holds for it. */
  public static <K, V> JavaPairRDD<K, V> pairs(
      JavaSparkContext spark, Target target, String owner, Class<K> keyClass, Class<V> valueClass) {
    Pairs<K, V> source =
        new Pairs<>(
            target.with(Request.Hint.SERIALIZABLE.option()),
            SparkSettings.hadoopForTasks(spark),
            owner,
            System.currentTimeMillis(),
            keyClass,
            valueClass);
    // The elements are tagged as tuples, which collectAsMap relies on.
    RDD<Tuple2<K, V>> pairs =
        SplitsRdd.of(
            spark, String.valueOf(target.table()), source, ClassTag$.MODULE$.apply(Tuple2.class));
    TrackedRead.mark(pairs, List.of(new TrackedRead(target, null, List.of(), null)));
    return JavaPairRDD.fromRDD(
        pairs, ClassTag$.MODULE$.apply(keyClass), ClassTag$.MODULE$.apply(valueClass));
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
          String.format(
              "The table holds a %s of %s, but the read asked for %s.",
              role, part.getClass(), type.getName()));
    }
    return type.cast(part);
  }

  /** Restores the class tags that Spark's Java API drops, from which it picks a serializer. */
  public static <K, V> JavaPairRDD<K, V> tagged(
      JavaPairRDD<K, V> pairs, Class<K> keyClass, Class<V> valueClass) {
    return JavaPairRDD.fromRDD(
        pairs.rdd(), ClassTag$.MODULE$.apply(keyClass), ClassTag$.MODULE$.apply(valueClass));
  }

  private record Pairs<K, V>(
      Target target,
      Broadcast<SerializableConfiguration> hadoop,
      String owner,
      long checkedAt,
      Class<K> keyClass,
      Class<V> valueClass)
      implements SplitsRdd.Source<Tuple2<K, V>> {
    @Override
    public List<Split> plan() {
      Configuration settings = hadoop.value().value();
      if (System.currentTimeMillis() - checkedAt > CHECK_HOLDS_MILLIS) {
        target.checkRead(settings);
      }
      return Split.of(target.plan(settings), target, settings, owner, Integer.MAX_VALUE);
    }

    @Override
    public Iterator<Tuple2<K, V>> read(Split split) throws IOException {
      Store store = target.store();
      InputMetrics metrics = TaskContext.get().taskMetrics().inputMetrics();
      Tally tally =
          (records, bytes) -> {
            metrics.incRecordsRead(records);
            metrics.incBytesRead(bytes);
          };
      return Tasks.iterate(
          TaskReader.ofRecords(target, hadoop.value().value(), split.partitions(), tally),
          at ->
              new Tuple2<>(
                  as(store, keyClass, at.key(), "key"),
                  as(store, valueClass, at.value(), "value")));
    }
  }
}
