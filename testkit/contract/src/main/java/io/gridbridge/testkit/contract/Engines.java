package io.gridbridge.testkit.contract;

import java.io.File;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Spark and Hadoop in the test's own JVM. */
public final class Engines {
  private static final AtomicInteger NAMES = new AtomicInteger();
  private static @Nullable JavaSparkContext spark;
  private static Map<String, String> sparkSettings = Map.of();

  private Engines() {}

  /** The shared Spark, with two cores and two attempts per task. Do not stop it. */
  public static JavaSparkContext spark() {
    return spark(Map.of());
  }

  /** As {@link #spark()}. A JVM has room for only one, so other settings restart it. */
  public static synchronized JavaSparkContext spark(Map<String, String> settings) {
    if (spark != null && !settings.equals(sparkSettings)) {
      spark.stop();
    }
    if (spark == null || spark.sc().isStopped()) {
      SparkConf conf =
          new SparkConf()
              .setMaster("local[2,2]")
              .setAppName("test")
              .set("spark.ui.enabled", "false")
              .set("spark.driver.host", "127.0.0.1")
              .set("spark.sql.shuffle.partitions", "2")
              .set("spark.sql.warehouse.dir", new File("target/warehouse").getAbsolutePath())
              .set("spark.log.level", "WARN");
      settings.forEach(conf::set);
      spark = new JavaSparkContext(conf);
      sparkSettings = Map.copyOf(settings);
    }
    return spark;
  }

  /** A job for Hadoop's local runner, with its working files under {@code target}. */
  public static Job job() throws IOException {
    Configuration hadoop = new Configuration();
    String scratch = new File("target/hadoop").getAbsolutePath();
    hadoop.set("hadoop.tmp.dir", scratch);
    hadoop.set("mapreduce.jobtracker.staging.root.dir", scratch + "/staging");
    hadoop.setInt(Job.COMPLETION_POLL_INTERVAL_KEY, 50);
    hadoop.setInt(Job.PROGRESS_MONITOR_POLL_INTERVAL_KEY, 50);
    hadoop.setInt(MRJobConfig.IO_SORT_MB, 8);
    return Job.getInstance(hadoop);
  }

  /** A table name that no other test in this JVM has. */
  public static String uniqueName() {
    return "t" + NAMES.incrementAndGet() + "_" + ProcessHandle.current().pid();
  }
}
