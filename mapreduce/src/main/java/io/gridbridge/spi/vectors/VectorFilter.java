package io.gridbridge.spi.vectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.Condition;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A {@link Condition} on the rows of a batch.
 *
 * @param columns those that must be set in a row before it is tested
 */
public record VectorFilter(Set<Integer> columns, IntPredicate passes) {
  /** Empty if the batch lacks one of the condition's columns. */
  public static Optional<VectorFilter> of(Condition condition, VectorBatch batch) {
    Set<Integer> columns = condition.columns();
    return columns.stream().allMatch(at -> batch.vector(at) != null)
        ? Optional.of(new VectorFilter(columns, compile(condition, batch)))
        : Optional.empty();
  }

  private static IntPredicate compile(Condition condition, VectorBatch batch) {
    if (condition instanceof Condition.And and) {
      return compile(and.left(), batch).and(compile(and.right(), batch));
    } else if (condition instanceof Condition.Or or) {
      return compile(or.left(), batch).or(compile(or.right(), batch));
    }
    ValueVector values = requireNonNull(batch.vector(condition.columns().iterator().next()));
    if (condition instanceof Condition.Compare compare) {
      return comparing(values, compare);
    } else if (condition instanceof Condition.In in) {
      return among(values, in.operands());
    } else if (condition instanceof Condition.Contains contains) {
      return containing(values, contains.place(), contains.text().getBytes(UTF_8));
    }
    boolean wanted = condition instanceof Condition.IsNull;
    return row -> values.isNull(row) == wanted;
  }

  private static IntPredicate comparing(ValueVector values, Condition.Compare compare) {
    ValueVector operand = vectorOf(values.column(), List.of(compare.operand()));
    // Whether a value passes that is below the operand, equal to it, or above it.
    boolean[] verdicts =
        switch (compare.operator()) {
          case EQUAL -> new boolean[] {false, true, false};
          case NOT_EQUAL -> new boolean[] {true, false, true};
          case LESS -> new boolean[] {true, false, false};
          case AT_MOST -> new boolean[] {true, true, false};
          case GREATER -> new boolean[] {false, false, true};
          case AT_LEAST -> new boolean[] {false, true, true};
        };
    return row ->
        !values.isNull(row) && verdicts[1 + Integer.signum(values.compare(row, operand, 0))];
  }

  private static IntPredicate among(ValueVector values, List<Object> operands) {
    ValueVector list = vectorOf(values.column(), operands);
    int[] sorted =
        IntStream.range(0, operands.size())
            .boxed()
            .sorted((a, b) -> list.compare(a, list, b))
            .mapToInt(Integer::intValue)
            .toArray();
    return row -> {
      int low = 0;
      int high = values.isNull(row) ? 0 : sorted.length;
      while (low < high) {
        int middle = (low + high) >>> 1;
        int order = values.compare(row, list, sorted[middle]);
        if (order == 0) {
          return true;
        } else if (order < 0) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return false;
    };
  }

  private static IntPredicate containing(ValueVector values, Condition.Place place, byte[] text) {
    return row -> {
      int room = values.length(row) - text.length;
      if (values.isNull(row) || room < 0) {
        return false;
      }
      byte[] bytes = values.bytes();
      int last = values.start(row) + (place == Condition.Place.START ? 0 : room);
      for (int at = values.start(row) + (place == Condition.Place.END ? room : 0);
          at <= last;
          at++) {
        if (text.length == 0
            || (bytes[at] == text[0]
                && Arrays.equals(bytes, at, at + text.length, text, 0, text.length))) {
          return true;
        }
      }
      return false;
    };
  }

  private static ValueVector vectorOf(Column column, List<Object> operands) {
    ValueVector vector = new ValueVector(column, operands.size());
    for (int i = 0; i < operands.size(); i++) {
      vector.set(i, operands.get(i));
    }
    return vector;
  }
}
