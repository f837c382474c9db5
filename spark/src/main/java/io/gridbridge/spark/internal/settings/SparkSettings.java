package io.gridbridge.spark.internal.settings;

import io.gridbridge.internal.clients.PropertiesFile;
import io.gridbridge.internal.clients.Stores;
import io.gridbridge.internal.hadoop.JobSettings;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Store;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import scala.Tuple2;

/** What an application's own settings say about GridBridge. */
public final class SparkSettings {
  private static final String PREFIX = "spark." + JobSettings.PREFIX;

  /** The Hadoop settings of each application's latest read. */
  private static final Map<SparkContext, Sent> SENT =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Sent(Map<String, String> values, Broadcast<SerializableConfiguration> broadcast) {}

  private SparkSettings() {}

  /** Hadoop takes longer to serialize its settings than many a read takes to plan. */
  public static Broadcast<SerializableConfiguration> hadoopForTasks(JavaSparkContext spark) {
    Configuration present = new Configuration(spark.hadoopConfiguration());
    Map<String, String> values = new HashMap<>();
    present.forEach(setting -> values.put(setting.getKey(), setting.getValue()));
    Sent sent = SENT.get(spark.sc());
    if (sent == null || !sent.values().equals(values)) {
      sent = new Sent(values, spark.broadcast(new SerializableConfiguration(present)));
      SENT.put(spark.sc(), sent);
    }
    return sent.broadcast();
  }

  /** On the driver, where Spark hands a data source no context. */
  public static JavaSparkContext running() {
    return JavaSparkContext.fromSparkContext(SparkContext.getOrCreate());
  }

  /** The store's options that are set for the whole application. */
  public static Options defaults(JavaSparkContext spark, Store store) {
    return SparkOptions.forStore(defaults(spark, store, Map.of()));
  }

  /** With those of DataFrames, and those that were set on a session while it ran. */
  static Options defaults(JavaSparkContext spark, Store store, Map<String, String> session) {
    return store.adopt(all(spark)).options().and(JobSettings.defaults(own(spark, session)));
  }

  public static Map<String, String> copy(scala.collection.immutable.Map<String, String> settings) {
    Map<String, String> copy = new HashMap<>();
    for (scala.collection.Iterator<Tuple2<String, String>> all = settings.iterator();
        all.hasNext(); ) {
      Tuple2<String, String> setting = all.next();
      copy.put(setting._1(), setting._2());
    }
    return copy;
  }

  public static ClientProperties clientProperties(JavaSparkContext spark) {
    return clientProperties(spark, Map.of());
  }

  static ClientProperties clientProperties(JavaSparkContext spark, Map<String, String> session) {
    String path = own(spark, session).get(JobSettings.PATH);
    if (path != null) {
      return PropertiesFile.load(path.strip(), spark.hadoopConfiguration());
    }
    for (Store store : Stores.all()) {
      Map<String, String> adopted = store.adopt(all(spark)).properties();
      if (!adopted.isEmpty()) {
        return new ClientProperties(adopted, null).with(Stores.STORE_KEY, store.name());
      }
    }
    throw new GridException(
        String.format(
            "No client properties are set; set %s%s, pass them to GridContext.of, or give a"
                + " DataFrame the option %s.",
            PREFIX, JobSettings.PATH, JobSettings.PATH));
  }

  private static Map<String, String> own(JavaSparkContext spark, Map<String, String> session) {
    Map<String, String> settings =
        JobSettings.under(spark.hadoopConfiguration(), JobSettings.PREFIX);
    settings.putAll(JobSettings.under(all(spark).entrySet(), PREFIX));
    settings.putAll(JobSettings.under(session.entrySet(), PREFIX));
    return settings;
  }

  private static Map<String, String> all(JavaSparkContext spark) {
    return Stream.of(spark.getConf().getAll()).collect(Collectors.toMap(Tuple2::_1, Tuple2::_2));
  }
}
