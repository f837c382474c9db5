package io.gridbridge.ignite.internal.client;

import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.StoredEntries;
import io.gridbridge.toolkit.entries.RecordOptions;
import java.io.Serializable;
import java.util.List;
import org.apache.ignite.client.ClientCacheConfiguration;

/** The declarations of this store's options. */
public final class IgniteOptions {
  public static final Option<Serializable> FILTER =
      Option.of(
          "ignite.filter",
          OptionType.serialized(Serializable.class),
          "An `IgniteBiPredicate` that the servers apply to each entry of a scan.",
          Use.READ);

  public static final Option<String> FILTER_CLASS =
      Option.of(
          "ignite.filter.class",
          OptionType.NAME,
          "As `ignite.filter`, by the name of a class with a constructor without arguments.",
          Use.READ);

  public static final Option<Boolean> KEEP_BINARY =
      Option.of(
              "ignite.keep.binary",
              OptionType.BOOLEAN,
              "Read objects as `BinaryObject`s, without their classes.",
              Use.READ)
          .withDefault(false);

  public static final Option<String> SQL =
      Option.of(
          "ignite.sql",
          OptionType.TEXT,
          "A query whose rows are read, as lists of fields, in place of the cache's entries.",
          Use.READ);

  public static final Option<String> SQL_PAIRS =
      Option.of(
          "ignite.sql.pairs",
          OptionType.TEXT,
          "A query whose two columns are read as the key and the value.",
          Use.READ);

  public static final Option<Object[]> SQL_ARGUMENTS =
      Option.of(
          "ignite.sql.arguments",
          OptionType.serialized(Object[].class),
          "The values bound to the query's `?` marks.",
          Use.READ);

  public static final Option<Boolean> SQL_PER_PARTITION =
      Option.of(
              "ignite.sql.per.partition",
              OptionType.BOOLEAN,
              "Run the query on each partition apart, which is right only if its rows do not depend on other partitions.",
              Use.READ)
          .withDefault(false);

  public static final Option<ClientCacheConfiguration> CACHE_CONFIGURATION =
      Option.of(
          "ignite.cache.configuration",
          OptionType.serialized(ClientCacheConfiguration.class),
          "The `ClientCacheConfiguration` for a missing cache, in place of the servers' template.",
          Use.WRITE);

  public static final Option<Boolean> LOCAL_KEYS =
      Option.of(
              "ignite.local.keys",
              OptionType.BOOLEAN,
              "Generate keys that the task's own host owns, in place of keys that are the same on every retry.",
              Use.WRITE)
          .withDefault(false);

  public static final Option<Integer> READ_BATCH_SIZE =
      CommonOptions.READ_BATCH_SIZE.withDefault(2048);
  public static final Option<Integer> WRITE_BATCH_SIZE =
      CommonOptions.WRITE_BATCH_SIZE.withDefault(2048);
  public static final Option<Boolean> CREATE_TABLE = CommonOptions.CREATE_TABLE.withDefault(true);

  public static final List<Option<?>> ALL =
      List.of(
          READ_BATCH_SIZE,
          WRITE_BATCH_SIZE,
          CREATE_TABLE,
          CommonOptions.TIME_TO_LIVE,
          FILTER,
          FILTER_CLASS,
          KEEP_BINARY,
          SQL,
          SQL_PAIRS,
          SQL_ARGUMENTS,
          SQL_PER_PARTITION,
          CACHE_CONFIGURATION,
          LOCAL_KEYS,
          RecordOptions.SAMPLE,
          RecordOptions.SKIP,
          StoredEntries.OPTION);

  /** Those that pick what a read of entries gives. A read takes at most one. */
  public static final List<Option<?>> SELECTIONS = List.of(FILTER, FILTER_CLASS, SQL, SQL_PAIRS);

  private IgniteOptions() {}
}
