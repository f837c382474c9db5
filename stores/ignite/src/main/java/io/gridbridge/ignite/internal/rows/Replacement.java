package io.gridbridge.ignite.internal.rows;

import io.gridbridge.ignite.internal.catalog.FoundTable;
import io.gridbridge.ignite.internal.catalog.OwnTable;
import io.gridbridge.ignite.internal.catalog.SchemaRecords;
import io.gridbridge.ignite.internal.catalog.SqlCatalog;
import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableWrite;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.ignite.client.ClientCacheConfiguration;

/**
 * Puts a table of another schema in a table's place. The cache stays where it can, since a thin
 * client cannot give a new one every setting, and what has to be created is first tried under
 * another name.
 */
record Replacement(IgniteRows rows, Request request, FoundTable old, Shape shape) {
  static final String TRIAL = "_gridbridge_trial";

  TableWrite begin() throws IOException {
    String cache = cacheName();
    Request target = request.on(cache);
    CacheWrite.proveRights(rows.client().cache(old.cache()));
    if (shape.layout() == Layout.ROWS) {
      CacheWrite.proveRights(new SchemaRecords(rows.client()).created().withKeepBinary());
    }
    boolean sameTable = old.tables().isEmpty() ? shape.layout() == Layout.PLAIN : hasSameColumns();
    if (cache.equals(old.cache())
        && request.find(IgniteOptions.CACHE_CONFIGURATION).isEmpty()
        && (sameTable || takesTable())) {
      if (!sameTable) {
        ClientCacheConfiguration unused =
            rehearse(target.with(IgniteOptions.CREATE_TABLE.is(true)));
      }
      return new CacheWrite(
          rows,
          target,
          () -> {
            Failures.run(
                "Cannot empty Ignite cache " + cache, rows.client().cache(cache)::removeAll);
            return rows.create(target, shape.schema(), shape.layout());
          });
    }
    if (!request.get(IgniteOptions.CREATE_TABLE)) {
      throw new GridException(
          String.format(
              "Replacing Ignite table %s needs a new cache, and %s is false.",
              request.table(), IgniteOptions.CREATE_TABLE.name()));
    }
    Request creation = withOldSettings(target);
    return new CacheWrite(
        rows,
        target,
        () -> {
          rows.drop(request);
          return rows.create(creation, shape.schema(), shape.layout());
        });
  }

  /** The name must lead to the new table too, and only a SQL table has more than one. */
  private String cacheName() {
    String name = request.table();
    if (name.equals(old.cache())
        || shape.layout() == Layout.PLAIN
        || !new OwnTable(rows.sql(), name, shape.schema()).hasSqlValue()) {
      return name;
    }
    String bare = SqlCatalog.withoutPublic(name);
    if (bare.equalsIgnoreCase(old.cache()) && !old.shared()) {
      return old.cache();
    }
    return rows.client().cacheNames().contains(bare) ? name : bare;
  }

  /** SQL adds a table only to a cache that has none, and only in that cache's schema. */
  private boolean takesTable() {
    String schema = rows.client().cache(old.cache()).getConfiguration().getSqlSchema();
    return old.tables().isEmpty() && (schema == null || schema.equals(SqlCatalog.PUBLIC));
  }

  private boolean hasSameColumns() {
    RowSchema wanted = shape.schema();
    return shape.layout() == Layout.ROWS
        && old.tables().size() == 1
        && !old.shared()
        && new OwnTable(rows.sql(), old.cache(), wanted).matches(old.tables().get(0));
  }

  /** The servers' template is kept where it gives these settings, as it may hold more. */
  private Request withOldSettings(Request target) throws IOException {
    ClientCacheConfiguration usual = rehearse(target);
    ClientCacheConfiguration had = rows.client().cache(old.cache()).getConfiguration();
    if (request.find(IgniteOptions.CACHE_CONFIGURATION).isPresent()
        || settings(usual).equals(settings(had))) {
      return target;
    }
    Request configured =
        target.with(IgniteOptions.CACHE_CONFIGURATION.is(CacheDefinitions.settingsOf(had)));
    ClientCacheConfiguration unused = rehearse(configured);
    return configured;
  }

  private static List<Object> settings(ClientCacheConfiguration cache) {
    return Arrays.asList(
        cache.getCacheMode(),
        cache.getBackups(),
        cache.getAtomicityMode(),
        cache.getWriteSynchronizationMode(),
        cache.getPartitionLossPolicy(),
        cache.isReadFromBackup(),
        cache.getDataRegionName(),
        cache.isOnheapCacheEnabled(),
        cache.isStatisticsEnabled(),
        Optional.ofNullable(cache.getExpiryPolicy()).map(CacheDefinitions.Expiry::new));
  }

  /** Creates and drops the table under another name, and returns the settings that it got. */
  private ClientCacheConfiguration rehearse(Request target) throws IOException {
    Request trial = target.on(target.table() + TRIAL);
    try {
      // A job that died may have left one.
      rows.drop(trial);
      try {
        rows.create(trial, shape.schema(), shape.layout());
        return rows.client().cache(trial.table()).getConfiguration();
      } finally {
        rows.drop(trial);
      }
    } catch (GridException e) {
      throw new GridException(
          "Ignite table "
              + request.table()
              + " is unchanged, as a trial of its replacement failed. "
              + e.getMessage(),
          e);
    }
  }
}
