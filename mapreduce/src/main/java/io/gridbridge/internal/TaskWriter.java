package io.gridbridge.internal;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.Store;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import java.io.Closeable;
import java.io.IOException;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.jspecify.annotations.Nullable;

/** One task's writer, under every API: the store's sink on a borrowed connection. */
public final class TaskWriter implements Closeable {
  private static final String WRITE_ID = "gridbridge-internal.write";

  private final Connections.Lease lease;
  private final Sink sink;
  private final WriteOperation operation;
  private final Store store;
  private final Tally tally;
  private final Throttle throttle;
  private long records;
  private long bytes;
  private boolean closed;

  public TaskWriter(Target target, Configuration hadoop, WriteTask task, Tally tally)
      throws IOException {
    this.store = target.store();
    this.tally = tally;
    Request request = target.request(hadoop);
    operation = request.get(CommonOptions.OPERATION);
    throttle = new Throttle(request, CommonOptions.WRITE_RATE);
    lease = Connections.borrow(target.properties());
    try {
      sink = lease.connection().write(request, task);
    } catch (IOException | RuntimeException | Error e) {
      lease.close();
      throw e;
    }
  }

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
  public static TaskWriter open(Configuration hadoop, TaskAttemptID attempt, Tally tally)
      throws IOException {
    Target target = JobSettings.output(hadoop).target(Use.WRITE, 0);
    // Spark's job ids are only a second and an RDD's number, which two applications can share.
    String write =
        attempt.getJobID() + "/" + hadoop.get(WRITE_ID, "") + "/" + attempt.getTaskType();
    return new TaskWriter(target, hadoop, new WriteTask(write, attempt.getTaskID().getId()), tally);
  }

  public void write(@Nullable Object key, @Nullable Object value) throws IOException {
    throttle.pass();
    records++;
    bytes += store.size(key) + store.size(value);
    if (operation == WriteOperation.REMOVE) {
      sink.write(present(key), NullWritable.get());
    } else if (value == null) {
      throw new GridException(
          "A record's value is null; to remove a key, use write.operation=remove.");
    } else if (operation == WriteOperation.ADD) {
      sink.write(NullWritable.get(), value);
    } else {
      sink.write(key == null ? present(sink.keyForNull()) : key, value);
    }
  }

  private static Object present(@Nullable Object key) {
    if (key == null) {
      throw new GridException("A record's key is null.");
    }
    return key;
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      try (lease) {
        sink.close();
      }
      tally.add(records, bytes);
    }
  }
}
