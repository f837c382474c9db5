package io.gridbridge.accumulo.internal;

import io.gridbridge.internal.JobSettings;
import io.gridbridge.internal.OptionCheck;
import io.gridbridge.internal.Tally;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.Request;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.accumulo.core.client.rfile.RFile;
import org.apache.accumulo.core.client.rfile.RFileWriter;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** One task's RFile in a job's output path, written as the cells come and with no cluster. */
public final class PathOutput implements Closeable {
  private static final String SETTINGS = "gridbridge-internal.rfile.";

  private final Path path;
  private final Configuration hadoop;
  private final Tally tally;

  /** Opened for the first cell, since Accumulo has no use for an empty file. */
  private @Nullable RFileWriter writer;

  /** A copy, since a job may refill its key. */
  private final Key last = new Key();

  private long records;
  private long bytes;

  public PathOutput(Path path, Configuration hadoop, Tally tally) {
    this.path = path;
    this.hadoop = hadoop;
    this.tally = tally;
  }

  /** On the driver: checks the options, and leaves them in the job as a table's settings. */
  public static void store(Options options, Configuration hadoop) {
    for (String name : options.asMap().keySet()) {
      OptionCheck.requireKnown(new AccumuloStore(), name, Set.of());
      if (!name.startsWith("accumulo.file.")) {
        throw new GridException("Option " + name + " does not apply to RFileOutputFormat.");
      }
    }
    Map<String, String> settings =
        BulkTarget.overridden(new TreeMap<>(), new Request(null, options, hadoop));
    JobSettings.under(hadoop, SETTINGS).keySet().forEach(name -> hadoop.unset(SETTINGS + name));
    settings.forEach((name, value) -> hadoop.set(SETTINGS + name, JobSettings.protect(value)));
  }

  public void write(@Nullable Key key, @Nullable Value value) throws IOException {
    if (key == null || value == null) {
      throw new GridException("A record's " + (key == null ? "key" : "value") + " is null.");
    }
    if (writer == null) {
      writer =
          RFile.newWriter()
              .to(path.toString())
              .withFileSystem(path.getFileSystem(hadoop))
              .withTableProperties(JobSettings.under(hadoop, SETTINGS))
              .build();
      writer.startDefaultLocalityGroup();
    } else if (key.compareTo(last) < 0) {
      throw new GridException(
          "Record "
              + (records + 1)
              + " for "
              + path.getName()
              + " has a key below the one before it; sort each task's records, or use GridBulkLoad, which sorts them.");
    }
    writer.append(key, value);
    last.set(key);
    records++;
    bytes += (long) key.getSize() + value.getSize();
  }

  @Override
  public void close() throws IOException {
    RFileWriter closing = writer;
    writer = null;
    if (closing != null) {
      closing.close();
      tally.add(records, bytes);
    }
  }
}
