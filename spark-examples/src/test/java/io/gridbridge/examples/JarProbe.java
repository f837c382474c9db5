package io.gridbridge.examples;

import com.hazelcast.query.Predicates;
import io.gridbridge.hazelcast.HazelcastOptions;
import io.gridbridge.hazelcast.HazelcastScan;
import io.gridbridge.ignite.IgniteScan;
import io.gridbridge.infinispan.InfinispanScan;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.GridOutputFormat;
import io.gridbridge.spark.GridContext;
import java.io.File;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** A user's programs, which have nothing but the shaded jar and Spark or Hadoop around them. */
final class JarProbe {
  private JarProbe() {}

  /** Not serializable, for the serializer on JBoss Marshalling. */
  static final class Letters {
    final int count;

    Letters(String text) {
      count = text.length();
    }
  }

  /** No machine has this path, so the driver and the executors must use the copy from --files. */
  @SuppressWarnings("unchecked")
  private static long countThroughFiles(JavaSparkContext spark, String table) {
    Configuration hadoop = new Configuration(spark.hadoopConfiguration());
    hadoop.set("gridbridge.client.properties", "/not/here/client.properties");
    hadoop.set("gridbridge.input.table", table);
    hadoop.set("gridbridge.read.splits.per.server", "1");
    return spark.newAPIHadoopRDD(hadoop, GridInputFormat.class, String.class, String.class).count();
  }

  /** Takes a table's name, then the properties of Hazelcast, Ignite and Infinispan. */
  public static final class OnSpark {
    public static void main(String[] arguments) {
      String table = arguments[0];
      try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("probe"))) {
        JavaPairRDD<String, String> pairs =
            spark
                .parallelize(IntStream.range(0, 100).boxed().toList(), 2)
                .mapToPair(i -> new Tuple2<>("k" + i, "v" + i));
        for (String properties : List.of(arguments).subList(1, 4)) {
          GridContext grid = GridContext.of(spark, properties);
          grid.write(pairs, table);
          JavaPairRDD<String, String> read = grid.read(table, String.class, String.class);
          System.out.println(
              "letters "
                  + read.values().map(Letters::new).repartition(2).collect().stream()
                      .mapToInt(letters -> letters.count)
                      .sum());
        }
        System.out.println("among files " + countThroughFiles(spark, table));
        GridContext hazelcast = GridContext.of(spark, arguments[1]);
        hazelcast.write(pairs, table + "_cache", HazelcastOptions.cache());
        System.out.println(
            "cached "
                + hazelcast
                    .read(table + "_cache", String.class, String.class, HazelcastOptions.cache())
                    .count());
        System.out.println(
            "filtered "
                + hazelcast
                    .read(
                        table,
                        String.class,
                        String.class,
                        HazelcastScan.filter(Predicates.like("this", "v9%")))
                    .count());
        System.out.println(
            "answer "
                + GridContext.of(spark, arguments[2])
                    .readFields(table, IgniteScan.sql("SELECT CAST(? AS INT) + 2", 40))
                    .first()
                    .get(0));
        System.out.println(
            "converted "
                + GridContext.of(spark, arguments[3])
                    .read(
                        table,
                        String.class,
                        String.class,
                        InfinispanScan.filterFactory("prefix", "k9", 3))
                    .count());
      }
    }
  }

  /** Takes two tables' names, then properties; copies the table from each store to the next. */
  public static final class OnHadoop {
    public static void main(String[] arguments) throws Exception {
      for (int from = 0; from < 3; from++) {
        Job job = Job.getInstance();
        job.getConfiguration().set("hadoop.tmp.dir", new File("hadoop").getAbsolutePath());
        job.getConfiguration()
            .set("mapreduce.jobtracker.staging.root.dir", new File("staging").getAbsolutePath());
        job.getConfiguration().setInt(Job.COMPLETION_POLL_INTERVAL_KEY, 100);
        job.setNumReduceTasks(0);
        GridInputFormat.configure()
            .clientPropertiesPath(arguments[2 + from])
            .table(arguments[0])
            .with(GridOptions.splitsPerServer(1))
            .store(job);
        GridOutputFormat.configure()
            .clientPropertiesPath(arguments[2 + (from + 1) % 3])
            .table(arguments[1])
            .store(job);
        System.out.println("succeeded " + job.waitForCompletion(false));
      }
    }
  }
}
