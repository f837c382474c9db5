package io.gridbridge.bench;

import static java.util.Objects.requireNonNull;

import io.gridbridge.testkit.Project;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Properties;

/**
 * The README's chart. It keeps the latest of each headline ratio, and draws once it has them all.
 */
public final class Chart {
  private static final List<String> WORKS =
      List.of("snapshot read", "live scan", "batch write", "bulk load, gz", "bulk load, snappy");
  private static final List<String> VALUES = List.of("48-byte values", "1 KB values");
  private static final List<String> COLOURS = List.of("#1f6fb2", "#e69f00");
  private static final int LEFT = 140;
  private static final int TOP = 70;
  private static final int BAR = 18;
  private static final int GROUP = 50;
  private static final double LONGEST_BAR = 440;

  private Chart() {}

  /** Notes how many times as fast as Accumulo's connector this work was. */
  public static void record(String work, boolean smallValues, double ratio) throws IOException {
    Path kept = Project.root().resolve("target/speed.properties");
    Properties ratios = new Properties();
    if (Files.exists(kept)) {
      try (Reader in = Files.newBufferedReader(kept)) {
        ratios.load(in);
      }
    }
    ratios.setProperty(work + (smallValues ? 0 : 1), Double.toString(ratio));
    try (Writer out = Files.newBufferedWriter(kept)) {
      ratios.store(out, null);
    }
    if (ratios.size() == WORKS.size() * VALUES.size()) {
      Files.writeString(kept.resolveSibling("speed.svg"), draw(ratios));
    }
  }

  private static String draw(Properties ratios) {
    double most =
        ratios.values().stream()
            .mapToDouble(ratio -> Double.parseDouble((String) ratio))
            .max()
            .orElseThrow();
    double unit = LONGEST_BAR / Math.max(1, most);
    int bottom = TOP + WORKS.size() * GROUP;
    StringBuilder svg = new StringBuilder();
    add(
        svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='640' height='%d' font-family='sans-serif' font-size='13'>",
        bottom + 25);
    add(svg, "<rect width='100%%' height='100%%' fill='white'/>");
    add(svg, "<text x='10' y='24' font-size='16'>Times as fast as Accumulo's own connector</text>");
    add(
        svg,
        "<path d='M%.1f %dV%d' stroke='#555' stroke-dasharray='4'/>",
        LEFT + unit,
        TOP - 6,
        bottom);
    add(
        svg,
        "<text x='%.1f' y='%d' text-anchor='middle'>its speed</text>",
        LEFT + unit,
        bottom + 15);
    for (int series = 0; series < VALUES.size(); series++) {
      add(
          svg,
          "<rect x='%d' y='38' width='12' height='12' fill='%s'/>",
          LEFT + series * 140,
          COLOURS.get(series));
      add(svg, "<text x='%d' y='49'>%s</text>", LEFT + series * 140 + 18, VALUES.get(series));
    }
    for (int work = 0; work < WORKS.size(); work++) {
      int y = TOP + work * GROUP;
      add(
          svg,
          "<text x='%d' y='%d' text-anchor='end'>%s</text>",
          LEFT - 10,
          y + BAR + 4,
          WORKS.get(work));
      for (int series = 0; series < VALUES.size(); series++, y += BAR) {
        double ratio =
            Double.parseDouble(requireNonNull(ratios.getProperty(WORKS.get(work) + series)));
        add(
            svg,
            "<rect x='%d' y='%d' width='%.1f' height='%d' fill='%s'/>",
            LEFT,
            y,
            ratio * unit,
            BAR - 1,
            COLOURS.get(series));
        add(
            svg,
            "<text x='%.1f' y='%d'>%.2f×</text>",
            LEFT + Math.max(1, ratio) * unit + 6,
            y + BAR - 5,
            ratio);
      }
    }
    return svg + "</svg>\n";
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void add(StringBuilder svg, String element, Object... values) {
    svg.append(String.format(Locale.ROOT, element, values)).append('\n');
  }
}
