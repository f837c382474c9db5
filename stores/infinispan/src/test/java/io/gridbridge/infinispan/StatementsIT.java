package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.as;
import static io.gridbridge.infinispan.Fixtures.client;
import static io.gridbridge.infinispan.Fixtures.contents;
import static io.gridbridge.infinispan.Fixtures.sandbox;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.RowChanges;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.infinispan.client.hotrod.MetadataValue;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.infinispan.commons.configuration.StringConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DELETE, UPDATE and MERGE on plain caches that an application filled. */
class StatementsIT {
  private final SparkSession session = new Frames(sandbox()).catalog();
  private final String name = Engines.uniqueName();

  @Test
  void anEntryExpiresWhenItWouldHaveAlsoUnderANewKey() {
    RemoteCache<String, String> cache =
        client()
            .administration()
            .createCache(
                name,
                new StringConfiguration(
                    Fixtures.configuration("distributed")
                        .replace("/><", "/><expiration lifespan='600000' max-idle='300000'/><")));
    cache.put("long", "v", 40, DAYS, -1, DAYS);
    cache.put("idle", "v", -1, HOURS, 1, HOURS);
    cache.put("lasting", "v", -1, HOURS, -1, HOURS);
    long end = end(cache.getWithMetadata("long"));
    // Only then does a lifespan that starts again show.
    await().until(() -> System.currentTimeMillis() > end - DAYS.toMillis(40) + 3000);

    sql("UPDATE @ SET value = 'w'");
    sql("UPDATE @ SET key = upper(key)");

    assertThat(contents(cache)).isEqualTo(Map.of("LONG", "w", "IDLE", "w", "LASTING", "w"));
    assertThat(end(cache.getWithMetadata("LONG"))).isBetween(end - 60_000, end + 2900);
    assertThat(cache.getWithMetadata("LONG").getMaxIdle()).isEqualTo(-1);
    assertThat(limits(cache, "IDLE")).containsExactly(-1, 3600);
    assertThat(limits(cache, "LASTING")).containsExactly(-1, -1);

    sql(
        "MERGE INTO @ t USING (VALUES ('IDLE', 'x'), ('NEW', 'y'), ('LONG', null) v(key, value)) s ON t.key = s.key"
            + " WHEN MATCHED AND s.value IS NULL THEN DELETE WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *");
    assertThat(contents(cache)).isEqualTo(Map.of("IDLE", "x", "NEW", "y", "LASTING", "w"));
    assertThat(limits(cache, "IDLE")).containsExactly(-1, 3600);
    assertThat(limits(cache, "NEW")).containsExactly(600, 300);

    session.conf().set("spark.sql.catalog.brief", "io.gridbridge.spark.GridCatalog");
    session.conf().set("spark.sql.catalog.brief.client.properties", sandbox().propertiesPath());
    session.conf().set("spark.sql.catalog.brief.write.ttl", "2h");
    session.sql("UPDATE brief." + name + " SET value = 'z' WHERE key = 'IDLE'");
    assertThat(limits(cache, "IDLE")).containsExactly(7200, 3600);
  }

  @Test
  void anEntryThatHasGoneStaysAwayAndNoRowTakesAnothersLifespan() {
    RemoteCache<String, String> cache = Fixtures.newCache(name, "distributed");
    cache.put("a", "1", 1, HOURS);
    Request request = new Request(name, Options.none(), new Configuration(false));
    as(
        sandbox().properties(),
        rows -> {
          try (RowChanges changes =
              rows.write(
                  request, rows.describe(request, null).orElseThrow(), new WriteTask(name, 0))) {
            changes.update(new Object[] {"gone", "1"}, new Object[] {"gone", "2"});
            changes.update(new Object[] {"left", "1"}, new Object[] {"moved", "1"});
            changes.update(new Object[] {"a", "replaced since"}, new Object[] {"b", "3"});
          }
        });
    assertThat(contents(cache)).isEqualTo(Map.of("a", "1", "b", "3"));
    assertThat(limits(cache, "b")).containsExactly(-1, -1);
  }

  @Test
  void entriesKeepTheFormsOfTheirKeysAndValues() {
    RemoteCache<Instant, Instant> cache = Fixtures.newCache(name, "distributed");
    Instant first = Instant.ofEpochSecond(1, 1);
    Instant second = Instant.ofEpochSecond(2, 2);
    cache.put(first, first, 1, HOURS);
    cache.put(second, second);

    sql("UPDATE @ SET value = timestamp_seconds(9) WHERE key = timestamp_seconds(2)");
    assertThatThrownBy(() -> sql("UPDATE @ SET key = key + INTERVAL 1 SECOND"))
        .hasMessageContainingAll("their time to live", "unused keys first");
    sql("UPDATE @ SET key = key + INTERVAL 11 SECOND");
    sql("UPDATE @ SET key = key - INTERVAL 10 SECOND");

    Instant third = Instant.ofEpochSecond(3);
    assertThat(contents(cache))
        .isEqualTo(Map.of(Instant.ofEpochSecond(2), first, third, Instant.ofEpochSecond(9)));
    assertThat(cache.getWithMetadata(Instant.ofEpochSecond(2)).getLifespan()).isBetween(3000, 3600);
    assertThat(limits(cache, third)).containsExactly(-1, -1);
  }

  @Test
  void twoFormsOfOneKeyAreNotTakenForOneRow() {
    RemoteCache<Double, String> cache = Fixtures.newCache(name, "distributed");
    cache.put(0.0, "kept");
    cache.put(-0.0, "gone");

    assertThatThrownBy(() -> sql("DELETE FROM @ WHERE value = 'gone'"))
        .hasMessageContaining("a key may stand for several");

    assertThat(cache.size()).isEqualTo(2);
  }

  @Test
  void aStatementNeedsOnlyTheRightsToReadAndWrite(@TempDir Path folder) throws Exception {
    try (RemoteCacheManager admin = Fixtures.connect(Fixtures.secure().properties())) {
      RemoteCache<String, String> cache =
          admin.administration().createCache(name, new StringConfiguration(Fixtures.GUARDED));
      cache.putAll(Map.of("a", "1", "b", "2"), 1, HOURS);
      for (String role : new String[] {"observer", "application"}) {
        Path file = folder.resolve(role);
        try (Writer out = Files.newBufferedWriter(file)) {
          Fixtures.user(role).store(out, null);
        }
        session.conf().set("spark.sql.catalog." + role, "io.gridbridge.spark.GridCatalog");
        session.conf().set("spark.sql.catalog." + role + ".client.properties", file.toString());
      }

      assertThatThrownBy(() -> session.sql("DELETE FROM observer." + name + " WHERE key = 'a'"))
          .hasMessageContaining("WRITE permission");
      session.sql("UPDATE application." + name + " SET value = '3' WHERE key = 'a'");
      session.sql("DELETE FROM application." + name + " WHERE value = '2'");
      assertThat(contents(cache)).isEqualTo(Map.of("a", "3"));
      assertThat(cache.getWithMetadata("a").getLifespan()).isBetween(3000, 3600);
    }
  }

  private static <K> int[] limits(RemoteCache<K, ?> cache, K key) {
    MetadataValue<?> entry = cache.getWithMetadata(key);
    return new int[] {entry.getLifespan(), entry.getMaxIdle()};
  }

  private static long end(MetadataValue<?> entry) {
    return entry.getCreated() + SECONDS.toMillis(entry.getLifespan());
  }

  private void sql(String statement) {
    session.sql(statement.replace("@", "grid." + name));
  }
}
