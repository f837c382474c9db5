package io.gridbridge.spark.internal.settings;

import io.gridbridge.internal.clients.PropertiesFile;
import io.gridbridge.internal.clients.Stores;
import io.gridbridge.internal.hadoop.JobSettings;
import io.gridbridge.internal.paths.OptionCheck;
import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Store;
import io.gridbridge.spi.Use;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * How a DataFrame or stream reaches one table.
 *
 * @param defaults the options that hold where they apply
 * @param given the options of this read or write, {@link SparkOptions} among them
 */
public record Access(ClientProperties properties, String table, Options defaults, Options given) {
  private static final String TABLE = "table";
  private static final String INLINE = "client.secret";

  /** What Spark itself leaves among a source's options. */
  private static final Set<String> SPARKS_OWN =
      Set.of("path", "paths", "checkpointlocation", "queryname", "transient_lastddltime");

  /** What Spark's own catalog keeps of a table, and passes on with its options. */
  private static final Set<String> CATALOGS_OWN =
      Set.of("provider", "owner", "comment", "table_type");

  private static final String OPTION_PREFIX = "option.";

  public Access {
    Set<String> known = new HashSet<>(Set.of(TABLE, JobSettings.PATH));
    SparkOptions.ALL.forEach(option -> known.add(option.name()));
    for (String name : given.asMap().keySet()) {
      OptionCheck.requireKnown(Stores.pick(properties), name, known);
    }
    for (Option<?> option : SparkOptions.ALL) {
      Optional<?> unused = new Request(table, given, new Configuration()).find(option);
    }
  }

  /** From the string options of a reader or writer. */
  public static Access of(Map<String, String> strings) {
    Map<String, String> options = lowerCase(strings);
    if (options.containsKey("provider")) {
      options = plainNames(options);
      options.keySet().removeAll(CATALOGS_OWN);
    }
    String table = options.getOrDefault(TABLE, options.get("path"));
    Access access = connect(options, table == null ? "" : table);
    if (table == null) {
      throw new GridException("No table is set; add the option " + TABLE + ".");
    }
    return access;
  }

  /** As {@link #of}, with the table named apart. */
  public static Access connect(Map<String, String> strings, String table) {
    JavaSparkContext spark = SparkSettings.running();
    Map<String, String> options = lowerCase(strings);
    options.keySet().removeIf(name -> name.equals(TABLE) || SPARKS_OWN.contains(name));
    String path = options.remove(JobSettings.PATH);
    String inline = options.remove(INLINE);
    ClientProperties properties;
    if (inline != null) {
      properties = PropertiesFile.decode(inline, null);
    } else if (path != null) {
      properties = PropertiesFile.load(path.strip(), spark.hadoopConfiguration());
    } else {
      properties = SparkSettings.clientProperties(spark, session());
    }
    properties = Stores.portable(properties, spark.hadoopConfiguration());
    return new Access(
        properties,
        table,
        SparkSettings.defaults(spark, Stores.pick(properties), session()),
        Options.of(options));
  }

  public Access with(Options more) {
    return new Access(properties, table, defaults, given.and(more));
  }

  /**
   * The properties of a CREATE statement, with those of its OPTIONS clause under their own names.
   */
  public static Map<String, String> plainNames(Map<String, String> properties) {
    Map<String, String> plain = new HashMap<>();
    lowerCase(properties)
        .forEach(
            (name, value) ->
                plain.put(
                    name.startsWith(OPTION_PREFIX) ? name.substring(OPTION_PREFIX.length()) : name,
                    value));
    return plain;
  }

  /** With the defaults that the application and the running session have at this moment. */
  public Access withPresentSettings() {
    return new Access(
        properties,
        table,
        SparkSettings.defaults(SparkSettings.running(), store(), session()),
        given);
  }

  /** A table's own properties, which win over other defaults. */
  public Access withDefaults(Map<String, String> kept) {
    Map<String, String> options = new HashMap<>(kept);
    options.keySet().removeAll(CATALOGS_OWN);
    return new Access(properties, table, defaults.and(Options.of(options)), given);
  }

  /** Throws if they name another table or cluster than the one that Spark has already found. */
  public Access withOptions(Map<String, String> more) {
    Map<String, String> options = lowerCase(more);
    requireSameTable(options.getOrDefault(TABLE, table), options.get(JobSettings.PATH));
    options.keySet().removeAll(SPARKS_OWN);
    options.keySet().removeAll(Set.of(TABLE, JobSettings.PATH, INLINE));
    return with(Options.of(options));
  }

  /** Another table, for which the options given so far hold only where they apply. */
  public Access table(String name) {
    return new Access(properties, name, defaults.and(given), Options.none());
  }

  /** Checks the store's options for this use. A write creates its table unless told not to. */
  public Target target(Use use) {
    Options presets = CommonOptions.CREATE_TABLE.is(true).and(SparkOptions.forStore(defaults));
    return Target.of(properties, table, use, presets, SparkOptions.forStore(given)).checked();
  }

  public Store store() {
    return Stores.pick(properties);
  }

  public <T> Optional<T> find(Option<T> option) {
    return request().find(option);
  }

  public <T> T get(Option<T> option) {
    return request().get(option);
  }

  /** Refuses every one of the {@link SparkOptions} but these. */
  public void allowOnly(String work, Option<?>... allowed) {
    for (Option<?> option : SparkOptions.ALL) {
      if (given.asMap().containsKey(option.name()) && !List.of(allowed).contains(option)) {
        String advice =
            option.name().startsWith("join.")
                ? " A look-up join is format(\"grid\").load() with join.rows, and without a schema."
                : "";
        throw new GridException(
            "Option " + option.name() + " does not apply to " + work + "." + advice);
      }
    }
  }

  /** The store and the table. */
  @Override
  public String toString() {
    return store().name() + ":" + table;
  }

  private Request request() {
    return new Request(table, defaults.and(given), new Configuration());
  }

  private void requireSameTable(String name, @Nullable String path) {
    Configuration hadoop = SparkSettings.running().hadoopConfiguration();
    ClientProperties named = path == null ? properties : PropertiesFile.load(path.strip(), hadoop);
    if (name.equals(table) && named.path().equals(properties.path())) {
      return;
    }
    Target other =
        new Access(Stores.portable(named, hadoop), name, defaults, given)
            .table(name)
            .target(Use.READ);
    if (!other.identity(hadoop).equals(table(table).target(Use.READ).identity(hadoop))) {
      throw new GridException(
          String.format(
              "The options %s and %s name another table than %s, which this statement uses; leave"
                  + " them out.",
              TABLE, JobSettings.PATH, this));
    }
  }

  /** The settings of the session that is running, if one is. */
  private static Map<String, String> session() {
    scala.Option<SparkSession> active = SparkSession.getActiveSession();
    return active.isEmpty() ? Map.of() : SparkSettings.copy(active.get().conf().getAll());
  }

  private static Map<String, String> lowerCase(Map<String, String> strings) {
    Map<String, String> options = new HashMap<>();
    strings.forEach(
        (name, value) -> {
          if (value != null) {
            options.put(name.toLowerCase(Locale.ROOT), value);
          }
        });
    return options;
  }
}
