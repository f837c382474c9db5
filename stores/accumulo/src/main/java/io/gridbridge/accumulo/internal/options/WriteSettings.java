package io.gridbridge.accumulo.internal.options;

import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Use;
import java.util.List;
import org.apache.accumulo.core.client.Durability;
import org.apache.accumulo.core.client.sample.SamplerConfiguration;
import org.apache.accumulo.core.client.summary.SummarizerConfiguration;

/** The options of an Accumulo batch write or bulk load. */
public final class WriteSettings {
  public static final Option<Boolean> CREATE_TABLE = CommonOptions.CREATE_TABLE.withDefault(false);

  public static final Option<Integer> CELLS_PER_MUTATION =
      Option.of(
              CommonOptions.WRITE_BATCH_SIZE.name(),
              OptionType.COUNT,
              "Most cells of a row in one mutation. A mutation also ends at 1 MiB.",
              Use.WRITE)
          .withDefault(100_000);

  public static final Option<Long> SORT_BUFFER =
      Option.of(
              "accumulo.sort.buffer",
              OptionType.SIZE,
              "Heap in which a task sorts mutations by row before its batch writer gets them.",
              Use.WRITE)
          .withDefault(64L << 20);

  public static final Option<Boolean> LITERAL_TIMESTAMPS =
      forBoth(
              "accumulo.timestamps.literal",
              OptionType.BOOLEAN,
              "Store a key's timestamp of `Long.MAX_VALUE` as it is, and not as \"now\".")
          .withDefault(false);

  public static final Option<Durability> DURABILITY =
      Option.of(
              "accumulo.durability",
              OptionType.choice(Durability.class),
              "Durability of a batch write. `default` leaves it to the client properties and the table.",
              Use.WRITE)
          .withDefault(Durability.DEFAULT);

  public static final Option<Boolean> BREAK_TIES =
      forBoth(
              "accumulo.timestamps.break.ties",
              OptionType.BOOLEAN,
              "Look for a stored cell with a written cell's key and timestamp, and let the new value win.")
          .withDefault(true);

  public static final Option<String> VISIBILITY =
      forBoth(
          "accumulo.visibility",
          new OptionType<>("label", Visibilities::parse, label -> label),
          "DataFrames only: the label of each cell to which its row gives none.");

  public static final Option<String> VISIBILITY_COLUMN =
      forBoth(
          "accumulo.visibility.column",
          OptionType.TEXT,
          "DataFrames only: the string column that holds each row's label.");

  public static final Option<Boolean> STAGED =
      forBoth(
          "accumulo.overwrite.staged",
          OptionType.BOOLEAN,
          "Fill another table, which then takes this one's name. Unless set, GridBridge's own tables are staged where rights allow.");

  public static final Option<Boolean> REMOVE_HIDDEN =
      forBoth(
              "accumulo.overwrite.hidden",
              OptionType.BOOLEAN,
              "Let an overwrite also remove the cells that its user cannot see.")
          .withDefault(false);

  public static final Option<Boolean> PUBLIC_SCHEMA =
      forBoth(
              "accumulo.schema.public",
              OptionType.BOOLEAN,
              "Repeat a new table's schema in a split point, where users without `ALTER_TABLE` find it.")
          .withDefault(true);

  public static final Option<Boolean> AUTO_SPLIT =
      Option.of(
              "accumulo.split.new",
              OptionType.BOOLEAN,
              "DataFrames only: let a large write add split points to a table that is one empty tablet.",
              Use.WRITE)
          .withDefault(true);

  public static final Option<String> COMPRESSION =
      file("compression", OptionType.NAME, "The files' codec");
  public static final Option<Long> DATA_BLOCK_SIZE =
      file("data.block.size", OptionType.SIZE, "The size of a data block before compression");
  public static final Option<Long> INDEX_BLOCK_SIZE =
      file("index.block.size", OptionType.SIZE, "The size of an index block");
  public static final Option<Long> FILE_BLOCK_SIZE =
      file("block.size", OptionType.SIZE, "The file system's block size");
  public static final Option<Integer> REPLICATION =
      file("replication", OptionType.COUNT, "The file system's replication");
  public static final Option<SamplerConfiguration> SAMPLER =
      file("sampler", OptionTypes.SAMPLER, "The files' sampler");
  public static final Option<List<SummarizerConfiguration>> SUMMARIZERS =
      file("summarizers", OptionTypes.SUMMARIZERS, "The files' summarizers");

  public static final List<Option<?>> ALL =
      List.of(
          CREATE_TABLE,
          CELLS_PER_MUTATION,
          SORT_BUFFER,
          LITERAL_TIMESTAMPS,
          BREAK_TIES,
          DURABILITY,
          VISIBILITY,
          VISIBILITY_COLUMN,
          STAGED,
          REMOVE_HIDDEN,
          PUBLIC_SCHEMA,
          AUTO_SPLIT,
          COMPRESSION,
          DATA_BLOCK_SIZE,
          INDEX_BLOCK_SIZE,
          FILE_BLOCK_SIZE,
          REPLICATION,
          SAMPLER,
          SUMMARIZERS);

  private WriteSettings() {}

  private static <T> Option<T> forBoth(String name, OptionType<T> type, String meaning) {
    return Option.of(name, type, meaning, Use.WRITE, Use.BULK);
  }

  private static <T> Option<T> file(String name, OptionType<T> type, String what) {
    return Option.of("accumulo.file." + name, type, what + ". Unless set, the table's.", Use.BULK);
  }
}
