package io.gridbridge.hazelcast;

import static io.gridbridge.hazelcast.Fixtures.client;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.hazelcast.cache.HazelcastExpiryPolicy;
import com.hazelcast.cache.ICache;
import com.hazelcast.config.MapConfig;
import com.hazelcast.config.MapStoreConfig;
import com.hazelcast.map.IMap;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import com.hazelcast.nio.serialization.genericrecord.GenericRecordBuilder;
import io.gridbridge.internal.clients.Connections;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.Attributes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableLock;
import io.gridbridge.spi.rows.TableWrite;
import io.gridbridge.spi.rows.TableWrite.Mode;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the store tells an engine about its tables. */
class CatalogIT {
  private static final WriteTask TASK = new WriteTask("write", 0);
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
  void aProposalIsWhatCreatingGivesAndChangesNothing() throws IOException {
    RowSchema schema =
        new RowSchema(
            List.of(new Column("value", ColumnType.LONG), new Column("key", ColumnType.INT)),
            List.of(1),
            new Attributes(Set.of("value"), Map.of("key", "a comment"), Map.of()));

    for (Layout layout : List.of(Layout.ROWS, Layout.PLAIN)) {
      Shape proposed = rows.propose(map, schema, layout);
      assertThat(rows.exists(map)).isFalse();
      assertThat(proposed.schema().attributes())
          .isEqualTo(layout == Layout.ROWS ? schema.attributes() : Attributes.NONE);
      assertThat(rows.create(map, schema, layout)).isEqualTo(proposed);
      rows.drop(map);
    }
    Request own = map.on("gridbridge_schemas");
    Fixtures.assertRefused(() -> rows.propose(own, schema, Layout.ROWS), "schemas of all tables");
    Fixtures.assertRefused(() -> rows.drop(own), "schemas of all tables");
  }

  @Test
  void aMapIsNotReplacedWhereItsStoreWouldBringOldRowsBack() throws IOException {
    Request evicting = map.on("evicting_" + name);
    client().getConfig().addMapConfig(stored(name));
    client().getConfig().addMapConfig(stored(evicting.table() + "*").setMaxIdleSeconds(600));
    IMap<Integer, String> kept = client().getMap(name);
    kept.put(1, "a");
    client().getMap(evicting.table()).put(1, "a");
    Shape shape = rows.describe(map, null).orElseThrow();

    Fixtures.assertRefused(() -> rows.begin(map, Mode.REPLACE, shape), "would come back");
    Fixtures.assertRefused(() -> rows.begin(evicting, Mode.OVERWRITE, shape), "would come back");
    rows.begin(evicting, Mode.APPEND, shape).close();
    assertThat(kept.keySet()).containsExactly(1);

    try (TableWrite write = rows.begin(map, Mode.OVERWRITE, shape)) {
      write.start();
      write.commit();
    }
    assertThat(kept.get(1)).isNull();
  }

  @Test
  void theScalesOfADecimalKeyAreNotTriedOnAMapThatWouldLoadThem() throws IOException {
    client().getConfig().addMapConfig(stored(name));
    client().getMap(name).put(new BigDecimal("1.5"), "a");

    Fixtures.assertRefused(() -> open(map).checkWrite(), "scale of a decimal key", "RDD");
  }

  @Test
  void anOverwriteFailsIfALockedEntryOutlastsIt() throws IOException {
    IMap<Integer, String> entries = client().getMap(name);
    entries.putAll(Fixtures.numbered(10, "v"));
    entries.lock(3);

    try (TableWrite write =
        rows.begin(map, Mode.OVERWRITE, rows.describe(map, null).orElseThrow())) {
      write.start();
      Fixtures.assertRefused(write::commit, "locked 1 of the old entries");
    }
    assertThat(entries.keySet()).containsExactly(3);
  }

  @Test
  void aCacheTakesOnlyTheClassesThatItIsDeclaredWith() throws IOException {
    Fixtures.caches()
        .createCache(
            name, new MutableConfiguration<Long, Number>().setTypes(Long.class, Number.class));
    RowSchema fitting = plain(ColumnType.LONG, ColumnType.INT);

    Fixtures.assertRefused(
        () -> rows.create(cache, fitting, Layout.ROWS), "values of java.lang.Number");
    Fixtures.assertRefused(
        () ->
            rows.open(cache, new Shape(plain(ColumnType.INT, ColumnType.INT), Layout.PLAIN))
                .checkWrite(),
        "keys of java.lang.Long");
    rows.open(cache, rows.describe(cache, fitting).orElseThrow()).checkWrite();
  }

