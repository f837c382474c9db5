package io.gridbridge.ignite.internal.rows;

import io.gridbridge.ignite.internal.catalog.FoundTable;
import io.gridbridge.ignite.internal.catalog.SqlCatalog;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.StoredEntries;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import org.apache.ignite.cache.QueryEntity;
import org.apache.ignite.client.ClientCacheConfiguration;

/**
 * Gives a new cache the settings and the SQL tables of another, as far as a thin client sees them.
 */
record CacheDefinitions(IgniteRows rows) {
  private static final OptionType<Definition> TEXT = OptionType.serialized(Definition.class);

  /**
   * @param bySql whether CREATE TABLE named the cache
   */
  private record Definition(
      ClientCacheConfiguration settings, Set<List<String>> types, boolean bySql)
      implements Serializable {}

  /** A policy that compares and serializes, unlike the one that the client returns. */
  record Expiry(
      Duration getExpiryForCreation, Duration getExpiryForAccess, Duration getExpiryForUpdate)
      implements ExpiryPolicy, Serializable {
    Expiry(ExpiryPolicy policy) {
      this(policy.getExpiryForCreation(), policy.getExpiryForAccess(), policy.getExpiryForUpdate());
    }
  }

  /** Those that say how entries are kept, whatever they hold. */
  static ClientCacheConfiguration settingsOf(ClientCacheConfiguration had) {
    return new ClientCacheConfiguration()
        .setCacheMode(had.getCacheMode())
        .setBackups(had.getBackups())
        .setAtomicityMode(had.getAtomicityMode())
        .setWriteSynchronizationMode(had.getWriteSynchronizationMode())
        .setPartitionLossPolicy(had.getPartitionLossPolicy())
        .setReadFromBackup(had.isReadFromBackup())
        .setDataRegionName(had.getDataRegionName())
        .setOnheapCacheEnabled(had.isOnheapCacheEnabled())
        .setStatisticsEnabled(had.isStatisticsEnabled())
        .setExpiryPolicy(had.getExpiryPolicy() == null ? null : new Expiry(had.getExpiryPolicy()));
  }

  /** The cache that the request names, all of whose entries are the table's. */
  String wholeCache(Request request) {
    FoundTable found =
        rows.client().cacheNames().contains(request.table())
            ? null
            : rows.locate(request).orElse(null);
    if (found != null && found.shared()) {
      throw new GridException(
          "Table "
              + request.table()
              + " shares the cache "
              + found.cache()
              + " with others; name the cache to use "
              + StoredEntries.OPTION.name()
              + ".");
    }
    return found == null ? request.table() : found.cache();
  }

  Optional<String> of(Request request) {
    FoundTable found = rows.locate(request).orElseThrow();
    if (found.shared()
        || (found.recorded().isEmpty()
            && !found.tables().stream().allMatch(rows.sql()::isAsCreated))) {
      return Optional.empty();
    }
    ClientCacheConfiguration had = rows.client().cache(found.cache()).getConfiguration();
    ClientCacheConfiguration settings =
        settingsOf(had)
            .setDataRegionName(null)
            .setSqlSchema(had.getSqlSchema())
            .setSqlEscapeAll(had.isSqlEscapeAll())
            .setKeyConfiguration(had.getKeyConfiguration())
            .setQueryEntities(had.getQueryEntities());
    return Optional.of(
        TEXT.print(
            new Definition(
                settings,
                typesOf(found),
                found.tables().stream().anyMatch(SqlCatalog.Table::namesItsCache))));
  }

  /** SQL would not show the entries of other types than its own. */
  boolean prepare(Request request, String text) {
    Definition source = TEXT.parse(text);
    FoundTable found = rows.locate(request).orElse(null);
    if (found != null) {
      return !found.shared() && (found.tables().isEmpty() || typesOf(found).equals(source.types()));
    }
    ClientCacheConfiguration settings = source.settings();
    boolean plain =
        source.types().isEmpty()
            && settings.getExpiryPolicy() == null
            && Stream.ofNullable(settings.getKeyConfiguration()).allMatch(keys -> keys.length == 0);
    if (plain || request.find(IgniteOptions.CACHE_CONFIGURATION).isPresent()) {
      rows.connection().prepareWrite(request);
      return true;
    }
    String cache = request.table();
    String schema = settings.getSqlSchema();
    if (schema != null && settings.getQueryEntities().length == 1) {
      // Caches may share such a schema, in which tables and indexes need names of their own.
      QueryEntity table = settings.getQueryEntities()[0];
      String prefix = "SQL_" + schema.replace("\"", "") + "_";
      String name =
          cache.startsWith(prefix)
              ? cache.substring(prefix.length())
              : cache.substring(cache.lastIndexOf('.') + 1).toUpperCase(Locale.ROOT);
      if (source.bySql()
          || rows.locate(request.on(schema.replace("\"", "") + "." + table.getTableName()))
              .isPresent()) {
        table
            .getIndexes()
            .forEach(
                index ->
                    index.setName(
                        name.equals(table.getTableName())
                            ? index.getName()
                            : name + "_" + index.getName()));
        table.setTableName(name);
      }
      cache =
          source.bySql() && (schema.contains(SqlCatalog.PUBLIC) || cache.contains("."))
              ? prefix + name
              : cache;
    }
    rows.connection()
        .prepareWrite(request.on(cache).with(IgniteOptions.CACHE_CONFIGURATION.is(settings)));
    return true;
  }

  private static Set<List<String>> typesOf(FoundTable found) {
    return found.tables().stream()
        .map(table -> List.of(table.keyType(), table.valueType()))
        .collect(Collectors.toUnmodifiableSet());
  }
}
