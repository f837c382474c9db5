package io.gridbridge.toolkit.entries;

import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Use;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The options of a table that holds an application's records. */
public final class RecordOptions {
  public static final Option<Integer> SAMPLE =
      Option.of(
          "records.sample",
          OptionType.COUNT,
          "From how many of an application's entries the columns are learnt. Unless this is set, 1,000 or about 16 MB of them.",
          Use.READ,
          Use.WRITE);

  public static final Option<String> SKIP =
      Option.of(
          "records.skip",
          OptionType.NAME,
          "Comma-separated fields of an application's values, such as `a.b`, that get no column. An update keeps them.",
          Use.READ,
          Use.WRITE);

  public static final Option<Boolean> JSON_TEXT =
      Option.of(
              "records.json.text",
              OptionType.BOOLEAN,
              "Show JSON documents as the text of one column.",
              Use.READ,
              Use.WRITE)
          .withDefault(false);

  private RecordOptions() {}

  static Set<String> skipped(Request request) {
    return request.find(SKIP).stream()
        .flatMap(list -> Stream.of(list.split(",")))
        .map(String::strip)
        .collect(Collectors.toSet());
  }
}
