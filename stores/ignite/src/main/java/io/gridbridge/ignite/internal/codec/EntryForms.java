package io.gridbridge.ignite.internal.codec;

import io.gridbridge.spi.rows.RowSchema;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * How the entries of a table are written, as far as its definition leaves that open. Ignite tells
 * keys apart by their bytes, so a row's key must come out as the application would write it.
 *
 * @param keyOrders the orders in which stored keys may hold the key's columns, the usual one first
 * @param scales by column, where its decimals all have the same
 * @param repeated the key columns that the value holds as well
 * @param keyExcess what stored keys hold beyond the key's columns, or empty
 * @param undeclared the fields of stored values that no column shows
 * @param finer what else stored values hold beyond their columns
 */
public record EntryForms(
    List<List<Integer>> keyOrders,
    Map<Integer, Integer> scales,
    List<Integer> repeated,
    String keyExcess,
    List<String> undeclared,
    List<String> finer)
    implements Serializable {

  /** Those of Ignite's SQL, whose keys hold their fields in the order of its creation. */
  public static EntryForms ofSql(RowSchema schema) {
    List<List<Integer>> places = schema.fieldsByColumn();
    return new EntryForms(
        List.of(
            schema.key().stream()
                .sorted(Comparator.comparing(at -> places.get(at).get(0)))
                .toList()),
        Map.of(),
        List.of(),
        "",
        List.of(),
        List.of());
  }
}
