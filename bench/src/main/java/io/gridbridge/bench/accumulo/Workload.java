package io.gridbridge.bench.accumulo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.bench.Checksum;
import java.io.Serializable;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchScanner;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.hadoop.io.Text;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Random rows of 16 hex digits, whose values are random letters. The same on every run. */
public record Workload(int rows, int cellsPerRow, int valueBytes) implements Serializable {
  public static final Workload SMALL_CELLS = new Workload(1_000_000, 4, 48);
  public static final Workload LARGE_VALUES = new Workload(62_500, 4, 1024);

  static final int TABLETS = 16;

  private static final int PARTITIONS = 4;
  private static final byte[] FAMILY = {'f'};
  private static final byte[] NO_LABEL = {};
  private static final long TIMESTAMP = 1_700_000_000_000L;

  static SortedSet<Text> splitPoints() {
    return IntStream.range(1, TABLETS)
        .mapToObj(digit -> new Text(Integer.toHexString(digit)))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Generated in the tasks whenever they are computed. */
  JavaPairRDD<Key, Value> cells(JavaSparkContext spark) {
    return spark
        .parallelize(IntStream.range(0, PARTITIONS).boxed().toList(), PARTITIONS)
        .flatMapToPair(this::generate);
  }

  /** The same cell in a row that sorts right after its own. */
  static Tuple2<Key, Value> neighbour(Tuple2<Key, Value> cell) {
    Key key = cell._1();
    Text row = new Text(key.getRow() + "+");
    return new Tuple2<>(
        new Key(row, key.getColumnFamily(), key.getColumnQualifier(), TIMESTAMP), cell._2());
  }

  static long[] checksum(JavaPairRDD<Key, Value> cells) {
    return cells
        .mapPartitions(
            records -> {
              Checksum checksum = new Checksum();
              while (records.hasNext()) {
                Tuple2<Key, Value> cell = records.next();
                add(checksum, cell._1(), cell._2());
              }
              return List.of(checksum.result()).iterator();
            })
        .reduce(Checksum::merge);
  }

  /** By Accumulo's own client. */
  static long[] checksum(AccumuloClient client, String table) throws Exception {
    Checksum checksum = new Checksum();
    try (BatchScanner scanner = client.createBatchScanner(table, Authorizations.EMPTY, 2)) {
      scanner.setRanges(List.of(new Range()));
      scanner.forEach((key, value) -> add(checksum, key, value));
    }
    return checksum.result();
  }

  private static void add(Checksum checksum, Key key, Value value) {
    checksum.add(key.getRowData().toArray(), key.getColumnQualifierData().toArray(), value.get());
  }

  private Iterator<Tuple2<Key, Value>> generate(int partition) {
    SplittableRandom random = new SplittableRandom(partition).split();
    long cells = (long) (rows + PARTITIONS - 1 - partition) / PARTITIONS * cellsPerRow;
    return new Iterator<>() {
      private long made;
      private byte[] row = {};

      @Override
      public boolean hasNext() {
        return made < cells;
      }

      @Override
      public Tuple2<Key, Value> next() {
        int column = (int) (made++ % cellsPerRow);
        if (column == 0) {
          row = HexFormat.of().toHexDigits(random.nextLong()).getBytes(UTF_8);
        }
        byte[] value = new byte[valueBytes];
        random.nextBytes(value);
        for (int i = 0; i < value.length; i++) {
          value[i] = (byte) ('a' + (((value[i] & 0xff) * 26) >> 8));
        }
        return new Tuple2<>(
            new Key(row, FAMILY, ("q" + column).getBytes(UTF_8), NO_LABEL, TIMESTAMP, false, false),
            new Value(value, false));
      }
    };
  }
}
