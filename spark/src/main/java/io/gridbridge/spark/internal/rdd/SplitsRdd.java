package io.gridbridge.spark.internal.rdd;

import io.gridbridge.internal.paths.Split;
import io.gridbridge.spark.internal.settings.SparkSettings;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.NewHadoopRDD;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;
import scala.reflect.ClassTag;
import scala.runtime.AbstractFunction2;

/**
 * Gives Spark an RDD whose partitions are splits, planned when it first asks for them. Only an
 * input format can tell an RDD's hosts on both versions of Scala, so this is one that reads
 * nothing.
 */
public final class SplitsRdd extends InputFormat<Object, Object> {
  private static final String NUMBER = "gridbridge-internal.read";
  private static final AtomicLong NUMBERS = new AtomicLong();

  /** Each stays for as long as its RDD is in use. */
  private static final Map<Source<?>, Long> SOURCES =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** A read. It travels to the tasks. */
  interface Source<T> extends Serializable {
    /** On the driver. */
    List<Split> plan();

    Iterator<T> read(Split split) throws IOException;
  }

  static <T> RDD<T> of(JavaSparkContext spark, String table, Source<T> source, ClassTag<T> type) {
    long number = NUMBERS.incrementAndGet();
    SOURCES.put(source, number);
    Configuration naming = new Configuration(false);
    naming.setLong(NUMBER, number);
    NewHadoopRDD<Object, Object> splits =
        (NewHadoopRDD<Object, Object>)
            spark.newAPIHadoopRDD(naming, SplitsRdd.class, Object.class, Object.class).rdd();
    splits.setName(table);
    return splits.mapPartitionsWithInputSplit(new Reading<>(source), false, type);
  }

  /**
   * On the driver: where a task would best run. A local Spark is told nothing, as it would wait for
   * ever for another host once a task of the same stage has run on its own.
   */
  public static String[] hosts(Split split) {
    return SparkSettings.running().isLocal() ? new String[0] : split.hosts();
  }

  @Override
  public List<InputSplit> getSplits(JobContext context) {
    long number = context.getConfiguration().getLong(NUMBER, 0);
    Source<?> source;
    synchronized (SOURCES) {
      source =
          SOURCES.entrySet().stream()
              .filter(entry -> entry.getValue() == number)
              .findAny()
              .orElseThrow()
              .getKey();
    }
    return source.plan().stream().<InputSplit>map(Carrier::new).toList();
  }

  @Override
  public RecordReader<Object, Object> createRecordReader(
      InputSplit split, TaskAttemptContext task) {
    return new Empty();
  }

  /** A class of Scala's kind, since each task would deserialize a lambda and Spark's adapter. */
  private static final class Reading<T>
      extends AbstractFunction2<
          InputSplit,
          scala.collection.Iterator<Tuple2<Object, Object>>,
          scala.collection.Iterator<T>>
      implements Serializable {
    private static final long serialVersionUID = 1;

    private final Source<T> source;

    Reading(Source<T> source) {
      this.source = source;
    }

    @Override
    @SuppressWarnings("deprecation") // Scala 2.12 lacks its successor.
    public scala.collection.Iterator<T> apply(
        InputSplit carrier, scala.collection.Iterator<Tuple2<Object, Object>> nothing) {
      try {
        return scala.collection.JavaConverters.asScalaIterator(
            source.read(((Carrier) carrier).split));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** A split in the form that Spark takes from an input format. */
  public static final class Carrier extends InputSplit implements Writable {
    private Split split;

    /** For Hadoop, which then calls {@link #readFields}. */
    public Carrier() {
      this(new Split(List.of(), null));
    }

    private Carrier(Split split) {
      this.split = split;
    }

    @Override
    public long getLength() {
      return split.length();
    }

    @Override
    public String[] getLocations() {
      return hosts(split);
    }

    @Override
    public void write(DataOutput out) throws IOException {
      split.write(out);
    }

    @Override
    public void readFields(DataInput in) throws IOException {
      split = Split.read(in);
    }

    @Override
    public String toString() {
      return split.toString();
    }
  }

  private static final class Empty extends RecordReader<Object, Object> {
    @Override
    public void initialize(InputSplit split, TaskAttemptContext task) {}

    @Override
    public boolean nextKeyValue() {
      return false;
    }

    @Override
    public Object getCurrentKey() {
      throw new NoSuchElementException();
    }

    @Override
    public Object getCurrentValue() {
      throw new NoSuchElementException();
    }

    @Override
    public float getProgress() {
      return 1;
    }

    @Override
    public void close() {}
  }
}
