package io.gridbridge.toolkit;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.ClientProperties;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one was meant to be. */
public final class Suggestions {
  private Suggestions() {}

  /** Ends a sentence about an unknown name with the nearest known one, if any is like it. */
  public static String didYouMean(String given, Collection<String> known) {
    String lower = given.toLowerCase(Locale.ROOT);
    return known.stream()
        .filter(name -> alike(lower, name.toLowerCase(Locale.ROOT)))
        .sorted()
        .min(Comparator.comparingInt(name -> distance(lower, name.toLowerCase(Locale.ROOT))))
        .map(nearest -> "; did you mean '" + nearest + "'?")
        .orElse(".");
  }

  /** Throws for a setting that is the store's own by its name, and yet is none of those known. */
  public static void refuseUnknown(
      ClientProperties properties, Predicate<String> own, Collection<String> known) {
    for (String name : properties.asMap().keySet()) {
      if (own.test(name) && !known.contains(name)) {
        throw new GridException(
            "Unknown setting '" + name + "' in " + properties + didYouMean(name, known));
      }
    }
  }

  /**
   * A name that only lacks its prefix is like it, and so is one that shares a third of its letters.
   */
  private static boolean alike(String given, String known) {
    return known.endsWith(given)
        || 3 * distance(given, known) <= 2 * Math.max(given.length(), known.length());
  }

  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
