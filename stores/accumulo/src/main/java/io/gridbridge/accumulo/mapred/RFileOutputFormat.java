package io.gridbridge.accumulo.mapred;

import io.gridbridge.accumulo.RFileOutputBuilder;
import io.gridbridge.accumulo.internal.PathOutput;
import io.gridbridge.internal.Tally;
import java.io.IOException;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.mapred.FileOutputFormat;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordWriter;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.util.Progressable;
import org.jspecify.annotations.Nullable;

/** {@link io.gridbridge.accumulo.RFileOutputFormat} for the {@code mapred} API. */
public class RFileOutputFormat extends FileOutputFormat<Key, Value> {
  /** Begins to describe a job's files; end with {@link RFileOutputBuilder#store(JobConf)}. */
  public static RFileOutputBuilder.PathStage configure() {
    return io.gridbridge.accumulo.RFileOutputFormat.configure();
  }

  @Override
  public RecordWriter<Key, Value> getRecordWriter(
      @Nullable FileSystem ignored, JobConf job, String name, Progressable progress)
      throws IOException {
    Reporter counters = progress instanceof Reporter reporter ? reporter : Reporter.NULL;
    PathOutput file =
        new PathOutput(
            getTaskOutputPath(job, name + ".rf"), job, Tally.written(counters::getCounter));
    return new RecordWriter<>() {
      @Override
      public void write(Key key, Value value) throws IOException {
        file.write(key, value);
      }

      @Override
      public void close(Reporter reporter) throws IOException {
        file.close();
      }
    };
  }
}
