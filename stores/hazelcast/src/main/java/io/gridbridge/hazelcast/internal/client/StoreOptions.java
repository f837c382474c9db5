package io.gridbridge.hazelcast.internal.client;

import io.gridbridge.hazelcast.internal.PredicateText;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.StoredEntries;
import io.gridbridge.toolkit.entries.RecordOptions;
import java.io.Serializable;
import java.util.List;

/** Declares the options of this store. */
public final class StoreOptions {
  /** What a table's name refers to. */
  public enum Structure {
    MAP,
    CACHE
  }

  private static final OptionType<Serializable> OBJECT = OptionType.serialized(Serializable.class);

  public static final Option<Structure> STRUCTURE =
      Option.of(
              "hazelcast.structure",
              OptionType.choice(Structure.class),
              "Whether the table is an `IMap` or a JCache `ICache`.",
              Use.READ,
              Use.WRITE)
          .withDefault(Structure.MAP);

  public static final Option<Serializable> PREDICATE =
      Option.of(
          "hazelcast.predicate",
          new OptionType<>(OBJECT.name(), OBJECT.parser(), PredicateText::print),
          "A `Predicate` that the members apply to a map's entries, from `HazelcastScan.filter`.",
          Use.READ);

  public static final Option<Serializable> PROJECTION =
      Option.of(
          "hazelcast.projection",
          OBJECT,
          "A `Projection` that the members apply to a map's entries, from `HazelcastScan.project`.",
          Use.READ);

  public static final Option<String> WHERE =
      Option.of(
          "hazelcast.where",
          OptionType.TEXT,
          "A condition on a map's entries in the syntax of `Predicates.sql`, such as `age > 30`.",
          Use.READ);

  public static final Option<String> ATTRIBUTES =
      Option.of(
          "hazelcast.attributes",
          OptionType.NAME,
          "Comma-separated attributes to read in place of a map's value; several give an `Object[]`.",
          Use.READ);

  public static final Option<Boolean> BATCH_VALUES =
      Option.of(
              "hazelcast.batch.values",
              OptionType.BOOLEAN,
              "Fetch values with their keys; if false, a read without a query gets each value as it reaches it.",
              Use.READ)
          .withDefault(true);

  public static final Option<Integer> READ_BATCH_SIZE =
      CommonOptions.READ_BATCH_SIZE.withDefault(1000);
  public static final Option<Integer> WRITE_BATCH_SIZE =
      CommonOptions.WRITE_BATCH_SIZE.withDefault(1000);
  public static final Option<Boolean> CREATE_TABLE = CommonOptions.CREATE_TABLE.withDefault(true);

  public static final List<Option<?>> ALL =
      List.of(
          STRUCTURE,
          WHERE,
          PREDICATE,
          ATTRIBUTES,
          PROJECTION,
          BATCH_VALUES,
          READ_BATCH_SIZE,
          WRITE_BATCH_SIZE,
          CREATE_TABLE,
          CommonOptions.TIME_TO_LIVE,
          RecordOptions.SAMPLE,
          RecordOptions.SKIP,
          RecordOptions.JSON_TEXT,
          StoredEntries.OPTION);

  /** Those that the members apply to a read of entries. */
  public static final List<Option<?>> QUERY = List.of(WHERE, PREDICATE, ATTRIBUTES, PROJECTION);

  private StoreOptions() {}
}
