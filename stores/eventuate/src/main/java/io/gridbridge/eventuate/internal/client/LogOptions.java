package io.gridbridge.eventuate.internal.client;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Use;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The declarations of this store's options. */
public final class LogOptions {
  private static final OptionType<Long> SEQUENCE_NR =
      new OptionType<>("sequence number", LogOptions::parseSequenceNr, String::valueOf);
  private static final Pattern DECODER = Pattern.compile("(-?\\d{1,10}(?::.+?)?) *= *([^=\\s]+)");

  public static final Option<Long> FROM =
      Option.of("eventuate.from", SEQUENCE_NR, "The first event to read.", Use.READ);
  public static final Option<Long> TO =
      Option.of("eventuate.to", SEQUENCE_NR, "The last event to read.", Use.READ);
  public static final Option<Map<String, String>> DECODERS =
      Option.of(
          "eventuate.decoders",
          new OptionType<>(
              "`id=class` or `id:manifest=class`, comma-separated",
              LogOptions::parseDecoders,
              all ->
                  all.entrySet().stream().map(Object::toString).collect(Collectors.joining(","))),
          "The `PayloadDecoder` for a serializer's payloads, or for those with one manifest.",
          Use.READ);
  public static final Option<String> JAVA_CLASSES =
      Option.of(
          "eventuate.java.classes",
          OptionType.NAME,
          "Deserialize Java-serialized payloads, allowing only these comma-separated classes. `a.b.*` is a package.",
          Use.READ);
  public static final Option<Integer> PARTITION_SIZE =
      Option.of(
              "eventuate.partition.size",
              OptionType.COUNT,
              "The sequence numbers in one partition of the log. A read needs no such setting.",
              Use.WRITE)
          .withDefault(131_072);
  public static final Option<Boolean> TAKE_OVER =
      Option.of(
              "eventuate.take.over",
              OptionType.BOOLEAN,
              "Append to a log that an application has opened, or drop one that was taken over so. The application must be stopped.",
              Use.WRITE)
          .withDefault(false);
  public static final Option<Integer> READ_BATCH_SIZE =
      CommonOptions.READ_BATCH_SIZE.withDefault(5000);
  public static final Option<Integer> WRITE_BATCH_SIZE =
      CommonOptions.WRITE_BATCH_SIZE.withDefault(1000);
  public static final Option<Boolean> CREATE_TABLE = CommonOptions.CREATE_TABLE.withDefault(true);

  public static final List<Option<?>> ALL =
      List.of(
          FROM,
          TO,
          DECODERS,
          JAVA_CLASSES,
          PARTITION_SIZE,
          TAKE_OVER,
          READ_BATCH_SIZE,
          WRITE_BATCH_SIZE,
          CREATE_TABLE);

  private LogOptions() {}

  private static long parseSequenceNr(String text) {
    if (!text.strip().matches("\\d{1,19}")) {
      throw new IllegalArgumentException("expected a whole number from 0");
    }
    return Long.parseLong(text.strip());
  }

  private static Map<String, String> parseDecoders(String text) {
    Map<String, String> decoders = new TreeMap<>();
    for (String item : text.split(",", -1)) {
      Matcher decoder = DECODER.matcher(item.strip());
      if (!decoder.matches() || decoders.put(decoder.group(1), decoder.group(2)) != null) {
        throw new IllegalArgumentException("expected id=class or id:manifest=class, each once");
      }
    }
    return decoders;
  }

  public static long first(Request request) {
    return Math.max(1, request.find(FROM).orElse(1L));
  }

  public static long last(Request request) {
    return request.find(TO).orElse(Long.MAX_VALUE);
  }

  public static void checkRange(Request request) {
    if (request.find(FROM).orElse(0L) > last(request)) {
      throw new GridException("Option " + FROM.name() + " is above " + TO.name() + ".");
    }
  }
}
