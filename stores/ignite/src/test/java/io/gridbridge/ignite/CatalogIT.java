package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.CLIENT;
import static io.gridbridge.ignite.Fixture.SANDBOX;
import static io.gridbridge.ignite.Fixture.request;
import static io.gridbridge.ignite.Fixture.small;
import static io.gridbridge.ignite.Fixture.sql;
import static io.gridbridge.ignite.Fixture.withRows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.internal.clients.Connections;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableLock;
import io.gridbridge.spi.rows.TableWrite;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Names, creation and replacement of tables, as the engine asks for them. */
class CatalogIT {
  private static final RowSchema PEOPLE =
      new RowSchema(
          List.of(new Column("id", ColumnType.LONG), new Column("name", ColumnType.STRING)),
          List.of(0));

  private static TableIdentity identity(int server, String name) {
    ClientProperties one =
        ClientProperties.of(SANDBOX.properties())
            .with("ignite.addresses", Fixture.addresses().split(",", -1)[server]);
    return Connections.call(one, connection -> connection.identify(request(name))).orElseThrow();
  }

  private static String upper(String name) {
    return name.toUpperCase(Locale.ROOT);
  }

  @Test
  void aTableHasOneIdentityUnderEveryNameAndAddress() {
    String name = small();
    sql("CREATE TABLE " + name + " (id INT PRIMARY KEY, n INT) WITH \"template=replicated*\"");

    assertThat(List.of(upper(name), "public." + name, "SQL_PUBLIC_" + upper(name)))
        .allSatisfy(other -> assertThat(identity(1, other)).isEqualTo(identity(0, name)));
    assertThat(identity(0, name + "_other")).isNotEqualTo(identity(0, name));
  }

  @Test
  void everyCallFindsATableUnderAnotherCase() throws IOException {
    String name = small();
    TableIdentity before = identity(0, name);
    withRows(
        rows -> {
          rows.create(request(name), PEOPLE, Layout.ROWS);

          assertThat(identity(1, upper(name))).isEqualTo(before);
          assertThat(rows.exists(request(upper(name)))).isTrue();
          assertThat(rows.describe(request(upper(name)), null).orElseThrow().schema())
              .isEqualTo(PEOPLE);
          assertThat(rows.drop(request(upper(name)))).isTrue();
          assertThat(rows.exists(request(name))).isFalse();
        });
    assertThat(CLIENT.cacheNames()).doesNotContain(name);
    assertThat(CLIENT.cache("gridbridge_schemas").get(name)).isNull();
  }

  @Test
  void theCacheOfSchemasIsNeitherDroppedNorEmptied() throws IOException {
    String name = small();
    Request own = request("gridbridge_schemas");
    withRows(
        rows -> {
          rows.create(request(name), PEOPLE, Layout.ROWS);
          Shape shape = rows.describe(own, null).orElseThrow();

          assertThatThrownBy(() -> rows.drop(own)).hasMessageContaining("schemas of all tables");
          assertThatThrownBy(() -> rows.begin(own, TableWrite.Mode.OVERWRITE, shape))
              .hasMessageContaining("schemas of all tables");
        });
    assertThat(CLIENT.cache(own.table()).get(name)).isNotNull();
  }

  @Test
  void aReadOfLargeValuesFetchesFewAhead() throws IOException {
    Request request = request("custom_" + Engines.uniqueName());
    ClientCache<Integer, byte[]> large = CLIENT.createCache(request.table());
    // This cache puts all these keys in its first partition.
    IntStream.range(0, 20).forEach(i -> large.put(i * 42, new byte[1 << 20]));

    withRows(
        rows -> {
          RowTable table = rows.open(request, rows.describe(request, null).orElseThrow());
          RowQuery all = new RowQuery(List.of(0, 1), List.of(), Integer.MAX_VALUE);
          try (Cursor cursor = table.read(all, table.plan(all).partitions())) {
            assertThat(cursor.next()).isTrue();
            assertThat(cursor.progress()).as("partitions fetched whole").isZero();
            int read = 1;
            while (cursor.next()) {
              read++;
            }
            assertThat(read).isEqualTo(20);
          }
        });
  }

