package io.gridbridge.infinispan.internal.client;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.StoredEntries;
import io.gridbridge.toolkit.entries.RecordOptions;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;

/** The declarations of this store's options. Loading them loads nothing of the client. */
public final class InfinispanOptions {
  public static final Option<String> QUERY =
      Option.of(
          "infinispan.query",
          OptionType.TEXT,
          "An Ickle query that picks the entries to read, on the servers.",
          Use.READ);

  public static final Option<Serializable> QUERY_PARAMETERS =
      Option.of(
          "infinispan.query.parameters",
          serialized(HashMap.class),
          "The values of the query's named parameters, as a `HashMap`.",
          Use.READ);

  public static final Option<String> FILTER_FACTORY =
      Option.of(
          "infinispan.filter.factory",
          OptionType.NAME,
          "The name of a filter-and-converter factory that is deployed on the servers.",
          Use.READ);

  public static final Option<Serializable> FILTER_PARAMETERS =
      Option.of(
          "infinispan.filter.parameters",
          serialized(Object[].class),
          "The parameters of that factory, as an array.",
          Use.READ);

  public static final Option<String> TEMPLATE =
      Option.of(
          "infinispan.cache.template",
          OptionType.NAME,
          "The template on the servers from which a missing cache is created.",
          Use.WRITE);

  public static final Option<String> CONFIGURATION =
      Option.of(
          "infinispan.cache.configuration",
          OptionType.TEXT,
          "The XML, JSON or YAML from which a missing cache is created.",
          Use.WRITE);

  public static final Option<String> KEY_MEDIA_TYPE = mediaType("key");
  public static final Option<String> VALUE_MEDIA_TYPE = mediaType("value");
  public static final Option<String> KEY_MARSHALLER = marshaller("key");
  public static final Option<String> VALUE_MARSHALLER = marshaller("value");

  public static final Option<String> ENTITY =
      Option.of(
          "infinispan.entity",
          OptionType.NAME,
          "DataFrames only: the Protobuf type of the rows, for a cache that is empty or holds several.",
          Use.READ,
          Use.WRITE);

  public static final Option<String> KEY_TYPE =
      Option.of(
          "infinispan.key.type",
          OptionType.NAME,
          "With `infinispan.entity` on an empty cache: the keys' Protobuf message, or `uuid`, or a type such as `long`.",
          Use.READ,
          Use.WRITE);

  public static final Option<Integer> DECIMAL_SCALE =
      Option.of(
              "infinispan.decimal.scale",
              OptionType.COUNT,
              "How many of the 38 digits of an entity's `BigDecimal` fields follow the point.",
              Use.READ,
              Use.WRITE)
          .withDefault(18);

  public static final Option<Integer> READ_BATCH_SIZE =
      CommonOptions.READ_BATCH_SIZE.withDefault(5000);
  public static final Option<Integer> WRITE_BATCH_SIZE =
      CommonOptions.WRITE_BATCH_SIZE.withDefault(1000);
  public static final Option<Boolean> CREATE_TABLE = CommonOptions.CREATE_TABLE.withDefault(true);

  public static final List<Option<?>> ALL =
      List.of(
          READ_BATCH_SIZE,
          WRITE_BATCH_SIZE,
          CREATE_TABLE,
          CommonOptions.TIME_TO_LIVE,
          QUERY,
          ENTITY,
          QUERY_PARAMETERS,
          FILTER_FACTORY,
          FILTER_PARAMETERS,
          TEMPLATE,
          CONFIGURATION,
          KEY_MEDIA_TYPE,
          VALUE_MEDIA_TYPE,
          KEY_MARSHALLER,
          VALUE_MARSHALLER,
          KEY_TYPE,
          DECIMAL_SCALE,
          RecordOptions.SAMPLE,
          RecordOptions.SKIP,
          RecordOptions.JSON_TEXT,
          StoredEntries.OPTION);

  private InfinispanOptions() {}

  /** Refuses two options that exclude each other. */
  public static void requireAtMostOne(Request request, Option<?> one, Option<?> other) {
    if (request.find(one).isPresent() && request.find(other).isPresent()) {
      throw new GridException(
          "Set only one of the options " + one.name() + " and " + other.name() + ".");
    }
  }

  private static Option<String> mediaType(String part) {
    String meaning = "The media type that the servers convert " + part + "s to and from.";
    return Option.of(
        "infinispan." + part + ".media.type", OptionType.NAME, meaning, Use.READ, Use.WRITE);
  }

  private static Option<String> marshaller(String part) {
    String meaning = "A `Marshaller` class for " + part + "s, in place of the client's.";
    return Option.of(
        "infinispan." + part + ".marshaller", OptionType.NAME, meaning, Use.READ, Use.WRITE);
  }

  /** Checks the class on parsing, without making a raw type of it in the option's signature. */
  private static OptionType<Serializable> serialized(Class<? extends Serializable> type) {
    OptionType<Serializable> any = OptionType.serialized(Serializable.class);
    return new OptionType<>(
        any.name(), text -> OptionType.serialized(type).parse(text), any.printer());
  }
}
