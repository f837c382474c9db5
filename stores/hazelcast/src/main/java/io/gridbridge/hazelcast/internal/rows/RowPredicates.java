package io.gridbridge.hazelcast.internal.rows;

import com.hazelcast.query.Predicate;
import com.hazelcast.query.Predicates;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.FilterSize;
import io.gridbridge.toolkit.rows.JavaOrder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns conditions into predicates on the attributes that hold the columns. */
record RowPredicates(List<String> attributes) {
  /** Each test digs its field out of an entry anew, and more than these take longer than a scan. */
  private static final int MOST_TESTS = 6;

  /** Members hash a list's operands anew for each page. */
  private static final int MOST_TERMS = 1000;

  Predicate<?, ?> all(List<Condition> conditions) {
    return conditions.isEmpty()
        ? Predicates.alwaysTrue()
        : Predicates.and(
            needed(conditions)
                .map(condition -> of(condition).orElseThrow())
                .toArray(Predicate<?, ?>[]::new));
  }

  /** Empty if no predicate means the same. */
  Optional<Predicate<?, ?>> of(Condition condition) {
    if (condition instanceof Condition.And and) {
      return both(and.left(), and.right(), Predicates::and);
    } else if (condition instanceof Condition.Or or) {
      return both(or.left(), or.right(), Predicates::or);
    } else if (condition instanceof Condition.IsNull test) {
      return Optional.of(Predicates.equal(attributes.get(test.column()), null));
    } else if (condition instanceof Condition.NotNull test) {
      return Optional.of(Predicates.notEqual(attributes.get(test.column()), null));
    } else if (condition instanceof Condition.Contains contains) {
      String before = contains.place() == Condition.Place.START ? "" : ".*";
      String after = contains.place() == Condition.Place.END ? "" : ".*";
      return Optional.of(
          Predicates.regex(
              attributes.get(contains.column()),
              "(?s)" + before + Pattern.quote(contains.text()) + after));
    } else if (condition instanceof Condition.In in) {
      return in.operands().stream()
              .allMatch(operand -> JavaOrder.agrees(Condition.Operator.EQUAL, operand))
          ? Optional.of(
              Predicates.in(
                  attributes.get(in.column()),
                  in.operands().stream().map(RowPredicates::operand).toArray(Comparable<?>[]::new)))
          : Optional.empty();
    }
    Condition.Compare compare = (Condition.Compare) condition;
    if (!JavaOrder.agrees(compare.operator(), compare.operand())) {
      return Optional.empty();
    }
    String attribute = attributes.get(compare.column());
    Comparable<?> operand = operand(compare.operand());
    return Optional.of(
        switch (compare.operator()) {
          case EQUAL -> Predicates.equal(attribute, operand);
          case NOT_EQUAL ->
              Predicates.and(
                  Predicates.notEqual(attribute, null), Predicates.notEqual(attribute, operand));
          case LESS -> Predicates.lessThan(attribute, operand);
          case AT_MOST -> Predicates.lessEqual(attribute, operand);
          case GREATER -> Predicates.greaterThan(attribute, operand);
          case AT_LEAST -> Predicates.greaterEqual(attribute, operand);
        });
  }

  /**
   * Whether members apply this filter sooner than a scan would end. A list takes one look at its
   * field.
   */
  static boolean areCheap(List<Condition> conditions) {
    return FilterSize.of(conditions).terms() <= MOST_TERMS
        && needed(conditions).flatMap(RowPredicates::simpleTests).count() <= MOST_TESTS;
  }

  /** Spark tests each column for null that it compares, though no null passes a comparison. */
  private static Stream<Condition> needed(List<Condition> conditions) {
    return conditions.stream()
        .filter(
            condition ->
                !(condition instanceof Condition.NotNull test
                    && conditions.stream().anyMatch(other -> compares(other, test.column()))));
  }

  private static boolean compares(Condition condition, int column) {
    return (condition instanceof Condition.Compare compare && compare.column() == column)
        || (condition instanceof Condition.Contains contains && contains.column() == column);
  }

  /** What is left of a condition without its ANDs and ORs. */
  private static Stream<Condition> simpleTests(Condition condition) {
    if (condition instanceof Condition.And and) {
      return Stream.concat(simpleTests(and.left()), simpleTests(and.right()));
    }
    return condition instanceof Condition.Or or
        ? Stream.concat(simpleTests(or.left()), simpleTests(or.right()))
        : Stream.of(condition);
  }

  private Optional<Predicate<?, ?>> both(
      Condition left, Condition right, BinaryOperator<Predicate<?, ?>> how) {
    return of(left).flatMap(first -> of(right).map(second -> how.apply(first, second)));
  }

  private static Comparable<?> operand(Object value) {
    return value instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : (Comparable<?>) value;
  }
}
