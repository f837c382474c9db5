package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.HOTROD;
import static io.gridbridge.infinispan.Fixtures.sandbox;
import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.internal.Connections;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.testkit.contract.Engines;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

/** The store's side of the table SPI, without an engine. */
class TablesIT {
  private static final RowSchema PEOPLE =
      new RowSchema(
          List.of(new Column("id", ColumnType.LONG), new Column("name", ColumnType.STRING)),
          List.of(0),
          new Attributes(Set.of("name"), Map.of("id", "@Indexed */"), Map.of("comment", "a\nb")));

  private final String name = Engines.uniqueName();
  private final Request request = new Request(name, Options.none(), new Configuration(false));

  @Test
  void aCacheHasOneIdentityThroughEveryServerAndBeforeItExists() {
    TableIdentity missing = identity(sandbox().properties());
    Set<SocketAddress> servers =
        Fixtures.newCache(name, "distributed")
            .getCacheTopologyInfo()
            .getSegmentsPerServer()
            .keySet();

    assertThat(servers).hasSize(2);
    for (SocketAddress server : servers) {
      Properties other = new Properties();
      other.setProperty(
          HOTROD + "server_list", "localhost:" + ((InetSocketAddress) server).getPort());
      assertThat(identity(other)).isEqualTo(missing);
    }
  }

  @Test
  void aTableKeepsItsAttributes() {
    RowSchema described =
        Connections.call(
            ClientProperties.of(sandbox().properties()),
            connection -> {
              Rows rows = ((Rows.Source) connection).rows();
              rows.create(request, PEOPLE, Layout.ROWS);
              return rows.describe(request, null).orElseThrow().schema();
            });

    assertThat(described).isEqualTo(PEOPLE);
  }

  private TableIdentity identity(Properties properties) {
    return Connections.call(
        ClientProperties.of(properties), connection -> connection.identify(request).orElseThrow());
  }
}
