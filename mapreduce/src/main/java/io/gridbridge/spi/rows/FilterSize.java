package io.gridbridge.spi.rows;

import java.util.List;

/**
 * How large a filter is, for a store that plans only small ones cheaply. The figures stop at {@link
 * Integer#MAX_VALUE}.
 *
 * @param terms its simple tests, with one for each operand of a list
 * @param clauses the ORs that it has when written as an AND of ORs
 * @param alternatives the ANDs that it has when written as an OR of ANDs
 */
public record FilterSize(int terms, int clauses, int alternatives) {
  private static final FilterSize NOTHING = new FilterSize(0, 0, 1);

  /** Of the filter in which all these hold. */
  public static FilterSize of(List<Condition> conditions) {
    return conditions.stream().map(FilterSize::of).reduce(NOTHING, FilterSize::and);
  }

  private static FilterSize of(Condition condition) {
    if (condition instanceof Condition.And and) {
      return of(and.left()).and(of(and.right()));
    } else if (condition instanceof Condition.Or or) {
      return of(or.left()).or(of(or.right()));
    } else if (condition instanceof Condition.In in) {
      return new FilterSize(in.operands().size(), 1, in.operands().size());
    }
    // A store may write these as two tests.
    boolean pair =
        condition instanceof Condition.Contains
            || (condition instanceof Condition.Compare compare
                && compare.operator() == Condition.Operator.NOT_EQUAL);
    return pair ? new FilterSize(2, 2, 1) : new FilterSize(1, 1, 1);
  }

  private FilterSize and(FilterSize other) {
    return capped(
        (long) terms + other.terms,
        (long) clauses + other.clauses,
        (long) alternatives * other.alternatives);
  }

  private FilterSize or(FilterSize other) {
    return capped(
        (long) terms + other.terms,
        (long) clauses * other.clauses,
        (long) alternatives + other.alternatives);
  }

  private static FilterSize capped(long terms, long clauses, long alternatives) {
    int most = Integer.MAX_VALUE;
    return new FilterSize(
        (int) Math.min(most, terms),
        (int) Math.min(most, clauses),
        (int) Math.min(most, alternatives));
  }
}
