package io.gridbridge.accumulo;

import io.gridbridge.accumulo.internal.PathOutput;
import io.gridbridge.internal.Tally;
import java.io.IOException;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;

/**
 * Writes an RFile per task to the job's output path, and needs no cluster. A task's keys must come
 * in order, and are stored exactly as they are, timestamps included.
 */
public class RFileOutputFormat extends FileOutputFormat<Key, Value> {
  /** Begins to describe a job's files. */
  public static RFileOutputBuilder.PathStage configure() {
    return new RFileOutputBuilder.PathStage();
  }

  @Override
  public RecordWriter<Key, Value> getRecordWriter(TaskAttemptContext task) throws IOException {
    PathOutput file =
        new PathOutput(
            getDefaultWorkFile(task, ".rf"),
            task.getConfiguration(),
            Tally.written(task::getCounter));
    return new RecordWriter<>() {
      @Override
      public void write(Key key, Value value) throws IOException {
        file.write(key, value);
      }

      @Override
      public void close(TaskAttemptContext closing) throws IOException {
        file.close();
      }
    };
  }
}
