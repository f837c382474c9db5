package io.gridbridge.mapreduce;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.ClientSource;
import io.gridbridge.internal.JobSettings;
import io.gridbridge.spi.ReusableRecords;
import io.gridbridge.spi.Use;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.Job;

/** Describes a job's input. Each call returns a new builder. */
public final class InputBuilder {
  private final ClientSource client;
  private final List<JobSettings.Table> earlier;
  private final JobSettings.Table current;

  private InputBuilder(
      ClientSource client, List<JobSettings.Table> earlier, JobSettings.Table current) {
    this.client = client;
    this.earlier = earlier;
    this.current = current;
  }

  /** The step of {@code configure()} that names the first table. */
  public static final class TableStage {
    private final ClientSource client;

    TableStage(ClientSource client) {
      this.client = client;
    }

    public InputBuilder table(String name) {
      return new InputBuilder(client, List.of(), plain(name));
    }
  }

  /** Adds another table to the job. The options that follow are its own. */
  public InputBuilder table(String name) {
    return new InputBuilder(client, tables(), plain(name));
  }

  /** Sets typed options for the table named last. */
  public InputBuilder with(Options... options) {
    return new InputBuilder(
        client, earlier, new JobSettings.Table(current.name(), current.options().and(options)));
  }

  /** Sets an option by its name, for the table named last. */
  public InputBuilder option(String name, String value) {
    return with(Options.of(name, value));
  }

  /**
   * Makes this the job's input and sets its input format.
   *
   * @throws GridException if the options, the login or a table would fail the read
   */
  public void store(Job job) {
    storeIn(job.getConfiguration());
    job.setInputFormatClass(GridInputFormat.class);
  }

  /** As {@link #store(Job)}, for the {@code mapred} API. */
  public void store(JobConf job) {
    storeIn(job);
    ReusableRecords unused = JobSettings.input(job).targets(Use.READ).get(0).reusableRecords();
    job.setInputFormat(io.gridbridge.mapred.GridInputFormat.class);
  }

  private void storeIn(Configuration hadoop) {
    JobSettings settings = JobSettings.input(hadoop);
    client.storeIn(settings);
    settings.storeTables(tables());
    settings.targets(Use.READ).forEach(target -> target.checkRead(hadoop));
  }

  private List<JobSettings.Table> tables() {
    return Stream.concat(earlier.stream(), Stream.of(current)).toList();
  }

  private static JobSettings.Table plain(String name) {
    return new JobSettings.Table(requireNonNull(name, "table"), Options.none());
  }
}
