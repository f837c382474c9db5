package io.gridbridge.jobs.internal.console;

import io.gridbridge.toolkit.Daemons;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.util.AccumulatorContext;
import org.apache.spark.util.AccumulatorV2;
import scala.Option;
import scala.Tuple4;
import scala.collection.Iterable;
import scala.collection.Iterator;

/**
 * Says every few seconds how far a long job has come. A step is what Spark runs at one time, as it
 * plans later stages only once the earlier ones are done.
 */
public final class Progress extends SparkListener implements AutoCloseable {
  private static final int PERIOD_SECONDS = 10;

  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("progress"));
  private final long start = System.nanoTime();
  private long stepStart = start;
  private int stages;
  private long tasks;
  private long finished;
  private long read;
  private long written;

  /** What each running task had read at its executor's last heartbeat, by the task's id. */
  private final Map<Long, Long> reading = new HashMap<>();

  public Progress(PrintWriter out) {
    Future<?> unused =
        clock.scheduleAtFixedRate(
            () -> out.println(this), PERIOD_SECONDS, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  /** The time left is known once some of the step's tasks are done and others are not. */
  static String line(
      Duration all, long read, long written, Duration step, long finished, long tasks) {
    long seconds = Math.max(1, all.toSeconds());
    String counts =
        String.format(
            Locale.ROOT,
            "After %s: read %,d records (%,d a second), wrote %,d (%,d a second).",
            show(all),
            read,
            read / seconds,
            written,
            written / seconds);
    String left =
        finished == 0 || finished >= tasks
            ? ""
            : ", and has about "
                + show(step.multipliedBy(tasks - finished).dividedBy(finished))
                + " left";
    return tasks == 0
        ? counts
        : String.format(
            Locale.ROOT,
            "%s This step has done %,d of %,d tasks%s.",
            counts,
            finished,
            tasks,
            left);
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted stage) {
    if (stages++ == 0) {
      stepStart = System.nanoTime();
      tasks = 0;
      finished = 0;
    }
    tasks += stage.stageInfo().numTasks();
  }

  @Override
  public synchronized void onStageCompleted(SparkListenerStageCompleted stage) {
    stages = Math.max(0, stages - 1);
  }

  @Override
  public synchronized void onTaskStart(SparkListenerTaskStart task) {
    reading.put(task.taskInfo().taskId(), 0L);
  }

  @Override
  public synchronized void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate heartbeat) {
    // This is accumUpdates(), whose return type differs between versions of Scala.
    Iterator<?> updates = ((Iterable<?>) heartbeat.productElement(1)).iterator();
    while (updates.hasNext()) {
      Tuple4<?, ?, ?, ?> update = (Tuple4<?, ?, ?, ?>) updates.next();
      reading.replace((Long) update._1(), recordsRead((Iterable<?>) update._4()));
    }
  }

  private static long recordsRead(Iterable<?> metrics) {
    for (Iterator<?> each = metrics.iterator(); each.hasNext(); ) {
      AccumulableInfo metric = (AccumulableInfo) each.next();
      // In local mode a heartbeat names no metric, and only the driver's own copy has the name.
      Option<AccumulatorV2<?, ?>> original = AccumulatorContext.get(metric.id());
      if (original.isDefined()
          && original.get().name().contains("internal.metrics.input.recordsRead")) {
        return (Long) metric.update().get();
      }
    }
    return 0;
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd task) {
    reading.remove(task.taskInfo().taskId());
    if (task.taskInfo().successful()) {
      finished++;
      read += task.taskMetrics().inputMetrics().recordsRead();
      written += task.taskMetrics().outputMetrics().recordsWritten();
    }
  }

  @Override
  public synchronized String toString() {
    long now = System.nanoTime();
    return line(
        Duration.ofNanos(now - start),
        reading.values().stream().reduce(read, Long::sum),
        written,
        Duration.ofNanos(now - stepStart),
        finished,
        tasks);
  }

  @Override
  public void close() {
    clock.shutdownNow();
  }

  private static String show(Duration span) {
    return span.toMinutes() < 2
        ? span.toSeconds() + " s"
        : span.toHours() < 2
            ? span.toMinutes() + " min"
            : span.toHours() + " h " + span.toMinutesPart() + " min";
  }
}
