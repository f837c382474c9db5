package io.gridbridge.bench.accumulo;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.function.UnaryOperator;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.admin.TableOperations;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.LoadPlan;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.hadoop.mapreduce.AccumuloFileOutputFormat;
import org.apache.accumulo.hadoop.mapreduce.AccumuloInputFormat;
import org.apache.accumulo.hadoop.mapreduce.InputFormatBuilder.InputFormatOptions;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Accumulo's own connector and client, as its Spark manual uses them, and tuned. */
public record Peer(JavaSparkContext spark, Properties properties, AccumuloClient client) {

  JavaPairRDD<Key, Value> read(String table, UnaryOperator<InputFormatOptions<Job>> options)
      throws Exception {
    Job job = Job.getInstance();
    options
        .apply(AccumuloInputFormat.configure().clientProperties(properties).table(table))
        .store(job);
    return spark.newAPIHadoopRDD(
        job.getConfiguration(), AccumuloInputFormat.class, Key.class, Value.class);
  }

  /**
   * A client and a writer per partition. The manual makes a mutation per cell; tuned, one per row.
   */
  void write(JavaPairRDD<Key, Value> cells, String table, boolean tuned) {
    Properties login = properties;
    cells.foreachPartition(
        records -> {
          try (AccumuloClient own = Accumulo.newClient().from(login).build();
              BatchWriter writer = own.createBatchWriter(table)) {
            Mutation mutation = null;
            while (records.hasNext()) {
              Tuple2<Key, Value> cell = records.next();
              Key key = cell._1();
              if (mutation == null
                  || !tuned
                  || !Arrays.equals(mutation.getRow(), key.getRowData().toArray())) {
                if (mutation != null) {
                  writer.addMutation(mutation);
                }
                mutation = new Mutation(key.getRow());
              }
              mutation
                  .at()
                  .family(key.getColumnFamily())
                  .qualifier(key.getColumnQualifier())
                  .visibility(key.getColumnVisibility())
                  .timestamp(key.getTimestamp())
                  .put(cell._2());
            }
            if (mutation != null) {
              writer.addMutation(mutation);
            }
          }
        });
  }

  /**
   * Sorts, writes files and imports. Tuned, it shuffles compact records and supplies a load plan.
   */
  void bulkLoad(
      JavaPairRDD<Key, Value> cells, String table, String codec, String directory, boolean tuned)
      throws Exception {
    List<Text> splits = List.copyOf(client.tableOperations().listSplits(table));
    Job job = Job.getInstance();
    AccumuloFileOutputFormat.configure()
        .outputPath(new org.apache.hadoop.fs.Path(directory))
        .compression(codec)
        .store(job);
    JavaPairRDD<Key, Value> shuffled =
        tuned
            ? cells.mapToPair(
                cell -> new Tuple2<>(new CompactKey(cell._1()), new CompactValue(cell._2())))
            : cells;
    shuffled
        .repartitionAndSortWithinPartitions(new ByTablet(splits))
        .saveAsNewAPIHadoopFile(
            directory,
            Key.class,
            Value.class,
            AccumuloFileOutputFormat.class,
            job.getConfiguration());
    Files.delete(Path.of(directory, "_SUCCESS"));
    TableOperations.ImportMappingOptions load =
        client.tableOperations().importDirectory(directory).to(table);
    if (tuned) {
      LoadPlan.Builder plan = LoadPlan.builder();
      for (int i = 0; i <= splits.size(); i++) {
        plan.loadFileTo(
            String.format(Locale.ROOT, "part-r-%05d.rf", i),
            LoadPlan.RangeType.TABLE,
            i == 0 ? null : splits.get(i - 1),
            i == splits.size() ? null : splits.get(i));
      }
      load.plan(plan.build());
    }
    load.load();
  }

  private static final class ByTablet extends Partitioner {
    private static final long serialVersionUID = 1;

    private final byte[][] splits;

    ByTablet(List<Text> splits) {
      this.splits = splits.stream().map(Text::copyBytes).toArray(byte[][]::new);
    }

    @Override
    public int numPartitions() {
      return splits.length + 1;
    }

    @Override
    public int getPartition(Object key) {
      int found =
          Arrays.binarySearch(splits, ((Key) key).getRowData().toArray(), Arrays::compareUnsigned);
      return found < 0 ? -found - 1 : found;
    }
  }

  /** A key that Kryo writes without reflection. */
  public static final class CompactKey extends Key implements KryoSerializable {
    public CompactKey() {}

    CompactKey(Key key) {
      super(key);
    }

    @Override
    public void write(Kryo kryo, Output out) {
      writeBytes(out, row);
      writeBytes(out, colFamily);
      writeBytes(out, colQualifier);
      writeBytes(out, colVisibility);
      out.writeLong(timestamp);
      out.writeBoolean(deleted);
    }

    @Override
    public void read(Kryo kryo, Input in) {
      row = readBytes(in);
      colFamily = readBytes(in);
      colQualifier = readBytes(in);
      colVisibility = readBytes(in);
      timestamp = in.readLong();
      deleted = in.readBoolean();
    }
  }

  /** A value that Kryo writes without reflection. */
  public static final class CompactValue extends Value implements KryoSerializable {
    public CompactValue() {}

    CompactValue(Value value) {
      super(value.get(), false);
    }

    @Override
    public void write(Kryo kryo, Output out) {
      writeBytes(out, value);
    }

    @Override
    public void read(Kryo kryo, Input in) {
      value = readBytes(in);
    }
  }

  private static void writeBytes(Output out, byte[] bytes) {
    out.writeVarInt(bytes.length, true);
    out.writeBytes(bytes);
  }

  private static byte[] readBytes(Input in) {
    return in.readBytes(in.readVarInt(true));
  }
}
