package io.gridbridge.accumulo.internal.read.plan;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.TableId;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/**
 * A table as a read finds it.
 *
 * @param settings those that bear on a scan of its files; empty for a live read
 */
record TableState(TableId id, Map<String, String> settings, List<Tablet> tablets) {
  private static final Duration UNLOAD_TIMEOUT = Duration.ofMinutes(1);
  private static final String[] SCAN_SETTINGS = {
    "table.iterator.scan.", "table.security.", "table.delete.", "table.sampler"
  };

  /** Has the tablets that overlap the span of the sorted ranges. */
  static TableState live(AccumuloClient client, String table, List<Range> sorted)
      throws IOException {
    TableId id = Tables.id(client, table);
    return new TableState(id, Map.of(), Tablet.list(client, id, sorted));
  }

  /** Of the request's own table, or of its clone. */
  static TableState offline(
      AccumuloClient client, Request request, String table, List<Range> sorted) throws IOException {
    TableId id = Tables.id(client, table);
    Map<String, String> settings = Tables.settings(client, table, SCAN_SETTINGS);
    // A table counts as offline before its servers have finished writing its memory to files.
    long deadline = System.nanoTime() + UNLOAD_TIMEOUT.toNanos();
    while (true) {
      List<Tablet> tablets = Tablet.list(client, id, sorted);
      if (tablets.stream().allMatch(Tablet::settled)) {
        return new TableState(id, settings, tablets);
      }
      if (System.nanoTime() > deadline) {
        throw new GridException(
            "Table "
                + request.table()
                + " still has data outside its files; bring it online and use read.mode=live.");
      }
      try {
        Thread.sleep(100);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Interrupted while waiting for the table to unload.");
      }
    }
  }

  /** A clone is on no server, but its files are usually local to the source's servers. */
  TableState hostedAs(List<Tablet> source) {
    Map<@Nullable Text, List<String>> servers = new HashMap<>();
    source.forEach(tablet -> servers.put(tablet.end(), tablet.servers()));
    return new TableState(
        id,
        settings,
        tablets.stream()
            .map(tablet -> tablet.hostedOn(servers.getOrDefault(tablet.end(), tablet.servers())))
            .toList());
  }

  /**
   * Whether a clone of the table, which has these tablets, is sure to show what this state does.
   */
  boolean standsFor(AccumuloClient client, String table, List<Tablet> present) throws IOException {
    return contents(tablets).equals(contents(present))
        && Tables.visibleSettings(client, table)
            .filter(all -> Tables.among(all, SCAN_SETTINGS).equals(settings))
            .isPresent();
  }

  private static List<Object> contents(List<Tablet> tablets) {
    return tablets.stream()
        .<Object>map(tablet -> List.of(tablet.bounds(), Set.copyOf(tablet.files())))
        .toList();
  }
}
