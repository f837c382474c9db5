package io.gridbridge.bulk.spi;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.Store;
import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** A {@link Store} whose files can be written with no cluster, from records that come in order. */
public interface StoreFiles {
  /** Whether the option of this name says how a file is written. */
  boolean isFileOption(String name);

  /** On the driver: throws a {@link GridException} if the options would fail the write. */
  void checkFiles(Request request);

  /** In a task: a sink that writes to this path with the store's own extension added. */
  Sink openFile(Request request, Path path) throws IOException;
}
