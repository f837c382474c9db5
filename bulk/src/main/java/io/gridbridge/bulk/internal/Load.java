package io.gridbridge.bulk.internal;

import io.gridbridge.bulk.spi.BulkSettings;
import io.gridbridge.bulk.spi.SortedFile;
import io.gridbridge.bulk.spi.SortedImport;
import io.gridbridge.internal.Connections;
import io.gridbridge.internal.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Connection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** On the driver: a planned load, from making its folder to importing its files. */
public final class Load {
  private static final Logger LOG = LoggerFactory.getLogger(Load.class);

  private final List<Target> targets;
  private final Layout layout;
  private final Staging staging;

  Load(List<Target> targets, Layout layout, Staging staging) {
    this.targets = targets;
    this.layout = layout;
    this.staging = staging;
  }

  public Layout layout() {
    return layout;
  }

  Staging staging() {
    return staging;
  }

  public void begin(Configuration hadoop) {
    try {
      staging.create(hadoop);
    } catch (IOException e) {
      throw new GridException(
          "Cannot create the staging directory " + staging.folder() + ": " + e + ".", e);
    }
  }

  /** Imports these files and no others, then removes the load's folder. */
  public void commit(List<StagedFile> files, Configuration hadoop) {
    List<Batch> batches = new ArrayList<>();
    try {
      for (int table = 0; table < targets.size(); table++) {
        for (Map.Entry<String, List<SortedFile>> batch : byBatch(files, table).entrySet()) {
          Path directory = staging.gather(table, batch.getKey(), batch.getValue(), hadoop);
          batches.add(new Batch(targets.get(table), batch.getKey(), directory, batch.getValue()));
        }
      }
      if (!targets.get(0).request(hadoop).get(BulkSettings.IMPORT)) {
        staging.deleteScratch(hadoop);
        return;
      }
      staging.markImporting(layout.tables().stream().map(Layout.Table::name).toList(), hadoop);
    } catch (IOException e) {
      throw new GridException(
          "Cannot prepare the import from " + staging.folder() + ": " + e + ".", e);
    }
    batches.forEach(batch -> batch.importFiles(hadoop));
    try {
      staging.delete(hadoop);
    } catch (IOException e) {
      // Failing here would invite a second load of data that is already in.
      LOG.warn("The load succeeded, but {} could not be removed", staging.folder(), e);
    }
  }

  /** Removes the load's folder, unless an import has begun and the store may still need it. */
  public void abort(Configuration hadoop) {
    try {
      if (!staging.isImporting(hadoop)) {
        staging.delete(hadoop);
      }
    } catch (IOException e) {
      LOG.warn("Could not remove {}", staging.folder(), e);
    }
  }

  static SortedImport importer(Target target, Connection connection) {
    if (connection instanceof SortedImport importer) {
      return importer;
    }
    throw new GridException(
        "The "
            + target.store().name()
            + " store has no bulk load; use write, or GridOutputFormat in MapReduce.");
  }

  private static Map<String, List<SortedFile>> byBatch(List<StagedFile> files, int table) {
    return files.stream()
        .filter(staged -> staged.table() == table)
        .map(StagedFile::file)
        .collect(Collectors.groupingBy(SortedFile::batch, TreeMap::new, Collectors.toList()));
  }

  private record Batch(Target target, String name, Path directory, List<SortedFile> files) {
    void importFiles(Configuration hadoop) {
      try (Connections.Lease lease = Connections.borrow(target.properties())) {
        importer(target, lease.connection())
            .importFiles(target.request(hadoop), name, directory, files);
      } catch (IOException | RuntimeException e) {
        throw new GridException(
            "The import into "
                + target.table()
                + " failed, and the files that were not imported are kept in "
                + directory.getParent()
                + ": "
                + e.getMessage(),
            e);
      }
    }
  }
}
