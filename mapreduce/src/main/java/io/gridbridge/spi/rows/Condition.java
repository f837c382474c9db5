package io.gridbridge.spi.rows;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A test on a row, with Spark's meaning. Negation is already worked in, so a null fails every test
 * but {@link IsNull}. Operands are never null and have their column's type.
 *
 * <p>NaN equals itself and is above every other number, and -0.0 equals 0.0. Strings compare by
 * code point, which is the order of their UTF-8 and not that of {@link String#compareTo}. Binary
 * values compare unsigned, and decimals whatever their scale.
 */
public sealed interface Condition extends Serializable {
  enum Operator {
    EQUAL,
    NOT_EQUAL,
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST
  }

  enum Place {
    START,
    END,
    ANYWHERE
  }

  /** The positions of the columns that it tests. */
  default Set<Integer> columns() {
    Set<Integer> columns = new LinkedHashSet<>();
    Deque<Condition> open = new ArrayDeque<>(List.of(this));
    while (!open.isEmpty()) {
      Condition next = open.pop();
      if (next instanceof And and) {
        open.addAll(List.of(and.left(), and.right()));
      } else if (next instanceof Or or) {
        open.addAll(List.of(or.left(), or.right()));
      } else if (next instanceof Compare compare) {
        columns.add(compare.column());
      } else if (next instanceof In in) {
        columns.add(in.column());
      } else if (next instanceof Contains contains) {
        columns.add(contains.column());
      } else {
        columns.add(next instanceof IsNull test ? test.column() : ((NotNull) next).column());
      }
    }
    return columns;
  }

  /** Columns are given by their position in the table's schema. */
  record Compare(int column, Operator operator, Object operand) implements Condition {}

  /** There is at least one operand. */
  record In(int column, List<Object> operands) implements Condition {}

  record IsNull(int column) implements Condition {}

  record NotNull(int column) implements Condition {}

  /** The text stands in the value as it is: case counts, and nothing in it is a wildcard. */
  record Contains(int column, Place place, String text) implements Condition {}

  record And(Condition left, Condition right) implements Condition {}

  record Or(Condition left, Condition right) implements Condition {}
}
