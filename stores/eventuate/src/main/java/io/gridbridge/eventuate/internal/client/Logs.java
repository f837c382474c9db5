package io.gridbridge.eventuate.internal.client;

import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.changes.Changes;
import io.gridbridge.spi.rows.Rows;
import java.util.List;

/** A connection to logs, wherever they are stored. */
public interface Logs extends Connection, Changes, Rows.Source {
  /** The names by which a request finds them. */
  List<String> names();

  boolean has(Request request);

  /** At least the number of the log's events. */
  long size(Request request);

  /** Throws unless a job could create this log. */
  void checkNew(Request request);

  void drop(Request request);
}
