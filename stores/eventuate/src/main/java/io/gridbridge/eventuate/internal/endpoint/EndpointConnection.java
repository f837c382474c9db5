package io.gridbridge.eventuate.internal.endpoint;

import io.gridbridge.eventuate.internal.client.LogOptions;
import io.gridbridge.eventuate.internal.client.Logs;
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
import io.gridbridge.spi.changes.Journal;
import io.gridbridge.spi.rows.Rows;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Plans, reads and follows the logs of one endpoint, and changes none. */
public record EndpointConnection(Endpoint endpoint, Function<Logs, Rows> asRows) implements Logs {
  /** As in a partition of Cassandra. */
  private static final long NUMBERS_IN_SPLIT = 131_072;

  private static final long MOST_SPLITS = 4096;

  @Override
  public void checkRead(Request request) {
    Decoders unusedDecoders = new Decoders(request);
    LogOptions.checkRange(request);
    long unused = endpoint.last(request.table());
  }

  @Override
  public Optional<TableIdentity> identify(Request request) {
    return Optional.of(new TableIdentity(endpoint.id(), endpoint.id() + "_" + request.table()));
  }

  @Override
  public Plan plan(Request request) {
    Journal.Span whole = new EndpointJournal(endpoint, request).extent().lanes().get(0);
    long splits = Math.min(MOST_SPLITS, (whole.end() - whole.start() - 1) / NUMBERS_IN_SPLIT + 1);
    List<Partition> partitions = new ArrayList<>();
    for (Journal.Span span : EndpointJournal.cut(whole, splits)) {
      byte[] data =
          ByteBuffer.allocate(2 * Long.BYTES).putLong(span.start()).putLong(span.end() - 1).array();
      partitions.add(
          new Partition(
              "log " + request.table() + " from " + span.start(),
              List.of(endpoint.address()),
              0,
              data));
    }
    return Plan.of(partitions);
  }

  @Override
  public Cursor read(Request request, Partition partition) {
    ByteBuffer data = ByteBuffer.wrap(partition.data());
    return new EndpointCursor(endpoint, request, data.getLong(), data.getLong());
  }

  @Override
  public ChangeSource changes(Request request) {
    return new EndpointJournal(endpoint, request);
  }

  @Override
  public String versions() {
    return "Endpoint "
        + endpoint.id()
        + " has the logs "
        + names()
        + ", and does not tell its version.";
  }

  @Override
  public Rows rows() {
    return asRows.apply(this);
  }

  @Override
  public List<String> names() {
    return List.copyOf(endpoint.info().logs().keySet());
  }

  @Override
  public boolean has(Request request) {
    return names().contains(request.table());
  }

  @Override
  public long size(Request request) {
    return endpoint.last(request.table());
  }

  @Override
  public void prepareWrite(Request request) {
    throw readOnly(request);
  }

  @Override
  public Sink write(Request request, WriteTask task) {
    throw readOnly(request);
  }

  @Override
  public void checkNew(Request request) {
    throw readOnly(request);
  }

  @Override
  public void drop(Request request) {
    throw readOnly(request);
  }

  @Override
  public boolean isUsable() {
    return endpoint.isUsable();
  }

  @Override
  public void close() {
    endpoint.close();
  }

  private GridException readOnly(Request request) {
    return new GridException(
        String.format(
            "The endpoint at %s only serves events, so a job cannot change log %s there.",
            endpoint.address(), request.table()));
  }
}