  private static void replace(Request request, RowSchema schema) throws IOException {
    withRows(
        rows -> {
          try (TableWrite write =
              rows.begin(
                  request, TableWrite.Mode.REPLACE, rows.propose(request, schema, Layout.ROWS))) {
            assertThat(write.start().schema()).isEqualTo(schema);
            write.commit();
          }
        });
  }

  @Test
  void aReplacementKeepsTheSettingsOfAnApplicationsCache() throws IOException {
    String name = Engines.uniqueName();
    CLIENT
        .createCache(
            new ClientCacheConfiguration()
                .setName(name)
                .setBackups(1)
                .setAtomicityMode(CacheAtomicityMode.TRANSACTIONAL)
                .setExpiryPolicy(new CreatedExpiryPolicy(javax.cache.expiry.Duration.ONE_DAY)))
        .put(1, "plain");
    RowSchema commented =
        new RowSchema(
            List.of(PEOPLE.column(0), new Column("age", ColumnType.INT)),
            List.of(0),
            new Attributes(Set.of("age"), Map.of("age", "in years"), Map.of()));

    replace(request(name), PEOPLE);
    assertThat(CLIENT.cache(name).size()).isZero();
    replace(request("PUBLIC." + upper(name)), commented);

    ClientCacheConfiguration settings = CLIENT.cache(name).getConfiguration();
    assertThat(settings.getBackups()).isEqualTo(1);
    assertThat(settings.getAtomicityMode()).isEqualTo(CacheAtomicityMode.TRANSACTIONAL);
    assertThat(settings.getExpiryPolicy().getExpiryForCreation())
        .isEqualTo(javax.cache.expiry.Duration.ONE_DAY);
    assertThat(sql("SELECT age FROM " + name)).isEmpty();
    assertThat(CLIENT.cacheNames()).filteredOn(other -> other.startsWith(name)).hasSize(1);
    withRows(
        rows ->
            assertThat(
                    rows.open(request(name), rows.describe(request(name), null).orElseThrow())
                        .omissions())
                .containsExactly("their time to live"));
  }

  @Test
  void aReplacementThatCannotBeCreatedLeavesTheTable() throws IOException {
    String name = small();
    withRows(rows -> rows.create(request(name), PEOPLE, Layout.ROWS));
    sql("INSERT INTO " + name + " VALUES (1, 'kept')");
    RowSchema other = new RowSchema(PEOPLE.columns(), List.of(1));
    Options nowhere =
        IgniteWrite.cacheConfiguration(new ClientCacheConfiguration().setDataRegionName("none"));

    assertThatThrownBy(() -> replace(request(name).with(nowhere), other))
        .hasMessageContaining("is unchanged");
    assertThatThrownBy(
            () -> replace(request(name).with(CommonOptions.CREATE_TABLE.is(false)), other))
        .hasMessageContaining("is false");
    assertThatThrownBy(() -> withRows(rows -> rows.propose(request("any*"), other, Layout.ROWS)))
        .hasMessageContaining("template");

    assertThat(sql("SELECT name FROM " + name)).hasToString("[[kept]]");
  }

  @Test
  void anAppendDoesNotCommitToATableThatWasDropped() throws IOException {
    Request table = request(Fixture.filled(small(), Map.of(1, "a")));
    withRows(
        rows -> {
          try (TableWrite write =
              rows.begin(table, TableWrite.Mode.APPEND, rows.describe(table, null).orElseThrow())) {
            write.start();
            CLIENT.destroyCache(table.table());
            assertThatThrownBy(write::commit).hasMessageContaining("dropped or replaced");
          }
        });
  }

  @Test
  @Timeout(60)
  void aLockHasOneHolderUnderEveryNameUntilItRunsOut() throws IOException {
    String name = small();
    Duration hour = Duration.ofHours(1);
    withRows(
        rows -> {
          TableLock lock = rows.lock(request(name)).orElseThrow();
          TableLock other = rows.lock(request("public." + upper(name))).orElseThrow();

          assertThat(lock.claim("a", hour)).isTrue();
          assertThat(other.claim("b", hour)).isFalse();
          other.release("b");
          assertThat(other.holder()).hasValue("a");

          assertThat(lock.claim("a", Duration.ofMillis(1))).isTrue();
          while (!other.claim("b", hour)) {
            Thread.onSpinWait();
          }
          assertThat(lock.holder()).hasValue("b");
          other.release("b");
          assertThat(lock.holder()).isEmpty();
        });
  }
}