  @Test
  void whatRowsLackIsNamed() throws IOException {
    client().getMap(name).put(1, new BigDecimal("1").setScale(18));
    Fixtures.caches().createCache(name, new MutableConfiguration<>());
    assertThat(open(map).omissions()).isEmpty();
    assertThat(open(cache).omissions()).isEmpty();

    client().getMap(name).put(2, new BigDecimal("1.5"), 1, TimeUnit.HOURS);
    Fixtures.caches().destroyCache(name);
    Fixtures.caches()
        .createCache(
            name,
            new MutableConfiguration<>()
                .setExpiryPolicyFactory(
                    CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_HOUR)));
    assertThat(open(map).omissions())
        .containsExactly("the scale of their decimals", "their time to live");
    assertThat(open(cache).omissions()).containsExactly("their time to live");
  }

  @Test
  void aRecordCountsOnlyForValuesThatHaveItsFields() throws IOException {
    rows.create(map, plain(ColumnType.INT, ColumnType.INT), Layout.ROWS);
    client().getMap(name).put(1, record("key", "value", "more"));
    assertThat(open(map).omissions()).containsExactly("their field more");

    RowTable opened = open(map);

    client().getMap(name).put(1, record("other"));
    Fixtures.assertRefused(
        () -> opened.lookUp(List.<Object[]>of(new Object[] {1, null})), "without the column key");
    assertThat(rows.describe(map, null).orElseThrow().schema().names())
        .containsExactly("other", "key");
  }

  @Test
  void anUpdateKeepsAnEntrysExpiryAndBringsNoneBack() throws IOException {
    client().getConfig().addMapConfig(new MapConfig(name).setTimeToLiveSeconds(9000));
    IMap<Integer, String> entries = client().getMap(name);
    entries.put(1, "a", 1, TimeUnit.HOURS);
    entries.put(2, "a", 0, TimeUnit.HOURS);
    entries.put(3, "a", 0, TimeUnit.HOURS, 10, TimeUnit.MINUTES);
    long due = entries.getEntryView(1).getExpirationTime();
    await().until(() -> due - System.currentTimeMillis() < 3_597_000);

    update(map, 1, 2, 3, 4);

    assertThat(entries.getAll(Set.of(1, 2, 3, 4))).isEqualTo(Map.of(1, "b", 2, "b", 3, "b"));
    assertThat(entries.getEntryView(1).getExpirationTime()).isBetween(due - 1000, due + 1000);
    assertThat(entries.getEntryView(2).getExpirationTime()).isEqualTo(Long.MAX_VALUE);
    assertThat(entries.getEntryView(3).getMaxIdle()).isEqualTo(600_000);
  }

  @Test
  void anUpdateOfACacheLetsItsEntryExpire() throws IOException {
    ICache<Integer, String> entries = Fixtures.newCache();
    entries.put(1, "a", new HazelcastExpiryPolicy(3000, 3000, 3000));

    update(cache.on(entries.getName()), 1, 2);

    assertThat(entries.getAll(Set.of(1, 2))).isEqualTo(Map.of(1, "b"));
    await().until(() -> !entries.containsKey(1));
  }

  @Test
  void anUpdateReachesAnEvictedEntryOfAMapStore() throws IOException {
    client().getConfig().addMapConfig(stored(name));
    IMap<Integer, String> entries = client().getMap(name);
    entries.putAll(Map.of(1, "a", 2, "a"));
    entries.evict(1);

    update(map, 1);

    entries.evictAll();
    assertThat(entries.get(1)).isEqualTo("b");
  }

  @Test
  void anUpdateKeepsUnknownFieldsAndTheLaterChangeOfAKeyWins() throws IOException {
    Shape shape = rows.create(map, plain(ColumnType.INT, ColumnType.INT), Layout.ROWS);
    IMap<Integer, GenericRecord> entries = client().getMap(name);
    entries.put(1, record("key", "value", "more"));

    try (RowChanges changes = rows.write(map, shape, TASK)) {
      changes.put(new Object[] {2, 2});
      changes.update(new Object[] {2, 2}, new Object[] {2, 3});
      changes.update(new Object[] {1, 1}, new Object[] {1, null});
      changes.put(new Object[] {3, 3});
      changes.update(new Object[] {3, 3}, new Object[] {3, 4});
      changes.remove(new Object[] {3, null});
    }

    assertThat(entries.keySet()).containsOnly(1, 2);
    assertThat(entries.get(1).toString())
        .isEqualToIgnoringWhitespace("{\"Theirs\": {\"key\": 1, \"more\": 1, \"value\": null}}");
    assertThat(entries.get(2).getNullableInt32("value")).isEqualTo(3);
  }

  private void update(Request table, int... keys) throws IOException {
    try (RowChanges changes = rows.write(table, rows.describe(table, null).orElseThrow(), TASK)) {
      for (int key : keys) {
        changes.update(new Object[] {key, "a"}, new Object[] {key, "b"});
      }
    }
  }

  @Test
  void aReadMeasuresEntriesAsTheyAreStored() throws IOException {
    client().getMap(name).put(1L, new ArrayList<>(List.of("x".repeat(1000))));

    try (Cursor cursor = lease.connection().read(map, lease.connection().plan(map).partitions())) {
      assertThat(cursor.next()).isTrue();
      assertThat(cursor.bytesRead()).isBetween(1008L, 1040L);
    }
  }

  @Test
  void aReadOfLargeValuesFetchesFewAhead() throws IOException {
    IMap<Integer, byte[]> large = client().getMap(name);
    IntStream.iterate(0, key -> key + 1)
        .filter(key -> client().getPartitionService().getPartition(key).getPartitionId() == 0)
        .limit(30)
        .forEach(key -> large.set(key, new byte[1 << 20]));

    try (Cursor cursor = lease.connection().read(map, lease.connection().plan(map).partitions())) {
      assertThat(cursor.next()).isTrue();
      large.clear();
      int fetched = 1;
      while (cursor.next()) {
        fetched++;
      }
      assertThat(fetched).isLessThan(25);
    }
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

  private RowTable open(Request request) throws IOException {
    return rows.open(request, rows.describe(request, null).orElseThrow());
  }

  private static RowSchema plain(ColumnType key, ColumnType value) {
    return new RowSchema(List.of(new Column("key", key), new Column("value", value)), List.of(0));
  }

  private static GenericRecord record(String... fields) {
    GenericRecordBuilder record = GenericRecordBuilder.compact("Theirs");
    for (String field : fields) {
      record.setNullableInt32(field, 1);
    }
    return record.build();
  }

  private static MapConfig stored(String pattern) {
    return new MapConfig(pattern)
        .setMapStoreConfig(
            new MapStoreConfig()
                .setEnabled(true)
                .setClassName("io.gridbridge.testkit.hazelcast.MemoryStore"));
  }
}
