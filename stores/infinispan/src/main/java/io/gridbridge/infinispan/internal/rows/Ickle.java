package io.gridbridge.infinispan.internal.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.infinispan.internal.codec.Entity;
import io.gridbridge.infinispan.internal.codec.Message;
import io.gridbridge.infinispan.internal.codec.MessageWriter;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.toolkit.rows.JavaOrder;
import io.gridbridge.toolkit.rows.WhereClause;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes one query on an entity, and gathers its parameters. */
final class Ickle {
  /**
   * Servers take at most {@code ServerFilter.MOST_QUERY_PARAMETERS}. Up to there they plan a filter
   * of any shape in milliseconds.
   */
  static final int MOST_TERMS = 50;

  private final Entity entity;
  private final List<Optional<Message.Field>> fields;
  private final WhereClause where;

  /**
   * Servers keep a parsed query by its text, also after its type has been declared anew. So the
   * text differs wherever the fields do.
   */
  private final String alias;

  Ickle(Entity entity) {
    this.entity = entity;
    fields = entity.queryable();
    String layout =
        entity.value().fields().stream()
            .map(field -> field.number() + " " + field.name() + " " + field.wire())
            .toList()
            .toString();
    alias = "t" + UUID.nameUUIDFromBytes(layout.getBytes(UTF_8)).toString().replace("-", "");
    // A decimal is held as text.
    where =
        new WhereClause(
            this::path, operand -> !(operand instanceof BigDecimal), index -> ":p" + index);
  }

  /** The field of a column, if a query sees there just what a row does. */
  Optional<Message.Field> field(int column) {
    return fields.get(column);
  }

  /** That {@link #field} as a query names it. */
  Optional<String> path(int column) {
    return field(column).map(field -> alias + "." + field.name());
  }

  boolean translates(Condition condition) {
    return where.translate(asStored(condition)).isPresent();
  }

  /** The text from {@code FROM} on. Each condition must have a translation. */
  String from(List<Condition> conditions) {
    return "FROM "
        + entity.value().name()
        + " "
        + alias
        + where.of(conditions.stream().map(this::asStored).toList());
  }

  Map<String, Object> parameters() {
    Map<String, Object> named = new HashMap<>();
    for (Object argument : where.arguments()) {
      named.put("p" + named.size(), MessageWriter.toField(argument));
    }
    return named;
  }

  /** To a query an absent proto3 scalar is null, where a row has its default. */
  private Condition asStored(Condition condition) {
    if (condition instanceof Condition.And and) {
      return new Condition.And(asStored(and.left()), asStored(and.right()));
    } else if (condition instanceof Condition.Or or) {
      return new Condition.Or(asStored(or.left()), asStored(or.right()));
    } else if (condition instanceof Condition.IsNull test && zero(test.column()) != null) {
      return new Condition.And(test, new Condition.NotNull(test.column()));
    } else if (condition instanceof Condition.NotNull test && zero(test.column()) != null) {
      return orAbsent(test, test.column());
    } else if (condition instanceof Condition.In in) {
      Object zero = zero(in.column());
      return zero != null && in.operands().contains(zero) ? orAbsent(in, in.column()) : in;
    } else if (condition instanceof Condition.Compare compare) {

      return JavaOrder.holds(compare, zero(compare.column()))
          ? orAbsent(compare, compare.column())
          : compare;
    }
    // Only a prefix that is not empty has a translation, and the default lacks it.
    return condition;
  }

  private @Nullable Object zero(int column) {
    return field(column).map(Message.Field::absent).orElse(null);
  }

  private static Condition orAbsent(Condition condition, int column) {
    return new Condition.Or(condition, new Condition.IsNull(column));
  }
}
