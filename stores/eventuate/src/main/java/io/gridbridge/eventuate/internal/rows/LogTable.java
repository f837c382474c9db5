package io.gridbridge.eventuate.internal.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.eventuate.Event;
import io.gridbridge.eventuate.internal.client.LogOptions;
import io.gridbridge.eventuate.internal.client.Logs;
import io.gridbridge.mapreduce.Change;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.Pushdown;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSink;
import io.gridbridge.spi.rows.RowTable;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.apache.hadoop.io.NullWritable;
import org.jspecify.annotations.Nullable;

/** A log as rows. Conditions on the sequence number narrow what is read. */
record LogTable(Logs connection, Request request) implements RowTable {
  @Override
  public Pushdown pushdown(Condition condition) {
    boolean narrows =
        condition instanceof Condition.Compare compare
            && compare.column() == 0
            && compare.operator() != Condition.Operator.NOT_EQUAL;
    return narrows || condition.equals(new Condition.NotNull(0)) ? Pushdown.EXACT : Pushdown.NONE;
  }

  @Override
  public void checkRead() throws IOException {
    connection.checkRead(request);
  }

  @Override
  public Plan plan(RowQuery query) throws IOException {
    long from = LogOptions.first(request);
    long to = LogOptions.last(request);
    for (Condition condition : query.conditions()) {
      if (condition instanceof Condition.Compare compare) {
        // No event has such a number, and adding or taking one can then not overflow.
        long number = Math.max(0, Math.min(Long.MAX_VALUE - 1, (Long) compare.operand()));
        switch (compare.operator()) {
          case GREATER -> from = Math.max(from, number + 1);
          case AT_LEAST -> from = Math.max(from, number);
          case LESS -> to = Math.min(to, number - 1);
          case AT_MOST -> to = Math.min(to, number);
          case EQUAL -> {
            from = Math.max(from, number);
            to = Math.min(to, number);
          }
          case NOT_EQUAL -> {}
        }
      }
    }
    return from > to
        ? Plan.of(List.of())
        : connection.plan(request.with(LogOptions.FROM.is(from)).with(LogOptions.TO.is(to)));
  }

  @Override
  public Cursor read(RowQuery query, List<Partition> partitions) throws IOException {
    int batch = query.batchSize(request.get(LogOptions.READ_BATCH_SIZE));
    return connection
        .read(request.with(LogOptions.READ_BATCH_SIZE.is(batch)), partitions)
        .mapValues(
            (number, event) ->
                EventColumns.row(requireNonNull(number), (Event) requireNonNull(event)));
  }

  @Override
  public OptionalLong estimateRows() {
    return OptionalLong.of(connection.size(request));
  }

  @Override
  public List<@Nullable Object @Nullable []> lookUp(List<@Nullable Object[]> keys) {
    throw new GridException("A log has no look-ups; filter on sequence_nr, or use Spark's join.");
  }

  @Override
  public void checkWrite() throws IOException {
    connection.prepareWrite(request);
  }

  @Override
  public void clear() {
    throw new GridException(
        "No event of log " + request.table() + " is ever overwritten; use the append mode.");
  }

  @Override
  public void check(@Nullable Object[] row) {
    Event unused = EventColumns.event(row);
  }

  @Override
  public RowSink write(WriteTask task) throws IOException {
    Sink events = connection.write(request, task);
    return new RowSink() {
      @Override
      public void write(@Nullable Object[] row) throws IOException {
        events.write(NullWritable.get(), EventColumns.event(row));
      }

      @Override
      public void close() throws IOException {
        events.close();
      }
    };
  }

  @Override
  public ChangeSource changes() throws IOException {
    return connection
        .changes(request)
        .mapChanges(
            change ->
                new Change<>(
                    change.kind(),
                    "",
                    EventColumns.row(change.key(), (Event) requireNonNull(change.value()))));
  }
}
