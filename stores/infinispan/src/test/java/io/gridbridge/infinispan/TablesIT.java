package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.HOTROD;
import static io.gridbridge.infinispan.Fixtures.as;
import static io.gridbridge.infinispan.Fixtures.sandbox;
import static io.gridbridge.infinispan.Fixtures.user;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.internal.clients.Stores;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.catalog.Alterable;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableLock;
import io.gridbridge.spi.rows.TableWrite;
import io.gridbridge.spi.rows.TableWrite.Mode;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.commons.configuration.StringConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The store's side of the table SPI, without an engine. */
class TablesIT {
  private static final RowSchema PEOPLE =
      new RowSchema(
          List.of(new Column("id", ColumnType.LONG), new Column("name", ColumnType.STRING)),
          List.of(0),
          new Attributes(Set.of("name"), Map.of("id", "@Indexed */"), Map.of("comment", "a\nb")));

  private static final RowSchema PAIRS =
      new RowSchema(
          List.of(new Column("key", ColumnType.STRING), new Column("value", ColumnType.STRING)),
          List.of(0));
  private static final Duration LONG = Duration.ofMinutes(10);

  private final String name = Engines.uniqueName();
  private final Request request = new Request(name, Options.none(), new Configuration(false));

  @Test
  void theServersSchemasAreNeitherDroppedNorEmptied() {
    Request own = request.on("___protobuf_metadata");
    Shape pairs = new Shape(PAIRS, Layout.PLAIN);
    as(
        sandbox().properties(),
        rows -> {
          assertThatThrownBy(() -> rows.drop(own)).hasMessageContaining("schemas of all tables");
          assertThatThrownBy(() -> rows.begin(own, Mode.OVERWRITE, pairs))
              .hasMessageContaining("schemas of all tables");
        });
  }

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
  void anAliasHasTheIdentityAndTheLockOfItsCache() {
    Request alias = aliasOfNewCache("");
    Properties user = sandbox().properties();

    assertThat(identity(user, alias)).isEqualTo(identity(user));
    as(
        user,
        rows -> {
          assertThat(rows.lock(alias).orElseThrow().claim("a", LONG)).isTrue();
          assertThat(rows.lock(request).orElseThrow().holder()).hasValue("a");
          run(rows, alias, Mode.OVERWRITE, rows.describe(alias, null).orElseThrow());
        });
    assertThat(Fixtures.client().getCache(name).size()).isZero();
  }

  @Test
  void aTransactionalCacheIsOverwrittenOnlyByItsOwnName() {
    Request alias =
        aliasOfNewCache("<locking isolation='REPEATABLE_READ'/><transaction mode='NON_XA'/>");

    as(
        sandbox().properties(),
        rows ->
            assertThatThrownBy(
                    () -> run(rows, alias, Mode.OVERWRITE, new Shape(PAIRS, Layout.PLAIN)))
                .hasMessageContaining("by its own name"));
    assertThat(Fixtures.client().getCache(name).size()).isOne();
    TableIdentity own = identity(sandbox().properties());
    assertThat(own.mayBe(identity(sandbox().properties(), alias))).isTrue();
    assertThat(own.mayBe(identity(sandbox().properties(), request.on("another")))).isFalse();

    overwrite(sandbox().properties());
    assertThat(Fixtures.client().getCache(name).size()).isZero();
  }

  @Test
  void aTableKeepsItsAttributes() {
    as(
        sandbox().properties(),
        rows -> {
          rows.create(request, PEOPLE, Layout.ROWS);
          assertThat(rows.describe(request, null).orElseThrow().schema()).isEqualTo(PEOPLE);
        });
  }

  @Test
  void aLeaseHasOneHolderUntilItIsReleasedOrRunsOut() {
    as(
        sandbox().properties(),
        rows -> {
          TableLock lock = rows.lock(request).orElseThrow();
          assertThat(lock.holder()).isEmpty();
          assertThat(lock.claim("a", LONG)).isTrue();
          assertThat(lock.claim("b", LONG)).isFalse();
          lock.release("b");
          assertThat(lock.holder()).hasValue("a");
          assertThat(rows.lock(request.on(name + "x")).orElseThrow().holder()).isEmpty();
          lock.release("a");

          assertThat(lock.claim("b", LONG)).isTrue();
          assertThat(lock.claim("b", Duration.ofMillis(50))).isTrue();
          await().until(() -> lock.claim("a", LONG));
          assertThat(rows.tables(request)).noneMatch(table -> table.contains("lock"));
        });
  }

  @Test
  void ofManyWhoClaimAtOnceOneWins() {
    as(
        sandbox().properties(),
        rows -> {
          TableLock lock = rows.lock(request).orElseThrow();
          List<Callable<Boolean>> claims = new ArrayList<>();
          IntStream.range(0, 8).forEach(i -> claims.add(() -> lock.claim("job" + i, LONG)));
          ExecutorService jobs = Executors.newFixedThreadPool(claims.size());
          try {
            assertThat(jobs.invokeAll(claims)).map(Future::get).containsOnlyOnce(true);
          } finally {
            jobs.shutdown();
          }
        });
  }

  @Test
  void aProposalChangesNothingAndServesToCheckRows() {
    as(
        sandbox().properties(),
        rows -> {
          Shape own = rows.propose(request, PEOPLE, Layout.ROWS);
          assertThat(own.schema()).isEqualTo(PEOPLE);
          rows.open(request, own).check(new Object[] {1L, "ann"});

          RowTable plain = rows.open(request, rows.propose(request, PAIRS, Layout.PLAIN));
          assertThatThrownBy(() -> plain.check(new Object[] {"k", null}))
              .hasMessageContaining("no null");
          assertThatThrownBy(() -> rows.propose(request.on("n".repeat(256)), PEOPLE, Layout.ROWS))
              .hasMessageContaining("255 bytes");
          assertThat(rows.exists(request)).isFalse();
        });
  }

