package io.gridbridge.bulk.spi;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** A {@link Connection} to a store that can take over sorted files. All calls are on the driver. */
public interface SortedImport {
  /** Describes the table, or throws a {@link GridException} if the load cannot succeed. */
  Table describe(Request request) throws IOException;

  /** Throws a {@link GridException} if the store cannot take files from this qualified path. */
  default void checkStaging(Request request, Path directory) throws IOException {}

  /** Creates the table with these split points, unless someone else just has. */
  void create(Request request, List<byte[]> splitPoints) throws IOException;

  /** Takes over all files in the directory, in one call. They are all of the one batch. */
  void importFiles(Request request, String batch, Path directory, List<SortedFile> files)
      throws IOException;

  /** Returns once every import into the table has ended, also one whose caller has died. */
  default void awaitImports(Request request) throws IOException {
    throw new GridException(
        "This store cannot finish an earlier load; check the table, then empty the staging directory.");
  }

  /**
   * A table as it is, or as it would be once created.
   *
   * @param splitPoints the last row of each partition but the last, ascending
   */
  record Table(boolean exists, List<byte[]> splitPoints, SortedFormat format) {}
}
