package io.gridbridge.spi.rows;

import io.gridbridge.mapreduce.GridException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the entries of keys that a row does not tell in full, by trying each form of them. */
public final class KeyForms {
  private static final int BATCH_KEYS = 2048;

  /** Gives the stored keys that a row's key may stand for. */
  public interface Forms<K> {
    List<?> of(K key) throws IOException;
  }

  /** Gives for each stored key in turn its value, or null. */
  public interface Fetcher {
    List<@Nullable Object> fetch(List<Object> keys) throws IOException;
  }

  private KeyForms() {}

  /** For each key in turn the entries under its forms. */
  public static <K> List<List<Map.Entry<Object, Object>>> find(
      List<K> keys, Forms<K> forms, Fetcher fetcher) throws IOException {
    List<List<Map.Entry<Object, Object>>> found = new ArrayList<>();
    while (found.size() < keys.size()) {
      List<List<?>> batch = new ArrayList<>();
      List<Object> asked = new ArrayList<>();
      while (asked.size() < BATCH_KEYS && found.size() + batch.size() < keys.size()) {
        List<?> tried = forms.of(keys.get(found.size() + batch.size()));
        batch.add(tried);
        asked.addAll(tried);
      }
      Iterator<@Nullable Object> values = fetcher.fetch(asked).iterator();
      for (List<?> tried : batch) {
        List<Map.Entry<Object, Object>> entries = new ArrayList<>(1);
        for (Object form : tried) {
          Object value = values.next();
          if (value != null) {
            entries.add(Map.entry(form, value));
          }
        }
        found.add(entries);
      }
    }
    return found;
  }

  /** A decimal in each scale up to the given one, a zero with either sign, or else just the key. */
  public static List<?> ofNumber(Object key, int largestScale) {
    if (key instanceof BigDecimal number) {
      BigDecimal shortest = number.stripTrailingZeros();
      return IntStream.rangeClosed(shortest.scale(), Math.max(number.scale(), largestScale))
          .mapToObj(shortest::setScale)
          .toList();
    } else if (key instanceof Double number && number == 0) {
      return List.of(0.0, -0.0);
    }
    return key instanceof Float number && number == 0 ? List.of(0.0f, -0.0f) : List.of(key);
  }

  /** The error for a key with several entries. It begins with the table and ends in the advice. */
  public static GridException ambiguous(
      String table, List<Map.Entry<Object, Object>> entries, String advice) {
    String both = entries.get(0).getKey() + " and " + entries.get(1).getKey();
    return new GridException(
        table + " has entries under both " + both + ", which are one key to a row; " + advice);
  }
}
