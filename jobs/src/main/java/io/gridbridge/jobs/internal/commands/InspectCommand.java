package io.gridbridge.jobs.internal.commands;

import io.gridbridge.internal.paths.Holds;
import io.gridbridge.internal.paths.Target;
import io.gridbridge.internal.paths.TaskReader;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Use;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import picocli.CommandLine;

/** Reports how a table's records are spread. */
@CommandLine.Command(
    name = "inspect",
    description = "Read TABLE, and show its partitions, owners, sizes and skew.")
public final class InspectCommand extends Job {
  private static final String ROW = "%-40s %-22s %,13d %,16d  %s";
  private static final String HEADING = "%n%-40s %-22s %13s %16s";
  private static final int LONGEST_BAR = 24;

  @CommandLine.Option(
      names = "--show",
      paramLabel = "N",
      description = "How many of the largest partitions to show (default: ${DEFAULT-VALUE}).")
  int show = 20;

  @Override
  int run(SparkSession session, Endpoint endpoint) throws IOException {
    if (show < 0) {
      throw new GridException("--show cannot be negative.");
    }
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    Target given = endpoint.access().target(Use.READ);
    Target target =
        new Target(given.properties(), given.table(), given.store().forMeasuring(given.options()));
    target.checkRead(spark.hadoopConfiguration());
    Plan plan = target.plan(spark.hadoopConfiguration());
    Holds.keep(plan, target.properties(), spark.hadoopConfiguration(), Holds.NO_OWNER);
    SerializableConfiguration hadoop = new SerializableConfiguration(spark.hadoopConfiguration());
    int tasks = Math.max(1, Math.min(plan.partitions().size(), 4 * spark.defaultParallelism()));
    List<long[]> sizes =
        spark
            .parallelize(plan.partitions(), tasks)
            .map(partition -> measure(target, hadoop.value(), partition))
            .collect();
    List<Measured> all =
        IntStream.range(0, sizes.size())
            .mapToObj(i -> new Measured(plan.partitions().get(i), sizes.get(i)[0], sizes.get(i)[1]))
            .toList();
    print(endpoint.access().toString(), all);
    return 0;
  }

  private record Measured(Partition partition, long records, long bytes) {
    String owner() {
      return partition.servers().isEmpty() ? "none" : partition.servers().get(0);
    }
  }

  private static long[] measure(Target target, Configuration hadoop, Partition partition)
      throws IOException {
    long[] size = new long[2];
    try (TaskReader reader =
        TaskReader.ofRecords(
            target, hadoop, List.of(partition), (records, bytes) -> size[1] = bytes)) {
      while (reader.next()) {
        size[0]++;
      }
    }
    return size;
  }

  private void print(String name, List<Measured> all) {
    Map<String, List<Measured>> byOwner =
        all.stream()
            .collect(Collectors.groupingBy(Measured::owner, TreeMap::new, Collectors.toList()));
    line(
        "%s has %,d records in %d partitions on %d servers, and %,d bytes in all.",
        name, sum(all, Measured::records), all.size(), byOwner.size(), sum(all, Measured::bytes));
    line(
        "Skew, as the most records over the mean: %.2f among partitions, %.2f among servers.",
        skew(all.stream().mapToLong(Measured::records)),
        skew(byOwner.values().stream().mapToLong(owned -> sum(owned, Measured::records))));
    long mostOwned =
        byOwner.values().stream().mapToLong(owned -> sum(owned, Measured::records)).max().orElse(0);
    long most = all.stream().mapToLong(Measured::records).max().orElse(0);
    line(HEADING, "Number of partitions", "Owner", "Records", "Bytes");
    byOwner.forEach(
        (owner, owned) ->
            line(
                ROW,
                owned.size(),
                owner,
                sum(owned, Measured::records),
                sum(owned, Measured::bytes),
                bar(sum(owned, Measured::records), mostOwned)));
    line(HEADING, "Largest partitions", "Owner", "Records", "Bytes");
    all.stream()
        .filter(one -> one.records() > 0)
        .sorted(Comparator.comparingLong(Measured::records).reversed())
        .limit(show)
        .forEach(
            one ->
                line(
                    ROW,
                    one.partition().label(),
                    one.owner(),
                    one.records(),
                    one.bytes(),
                    bar(one.records(), most)));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void line(String format, Object... values) {
    say(String.format(Locale.ROOT, format, values).stripTrailing());
  }

  /** In ASCII, which every terminal and log shows. Only nothing is drawn as nothing. */
  private static String bar(long records, long most) {
    return "#".repeat((int) Math.ceil((double) LONGEST_BAR * records / Math.max(1, most)));
  }

  private static long sum(List<Measured> some, ToLongFunction<Measured> size) {
    return some.stream().mapToLong(size).sum();
  }

  private static double skew(LongStream records) {
    LongSummaryStatistics counts = records.summaryStatistics();
    return counts.getSum() == 0 ? 1 : counts.getMax() / counts.getAverage();
  }
}
