package io.gridbridge.internal.hadoop;

import io.gridbridge.internal.paths.Tally;
import io.gridbridge.internal.paths.Target;
import io.gridbridge.internal.paths.TaskWriter;
import io.gridbridge.spi.Store;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.WriteTask;
import java.io.IOException;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.util.Progressable;
import org.jspecify.annotations.Nullable;

/** The batch write of a Hadoop job, under either API. */
public final class JobOutput {
  private static final String WRITE_ID = "gridbridge-internal.write";

  private JobOutput() {}

  /** On the driver: checks a job's output, and creates the table if asked to. */
  public static void prepare(Configuration hadoop) {
    JobSettings settings = JobSettings.output(hadoop);
    settings.targets(Use.WRITE).get(0).prepareWrite(hadoop);
    settings.secureForSubmission();
    beginWrite(hadoop);
  }

  /** On the driver: tells this job's write from any other. */
  public static void beginWrite(Configuration hadoop) {
    hadoop.set(WRITE_ID, UUID.randomUUID().toString());
  }

  /** Whether the job has been given a table for a batch write. */
  public static boolean hasWrite(Configuration hadoop) {
    return hadoop.get(WRITE_ID) != null;
  }

  /** Opens the writer of a Hadoop task. */
  public static <K, V> JobWriter<K, V> open(
      Configuration hadoop, TaskAttemptID attempt, Tally.Counters counters) throws IOException {
    Target target = JobSettings.output(hadoop).target(Use.WRITE, 0);
    // Spark's job ids are only a second and an RDD's number, which two applications can share.
    String write =
        attempt.getJobID() + "/" + hadoop.get(WRITE_ID, "") + "/" + attempt.getTaskType();
    WriteTask task = new WriteTask(write, attempt.getTaskID().getId());
    TaskWriter writer = new TaskWriter(target, hadoop, task, Tally.written(counters));
    Store store = target.store();
    return new JobWriter<>() {
      @Override
      public void write(@Nullable K key, @Nullable V value) throws IOException {
        writer.write(PlainValue.key(key, store), PlainValue.value(value, store));
      }

      @Override
      protected void finish(Progressable progress) throws IOException {
        writer.close();
      }
    };
  }
}
