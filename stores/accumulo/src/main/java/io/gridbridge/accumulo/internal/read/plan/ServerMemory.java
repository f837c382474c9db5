package io.gridbridge.accumulo.internal.read.plan;

import io.gridbridge.accumulo.internal.client.ClientLibrary;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.clientImpl.ClientContext;
import org.apache.accumulo.core.data.TableId;
import org.apache.accumulo.core.master.thrift.TableInfo;
import org.apache.accumulo.core.rpc.ThriftUtil;
import org.apache.accumulo.core.rpc.clients.ThriftClientTypes;
import org.apache.accumulo.core.tabletserver.thrift.TabletClientService;
import org.apache.accumulo.core.trace.TraceUtil;
import org.apache.accumulo.core.util.HostAndPort;
import org.apache.thrift.TException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks a table's servers whether they hold cells that no file has, which is far quicker than a
 * flush.
 */
public final class ServerMemory {
  private static final Logger LOG = LoggerFactory.getLogger(ServerMemory.class);

  /** They are asked in turn. */
  private static final int MOST_SERVERS = 32;

  private ServerMemory() {}

  /**
   * The table's tablets, if their files are sure to hold every write that ended before this call.
   */
  static Optional<List<Tablet>> tabletsIfFlushed(AccumuloClient client, TableId table) {
    return look(client, table).filter(state -> state.cells() == 0).map(State::tablets);
  }

  /** Differs after any write. Empty if the servers do not tell. */
  public static Optional<Object> version(AccumuloClient client, TableId table) {
    return look(client, table)
        .map(
            state ->
                List.of(
                    table,
                    state.cells(),
                    state.tablets().stream().map(tablet -> Set.copyOf(tablet.files())).toList()));
  }

  private record State(List<Tablet> tablets, long cells) {}

  private static Optional<State> look(AccumuloClient client, TableId table) {
    List<Tablet> before = Tablet.all(client, table);
    Map<List<String>, Long> hosted =
        before.stream().collect(Collectors.groupingBy(Tablet::servers, Collectors.counting()));
    if (!ClientLibrary.sharesThrift()
        || hosted.size() > MOST_SERVERS
        || !before.stream().allMatch(Tablet::hosted)) {
      return Optional.empty();
    }
    long cells = 0;
    for (Map.Entry<List<String>, Long> server : hosted.entrySet()) {
      TableInfo status = status((ClientContext) client, server.getKey().get(0), table);
      if (status == null || status.onlineTablets != server.getValue()) {
        return Optional.empty();
      }
      cells += status.recsInMemory;
    }
    // A server records a new file before it stops counting that file's cells as in memory.
    List<Tablet> after = Tablet.all(client, table);
    return after.stream().allMatch(Tablet::hosted) && places(after).equals(places(before))
        ? Optional.of(new State(after, cells))
        : Optional.empty();
  }

  private static List<Object> places(List<Tablet> tablets) {
    return tablets.stream()
        .<Object>map(tablet -> List.of(tablet.bounds(), tablet.servers()))
        .toList();
  }

  private static @Nullable TableInfo status(ClientContext context, String address, TableId table) {
    TabletClientService.Client server = null;
    try {
      server =
          ThriftUtil.getClient(
              ThriftClientTypes.TABLET_SERVER, HostAndPort.fromString(address), context);
      return server
          .getTabletServerStatus(TraceUtil.traceInfo(), context.rpcCreds())
          .tableMap
          .get(table.canonical());
    } catch (TException e) {
      LOG.debug("No status from {}, so the table is flushed", address, e);
      return null;
    } finally {
      ThriftUtil.returnClient(server, context);
    }
  }
}
