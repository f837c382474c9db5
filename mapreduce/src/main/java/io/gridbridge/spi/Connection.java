package io.gridbridge.spi;

import io.gridbridge.mapreduce.GridException;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * A client of one cluster, shared by all tasks of a JVM, so safe for many threads. What only some
 * stores can do is a further interface on the connection, such as {@link Fields}.
 */
public interface Connection extends Closeable {
  /** On the driver: throws a {@link GridException} if the read cannot succeed. Changes nothing. */
  void checkRead(Request request) throws IOException;

  /** On the driver, after {@link #checkRead}: divides the read so that each entry is read once. */
  Plan plan(Request request) throws IOException;

  /** In a task: opens one of the planned partitions. */
  Cursor read(Request request, Partition partition) throws IOException;

  /** In a task: opens the partitions of one split. By default they are read one after another. */
  default Cursor read(Request request, List<Partition> partitions) throws IOException {
    return partitions.size() == 1
        ? read(request, partitions.get(0))
        : Cursor.concat(partitions, partition -> read(request, partition));
  }

  /**
   * On the driver, perhaps more than once: creates the table if asked to, and throws a {@link
   * GridException} if the write cannot succeed.
   */
  void prepareWrite(Request request) throws IOException;

  /** In a task: opens its writer. */
  Sink write(Request request, WriteTask task) throws IOException;

  /** False once the client has given up for good, so that the next user gets a new one. */
  default boolean isUsable() {
    return true;
  }

  /**
   * On the driver: which table the request names, or would name once it is created. Without an
   * answer, two tables count as one only if their names and client properties are the same.
   */
  default Optional<TableIdentity> identify(Request request) throws IOException {
    return Optional.empty();
  }

  /**
   * On the driver: a sentence with the versions of the client and the servers, as far as they are
   * known.
   */
  default String versions() throws IOException {
    return "";
  }
}
