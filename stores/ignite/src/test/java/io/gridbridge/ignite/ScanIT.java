package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.CLIENT;
import static io.gridbridge.ignite.Fixture.SANDBOX;
import static io.gridbridge.ignite.Fixture.assertRefused;
import static io.gridbridge.ignite.Fixture.collect;
import static io.gridbridge.ignite.Fixture.filled;
import static io.gridbridge.ignite.Fixture.grid;
import static io.gridbridge.ignite.Fixture.numbers;
import static io.gridbridge.ignite.Fixture.request;
import static io.gridbridge.ignite.Fixture.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.mapreduce.GridInputFormat;
import io.gridbridge.mapreduce.GridInputSplit;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.GridContext;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.lang.IgniteBiPredicate;
import org.apache.spark.api.java.JavaPairRDD;
import org.junit.jupiter.api.Test;

/** Partitions, filters and the servers' cursors. */
class ScanIT {
  @Test
  void eachSplitPrefersThePrimaryOwner() throws Exception {
    String cache = filled(small(), numbers(1));
    Map<Object, String> ports = new HashMap<>();
    CLIENT
        .cluster()
        .nodes()
        .forEach(node -> ports.put(node.id(), "127.0.0.1:" + node.attribute("clientListenerPort")));
    SqlFieldsQuery primaries =
        new SqlFieldsQuery(
                "SELECT node_id FROM sys.partition_states WHERE cache_group_id = ? AND is_primary ORDER BY partition_id")
            .setArgs(cache.hashCode());
    Job job = Engines.job();
    GridInputFormat.configure()
        .clientPropertiesPath(SANDBOX.propertiesPath())
        .table(cache)
        .store(job);

    List<InputSplit> splits = new GridInputFormat<>().getSplits(job);

    assertThat(
            splits.stream()
                .map(split -> ((GridInputSplit) split).partitions().get(0).servers().get(0)))
        .hasSize(8)
        .containsExactlyElementsOf(
            CLIENT.query(primaries).getAll().stream().map(row -> ports.get(row.get(0))).toList());
  }

  @Test
  void replicatedCachesAndCustomAffinityYieldEachEntryOnce() {
    Map.of("replicated_", 12, "custom_", 6)
        .forEach(
            (prefix, partitions) -> {
              JavaPairRDD<Integer, String> data =
                  grid()
                      .read(
                          filled(prefix + Engines.uniqueName(), numbers(300)),
                          Integer.class,
                          String.class);

              assertThat(data.getNumPartitions()).isEqualTo(partitions);
              assertThat(collect(data)).isEqualTo(numbers(300));
            });
  }

  @Test
  void manyTasksOnOneClientStayWithinTheServersCursors() throws IOException {
    Request request = request(filled(small(), numbers(200))).with(GridOptions.readBatchSize(5));
    List<Cursor> tasks = new ArrayList<>();
    try (Connections.Lease lease = borrow()) {
      List<Partition> all = lease.connection().plan(request).partitions();
      List<Partition> oneServer =
          all.stream().filter(one -> one.servers().equals(all.get(0).servers())).toList();
      // Each of them alone would open two scans, and a server allows a connection 128.
      for (int i = 0; i < 100; i++) {
        tasks.add(lease.connection().read(request, i == 0 ? all : oneServer));
        assertThat(tasks.get(i).next()).isTrue();
      }

      List<List<Object>> keys = new ArrayList<>();
      for (Cursor task : tasks) {
        List<Object> own = new ArrayList<>();
        try (task) {
          do {
            own.add(task.key());
          } while (task.next());
        }
        keys.add(own);
      }
      assertThat(keys.get(0)).containsExactlyInAnyOrderElementsOf(numbers(200).keySet());
      assertThat(keys.subList(1, 100))
          .allSatisfy(own -> assertThat(own).containsExactlyInAnyOrderElementsOf(keys.get(1)));
    }
  }

  private static Connections.Lease borrow() throws IOException {
    return Connections.borrow(ClientProperties.of(SANDBOX.properties()));
  }

  @Test
  void aFilterRunsOnTheServers() {
    GridContext grid = grid();
    String cache = filled(small(), numbers(100));

    JavaPairRDD<Integer, String> few =
        grid.read(cache, Integer.class, String.class, IgniteScan.filter(new KeysBelow(10)));

    assertThat(collect(few)).isEqualTo(numbers(10));
    assertThat(
            collect(
                grid.read(
                    cache,
                    Integer.class,
                    String.class,
                    Options.of("ignite.filter.class", KeysBelow.class.getName()))))
        .isEqualTo(numbers(3));
  }

  private static final class NotDeployed implements IgniteBiPredicate<Object, Object> {
    private static final long serialVersionUID = 1;

    @Override
    public boolean apply(Object key, Object value) {
      return true;
    }
  }

  @Test
  void aFilterThatTheServersLackFailsOnTheDriver() {
    String cache = filled(small(), numbers(0));

    assertRefused(
        () -> grid().read(cache, Object.class, Object.class, IgniteScan.filter(new NotDeployed())),
        "NotDeployed",
        "every server");
    assertRefused(
        () ->
            grid().read(cache, Object.class, Object.class, IgniteScan.filter((key, value) -> true)),
        "lambda");
  }

  @Test
  void aReadDoesNotCreateItsCache() {
    String cache = small();

    assertRefused(() -> grid().read(cache, Object.class, Object.class), cache);
    assertThat(CLIENT.cacheNames()).doesNotContain(cache);
  }

  @Test
  void abandonedReadsFreeTheirCursors() {
    JavaPairRDD<Integer, String> data =
        grid()
            .read(
                filled(small(), numbers(400)),
                Integer.class,
                String.class,
                GridOptions.readBatchSize(2));

    // A server allows a connection 128 open cursors.
    for (int i = 0; i < 140; i++) {
      assertThat(data.take(1)).hasSize(1);
    }
  }

  @Test
  void aCacheDestroyedDuringAReadFailsIt() {
    String cache = filled(small(), numbers(400));
    JavaPairRDD<Integer, String> data =
        grid()
            .read(cache, Integer.class, String.class, GridOptions.splitsPerServer(1))
            .filter(
                entry -> {
                  synchronized (ScanIT.class) {
                    if (CLIENT.cacheNames().contains(cache)) {
                      CLIENT.destroyCache(cache);
                    }
                  }
                  return true;
                });

    assertThatThrownBy(data::count).hasMessageContaining("Cannot read Ignite cache " + cache);
  }
}
