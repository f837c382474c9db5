package io.gridbridge.bench.grids;

import static io.gridbridge.bench.grids.GridBench.ENTRIES;

import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.jobs.internal.commands.Jobs;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.clients.PlainClient;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Has a mirror mend one row in a hundred, and only reads its two tables. */
record RepairBench(Sandbox sandbox, PlainClient plain) {
  private static final String SOURCE = "bench";
  private static final String TARGET = "bench_mirror";

  void run(Rounds rounds) throws Exception {
    SparkSession.setActiveSession(SparkSession.builder().getOrCreate());
    plain.reset(SOURCE);
    plain.reset(TARGET);
    long[] unused = StreamBench.fill(plain, SOURCE, ENTRIES);
    long[] expected = GridBench.readPlainly(plain, SOURCE);
    mirror();
    Rounds.Step read = () -> Checksum.require(read(TARGET), read(SOURCE));
    double[] seconds =
        rounds.time(
            "repair",
            List.of(
                new Contender(
                    "mirror --once --overwrite",
                    this::damage,
                    this::mirror,
                    () -> Checksum.require(GridBench.readPlainly(plain, TARGET), expected)),
                new Contender("reading both as DataFrames", () -> {}, read, () -> {})));
    Rounds.multiple("times as long as reading both", seconds[0], seconds[1], 2);
    plain.reset(SOURCE);
    plain.reset(TARGET);
  }

  /** Half of the rows are changed, a quarter missing and a quarter surplus. */
  private void damage() throws Exception {
    Map<String, byte[]> wrong = new HashMap<>();
    Set<String> missing = new HashSet<>();
    for (int number = 0; number < ENTRIES; number += 400) {
      Stream.of(number, number + 1, number + ENTRIES)
          .forEach(key -> wrong.put("key" + key, new byte[100]));
      missing.add("key" + (number + 2));
    }
    plain.putAll(TARGET, wrong);
    plain.removeAll(TARGET, missing);
  }

  private void mirror() {
    String client = sandbox.propertiesPath();
    PrintStream results = System.out;
    System.setOut(System.err);
    try {
      if (Jobs.run(
              List.of(),
              List.of(),
              "mirror",
              client,
              SOURCE,
              client,
              TARGET,
              "--once",
              "--overwrite",
              "--checkpoint",
              sandbox.directory().resolve(UUID.randomUUID().toString()).toString())
          != 0) {
        throw new IllegalStateException("The mirror failed.");
      }
    } finally {
      System.setOut(results);
    }
  }

  private long[] read(String table) {
    Row sums =
        SparkSession.builder()
            .getOrCreate()
            .read()
            .format("grid")
            .option("client.properties", sandbox.propertiesPath())
            .option("table", table)
            .load()
            .selectExpr("count(*)", "bit_xor(xxhash64(key, value))")
            .first();
    return new long[] {sums.getLong(0), sums.getLong(1)};
  }
}
