package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spi.rows.RowSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.objects.AssertNotNull;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.MergeRows;
import org.apache.spark.sql.catalyst.trees.UnaryLike;
import org.apache.spark.sql.catalyst.util.RowDeltaUtils;
import org.apache.spark.sql.connector.read.Scan;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Recognises a MERGE that stores the same row whether or not the table has its key. Its scan gives
 * nothing, so Spark inserts each row of the source, and those replace what the table has. A plan
 * that is not understood leads to a read.
 */
public final class Upsert {
  private static final Logger LOG = LoggerFactory.getLogger(Upsert.class);

  private final BooleanSupplier allowed;
  private volatile boolean chosen;

  /** The supplier tells whether a put leaves in the table what an update would. */
  public Upsert(BooleanSupplier allowed) {
    this.allowed = allowed;
  }

  /** Whether the statement has not read the table. */
  public boolean isChosen() {
    return chosen;
  }

  /** Returns whether this scan of the running statement may give no rows, which it then must. */
  boolean choose(Scan scan, RowSchema schema) {
    try {
      chosen = isRunning(scan, schema) && allowed.getAsBoolean();
    } catch (ReflectiveOperationException | LinkageError e) {
      LOG.warn("The table is read, as this statement's clauses cannot be told: {}", e.toString());
    }
    return chosen;
  }

  private static boolean isRunning(Scan scan, RowSchema schema)
      throws ReflectiveOperationException {
    MergeRows merge =
        TrackedRead.running()
            .map(query -> first(query.optimizedPlan(), MergeRows.class))
            .orElse(null);
    Join join = merge == null ? null : first(merge, Join.class);
    if (merge == null || join == null || !join.joinType().sql().equals("RIGHT OUTER")) {
      return false;
    }
    Map<String, Expression> keys = KeyJoin.alone(scan, schema.keyNames(), join).orElse(null);
    Map<String, Expression> updated =
        row(merge, "matchedInstructions", RowDeltaUtils.UPDATE_OPERATION());
    Map<String, Expression> inserted =
        row(merge, "notMatchedInstructions", RowDeltaUtils.INSERT_OPERATION());
    if (keys == null) {
      return false;
    }
    for (String name : schema.names()) {
      Expression value = inserted.get(name);
      Expression changed = updated.get(name);
      Expression key = keys.get(name);
      if (value == null || changed == null || (key != null && !value.semanticEquals(key))) {
        return false;
      }
      boolean keyStays =
          key != null
              && changed instanceof Attribute own
              && own.name().equals(name)
              && join.left().outputSet().contains(own);
      if (!keyStays && !changed.semanticEquals(value)) {
        return false;
      }
    }
    return true;
  }

  /** The values of the clauses by column, if those are one without a condition; or else none. */
  private static Map<String, Expression> row(MergeRows merge, String clauses, int operation)
      throws ReflectiveOperationException {
    Map<String, Expression> row = new HashMap<>();
    List<?> all = items(merge, clauses);
    if (all.size() == 1
        && all.get(0) instanceof MergeRows.Keep clause
        && clause.condition() instanceof Literal condition
        && Boolean.TRUE.equals(condition.value())) {
      List<?> columns = items(merge, "output");
      List<?> values = items(clause, "output");
      if (values.get(0) instanceof Literal kind && Objects.equals(kind.value(), operation)) {
        for (int i = 1; i < values.size(); i++) {
          Expression value = (Expression) values.get(i);
          row.putIfAbsent(
              ((Attribute) columns.get(i)).name(),
              value instanceof AssertNotNull checked ? checked.child() : value);
        }
      }
    }
    return row;
  }

  /** The nearest such node at or below this one, before the plan forks. */
  private static <T> @Nullable T first(Object node, Class<T> type) {
    if (type.isInstance(node)) {
      return type.cast(node);
    }
    return node instanceof UnaryLike<?> unary ? first(unary.child(), type) : null;
  }

  /** By reflection, as the type of a sequence differs between versions of Scala. */
  private static List<?> items(Object node, String getter) throws ReflectiveOperationException {
    List<Object> items = new ArrayList<>();
    Object sequence = node.getClass().getMethod(getter).invoke(node);
    for (scala.collection.Iterator<?> each = ((scala.collection.Iterable<?>) sequence).iterator();
        each.hasNext(); ) {
      items.add(each.next());
    }
    return items;
  }
}
