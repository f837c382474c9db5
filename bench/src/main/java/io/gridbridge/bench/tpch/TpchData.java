package io.gridbridge.bench.tpch;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Writes TPC-H's tables as Parquet, given a scale and a folder. It is a program of its own because
 * the generator keeps 300 MB of text for as long as its JVM lives.
 */
public final class TpchData {
  static final Map<String, String> KEYS =
      Map.of(
          "lineitem", "l_orderkey,l_linenumber",
          "orders", "o_orderkey",
          "partsupp", "ps_partkey,ps_suppkey",
          "part", "p_partkey",
          "customer", "c_custkey",
          "supplier", "s_suppkey",
          "nation", "n_nationkey",
          "region", "r_regionkey");

  static final List<String> TABLES = KEYS.keySet().stream().sorted().toList();

  private TpchData() {}

  public static void main(String[] arguments) {
    double scale = Double.parseDouble(arguments[0]);
    try (SparkSession spark =
        SparkSession.builder().config("spark.sql.datetime.java8API.enabled", true).getOrCreate()) {
      JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
      for (String table : TABLES) {
        // A file for each core, so that Parquet's reads use them all.
        int files = List.of("nation", "region").contains(table) ? 1 : context.defaultParallelism();
        spark
            .createDataFrame(
                context
                    .parallelize(IntStream.rangeClosed(1, files).boxed().toList(), files)
                    .flatMap(file -> rows(TpchTable.getTable(table), scale, file, files)),
                schema(TpchTable.getTable(table)))
            .write()
            .mode("overwrite")
            .parquet(Path.of(arguments[1], table).toString());
      }
    }
  }

  private static StructType schema(TpchTable<?> table) {
    StructType schema = new StructType();
    for (TpchColumn<?> column : table.getColumns()) {
      schema =
          schema.add(
              column.getColumnName(),
              switch (column.getType().getBase()) {
                case IDENTIFIER -> "bigint";
                case INTEGER -> "int";
                case DATE -> "date";
                case DOUBLE -> "decimal(15,2)";
                case VARCHAR -> "string";
              });
    }
    return schema;
  }

  private static <E extends TpchEntity> Iterator<Row> rows(
      TpchTable<E> table, double scale, int file, int files) {
    return StreamSupport.stream(table.createGenerator(scale, file, files).spliterator(), false)
        .map(
            entity ->
                RowFactory.create(
                    table.getColumns().stream().map(column -> value(column, entity)).toArray()))
        .iterator();
  }

  private static <E extends TpchEntity> Object value(TpchColumn<E> column, E entity) {
    return switch (column.getType().getBase()) {
      case IDENTIFIER -> column.getIdentifier(entity);
      case INTEGER -> column.getInteger(entity);
      case DATE -> LocalDate.ofEpochDay(column.getDate(entity));
      case DOUBLE -> BigDecimal.valueOf(Math.round(column.getDouble(entity) * 100), 2);
      case VARCHAR -> column.getString(entity);
    };
  }
}
