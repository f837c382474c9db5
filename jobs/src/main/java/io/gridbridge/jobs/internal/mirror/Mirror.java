package io.gridbridge.jobs.internal.mirror;

import static java.util.Objects.requireNonNull;

import io.gridbridge.jobs.internal.console.Causes;
import io.gridbridge.jobs.internal.tables.Endpoint;
import io.gridbridge.jobs.internal.tables.Transfer;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.settings.Access;
import io.gridbridge.spark.internal.settings.SparkOptions;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.stream.ChangeStream;
import io.gridbridge.spark.internal.stream.batches.Batch;
import io.gridbridge.spark.internal.stream.batches.GapPolicy;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Rows;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Follows a table's changes, and compares the two tables whenever some may be missing: on a first
 * start, after a gap, and after any failure. A source without changes is compared at an interval.
 */
public final class Mirror {
  private static final Duration USUAL_INTERVAL = Duration.ofMinutes(1);
  public static final Duration REPORTS = Duration.ofSeconds(10);

  /** A grid that restarts loses its tables without a word to those who do not use them. */
  private static final Duration TARGET_CHECKS = Duration.ofSeconds(30);

  private static final Duration IDLE_PAUSE = Duration.ofMillis(20);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(15);

  /** In a row, while both stores answer. */
  private static final int MOST_FAILURES = 5;

  /**
   * What the user has asked for.
   *
   * @param owned whether rows that only the target has are removed
   * @param interval how often to compare, whatever else happens
   */
  public record Settings(
      boolean once, boolean owned, Optional<String> rowsNeeded, Optional<Duration> interval) {}

  private final SparkSession spark;
  private final Endpoint source;
  private final Endpoint target;
  private final MirrorCheckpoint checkpoint;
  private final Settings settings;
  private final Consumer<String> say;
  private final Set<String> said = new HashSet<>();

  /** Why the tables have to be compared, whatever the checkpoint says. */
  private @Nullable String doubt;

  /** The target has all that the source had at this time. */
  private @Nullable Instant inStepWith;

  private int failures;

  public Mirror(
      SparkSession spark,
      Endpoint source,
      Endpoint target,
      MirrorCheckpoint checkpoint,
      Settings settings,
      Consumer<String> say) {
    this.spark = spark;
    this.source = source;
    this.target = target;
    this.checkpoint = checkpoint;
    this.settings = settings;
    this.say = say;
  }

  /**
   * Returns only with {@code once}. A failure before the tables were first in step is final, as it
   * may be the user's.
   */
  public void run() throws Exception {
    for (Duration pause = Duration.ofSeconds(1); ; ) {
      try {
        attempt();
        return;
      } catch (Exception e) {
        // Spark throws checked exceptions that it does not declare.
        String reason = Causes.of(e);
        Optional<String> gap = GapPolicy.describedIn(reason).filter(found -> !failsOnGaps());
        boolean mayPass =
            gap.isPresent()
                || (inStepWith != null
                    && !settings.once()
                    && GapPolicy.describedIn(reason).isEmpty());
        if (!mayPass
            || spark.sparkContext().isStopped()
            || Thread.currentThread().isInterrupted()
            || (bothAnswer() && ++failures > MOST_FAILURES)) {
          throw e;
        }
        doubt = gap.orElse("the mirror was interrupted");
        if (gap.isEmpty()) {
          pause =
              failures == 1
                  ? Duration.ofSeconds(1)
                  : Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
          say.accept(
              String.format(
                  Locale.ROOT,
                  "The target is %.0f s behind, and the mirror tries again in %d s: %s",
                  lag(),
                  pause.toSeconds(),
                  reason));
          Thread.sleep(pause.toMillis());
        }
      }
    }
  }

  private void attempt() throws IOException, InterruptedException {
    boolean exists = RowTarget.onStore(target.writeTarget(), Rows::exists);
    Optional<Batch> kept =
        doubt == null ? checkpoint.position(identity(), exists) : Optional.empty();
    Transfer transfer =
        Transfer.between(
            source,
            target,
            settings.rowsNeeded(),
            note -> {
              if (said.add(note)) {
                say.accept(note);
              }
            });
    if (!transfer.table().call(RowTable::hasChanges)) {
      poll(transfer);
      return;
    }
    boolean fromContents =
        doubt != null
            || source
                .preset(SparkOptions.START.name(), "contents")
                .access()
                .get(SparkOptions.START)
                .equalsIgnoreCase("contents");
    Endpoint read = transfer.source().with(SparkOptions.ON_GAP.name(), "fail");
    Access access = (fromContents ? read.with(SparkOptions.START.name(), "latest") : read).access();
    ChangeStream changes = new ChangeStream(spark, access, ChangeStream.source(access, null));
    try {
      if (settings.once()) {
        changes.prepareForTriggerAvailableNow();
      }
      Instant cut = Instant.now();
      Batch batch = changes.next(kept.orElse(null));
      if (kept.isEmpty() && fromContents) {
        repair(transfer);
      }
      follow(new Applier(transfer, changes), changes, batch, cut, kept.isEmpty());
    } finally {
      changes.stop();
    }
  }

