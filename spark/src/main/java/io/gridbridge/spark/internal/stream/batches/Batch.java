package io.gridbridge.spark.internal.stream.batches;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.changes.Journal.Span;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The changes of one batch, and thereby the position after it. Checkpoints hold its text, which
 * docs/streams.md describes.
 *
 * @param identity that of the journal, or of the subscription to a feed
 * @param contents whether the batch is the table's contents, taken after the spans' ends
 * @param table the store and the name of the table, or empty in version 1 of the text
 * @param digests by lane, of the changes just before its span's end
 */
public record Batch(
    String identity,
    boolean contents,
    List<Span> spans,
    String table,
    Map<Integer, Digest> digests) {
  private static final String HEADER = "gridbridge-position/";
  private static final String VERSION_1 = HEADER + 1;
  private static final String VERSION_2 = HEADER + 2;
  private static final String CONTENTS = "contents";
  private static final String CHANGES = "changes";
  private static final String END = "end";
  private static final Pattern SPAN =
      Pattern.compile("(\\d{1,9}):(\\d{1,19})-(\\d{1,19})(?:#(\\d{1,3})\\.([0-9a-f]{1,8}))?");

  /** The checksum of a number of changes. */
  record Digest(int changes, int checksum) {}

  Batch(String identity, boolean contents, List<Span> spans) {
    this(identity, contents, spans, "", Map.of());
  }

  /** Throws a {@link GridException} if the text is damaged or of a newer format. */
  public static Batch parse(String text) {
    List<String> parts = new ArrayList<>(List.of(text.strip().split(";", -1)));
    String format = parts.remove(0);
    boolean known = format.equals(VERSION_1) || format.equals(VERSION_2);
    if (!known && format.matches(HEADER + "\\d{1,9}")) {
      throw new GridException(
          "The stream's position has format " + format + ", which needs a newer GridBridge.");
    }
    if (format.equals(VERSION_1)) {
      parts.add(0, "");
    }
    try {
      if (!known
          || parts.size() < 4
          || !List.of(CONTENTS, CHANGES).contains(parts.get(2))
          || !parts.get(parts.size() - 1).equals(END)) {
        throw new IllegalArgumentException("malformed position");
      }
      Map<Integer, Digest> digests = new HashMap<>();
      List<Span> spans = new ArrayList<>();
      for (String span : parts.subList(3, parts.size() - 1)) {
        spans.add(span(span, digests));
      }
      return new Batch(
          URLDecoder.decode(parts.get(1), UTF_8),
          parts.get(2).equals(CONTENTS),
          spans,
          URLDecoder.decode(parts.get(0), UTF_8),
          digests);
    } catch (IllegalArgumentException e) {
      throw new GridException("The stream's position is cut short or damaged.", e);
    }
  }

  static boolean isPosition(String text) {
    return text.startsWith(HEADER);
  }

  /** Spark compares offsets as text, so one of version 1 is given back as it came. */
  public String text() {
    StringJoiner text = new StringJoiner(";");
    text.add(table.isEmpty() ? VERSION_1 : VERSION_2 + ";" + URLEncoder.encode(table, UTF_8));
    text.add(URLEncoder.encode(identity, UTF_8)).add(contents ? CONTENTS : CHANGES);
    for (Span span : spans) {
      Digest digest = digests.get(span.lane());
      String suffix =
          digest == null ? "" : "#" + digest.changes + "." + Integer.toHexString(digest.checksum);
      text.add(span.lane() + ":" + span.start() + "-" + span.end() + suffix);
    }
    return text.add(END).toString();
  }

  /** Whether it has neither changes nor contents. */
  public boolean isEmpty() {
    return !contents && spans.stream().allMatch(span -> span.start() == span.end());
  }

  /** The positions that it spans, which are at least its changes. */
  public long size() {
    return spans.stream().mapToLong(span -> span.end() - span.start()).sum();
  }

  public Batch emptyAtEnd() {
    return changes(spans.stream().map(span -> new Span(span.lane(), span.end(), span.end())));
  }

  /**
   * With the batches in between too, whose offsets Spark may not have logged.
   *
   * @param floors by lane, the position before which changes were deleted on purpose
   */
  Batch reachingBackTo(Batch earlier, Map<Integer, Long> floors) {
    if (contents || !identity.equals(earlier.identity)) {
      return this;
    }
    Map<Integer, Long> from = new HashMap<>(earlier.ends());
    from.replaceAll((lane, position) -> Math.max(position, floors.getOrDefault(lane, position)));
    return changes(
        spans.stream()
            .map(
                span ->
                    new Span(
                        span.lane(),
                        Math.min(span.start(), from.getOrDefault(span.lane(), span.start())),
                        span.end())));
  }

  /** The position in each lane after this batch. */
  Map<Integer, Long> ends() {
    return spans.stream().collect(Collectors.toMap(Span::lane, Span::end, Math::max));
  }

  private Batch changes(Stream<Span> sameEnds) {
    return new Batch(identity, false, sameEnds.toList(), table, digests);
  }

  private static Span span(String text, Map<Integer, Digest> digests) {
    Matcher span = SPAN.matcher(text);
    if (!span.matches() || Long.parseLong(span.group(2)) > Long.parseLong(span.group(3))) {
      throw new IllegalArgumentException("malformed span");
    }
    int lane = Integer.parseInt(span.group(1));
    if (span.group(4) != null) {
      digests.put(
          lane,
          new Digest(Integer.parseInt(span.group(4)), Integer.parseUnsignedInt(span.group(5), 16)));
    }
    return new Span(lane, Long.parseLong(span.group(2)), Long.parseLong(span.group(3)));
  }
}
