package io.gridbridge.spark.internal.rdd;

import io.gridbridge.internal.paths.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spi.rows.Shape;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.Dependency;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * One read of a table, as a write that depends on it needs to know it. Spark tells a write nothing
 * of its query's sources, so each read leaves its mark: in the text of a plan, or on an RDD.
 */
public final class TrackedRead {
  private static final AtomicLong NUMBERS = new AtomicLong();
  private static final Pattern MARK = Pattern.compile("GridRead:(\\d+)");

  /** How Spark ends a plan that passes spark.sql.maxPlanStringLength. */
  private static final Pattern CUT_SHORT =
      Pattern.compile("\\.\\.\\. \\d+ more characters\\s*\\z|\\ATruncated plan");

  private static final Map<TrackedRead, Boolean> ALIVE =
      Collections.synchronizedMap(new WeakHashMap<>());
  private static final Map<RDD<?>, List<TrackedRead>> MARKED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final long number = NUMBERS.incrementAndGet();
  private final Target target;
  private final @Nullable Shape shape;
  private final @Nullable LongAccumulator labels;
  private final List<Integer> columns;

  /** A split of a DataFrame's scan. */
  public interface Split {
    /** On the driver. */
    TrackedRead read();
  }

  /**
   * A read that a write can find for as long as this object is in use.
   *
   * @param shape null for a read of entries
   * @param columns the positions that it reads, metadata included
   * @param labels counts the tasks that gave labelled values; null where there can be none
   */
  public TrackedRead(
      Target target,
      @Nullable Shape shape,
      List<Integer> columns,
      @Nullable LongAccumulator labels) {
    this.columns = List.copyOf(columns);
    this.target = target;
    this.shape = shape;
    this.labels = labels;
    ALIVE.put(this, true);
  }

  /** The statement that this thread is running. */
  public static Optional<QueryExecution> running() {
    return Optional.ofNullable(
            SparkSettings.running().getLocalProperty(SQLExecution.EXECUTION_ID_KEY()))
        .map(id -> SQLExecution.getQueryExecution(Long.parseLong(id)));
  }

  /** The reads of the {@linkplain #running running} statement. */
  public static List<TrackedRead> ofRunning() {
    return running().map(TrackedRead::in).orElse(List.of());
  }

  /** The reads of a query, those behind its cached parts and its subqueries too. */
  public static List<TrackedRead> in(QueryExecution query) {
    String plan = query.simpleString();
    boolean cut = CUT_SHORT.matcher(plan).find();
    Set<String> marks =
        MARK.matcher(plan).results().map(mark -> mark.group()).collect(Collectors.toSet());
    return alive(source -> cut || marks.contains(source.toString()));
  }

  /**
   * The reads that were {@linkplain #mark marked} on an RDD or its ancestors, and the scans among
   * those.
   */
  public static List<TrackedRead> behind(RDD<?> last) {
    List<TrackedRead> found = new ArrayList<>();
    Set<RDD<?>> seen = new HashSet<>(Set.of(last));
    Deque<RDD<?>> waiting = new ArrayDeque<>(seen);
    while (!waiting.isEmpty()) {
      RDD<?> rdd = waiting.remove();
      found.addAll(MARKED.getOrDefault(rdd, List.of()));
      found.addAll(ofSplits(rdd));
      for (Object dependency : items(rdd, "dependencies")) {
        RDD<?> parent = ((Dependency<?>) dependency).rdd();
        if (seen.add(parent)) {
          waiting.add(parent);
        }
      }
    }
    return found;
  }

  public static void mark(RDD<?> rdd, List<TrackedRead> sources) {
    MARKED.put(rdd, sources);
  }

  /** Whether one of the reads may be of this table, under whatever name or properties. */
  public static boolean include(List<TrackedRead> sources, Target table) {
    Configuration hadoop = SparkSettings.running().hadoopConfiguration();
    List<Target> candidates =
        sources.stream()
            .map(TrackedRead::target)
            .filter(read -> read.store().name().equals(table.store().name()))
            .distinct()
            .toList();
    return !candidates.isEmpty()
        && candidates.stream()
            .map(read -> read.identity(hadoop))
            .anyMatch(table.identity(hadoop)::mayBe);
  }

  public Target target() {
    return target;
  }

  public Optional<Shape> shape() {
    return Optional.ofNullable(shape);
  }

  public List<Integer> columns() {
    return columns;
  }

  public @Nullable LongAccumulator labels() {
    return labels;
  }

  /** The mark, for the description of a plan's node. */
  @Override
  public String toString() {
    return "GridRead:" + number;
  }

  private static List<TrackedRead> alive(Predicate<TrackedRead> test) {
    synchronized (ALIVE) {
      return ALIVE.keySet().stream().filter(test).toList();
    }
  }

  /** The read whose splits these are, if the RDD is the scan of a DataFrame. */
  private static List<TrackedRead> ofSplits(RDD<?> rdd) {
    if (!rdd.getClass().getName().endsWith(".DataSourceRDD") || rdd.getNumPartitions() == 0) {
      return List.of();
    }
    return items(rdd.partitions()[0], "inputPartitions?").stream()
        .flatMap(split -> split instanceof Split ours ? Stream.of(ours.read()) : Stream.empty())
        .toList();
  }

  /**
   * Calls a method that returns a Scala collection, whose class differs between versions of Scala.
   */
  private static List<Object> items(Object owner, String methodPattern) {
    List<Object> items = new ArrayList<>();
    try {
      for (Method method : owner.getClass().getMethods()) {
        if (method.getName().matches(methodPattern) && method.getParameterCount() == 0) {
          Object result = method.invoke(owner);
          scala.collection.Iterator<?> all =
              result instanceof scala.Option<?> one
                  ? one.iterator()
                  : ((scala.collection.Iterable<?>) result).iterator();
          while (all.hasNext()) {
            items.add(all.next());
          }
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new GridException("Cannot learn from Spark which tables this write reads.", e);
    }
    return items;
  }
}
