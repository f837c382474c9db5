package io.gridbridge.testkit.contract;

import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamReader;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.Trigger;

/** The {@code grid} source on one sandbox, in the test's own Spark. */
public record Frames(Sandbox sandbox) {
  /** With dates and times as {@code java.time} values. */
  public static SparkSession session() {
    SparkSession session = SparkSession.builder().sparkContext(Engines.spark().sc()).getOrCreate();
    session.conf().set("spark.sql.datetime.java8API.enabled", "true");
    session.conf().set("spark.sql.session.timeZone", "UTC");
    return session;
  }

  /** Columns {@code id} and {@code name}, for ids from one number up to but without another. */
  public static Dataset<Row> people(long from, long to, String prefix) {
    return session().range(from, to, 1, 2).selectExpr("id", "concat('" + prefix + "', id) as name");
  }

  /** What {@link #people} holds. */
  public static Map<Long, String> names(long from, long to, String prefix) {
    return LongStream.range(from, to)
        .boxed()
        .collect(Collectors.toMap(id -> id, id -> prefix + id));
  }

  /** What {@code explain()} prints. */
  public static String explain(Dataset<Row> query) {
    return query.queryExecution().executedPlan().toString();
  }

  /** Rows as sorted text, in which binary values show their contents and -0.0 its sign. */
  public static List<String> text(Dataset<Row> rows) {
    return rows.collectAsList().stream()
        .map(
            row ->
                Arrays.deepToString(IntStream.range(0, row.length()).mapToObj(row::get).toArray()))
        .sorted()
        .toList();
  }

  public Map<String, String> options(String table) {
    return Map.of("client.properties", sandbox.propertiesPath(), "table", table);
  }

  /** A session of its own, in which the sandbox is the catalog {@code grid}. */
  public SparkSession catalog() {
    SparkSession sql = session().newSession();
    sql.conf().set("spark.sql.catalog.grid", "io.gridbridge.spark.GridCatalog");
    sql.conf().set("spark.sql.catalog.grid.client.properties", sandbox.propertiesPath());
    return sql;
  }

  public DataFrameReader reader(String table) {
    return session().read().format("grid").options(options(table));
  }

  public Dataset<Row> read(String table) {
    return reader(table).load();
  }

  /** Set to append. */
  public DataFrameWriter<Row> writer(Dataset<Row> rows, String table) {
    return rows.write().format("grid").options(options(table)).mode("append");
  }

  /** Writes a new table, and returns its name. */
  public String create(Dataset<Row> rows, String key) {
    String table = Engines.uniqueName();
    writer(rows, table).option("key", key).save();
    return table;
  }

  /**
   * Writes one row of every type, under a key of two parts, for a test that pins a stored layout.
   */
  public String createSample() {
    return create(
        session()
            .sql(
                "select -2L id, 'k' part, true a, 3Y b, 4S c, 5 d, 1.5F e, -2.5D f, 6.70 g, 'é' h, x'00ff' i, date'1969-12-31' j, timestamp'2001-02-03 04:05:06.000007' k, timestamp_ntz'2001-02-03 04:05:06' l, int(null) m, 8 `n.o`"),
        "id,part");
  }

  public DataStreamReader streamReader(String table) {
    return session().readStream().format("grid").options(options(table));
  }

  /** A writer with these options that stops once it has caught up. */
  public static DataStreamWriter<Row> streamWriter(
      Dataset<Row> rows, Path checkpoint, Map<String, String> options)
      throws ReflectiveOperationException {
    DataStreamWriter<Row> writer =
        rows.writeStream().format("grid").trigger(Trigger.AvailableNow());
    Map<String, String> all = new HashMap<>(options);
    all.put("checkpointLocation", checkpoint.toString());
    // This method has another return type in Spark 4, so a direct call would link on only one line.
    writer.getClass().getMethod("options", Map.class).invoke(writer, all);
    return writer;
  }

  public Map<String, String> options(String table, Map<String, String> more) {
    Map<String, String> all = new HashMap<>(options(table));
    all.putAll(more);
    return all;
  }

  public GridContext grid() {
    return GridContext.of(Engines.spark(), sandbox.propertiesPath());
  }
}
