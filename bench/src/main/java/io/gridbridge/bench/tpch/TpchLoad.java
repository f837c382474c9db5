package io.gridbridge.bench.tpch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/**
 * Copies TPC-H's Parquet tables into a namespace of Accumulo. As a program, which the first release
 * runs, it takes the client properties and the data's folder, and loads each namespace that a line
 * of its input names.
 */
public record TpchLoad(SparkSession spark, String properties, String data) {
  static final String DONE = "loaded";

  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      TpchLoad load = new TpchLoad(spark, arguments[0], arguments[1]);
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      System.out.println(DONE);
      for (String namespace; (namespace = in.readLine()) != null; ) {
        load.into(namespace, Map.of());
        System.out.println(DONE);
      }
    }
  }

  void into(String namespace, Map<String, String> options) {
    for (String table : TpchData.TABLES) {
      spark
          .read()
          .parquet(Path.of(data, table).toString())
          .write()
          .format("grid")
          .options(options)
          .option("client.properties", properties)
          .option("table", namespace + "." + table)
          .option("key", TpchData.KEYS.get(table))
          .mode("append")
          .save();
    }
  }
}
