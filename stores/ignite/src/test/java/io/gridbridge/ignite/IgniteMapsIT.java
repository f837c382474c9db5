package io.gridbridge.ignite;

import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.MapContract;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ModifiedExpiryPolicy;
import org.apache.ignite.client.ClientCache;
import org.apache.spark.sql.connector.catalog.Table;

class IgniteMapsIT extends MapContract {
  @Override
  protected Sandbox sandbox() {
    return Fixture.SANDBOX;
  }

  @Override
  protected boolean replays() {
    return false;
  }

  /** Ignite's client needs the package opened to it. */
  @Override
  protected boolean writesTimes() {
    return false;
  }

  @Override
  protected Table table(String name) {
    ClientCache<Object, Object> cache = Fixture.CLIENT.getOrCreateCache(name);
    return new Table() {
      @Override
      public void put(Object key, Object value) {
        cache.put(key, value);
      }

      @Override
      public void putForASecond(Object key, Object value) {
        cache
            .withExpirePolicy(new ModifiedExpiryPolicy(new Duration(TimeUnit.SECONDS, 1)))
            .put(key, value);
      }

      @Override
      public void remove(Object key) {
        cache.remove(key);
      }

      @Override
      public Map<Object, Object> contents() {
        return Fixture.contents(cache);
      }
    };
  }
}
