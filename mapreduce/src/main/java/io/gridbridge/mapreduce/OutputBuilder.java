package io.gridbridge.mapreduce;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.ClientSource;
import io.gridbridge.internal.JobSettings;
import io.gridbridge.internal.TaskWriter;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.Job;
import org.jspecify.annotations.Nullable;

/** Describes a job's output. Each call returns a new builder. */
public final class OutputBuilder {
  private final ClientSource client;
  private final JobSettings.Table table;

  private OutputBuilder(ClientSource client, @Nullable String table, Options options) {
    this.client = client;
    this.table = new JobSettings.Table(table, options);
  }

  /** The step of {@code configure()} that names the table. */
  public static final class TableStage {
    private final ClientSource client;

    TableStage(ClientSource client) {
      this.client = client;
    }

    /** Names the table for every record that does not name its own. */
    public OutputBuilder table(String name) {
      return new OutputBuilder(client, requireNonNull(name, "table"), Options.none());
    }

    /** Sets no default table, on a store whose records can name theirs. */
    public OutputBuilder tablePerRecord() {
      return new OutputBuilder(client, null, Options.none());
    }
  }

  public OutputBuilder with(Options... options) {
    return new OutputBuilder(client, table.name(), table.options().and(options));
  }

  public OutputBuilder option(String name, String value) {
    return with(Options.of(name, value));
  }

  /**
   * Makes this the job's output, sets its output format, and creates the table if asked to.
   *
   * @throws GridException if the options, the login or the table would fail the write
   */
  public void store(Job job) {
    storeIn(job.getConfiguration());
    job.setOutputFormatClass(GridOutputFormat.class);
  }

  /** As {@link #store(Job)}, for the {@code mapred} API. */
  public void store(JobConf job) {
    storeIn(job);
    job.setOutputFormat(io.gridbridge.mapred.GridOutputFormat.class);
  }

  private void storeIn(Configuration hadoop) {
    JobSettings settings = JobSettings.output(hadoop);
    client.storeIn(settings);
    settings.storeTables(List.of(table));
    TaskWriter.prepare(hadoop);
  }
}
