package io.gridbridge.spark.internal.sql.plan;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.Labelled;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.util.LongAccumulator;

/**
 * Refuses a write that would store labelled values where more users can see them. The labels of
 * each source must be both read by the query and written with the rows.
 */
public final class LabelGuard {
  private final String table;
  private final List<Watched> watched = new ArrayList<>();
  private final boolean takesLabels;

  private record Watched(RowTarget table, LongAccumulator shown) {}

  /**
   * Throws at once if a source's default label would be lost.
   *
   * @param asked whose given options alone count, as a default label says nothing of these rows
   */
  public LabelGuard(List<TrackedRead> sources, WritePlan plan, Access asked) {
    this(sources, plan, Optional.of(asked));
  }

  /** For a write that changes values under the labels that they have, and so can state none. */
  public LabelGuard(List<TrackedRead> sources, WritePlan plan) {
    this(sources, plan, Optional.empty());
  }

  private LabelGuard(List<TrackedRead> sources, WritePlan plan, Optional<Access> asked) {
    RowTarget target = plan.table();
    table = plan.access().toString();
    takesLabels = plan.canOpen() && ask(target, labelled -> true, false);
    List<TrackedRead> labelled =
        sources.stream().filter(source -> source.labels() != null).toList();
    if (labelled.isEmpty()
        || plan.operation() == WriteOperation.REMOVE
        || plan.access().get(SparkOptions.LABELS) == SparkOptions.Labels.DROP) {
      return;
    }
    int[] places = plan.sources();
    List<Integer> written =
        IntStream.range(0, places.length).filter(at -> places[at] >= 0).boxed().toList();
    boolean stated =
        takesLabels
            && asked.isPresent()
            && ask(target, labels -> labels.statesLabels(written), false);
    boolean whole = takesLabels && asked.isPresent() && labelsWholeWrite(plan, asked.get());
    for (TrackedRead source : labelled) {
      RowTarget read = RowTarget.of(source.target(), source.shape().orElseThrow());
      boolean carried = stated && ask(read, labels -> labels.statesLabels(source.columns()), false);
      // Only a source's metadata shows its default label; a column of labels leaves that out.
      boolean kept = whole || (carried && !read.metadata().isEmpty());
      String inherited = kept ? "" : ask(read, Labelled::defaultLabel, "");
      if (!inherited.isEmpty()
          && !(takesLabels && inherited.equals(ask(target, Labelled::defaultLabel, "")))) {
        throw refusal(read, "gives its values the default label " + inherited);
      }
      if (!carried && ask(read, Labelled::mayShowLabels, false)) {
        watched.add(new Watched(read, requireNonNull(source.labels())));
      }
    }
  }

  /**
   * Whether the query must have run, and {@link #check} passed, before a reader can see its rows.
   */
  public boolean isWatching() {
    return !watched.isEmpty();
  }

  public void check() {
    for (Watched source : watched) {
      if (source.shown().sum() > 0) {
        throw refusal(source.table(), "holds labelled values");
      }
    }
  }

  private static boolean labelsWholeWrite(WritePlan plan, Access asked) {
    Access alone = new Access(asked.properties(), asked.table(), Options.none(), asked.given());
    Access same =
        plan.isBulk() ? alone.with(SparkOptions.WRITE_MODE.is(SparkOptions.WriteMode.BULK)) : alone;
    return ask(
        RowTarget.of(WritePlan.target(same), plan.table().shape()),
        Labelled::labelsWholeWrite,
        false);
  }

  private GridException refusal(RowTarget source, String reason) {
    return new GridException(
        String.format(
            "Nothing was written: table %s %s, which would not stay so in %s. %sTo store them"
                + " without their own labels, set the option %s=drop.",
            source.target().table(),
            reason,
            table,
            takesLabels ? ask(source, Labelled::labelAdvice, "") + " " : "",
            SparkOptions.LABELS.name()));
  }

  private interface Question<T> {
    T of(Labelled table) throws IOException;
  }

  private static <T> T ask(RowTarget table, Question<T> question, T otherwise) {
    return table.call(
        rows -> rows instanceof Labelled labelled ? question.of(labelled) : otherwise);
  }
}
