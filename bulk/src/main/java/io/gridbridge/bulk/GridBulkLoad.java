package io.gridbridge.bulk;

import static java.util.Objects.requireNonNull;

import io.gridbridge.bulk.internal.BulkJob;
import io.gridbridge.internal.ClientSource;
import io.gridbridge.internal.JobSettings;
import io.gridbridge.mapreduce.ClientStage;
import io.gridbridge.mapreduce.Options;
import java.util.List;
import org.apache.hadoop.mapreduce.Job;

/**
 * Makes a MapReduce job end in a bulk load: its records are sorted into files, which are imported
 * when the job commits. Each call returns a new builder.
 */
public final class GridBulkLoad {
  private final ClientSource client;
  private final String table;
  private final Options options;

  private GridBulkLoad(ClientSource client, String table, Options options) {
    this.client = client;
    this.table = table;
    this.options = options;
  }

  /** Begins to describe a job's bulk load. */
  public static ClientStage<TableStage> configure() {
    return new ClientStage<>(TableStage::new);
  }

  /** The step of {@code configure()} that names the table. */
  public static final class TableStage {
    private final ClientSource client;

    private TableStage(ClientSource client) {
      this.client = client;
    }

    public GridBulkLoad table(String name) {
      return new GridBulkLoad(client, requireNonNull(name, "table"), Options.none());
    }
  }

  public GridBulkLoad with(Options... more) {
    return new GridBulkLoad(client, table, options.and(more));
  }

  public GridBulkLoad option(String name, String value) {
    return with(Options.of(name, value));
  }

  /**
   * Sets the job up; call it after the job's mapper and any reducer are set. Without a reducer of
   * its own, the job gets a range shuffle with one reduce task per range. With one, each of its
   * reduce tasks sorts what it writes.
   *
   * @param stagingDirectory new or empty, on a file system that the store's servers can reach
   * @throws GridException if the options, the login, the table or the directory would fail the load
   */
  public void store(Job job, String stagingDirectory) {
    JobSettings settings = JobSettings.output(job.getConfiguration());
    client.storeIn(settings);
    settings.storeTables(List.of(new JobSettings.Table(table, options)));
    BulkJob.wire(job, stagingDirectory);
  }
}
