package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.FilterSize;
import io.gridbridge.spi.rows.Pushdown;
import io.gridbridge.spi.rows.RowQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.expressions.filter.Predicate;

/**
 * Decides whether a scan fetches just the keys that the other side of its join turns out to have.
 */
final class JoinKeys {
  /** More than a scan joins in the time that one is fetched by key, as docs/benchmarks.md shows. */
  private static final int ROWS_PER_KEY = 50;

  private static final int MOST_KEYS = 100_000;

  /** For a table of unknown size, whose scan may well be over sooner than more are fetched. */
  private static final int MOST_KEYS_BLINDLY = 1_000;

  private JoinKeys() {}

  static boolean areFew(Predicate list) {
    return list.children().length <= MOST_KEYS + 1;
  }

  /** The query with these conditions too, unless a scan would serve better. */
  static Optional<RowQuery> narrow(GridScan.Agreed agreed, List<Condition> ofJoin) {
    if (ofJoin.isEmpty()) {
      return Optional.empty();
    }
    RowTarget table = agreed.table();
    RowQuery query = agreed.query();
    OptionalLong rows = Estimate.rows(table, query.conditions());
    long most = rows.isPresent() ? Math.max(1, rows.getAsLong() / ROWS_PER_KEY) : MOST_KEYS_BLINDLY;
    List<Condition> few =
        ofJoin.stream().filter(keys -> FilterSize.of(List.of(keys)).terms() <= most).toList();
    if (few.isEmpty()) {
      return Optional.empty();
    }
    List<Condition> all = Stream.concat(query.conditions().stream(), few.stream()).toList();
    List<Pushdown> verdicts = table.call(store -> store.pushdownAll(all));
    List<Condition> taken = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      if (verdicts.get(i) != Pushdown.EXACT && agreed.relied().contains(all.get(i))) {
        return Optional.empty();
      } else if (verdicts.get(i) != Pushdown.NONE) {
        taken.add(all.get(i));
      }
    }
    return few.stream().anyMatch(taken::contains)
        ? Optional.of(new RowQuery(query.columns(), taken, query.limit()))
        : Optional.empty();
  }
}
