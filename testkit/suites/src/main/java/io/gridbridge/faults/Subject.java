package io.gridbridge.faults;

import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.clients.CassandraClient;
import io.gridbridge.testkit.clients.EndpointClient;
import io.gridbridge.testkit.clients.HazelcastClient;
import io.gridbridge.testkit.clients.IgniteClient;
import io.gridbridge.testkit.clients.InfinispanClient;
import io.gridbridge.testkit.clients.PlainClient;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.accumulo.core.client.Accumulo;

/**
 * A store as the cases use it: with a copy of each entry on a second server, where it has one.
 *
 * @param server a part of a server's command line
 * @param column the one that holds an entry's value
 */
record Subject(
    String store, List<String> flags, String server, String column, Map<String, String> options) {
  static Subject named(String store) {
    return switch (store) {
      case "accumulo" ->
          new Subject(
              store,
              List.of("durable"),
              "TabletServer",
              "value",
              Map.of("accumulo.mapping", "key=@row, value=f as binary"));
      case "hazelcast" -> new Subject(store, List.of("backups"), "MemberMain", "value", Map.of());
      case "ignite" -> new Subject(store, List.of(), "IgniteServer", "value", Map.of());
      case "infinispan" -> new Subject(store, List.of(), "HotRodNode", "value", Map.of());
      case "endpoint" -> new Subject(store, List.of(), "SandboxMain", "payload", Map.of());
      default -> new Subject(store, List.of(), "CassandraDaemon", "payload", Map.of());
    };
  }

  boolean isLog() {
    return column.equals("payload");
  }

  PlainClient connect(Sandbox sandbox) {
    Properties properties = sandbox.properties();
    return switch (store) {
      case "accumulo" -> new AccumuloCells(Accumulo.newClient().from(properties).build());
      case "hazelcast" -> new HazelcastClient(properties);
      case "ignite" -> new IgniteClient(properties, 8);
      case "infinispan" -> new InfinispanClient(properties);
      case "endpoint" -> new EndpointClient(sandbox);
      default -> new CassandraClient(properties);
    };
  }
}
