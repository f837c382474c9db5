package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.rdd.TrackedRead;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BinaryExpression;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EqualNullSafe;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import org.apache.spark.sql.catalyst.trees.TreePattern;
import org.apache.spark.sql.catalyst.trees.UnaryLike;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.execution.CommandExecutionMode;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2ScanRelation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the join in the running statement that keeps only those rows of a scan whose keys its other
 * side names. Spark's runtime filters do not reach the target of a MERGE, so this reads Catalyst's
 * plan. A plan that it does not understand leads to a scan.
 */
final class KeyJoin {
  private static final Logger LOG = LoggerFactory.getLogger(KeyJoin.class);
  private static final Set<String> DROPS_LEFT = Set.of("INNER", "LEFT SEMI", "RIGHT OUTER");
  private static final Set<String> DROPS_RIGHT = Set.of("INNER", "LEFT OUTER");

  /** These may give other rows when they are computed again. */
  private static final Pattern UNREPEATABLE =
      Pattern.compile("(Global|Local)Limit|Offset|Sample|Tail");

  private static final Set<DataType> WHOLE =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private final Scan scan;
  private final List<String> key;

  /** What each column is compared with, and whether only the key's columns are tested. */
  private record Match(Map<String, Expression> values, boolean alone) {}

  private KeyJoin(Scan scan, List<String> key) {
    this.scan = scan;
    this.key = key;
  }

  /** A query with a column for each of the key's. That of a whole number may be wider. */
  static Optional<QueryExecution> keys(Scan scan, List<String> key) {
    QueryExecution running = TrackedRead.running().orElse(null);
    try {
      LogicalPlan found =
          running == null ? null : new KeyJoin(scan, key).in(running.optimizedPlan());
      if (running == null || found == null) {
        return Optional.empty();
      }
      QueryExecution keys =
          SparkSession.active().sessionState().executePlan(found, CommandExecutionMode.ALL());
      SparkPlan unused = keys.executedPlan();
      return Optional.of(keys);
    } catch (Exception
        | LinkageError e) { // Spark throws checked exceptions that it does not declare.
      LOG.warn(
          "The table is scanned, as the keys of this statement cannot be told: {}", e.toString());
      return Optional.empty();
    }
  }

  private @Nullable LogicalPlan in(LogicalPlan plan) throws ReflectiveOperationException {
    if (!(plan instanceof Join join)) {
      return plan instanceof UnaryLike<?> unary ? in((LogicalPlan) unary.child()) : null;
    }
    String type = join.joinType().sql();
    List<Expression> on = on(join);
    LogicalPlan found = DROPS_LEFT.contains(type) ? between(join.left(), join.right(), on) : null;
    if (found == null && DROPS_RIGHT.contains(type)) {
      found = between(join.right(), join.left(), on);
    }
    found = found != null ? found : in(join.left());
    return found != null ? found : in(join.right());
  }

  private @Nullable LogicalPlan between(LogicalPlan table, LogicalPlan source, List<Expression> on)
      throws ReflectiveOperationException {
    Match match = match(table, source, on);
    return match != null && repeats(source) ? select(match.values(), source) : null;
  }

  /** What the right side gives for each of the key's columns, if the join tests nothing else. */
  static Optional<Map<String, Expression>> alone(Scan scan, List<String> key, Join join) {
    return Optional.ofNullable(new KeyJoin(scan, key).match(join.left(), join.right(), on(join)))
        .filter(Match::alone)
        .map(Match::values);
  }

  /** Spark moves a test against a constant out of the join, which may then have none. */
  private static List<Expression> on(Join join) {
    return join.condition().isEmpty() ? List.of() : List.of(join.condition().get());
  }

  private @Nullable Match match(LogicalPlan table, LogicalPlan source, List<Expression> on) {
    Deque<Expression> tests = new ArrayDeque<>(on);
    LogicalPlan below = table;
    while (below instanceof Project || below instanceof Filter) {
      if (below instanceof Filter filter) {
        tests.add(filter.condition());
      }
      below = (LogicalPlan) ((UnaryLike<?>) below).child();
    }
    if (!(below instanceof DataSourceV2ScanRelation read && scan.equals(read.scan()))) {
      return null;
    }
    Map<String, Expression> values = new HashMap<>();
    int made = 0;
    while (!tests.isEmpty()) {
      Expression test = tests.remove();
      if (test instanceof And and) {
        tests.addAll(List.of(and.left(), and.right()));
        continue;
      }
      boolean implied =
          test instanceof IsNotNull notNull
              && notNull.child() instanceof AttributeReference column
              && below.outputSet().contains(column)
              && key.contains(column.name());
      made += implied ? 0 : 1;
      if (test instanceof EqualTo || test instanceof EqualNullSafe) {
        BinaryExpression equal = (BinaryExpression) test;
        List<Expression> sides = List.of((Expression) equal.left(), (Expression) equal.right());
        for (int side = 0; side < 2; side++) {
          Expression value = sides.get(1 - side);
          if (unwidened(sides.get(side)) instanceof AttributeReference column
              && below.outputSet().contains(column)
              && value.deterministic()
              && !value.containsPattern(TreePattern.PLAN_EXPRESSION())
              && value.references().subsetOf(source.outputSet())) {
            values.put(column.name(), value);
          }
        }
      }
    }
    return values.keySet().containsAll(key) ? new Match(values, made == key.size()) : null;
  }

  private static Expression unwidened(Expression side) {
    return side instanceof Cast cast
            && WHOLE.containsAll(List.of(cast.dataType(), cast.child().dataType()))
            && cast.dataType().defaultSize() > cast.child().dataType().defaultSize()
        ? cast.child()
        : side;
  }

  /** A subquery may be a runtime filter that reads this very scan. */
  private static boolean repeats(LogicalPlan source) {
    TreeNode<?> node;
    for (int i = 0; (node = source.apply(i)) != null; i++) {
      if (UNREPEATABLE.matcher(node.nodeName()).matches()) {
        return false;
      }
    }
    return source.deterministic() && !source.containsPattern(TreePattern.PLAN_EXPRESSION());
  }

  /** By reflection, as the constructors take Scala's collections. */
  private LogicalPlan select(Map<String, Expression> values, LogicalPlan source)
      throws ReflectiveOperationException {
    Object none = Class.forName("scala.collection.immutable.Nil$").getField("MODULE$").get(null);
    Object columns = none;
    for (int i = key.size() - 1; i >= 0; i--) {
      Object alias =
          Alias.class.getConstructors()[0].newInstance(
              values.get(key.get(i)),
              "key" + i,
              NamedExpression.newExprId(),
              none,
              scala.Option.empty(),
              none);
      columns = none.getClass().getMethod("$colon$colon", Object.class).invoke(columns, alias);
    }
    return (LogicalPlan) Project.class.getConstructors()[0].newInstance(columns, source);
  }
}