  @ParameterizedTest
  @CsvSource({
    "infinispan.cache.template, absent, absent",
    "infinispan.cache.configuration, <distributed-cache colour='red'/>, colour"
  })
  void aReplacementThatCannotBeCreatedLeavesTheCache(String option, String value, String words) {
    RemoteCache<String, String> cache = Fixtures.newCache(name, "distributed");
    cache.put("k", "v");

    assertThatThrownBy(
            () -> replace(sandbox().properties(), request.with(Options.of(Map.of(option, value)))))
        .hasMessageContainingAll(words, "unchanged");
    assertThat(Fixtures.contents(cache)).isEqualTo(Map.of("k", "v"));
    assertThat(Fixtures.client().getCacheNames()).noneMatch(found -> found.contains("trial"));
  }

  @ParameterizedTest
  @CsvSource({"application/x-protostream, 12", "application/unknown, 12", "text/plain, 256"})
  void aReplacementKeepsACacheThatCanHoldItsRows(String type, int segments) {
    Fixtures.newCache(name, "distributed", type).put("k", "v");

    replace(sandbox().properties(), request);

    Frames frames = new Frames(sandbox());
    frames.writer(Frames.people(0, 3, "p"), name).save();
    assertThat(Frames.text(frames.read(name).where("name > 'p0'")))
        .containsExactly("[1, p1]", "[2, p2]");
    assertThat(frames.read(name).where("name > 'p0'").count()).isEqualTo(2);
    assertThat(Fixtures.client().getCache(name).size()).isEqualTo(3);
    assertThat(Fixtures.client().getCache(name).getCacheTopologyInfo().getNumSegments())
        .isEqualTo(segments);
  }

  @Test
  void aUserIsRefusedBeforeAnythingGoesAndAReplacementKeepsTheRoles() {
    try (RemoteCacheManager admin = Fixtures.connect(Fixtures.secure().properties())) {
      RemoteCache<String, String> cache =
          admin.administration().createCache(name, new StringConfiguration(Fixtures.GUARDED));
      cache.put("k", "v");

      assertThat(identity(user("observer"))).isEqualTo(identity(user("deployer")));
      as(user("observer"), rows -> assertThat(rows.lock(request)).isEmpty());
      assertThatThrownBy(() -> overwrite(user("observer")))
          .hasMessageContaining("WRITE permission");
      assertThatThrownBy(() -> replace(user("application"), request))
          .hasMessageContaining("CREATE permission");
      assertThat(Fixtures.contents(cache)).isEqualTo(Map.of("k", "v"));

      overwrite(user("application"));
      assertThat(cache.size()).isZero();
      replace(user("deployer"), request);
      as(
          user("application"),
          rows -> {
            Shape shape = rows.describe(request, null).orElseThrow();
            RowSchema bare = new RowSchema(PEOPLE.columns(), PEOPLE.key());
            assertThatThrownBy(() -> ((Alterable) rows).alter(request, shape, bare))
                .hasMessageContaining("CREATE permission");
          });
      as(
          user("observer"),
          rows ->
              assertThat(rows.describe(request, null).orElseThrow().schema()).isEqualTo(PEOPLE));
      assertThatThrownBy(() -> overwrite(user("observer")))
          .hasMessageContaining("WRITE permission");
    }
  }

  @Test
  void entriesThatExpireAreReported() {
    RemoteCache<String, String> cache = Fixtures.newCache(name, "distributed");
    cache.put("lasting", "v");
    as(
        sandbox().properties(),
        rows -> {
          RowTable table = rows.open(request, rows.describe(request, null).orElseThrow());
          assertThat(table.omissions()).isEmpty();
          cache.put("passing", "v", 1, TimeUnit.HOURS);
          assertThat(table.omissions()).containsExactly("their time to live");
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "replicated-cache>",
        "distributed-cache><transaction mode='NON_XA' locking='PESSIMISTIC'/>"
      })
  void rightsAreProvedOnEveryKindOfCache(String start) {
    String xml = "<" + start + "</" + start.substring(0, start.indexOf('>') + 1);
    RemoteCache<String, String> cache =
        Fixtures.client().administration().createCache(name, new StringConfiguration(xml));
    cache.put("k", "v");

    overwrite(sandbox().properties());

    assertThat(cache.size()).isZero();
  }

  private void overwrite(Properties user) {
    as(
        user,
        rows -> run(rows, request, Mode.OVERWRITE, rows.describe(request, null).orElseThrow()));
  }

  private static void replace(Properties user, Request request) {
    as(user, rows -> run(rows, request, Mode.REPLACE, rows.propose(request, PEOPLE, Layout.ROWS)));
  }

  private static void run(Rows rows, Request request, Mode mode, Shape shape) throws IOException {
    try (TableWrite write = rows.begin(request, mode, shape)) {
      write.start();
      write.commit();
    }
  }

  private Request aliasOfNewCache(String settings) {
    String xml =
        "<distributed-cache aliases='%s_alias'><encoding media-type='application/x-protostream'/>%s</distributed-cache>";
    Fixtures.client()
        .administration()
        .createCache(name, new StringConfiguration(xml.formatted(name, settings)))
        .put("k", "v");
    return request.on(name + "_alias");
  }

  private TableIdentity identity(Properties properties) {
    return identity(properties, request);
  }

  private static TableIdentity identity(Properties properties, Request request) {
    return Connections.call(
        Stores.portable(ClientProperties.of(properties), request.hadoop()),
        connection -> connection.identify(request).orElseThrow());
  }
}
