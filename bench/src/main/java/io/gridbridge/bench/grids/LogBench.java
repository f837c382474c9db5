package io.gridbridge.bench.grids;

import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.eventuate.Event;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.clients.CassandraClient;
import io.gridbridge.testkit.clients.EndpointClient;
import io.gridbridge.testkit.clients.PlainClient;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Reads a log through Spark, and with a plain two-thread program, from Cassandra or an endpoint.
 */
public final class LogBench {
  private static final String LOG = "bench";
  private static final int EVENTS = 1_000_000;

  private LogBench() {}

  public static void run(JavaSparkContext spark, Sandbox sandbox, Rounds rounds) throws Exception {
    try (PlainClient plain =
        sandbox.properties().containsKey("eventuate.endpoint")
            ? new EndpointClient(sandbox)
            : new CassandraClient(sandbox.properties())) {
      if (rounds.includes("read")) {
        plain.reset(LOG);
        long[] expected = StreamBench.fill(plain, LOG, EVENTS);
        GridContext grid = GridContext.of(spark, sandbox.propertiesPath());
        Rounds.Step ours =
            () ->
                Checksum.require(
                    GridBench.checksum(
                        grid.read(
                                LOG,
                                Long.class,
                                Event.class,
                                GridOptions.readBatchSize(GridBench.BATCH))
                            .mapToPair(event -> new Tuple2<>("", event._2().payload().bytes()))),
                    expected);
        double[] seconds =
            rounds.time(
                "read",
                List.of(
                    new Contender("GridBridge", () -> {}, ours, () -> {}),
                    new Contender(
                        "plain client",
                        () -> {},
                        () -> Checksum.require(GridBench.readPlainly(plain, LOG), expected),
                        () -> {})));
        Rounds.ratio("against the plain client", seconds[0], seconds[1], 0.9);
      }
      new StreamBench(sandbox, plain, "payload").run(rounds);
    }
  }
}
