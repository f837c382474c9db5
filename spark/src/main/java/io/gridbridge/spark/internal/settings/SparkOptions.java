package io.gridbridge.spark.internal.settings;

import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.internal.tasks.Join;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Use;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The options of DataFrames and streams. GridBridge acts on them itself, whatever the store. */
public final class SparkOptions {
  /** The path by which rows are written. */
  public enum WriteMode {
    BATCH,
    BULK
  }

  /** What a write does with labelled values that it cannot label. */
  public enum Labels {
    REFUSE,
    DROP
  }

  /** What a stream does when changes are missing. */
  public enum OnGap {
    FAIL,
    CONTINUE
  }

  private static final OptionType<List<String>> COLUMNS =
      new OptionType<>(
          "columns, comma-separated", SparkOptions::parseColumns, SparkOptions::printColumns);

  public static final Option<List<String>> KEY =
      Option.of(
          "key",
          COLUMNS,
          "The key's columns, needed to create a table. Put a name with a comma in backticks.",
          Use.READ,
          Use.WRITE,
          Use.BULK);

  public static final Option<WriteMode> WRITE_MODE =
      Option.of(
              "write.mode",
              OptionType.choice(WriteMode.class),
              "Send rows to the servers, or sort them into files and import those.",
              Use.WRITE,
              Use.BULK)
          .withDefault(WriteMode.BATCH);

  public static final Option<String> STAGING =
      Option.of(
          "bulk.staging",
          OptionType.NAME,
          "The staging directory of `write.mode=bulk`, which the servers must be able to reach.",
          Use.BULK);

  public static final Option<Boolean> PLAIN =
      Option.of(
              "write.plain",
              OptionType.BOOLEAN,
              "Create the table as bare entries without a schema, if the columns are those of such entries.",
              Use.WRITE,
              Use.BULK)
          .withDefault(false);

  public static final Option<Boolean> CHANGES =
      Option.of(
              "write.changes",
              OptionType.BOOLEAN,
              "The rows are changes, to be applied in order, removals included.",
              Use.WRITE)
          .withDefault(false);

  public static final Option<Labels> LABELS =
      Option.of(
              "write.labels",
              OptionType.choice(Labels.class),
              "If the query read labelled values that would be stored without their labels, refuse, or store them so.",
              Use.WRITE,
              Use.BULK)
          .withDefault(Labels.REFUSE);

  public static final Option<String> JOIN_ROWS =
      Option.of(
          "join.rows",
          OptionType.NAME,
          "A view or table of Spark's, whose rows are joined with this table by looking up their keys.",
          Use.READ);
  public static final Option<Join> JOIN_TYPE =
      Option.of(
              "join.type",
              OptionType.choice(Join.class),
              "Whether `join.rows` drops the rows whose key is missing, or keeps them.",
              Use.READ)
          .withDefault(Join.INNER);
  public static final Option<String> START =
      Option.of(
              "stream.start",
              new OptionType<>(
                  "latest, earliest, contents or a position", String::strip, text -> text),
              "Where a stream without a checkpoint begins.",
              Use.READ)
          .withDefault("latest");

  public static final Option<Integer> BATCH_LIMIT =
      Option.of("stream.batch.limit", OptionType.COUNT, "Most changes in one batch.", Use.READ);

  public static final Option<Long> BUFFER =
      Option.of(
              "stream.buffer",
              OptionType.SIZE,
              "Heap on the driver for pushed changes whose batch has not finished.",
              Use.READ)
          .withDefault(64L << 20);

  public static final Option<OnGap> ON_GAP =
      Option.of(
              "stream.on.gap",
              OptionType.choice(OnGap.class),
              "When changes are missing, fail, or log a warning and go on.",
              Use.READ)
          .withDefault(OnGap.FAIL);

  public static final List<Option<?>> ALL =
      List.of(
          KEY,
          WRITE_MODE,
          STAGING,
          PLAIN,
          CHANGES,
          LABELS,
          JOIN_ROWS,
          JOIN_TYPE,
          START,
          BATCH_LIMIT,
          BUFFER,
          ON_GAP);

  private static final Pattern NAME =
      Pattern.compile("\\G\\s*+(?:`((?:[^`]++|``)*+)`\\s*+|([^,]++))(?:,|\\z)");

  private SparkOptions() {}

  /** Those that are not among {@link #ALL}. */
  public static Options forStore(Options options) {
    Map<String, String> others = new HashMap<>(options.asMap());
    ALL.forEach(option -> others.remove(option.name()));
    return Options.of(others);
  }

  public static String printColumns(List<String> names) {
    return names.stream()
        .map(name -> "`" + name.replace("`", "``") + "`")
        .collect(Collectors.joining(","));
  }

  private static List<String> parseColumns(String text) {
    List<String> names = new ArrayList<>();
    int end = 0;
    for (Matcher name = NAME.matcher(text); name.find(); end = name.end()) {
      names.add(name.group(1) == null ? name.group(2).strip() : name.group(1).replace("``", "`"));
    }
    if (names.isEmpty() || end < text.length() || Set.copyOf(names).size() < names.size()) {
      throw new IllegalArgumentException("expected column names between commas, each once");
    }
    return names;
  }
}
