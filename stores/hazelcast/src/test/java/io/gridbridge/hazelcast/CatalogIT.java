package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.client;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gridbridge.internal.Connections;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.TableLock;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.time.Duration;
import java.util.Properties;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the store tells an engine about its tables. */
class CatalogIT {
  private static final Duration LONG = Duration.ofMinutes(5);

  private final String name = Engines.uniqueName();
  private final Request map = new Request(name, Options.none(), new Configuration(false));
  private final Request cache = map.with(HazelcastOptions.cache());
  private Connections.Lease lease;
  private Rows rows;

  @BeforeEach
  void connect() throws IOException {
    lease = Connections.borrow(ClientProperties.of(Fixtures.sandbox().properties()));
    rows = ((Rows.Source) lease.connection()).rows();
  }

  @AfterEach
  void disconnect() {
    lease.close();
  }

  @Test
  void aTableIsTheSameThroughAnyMemberButAMapIsNoCache() throws IOException {
    Properties oneMember = Fixtures.sandbox().properties();
    oneMember.setProperty("hazelcast.addresses", Fixtures.member());
    TableIdentity identity = lease.connection().identify(map).orElseThrow();

    assertThat(
            Connections.call(ClientProperties.of(oneMember), other -> other.identify(map))
                .orElseThrow())
        .isEqualTo(identity);
    assertThat(lease.connection().identify(cache).orElseThrow()).isNotEqualTo(identity);
  }

  @Test
  void aLockHasOneHolderAndOutlastsItsTable() throws IOException {
    client().getMap(name).put(1, 1);
    TableLock lock = rows.lock(map).orElseThrow();

    assertThat(lock.holder()).isEmpty();
    assertThat(lock.claim("a", LONG)).isTrue();
    assertThat(lock.claim("a", LONG)).isTrue();
    assertThat(rows.drop(map)).isTrue();
    lock.release("b");
    assertThat(lock.claim("b", LONG)).isFalse();
    assertThat(lock.holder()).contains("a");
    assertThat(rows.lock(cache).orElseThrow().holder()).isEmpty();
    assertThat(rows.tables(map)).noneMatch(table -> table.contains("gridbridge"));

    lock.release("a");
    assertThat(lock.claim("b", LONG)).isTrue();
  }

  @Test
  void aLockRunsOutUnlessItIsExtended() throws IOException {
    TableLock extended = rows.lock(cache).orElseThrow();
    TableLock left = rows.lock(map).orElseThrow();
    assertThat(extended.claim("a", Duration.ofSeconds(1))).isTrue();
    assertThat(left.claim("a", Duration.ofSeconds(1))).isTrue();
    assertThat(extended.claim("a", LONG)).isTrue();

    await().atMost(LONG).until(() -> left.claim("b", LONG));

    assertThat(extended.holder()).contains("a");
  }
}
