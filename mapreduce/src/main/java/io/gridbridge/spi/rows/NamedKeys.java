package io.gridbridge.spi.rows;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a filter names, by an equality or a list for each column of the key.
 *
 * @param tests one for each of those columns, in the key's order
 */
record NamedKeys(RowSchema schema, List<Condition> tests) {
  /** Lists multiply. One alone is in memory already, and may be of any length. */
  private static final int MOST_COMBINATIONS = 10_000;

  /** Takes the first test that it finds for each column. */
  static Optional<NamedKeys> of(RowSchema schema, List<Condition> filter) {
    List<Condition> tests = new ArrayList<>();
    double combinations = 1;
    int longest = 1;
    for (int column : schema.key()) {
      Condition test =
          filter.stream().filter(part -> !values(part, column).isEmpty()).findFirst().orElse(null);
      if (test == null) {
        return Optional.empty();
      }
      tests.add(test);
      combinations *= values(test, column).size();
      longest = Math.max(longest, values(test, column).size());
    }
    return tests.isEmpty() || combinations > Math.max(longest, MOST_COMBINATIONS)
        ? Optional.empty()
        : Optional.of(new NamedKeys(schema, tests));
  }

  /** Whether each of these keys passes the condition. */
  boolean imply(Condition condition) {
    return tests.contains(condition)
        || (condition instanceof Condition.NotNull test && schema.key().contains(test.column()));
  }

  /** Each key once, as a row in which the key's columns are set. */
  List<@Nullable Object[]> rows() {
    List<@Nullable Object[]> rows = new ArrayList<>();
    rows.add(new Object[schema.size()]);
    for (int i = 0; i < tests.size(); i++) {
      int column = schema.key().get(i);
      int scale = schema.column(column).type().scale();
      List<@Nullable Object[]> longer = new ArrayList<>();
      for (@Nullable Object[] row : rows) {
        for (Object value : values(tests.get(i), column)) {
          @Nullable Object[] next = row.clone();
          next[column] =
              value instanceof BigDecimal number
                  ? number.setScale(scale, RoundingMode.DOWN)
                  : value;
          longer.add(next);
        }
      }
      rows = longer;
    }
    Map<List<Object>, @Nullable Object[]> distinct = new LinkedHashMap<>();
    rows.forEach(row -> distinct.put(schema.keyOf(row), row));
    return new ArrayList<>(distinct.values());
  }

  private static List<Object> values(Condition condition, int column) {
    if (condition instanceof Condition.In in && in.column() == column) {
      return in.operands();
    }
    return condition instanceof Condition.Compare compare
            && compare.column() == column
            && compare.operator() == Condition.Operator.EQUAL
        ? List.of(compare.operand())
        : List.of();
  }
}
