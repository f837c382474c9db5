package io.gridbridge.faults;

import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.LongCombiner;
import org.apache.accumulo.core.iterators.user.SummingCombiner;
import org.apache.hadoop.io.Text;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** A bulk load of cells that each hold 1, which a summing table turns into how often each came. */
public final class Ones {
  static final int CELLS = 200_000;

  private Ones() {}

  /**
   * As a driver of its own. Takes the client properties, the table, the staging directory, a folder
   * in which tasks and the driver leave signs, and options as NAME=VALUE. It ends when its input
   * does.
   */
  public static void main(String[] arguments) throws IOException {
    String signs = arguments[3];
    Options options =
        Options.of(
            Stream.of(arguments)
                .skip(4)
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("ones"))) {
      boolean lagging = !spark.isLocal();
      JavaPairRDD<Key, Value> cells =
          cells(spark)
              .mapPartitionsToPair(
                  part -> {
                    String sign =
                        "task-"
                            + TaskContext.getPartitionId()
                            + "-"
                            + TaskContext.get().attemptNumber();
                    // Moved into place, so that it is never seen empty.
                    Files.move(
                        Files.writeString(
                            Path.of(signs, sign + ".new"), "" + ProcessHandle.current().pid()),
                        Path.of(signs, sign),
                        StandardCopyOption.ATOMIC_MOVE);
                    if (lagging
                        && TaskContext.getPartitionId() == 0
                        && TaskContext.get().attemptNumber() == 0) {
                      Thread.sleep(Duration.ofMinutes(2).toMillis());
                    }
                    return part;
                  });
      GridContext.of(spark, arguments[0]).bulkLoad(cells, arguments[1], arguments[2], options);
      Files.createFile(Path.of(signs, "loaded"));
      int unused = System.in.read();
    }
  }

  static JavaPairRDD<Key, Value> cells(JavaSparkContext spark) {
    return spark
        .parallelize(List.of(0, 1, 2, 3), 4)
        .flatMapToPair(
            share ->
                IntStream.iterate(share, number -> number < CELLS, number -> number + 4)
                    .mapToObj(
                        number -> new Tuple2<>(new Key(String.valueOf(number)), new Value("1")))
                    .iterator());
  }

  static void createTable(AccumuloClient client, String table) throws Exception {
    IteratorSetting sum = new IteratorSetting(10, "sum", SummingCombiner.class);
    SummingCombiner.setEncodingType(sum, LongCombiner.Type.STRING);
    SummingCombiner.setCombineAllColumns(sum, true);
    client
        .tableOperations()
        .create(
            table,
            new NewTableConfiguration().attachIterator(sum).withSplits(rows("2", "4", "6", "8")));
  }

  static SortedSet<Text> rows(String... rows) {
    return Stream.of(rows).map(Text::new).collect(Collectors.toCollection(TreeSet::new));
  }

  static Report.Seen count(AccumuloClient client, String table)
      throws TableNotFoundException, AccumuloException, AccumuloSecurityException {
    try (Scanner scanner = client.createScanner(table)) {
      return Report.Seen.of(CELLS, rowsByValue(scanner));
    }
  }

  /** The number in each cell's row, as often as its value says. */
  static IntStream rowsByValue(Scanner scanner) {
    return scanner.stream()
        .flatMapToInt(
            cell ->
                IntStream.generate(() -> Integer.parseInt(cell.getKey().getRow().toString()))
                    .limit(Integer.parseInt(cell.getValue().toString())));
  }
}
