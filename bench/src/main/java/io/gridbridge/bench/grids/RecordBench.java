package io.gridbridge.bench.grids;

import static io.gridbridge.bench.grids.GridBench.BATCH;
import static io.gridbridge.bench.grids.GridBench.ENTRIES;
import static io.gridbridge.bench.grids.GridBench.THREADS;

import io.gridbridge.bench.Checksum;
import io.gridbridge.bench.Rounds;
import io.gridbridge.bench.Rounds.Contender;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.applications.Order;
import io.gridbridge.testkit.applications.Shop;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Adds up an application's orders as a DataFrame, and with that application's own classes. */
record RecordBench(Sandbox sandbox, String store) {
  static final String TABLE = "bench_orders";

  void run(Rounds rounds) throws Exception {
    try (Shop shop = Shop.open(store, "usual", sandbox.properties())) {
      shop.create(TABLE);
      for (int first = 0; first < ENTRIES; first += BATCH) {
        shop.put(TABLE, first, first + BATCH, false);
      }
      compare(
          rounds,
          shop,
          "records, every field",
          "total + length(customer) + int(status = 'PAID') + gift.amount + length(gift.sku) + lines[1].amount + length(lines[0].sku) + bigint(price) + day(placed)",
          order ->
              order.total
                  + order.customer.length()
                  + (order.status == Order.Status.PAID ? 1 : 0)
                  + order.gift.amount
                  + order.gift.sku.length()
                  + order.lines.get(1).amount
                  + order.lines.get(0).sku.length()
                  + order.price.longValue()
                  + order.placed.getDayOfMonth());
      compare(
          rounds,
          shop,
          "records, two fields",
          "total + length(customer)",
          order -> order.total + order.customer.length());
    }
  }

  private void compare(
      Rounds rounds, Shop shop, String title, String sql, ToLongFunction<Order> term)
      throws Exception {
    long[] expected = {
      ENTRIES, IntStream.range(0, ENTRIES).mapToObj(Order::of).mapToLong(term).sum()
    };
    Rounds.Step ours =
        () -> {
          Row sums =
              SparkSession.builder()
                  .getOrCreate()
                  .read()
                  .format("grid")
                  .option("client.properties", sandbox.propertiesPath())
                  .option("table", TABLE)
                  .option("read.batch.size", BATCH)
                  .load()
                  .selectExpr("count(*)", "sum(" + sql + ")")
                  .first();
          Checksum.require(new long[] {sums.getLong(0), sums.getLong(1)}, expected);
        };
    Rounds.Step theirs =
        () ->
            Checksum.require(
                GridBench.inThreads(
                    share -> {
                      long[] sums = new long[2];
                      shop.scan(
                          TABLE,
                          share,
                          THREADS,
                          BATCH,
                          order -> {
                            sums[0]++;
                            sums[1] += term.applyAsLong(order);
                          });
                      return sums;
                    }),
                expected);
    double[] seconds =
        rounds.time(
            title,
            List.of(
                new Contender("GridBridge", () -> {}, ours, () -> {}),
                new Contender("plain client", () -> {}, theirs, () -> {})));
    Rounds.ratio("against the plain client", seconds[0], seconds[1], 0.9);
  }
}
