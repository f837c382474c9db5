package io.gridbridge.toolkit.rows;

import io.gridbridge.spi.rows.Condition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies conditions in the place of a server that keeps to {@link JavaOrder}. */
public final class RowFilter {
  private RowFilter() {}

  public static boolean passes(List<Condition> conditions, @Nullable Object[] row) {
    for (Condition condition : conditions) {
      if (!passes(condition, row)) {
        return false;
      }
    }
    return true;
  }

  private static boolean passes(Condition condition, @Nullable Object[] row) {
    if (condition instanceof Condition.And and) {
      return passes(and.left(), row) && passes(and.right(), row);
    } else if (condition instanceof Condition.Or or) {
      return passes(or.left(), row) || passes(or.right(), row);
    } else if (condition instanceof Condition.IsNull test) {
      return row[test.column()] == null;
    } else if (condition instanceof Condition.NotNull test) {
      return row[test.column()] != null;
    } else if (condition instanceof Condition.In in) {
      return row[in.column()] != null && in.operands().contains(row[in.column()]);
    } else if (condition instanceof Condition.Contains part) {
      return row[part.column()] instanceof String text
          && switch (part.place()) {
            case START -> text.startsWith(part.text());
            case END -> text.endsWith(part.text());
            case ANYWHERE -> text.contains(part.text());
          };
    }
    Condition.Compare compare = (Condition.Compare) condition;
    return JavaOrder.holds(compare, row[compare.column()]);
  }
}
