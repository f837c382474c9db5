package io.gridbridge.accumulo;

import static java.util.Objects.requireNonNull;

import io.gridbridge.accumulo.internal.PathOutput;
import io.gridbridge.internal.BuilderCall;
import io.gridbridge.internal.JobFormats;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;

/**
 * Describes the files of an {@link RFileOutputFormat}. Each call returns a new builder and leaves
 * this one as it is. Storing a job warns of each call whose result has not been used.
 */
public final class RFileOutputBuilder {
  private final Path directory;
  private final Options options;
  private final BuilderCall call;

  private RFileOutputBuilder(Path directory, Options options, BuilderCall call) {
    this.directory = directory;
    this.options = options;
    this.call = call;
  }

  /** The step of {@code configure()} that names the directory. */
  public static final class PathStage {
    PathStage() {}

    /** As for any of Hadoop's file formats, the directory must not exist when the job starts. */
    public RFileOutputBuilder outputPath(Path directory) {
      return new RFileOutputBuilder(
          requireNonNull(directory, "directory"), Options.none(), BuilderCall.first());
    }
  }

  /**
   * Takes the options of {@link AccumuloWrite} that are for files. The rest are as in a new table.
   */
  public RFileOutputBuilder with(Options... more) {
    return new RFileOutputBuilder(
        directory, options.and(more), call.then("with" + Arrays.toString(more)));
  }

  public RFileOutputBuilder option(String name, String value) {
    return with(Options.of(name, value));
  }

  /**
   * Sets the job's output path, and its output format unless the job has a subclass of that, or has
   * it in a {@code LazyOutputFormat} or a named output.
   *
   * @throws GridException if an option is not for files, or would fail the write
   */
  public void store(Job job) {
    storeIn(job.getConfiguration());
    JobFormats.MAPREDUCE.setOutputUnlessNamed(job.getConfiguration(), RFileOutputFormat.class);
    FileOutputFormat.setOutputPath(job, directory);
  }

  /** As {@link #store(Job)}, for the {@code mapred} API. */
  public void store(JobConf job) {
    storeIn(job);
    JobFormats.MAPRED.setOutputUnlessNamed(
        job, io.gridbridge.accumulo.mapred.RFileOutputFormat.class);
    org.apache.hadoop.mapred.FileOutputFormat.setOutputPath(job, directory);
  }

  private void storeIn(Configuration hadoop) {
    call.stored();
    PathOutput.store(options, hadoop);
  }
}
