package io.gridbridge.spi.catalog;

import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Catalog;
import java.io.IOException;

/** A {@link Catalog} whose store can give a table another name. */
public interface Renamable {
  /** On the driver, under the lock of both names. The table exists, and the new name is free. */
  void rename(Request request, String name) throws IOException;
}
