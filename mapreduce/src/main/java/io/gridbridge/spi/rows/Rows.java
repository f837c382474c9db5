package io.gridbridge.spi.rows;

import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A cluster's tables, seen as rows of typed columns. */
public interface Rows {
  /** A {@link Connection} that has rows. */
  interface Source {
    Rows rows();
  }

  /** The names of the user's tables, without the store's own or GridBridge's. */
  List<String> tables(Request request) throws IOException;

  /**
   * On the driver: describes the table, and changes nothing.
   *
   * @param given the columns that the job writes or asks for, if any. A table that has no schema of
   *     its own may take its types from them. They may name no key.
   * @return empty if the table is missing, or if {@link #create} could adopt it: it holds nothing,
   *     has no schema, and the given columns are not those of its bare entries
   */
  Optional<Shape> describe(Request request, @Nullable RowSchema given) throws IOException;

  /**
   * On the driver: creates the table, or adopts an empty one, and records its schema.
   *
   * @param wanted {@link Layout#PLAIN} is a wish, granted if the columns are those of bare entries
   */
  Shape create(Request request, RowSchema schema, Layout wanted) throws IOException;

  /** On the driver: removes the table and its schema. False if there was none. */
  boolean drop(Request request) throws IOException;

  /** On the driver and in every task, so it must be cheap. The result serves one thread. */
  RowTable open(Request request, Shape shape) throws IOException;

  /** On the driver: whether the table is there, under this or another spelling of its name. */
  default boolean exists(Request request) throws IOException {
    return tables(request).contains(request.table());
  }

  /**
   * On the driver: the shape that {@link #create} would give to a table of this name if none were
   * there. It changes nothing, and throws if the store would refuse the name or the schema. A
   * {@link Catalog} must be able to {@link #open} it, for {@link RowTable#check} and {@link
   * Labelled}. Its schema has the given {@link Attributes} just if they would be kept.
   */
  default Shape propose(Request request, RowSchema schema, Layout wanted) throws IOException {
    return new Shape(new RowSchema(schema.columns(), schema.key()), wanted);
  }

  /**
   * The options that say how a table is laid out. A table keeps those that it was created with
   * among its {@linkplain Attributes#properties properties}, unless they have their default. A
   * later write that is given another value is refused.
   */
  default List<Option<?>> lastingOptions() {
    return List.of();
  }

  /** Whether a table that it creates may have lists, maps and structs outside its key. */
  default boolean holdsNested() {
    return false;
  }

  /**
   * On the driver: begins a write to a table that exists. It removes nothing, and throws unless the
   * user has the rights for every later step. A replacement holds the table's {@link #lock}.
   *
   * @param shape the table's, or for {@link TableWrite.Mode#REPLACE} the one that {@link #propose}
   *     gave
   */
  default TableWrite begin(Request request, TableWrite.Mode mode, Shape shape) throws IOException {
    return new InPlaceWrite(this, request, mode, shape);
  }

  /**
   * On the driver, when a batch write has started: the shape for its tasks. With it a store can
   * have them spread an empty table over its servers, by the first rows that each is given.
   *
   * @param started what {@link TableWrite#start} gave, for the table that the request names
   * @param tasks how many there are, each with its number in {@link WriteTask}
   */
  default Shape spread(Request request, Shape started, int tasks) throws IOException {
    return started;
  }

  /** In a task: opens its writer. Each row may be followed by its {@link #metadata}. */
  default RowChanges write(Request request, Shape shape, WriteTask task) throws IOException {
    return new OrderedChanges(
        shape.schema(),
        operation ->
            open(
                    shape.layout() == Layout.LOG && operation == WriteOperation.PUT
                        ? request
                        : request.with(CommonOptions.OPERATION.is(operation)),
                    shape)
                .write(task));
  }

  /**
   * On the driver: empty if the store, or this user's rights, offer no lock. It changes nothing.
   */
  default Optional<TableLock> lock(Request request) throws IOException {
    return Optional.empty();
  }

  /**
   * What a row of this layout carries beside its columns, without a call to the store. These follow
   * the schema's columns, both in the positions of a {@link RowQuery} and in the array of a row.
   * That array has room for them all if one of them is read or written, and otherwise need not. No
   * condition tests them.
   */
  default List<Column> metadata(Layout layout) {
    return List.of();
  }
}
