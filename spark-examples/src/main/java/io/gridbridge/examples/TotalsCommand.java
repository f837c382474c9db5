package io.gridbridge.examples;

import io.gridbridge.bulk.GridBulkLoad;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.GridOutputFormat;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.Reducer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A MapReduce job with a reduce phase, from one Accumulo table to another. */
@Command(
    name = "totals",
    description =
        "MapReduce: add up the numbers in each row of an Accumulo table, such as word-count's index.")
final class TotalsCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "CLIENT_PROPERTIES",
      description = "Accumulo's client properties.")
  String clientProperties = "";

  @Parameters(index = "1", paramLabel = "FROM", description = "The table to read.")
  String from = "";

  @Parameters(
      index = "2",
      paramLabel = "TO",
      description = "The table to write; created if missing.")
  String to = "";

  @Option(names = "--staging", description = "Bulk-load through this new or empty directory.")
  @Nullable String staging;

  @Option(
      names = "-D",
      paramLabel = "NAME=VALUE",
      description = "A Hadoop setting, such as gridbridge.read.mode=snapshot.")
  Map<String, String> settings = new HashMap<>();

  @Override
  public Integer call() throws Exception {
    Job job = Job.getInstance(new Configuration(), "totals");
    settings.forEach(job.getConfiguration()::set);
    job.setJarByClass(TotalsCommand.class);
    job.setMapperClass(Numbers.class);
    job.setMapOutputKeyClass(Text.class);
    job.setMapOutputValueClass(LongWritable.class);
    job.setReducerClass(Sums.class);
    GridInputFormat.configure().clientPropertiesPath(clientProperties).table(from).store(job);
    if (staging == null) {
      GridOutputFormat.configure()
          .clientPropertiesPath(clientProperties)
          .table(to)
          .with(GridOptions.createTable())
          .store(job);
    } else {
      GridBulkLoad.configure()
          .clientPropertiesPath(clientProperties)
          .table(to)
          .with(GridOptions.createTable())
          .store(job, staging);
    }
    if (!job.waitForCompletion(true)) {
      throw new GridException("Job " + job.getJobID() + " failed; its tasks' logs say why.");
    }
    return 0;
  }

  static final class Numbers extends Mapper<Key, Value, Text, LongWritable> {
    @Override
    protected void map(Key key, Value value, Mapper<Key, Value, Text, LongWritable>.Context context)
        throws IOException, InterruptedException {
      context.write(key.getRow(), new LongWritable(Long.parseLong(value.toString())));
    }
  }

  static final class Sums extends Reducer<Text, LongWritable, Key, Value> {
    @Override
    protected void reduce(
        Text row,
        Iterable<LongWritable> numbers,
        Reducer<Text, LongWritable, Key, Value>.Context context)
        throws IOException, InterruptedException {
      long sum = 0;
      for (LongWritable number : numbers) {
        sum += number.get();
      }
      context.write(new Key(row, new Text("total")), new Value(Long.toString(sum)));
    }
  }
}