  private void follow(
      Applier applier, ChangeStream changes, Batch first, Instant firstCut, boolean fresh)
      throws IOException, InterruptedException {
    long applied = applier.apply(first);
    TableIdentity written = identity();
    if (fresh) {
      checkpoint.start(written, first);
    } else {
      checkpoint.save(first);
    }
    inStepWith = firstCut;
    double worstLag = 0;
    Instant reported = firstCut;
    Instant checked = firstCut;
    Instant compared = firstCut;
    for (Batch done = first; ; ) {
      Batch next = changes.next(done);
      Instant cut = Instant.now();
      boolean idle = next.equals(done);
      if (hasPassed(TARGET_CHECKS, checked)) {
        checked = cut;
        if (!identity().equals(written) || !RowTarget.onStore(target.writeTarget(), Rows::exists)) {
          throw new GridException("The target was dropped, or its cluster has changed.");
        }
      }
      if (!idle) {
        applied += applier.apply(next);
        checkpoint.save(next);
        worstLag = Math.max(worstLag, lag());
        done = next;
      }
      inStepWith = cut;
      failures = idle && hasPassed(REPORTS, firstCut) ? 0 : failures;
      if (applied > 0 && (hasPassed(REPORTS, reported) || (idle && settings.once()))) {
        say.accept(applied(applied, worstLag));
        reported = cut;
        applied = 0;
        worstLag = 0;
        failures = 0;
      }
      if (idle && settings.once()) {
        return;
      } else if (settings.interval().isPresent()
          && hasPassed(settings.interval().get(), compared)) {
        repair(applier.transfer());
        compared = Instant.now();
      } else if (idle) {
        Thread.sleep(IDLE_PAUSE.toMillis());
      }
    }
  }

  public static String applied(long changes, double lagSeconds) {
    return String.format(
        Locale.ROOT, "Applied %,d changes, with a lag of up to %.1f s.", changes, lagSeconds);
  }

  /** A store that can tell that nothing was written spares both tables the comparison. */
  private void poll(Transfer transfer) throws IOException, InterruptedException {
    for (Optional<Object> compared = Optional.empty();
        ;
        Thread.sleep(settings.interval().orElse(USUAL_INTERVAL).toMillis())) {
      Instant start = Instant.now();
      Optional<Object> version = transfer.table().call(RowTable::version);
      Optional<Object> state =
          version.map(
              known ->
                  List.of(
                      known, identity(), RowTarget.onStore(target.writeTarget(), Rows::exists)));
      if (state.isEmpty() || !state.equals(compared)) {
        repair(transfer);
      }
      compared = state;
      inStepWith = start;
      failures = 0;
      if (settings.once()) {
        return;
      }
    }
  }

  private void repair(Transfer transfer) {
    Instant start = Instant.now();
    Repair.Outcome outcome = new Repair(spark, transfer).run(settings.owned());
    say.accept(
        String.format(
            Locale.ROOT,
            "Compared the tables in %.1f s%s: %s",
            secondsSince(start),
            doubt == null ? "" : ", as " + doubt,
            outcome));
    doubt = null;
  }

  private boolean failsOnGaps() {
    return source.preset(SparkOptions.ON_GAP.name(), "continue").access().get(SparkOptions.ON_GAP)
        == SparkOptions.OnGap.FAIL;
  }

  /** A source that is missing may come back with its cluster. */
  private boolean bothAnswer() {
    try {
      boolean unused = RowTarget.onStore(target.writeTarget(), Rows::exists);
      return RowTarget.onStore(source.access().target(Use.READ), Rows::exists);
    } catch (RuntimeException unreachable) {
      return false;
    }
  }

  private TableIdentity identity() {
    return target.writeTarget().identity(spark.sparkContext().hadoopConfiguration());
  }

  private double lag() {
    return secondsSince(requireNonNull(inStepWith));
  }

  private static double secondsSince(Instant time) {
    return Duration.between(time, Instant.now()).toMillis() / 1e3;
  }

  private static boolean hasPassed(Duration span, Instant since) {
    return since.plus(span).isBefore(Instant.now());
  }
}
