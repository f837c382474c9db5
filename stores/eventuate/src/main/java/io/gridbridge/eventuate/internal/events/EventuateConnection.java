package io.gridbridge.eventuate.internal.events;

import io.gridbridge.eventuate.internal.client.Cassandra;
import io.gridbridge.eventuate.internal.client.Log;
import io.gridbridge.eventuate.internal.client.LogOptions;
import io.gridbridge.eventuate.internal.client.Logs;
import io.gridbridge.eventuate.internal.client.SideTables;
import io.gridbridge.eventuate.internal.codec.Decoders;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.Rows;
import io.gridbridge.toolkit.Suggestions;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Plans, reads, follows and appends to the logs of one keyspace. */
public record EventuateConnection(Cassandra cassandra, Function<Logs, Rows> asRows)
    implements Logs {
  /** The first number that a read takes. */
  static long first(Log log, Request request) {
    return Math.max(log.deletedTo() + 1, LogOptions.first(request));
  }

  static Cursor read(Log log, Request request, List<Log.Part> parts) {
    Decoders decoders = new Decoders(request);
    int pageSize = request.get(LogOptions.READ_BATCH_SIZE);
    return Cursor.concat(parts, part -> new EventCursor(log, part, decoders, pageSize));
  }

  @Override
  public void checkRead(Request request) {
    Decoders unused = new Decoders(request);
    LogOptions.checkRange(request);
    List<String> logs = cassandra.logs();
    if (!logs.contains(Cassandra.name(request.table(), "the id of a log"))) {
      throw new GridException(
          String.format(
              "Keyspace %s has no log '%s'%s",
              cassandra.keyspace(),
              request.table(),
              Suggestions.didYouMean(request.table(), logs)));
    }
  }

  /**
   * A Cassandra cluster has only a name, which many share, so the id of the log's table stands for
   * it once there is one.
   */
  @Override
  public Optional<TableIdentity> identify(Request request) {
    String table = log(request).table();
    String cluster =
        cassandra
            .tableId(table)
            .map(UUID::toString)
            .or(() -> cassandra.session().getMetadata().getClusterName())
            .orElse("");
    return Optional.of(new TableIdentity(cluster, cassandra.keyspace() + "." + table));
  }

  @Override
  public Plan plan(Request request) {
    Log log = log(request);
    return log.plan(first(log, request), LogOptions.last(request));
  }

  @Override
  public Cursor read(Request request, Partition partition) {
    return read(request, List.of(partition));
  }

  @Override
  public Cursor read(Request request, List<Partition> partitions) {
    return read(log(request), request, partitions.stream().map(Log.Part::of).toList());
  }

  @Override
  public void prepareWrite(Request request) {
    new Ownership(log(request)).prepare(request);
  }

  @Override
  public Sink write(Request request, WriteTask task) {
    return new AppendingSink(log(request), request, task);
  }

  @Override
  public ChangeSource changes(Request request) {
    return new LogJournal(log(request), request);
  }

  @Override
  public String versions() {
    return cassandra.session().getMetadata().getNodes().values().stream()
        .map(node -> String.valueOf(node.getCassandraVersion()))
        .distinct()
        .collect(Collectors.joining(" and ", "Cassandra is ", "."));
  }

  @Override
  public Rows rows() {
    return asRows.apply(this);
  }

  @Override
  public List<String> names() {
    return cassandra.logs();
  }

  @Override
  public boolean has(Request request) {
    return log(request).exists();
  }

  @Override
  public long size(Request request) {
    Log log = log(request);
    return Math.max(0, log.last().map(Log.Part::last).orElse(0L) - log.deletedTo());
  }

  @Override
  public void checkNew(Request request) {
    new SideTables(log(request)).checkId();
  }

  @Override
  public void drop(Request request) {
    new Ownership(log(request)).drop(request);
  }

  @Override
  public void close() {
    cassandra.session().close();
  }

  private Log log(Request request) {
    return new Log(cassandra, request.table());
  }
}
