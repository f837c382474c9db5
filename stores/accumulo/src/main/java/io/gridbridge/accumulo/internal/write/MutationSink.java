package io.gridbridge.accumulo.internal.write;

import com.google.common.util.concurrent.Uninterruptibles;
import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.options.Visibilities;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.accumulo.internal.records.RecordTypes;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.BatchWriterConfig;
import org.apache.accumulo.core.client.Durability;
import org.apache.accumulo.core.client.MultiTableBatchWriter;
import org.apache.accumulo.core.client.MutationsRejectedException;
import org.apache.accumulo.core.conf.ClientProperty;
import org.apache.accumulo.core.data.ColumnUpdate;
import org.apache.accumulo.core.data.ConstraintViolationSummary;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.security.TablePermission;
import org.apache.hadoop.io.NullWritable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One task's batch writer. Adjacent cells of a row share a mutation. */
public final class MutationSink implements Sink {
  private static final Logger LOG = LoggerFactory.getLogger(MutationSink.class);

  /** A row may be larger than the heap, and than the writer's buffer. */
  private static final int MUTATION_BYTES = 1 << 20;

  /** From this size, a mutation costs a server far more to copy than to find its place for. */
  private static final int UNSORTED_BYTES = 2 << 10;

  /** Large mutations wait for this much if their cells are looked up first. */
  private static final int LOOKED_UP_BYTES = 4 << 20;

  private static final int MOST_DELETED_ROWS = 200_000;

  private final AccumuloClient client;
  private final Request request;
  private final MultiTableBatchWriter writers;
  private final Map<String, BatchWriter> byTable = new HashMap<>();
  private final Visibilities visibilities = new Visibilities();
  private final boolean literalTimestamps;
  private final boolean removing;
  private final int mostCells;

  private final Map<String, Boolean> withoutDeletes = new HashMap<>();
  private final Stalls stalls;
  private final @Nullable Ties ties;

  private final long bufferSize;
  private final List<Queued> queue = new ArrayList<>();
  private long queuedBytes;
  private boolean begun;
  private Optional<String> warning = Optional.empty();

  /** The hashes of replaced rows whose deletes a server may not have stamped yet. */
  private final Set<Integer> deletedRows = new HashSet<>();

  private enum Kind {
    PLAIN,
    /** Made of cells, of which some bring their own timestamps. */
    STAMPED,
    PART_WITH_DELETES,
    ROW,
    ROW_WITH_DELETES;

    boolean replacesRow() {
      return this == ROW || this == ROW_WITH_DELETES;
    }
  }

  private record Queued(BatchWriter writer, Mutation mutation, Kind kind) {}

  private @Nullable Mutation pending;
  private int pendingBytes;
  private boolean pendingDeletesNow;
  private boolean pendingStamped;

  /** The last mutation's size, as a guess that saves the next one from growing. */
  private int lastBytes = 256;

  /** For a write of its own. */
  public MutationSink(AccumuloClient client, Request request) {
    this(client, request, new WriteTask(UUID.randomUUID().toString(), 0));
  }

  public MutationSink(AccumuloClient client, Request request, WriteTask task) {
    this.client = client;
    this.request = request;
    this.literalTimestamps = request.get(WriteSettings.LITERAL_TIMESTAMPS);
    this.removing = request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE;
    this.mostCells = request.get(WriteSettings.CELLS_PER_MUTATION);
    this.bufferSize = bufferSize(client.properties(), request);
    this.ties =
        request.get(WriteSettings.BREAK_TIES) ? new Ties(client, request, task.write()) : null;
    BatchWriterConfig config = config(client.properties(), request);
    this.writers = client.createMultiTableBatchWriter(config);
    this.stalls = Stalls.logged(request.findTable().orElse("several tables"));
  }

  /** What the client properties ask of the writer holds for the buffer in front of it too. */
  private static long bufferSize(Properties client, Request request) {
    long size = request.get(WriteSettings.SORT_BUFFER);
    if (!isSet(request, WriteSettings.SORT_BUFFER)) {
      if (isSet(client, ClientProperty.BATCH_WRITER_LATENCY_MAX)) {
        return 0;
      }
      if (isSet(client, ClientProperty.BATCH_WRITER_MEMORY_MAX)) {
        size = Math.min(size, ClientProperty.BATCH_WRITER_MEMORY_MAX.getBytes(client));
      }
    }
    // A large buffer would turn a steady rate into bursts.
    return isSet(request, CommonOptions.WRITE_RATE) ? Math.min(size, MUTATION_BYTES) : size;
  }

  /** Accumulo fills whatever is left unset from the client properties. */
  private static BatchWriterConfig config(Properties client, Request request) {
    BatchWriterConfig config = new BatchWriterConfig();
    if (request.get(WriteSettings.DURABILITY) != Durability.DEFAULT) {
      config.setDurability(request.get(WriteSettings.DURABILITY));
    }
    if (isSet(request, ScanSettings.TIMEOUT)
        || !isSet(client, ClientProperty.BATCH_WRITER_TIMEOUT_MAX)) {
      config.setTimeout(request.get(ScanSettings.TIMEOUT).toMillis(), TimeUnit.MILLISECONDS);
    }
    if (isSet(request, CommonOptions.WRITE_RATE)
        && !isSet(client, ClientProperty.BATCH_WRITER_LATENCY_MAX)) {
      config.setMaxLatency(1, TimeUnit.SECONDS);
    }
    return config;
  }

  private static boolean isSet(Properties client, ClientProperty property) {
    return client.containsKey(property.getKey());
  }

  private static <T> boolean isSet(Request request, Option<T> option) {
    return request
        .find(new Option<>(option.name(), option.type(), null, option.uses(), option.meaning()))
        .isPresent();
  }

  /** Creates the table if asked to, and refuses one that cannot be written. */
  public static void prepare(AccumuloClient client, String table, Request request)
      throws IOException {
    if (!Tables.existsOrMayBeCreated(client, table, request)) {
      Tables.create(client, table, List.of());
    }
    Tables.requirePermission(client, table, TablePermission.WRITE);
    Tables.requireWritable(client, table);
  }

  @Override
  public Object keyForNull() {
    return NullWritable.get();
  }

  @Override
  public void write(Object key, Object value) throws IOException {
    if (key instanceof Key cell && (removing || value instanceof Value)) {
      add(cell, removing || cell.isDeleted() ? null : ((Value) value).get());
    } else if (RecordTypes.isMutation(key, value)) {
      sendPending();
      String table = RecordTypes.tableOf(key);
      String named = table == null ? request.table() : table;
      Mutation mutation = new Mutation((Mutation) value);
      if (forbidsDeletes(named)
          && mutation.getUpdates().stream().anyMatch(ColumnUpdate::isDeleted)) {
        throw Tables.noDeletes(named, "a mutation");
      }
      send(named, mutation, Kind.PLAIN);
    } else {
      throw RecordTypes.unsupported(key, value);
    }
  }

  /**
   * Takes a mutation that sets or deletes each of its row's columns. Of those that are sorted
   * together only the last is sent, because under a clock's time a delete would win the tie.
   */
  public void replaceRow(Mutation mutation, boolean deletes) throws IOException {
    send(request.table(), mutation, deletes ? Kind.ROW_WITH_DELETES : Kind.ROW);
  }

  /** Takes a mutation that changes some of its row's columns, and so supersedes no other. */
  public void changeRow(Mutation mutation, boolean deletes) throws IOException {
    send(request.table(), mutation, deletes ? Kind.PART_WITH_DELETES : Kind.PLAIN);
  }

  /** Returns once a scan would show all that was written so far. */
  public void flush() throws IOException {
    sendPending();
    drain();
    awaitServers();
  }

  /** A null value adds a delete marker. */
  private void add(Key key, byte @Nullable [] value) throws IOException {
    byte[] row = key.getRowData().toArray();
    byte[] visibility = key.getColumnVisibilityData().toArray();
    visibilities.check(visibility);
    if (value == null && forbidsDeletes(request.table())) {
      throw Tables.noDeletes(request.table(), "the removal of a cell");
    }
    int size = key.getSize() + (value == null ? 0 : value.length);
    // A mutation has one "now", at which a delete would hide a put that came after it.
    if (pending != null
        && (!Arrays.equals(pending.getRow(), row)
            || pending.size() >= mostCells
            || size > MUTATION_BYTES - pendingBytes
            || (pendingDeletesNow && value != null))) {
      sendPending();
    }
    if (pending == null) {
      pending = new Mutation(row, 0, row.length, Math.max(lastBytes, size + 32));
    }
    Mutation.TimestampOptions cell =
        pending
            .at()
            .family(key.getColumnFamilyData().toArray())
            .qualifier(key.getColumnQualifierData().toArray())
            .visibility(visibility);
    boolean now = key.getTimestamp() == Long.MAX_VALUE && !literalTimestamps;
    Mutation.MutationOptions stamped = now ? cell : cell.timestamp(key.getTimestamp());
    if (value == null) {
      stamped.delete();
      pendingDeletesNow |= now;
    } else {
      stamped.put(value);
      pendingStamped |= !now;
    }
    pendingBytes += size;
  }

  private boolean forbidsDeletes(String table) throws IOException {
    Boolean forbids = withoutDeletes.get(table);
    if (forbids == null) {
      forbids = Tables.forbidsDeletes(client, table);
      withoutDeletes.put(table, forbids);
    }
    return forbids;
  }

  private void sendPending() throws IOException {
    Mutation mutation = pending;
    if (mutation != null) {
      pending = null;
      lastBytes = Math.min(pendingBytes + 32, MUTATION_BYTES / 16);
      pendingBytes = 0;
      pendingDeletesNow = false;
      Kind kind = pendingStamped && ties != null ? Kind.STAMPED : Kind.PLAIN;
      pendingStamped = false;
      send(request.table(), mutation, kind);
    }
  }

  private void send(String table, Mutation mutation, Kind kind) throws IOException {
    BatchWriter writer = byTable.get(table);
    if (writer == null) {
      if (!request.findTable().equals(Optional.of(table))) {
        prepare(client, table, request);
      }
      writer = Tables.call("write to table " + table, () -> writers.getBatchWriter(table));
      byTable.put(table, writer);
    }
    queue.add(new Queued(writer, mutation, kind));
    queuedBytes += mutation.estimatedMemoryUsed();
    boolean large = queue.get(0).mutation().estimatedMemoryUsed() >= UNSORTED_BYTES;
    if (queuedBytes >= bufferSize
        || (large && (kind != Kind.STAMPED || queuedBytes >= LOOKED_UP_BYTES))) {
      drain();
    }
  }

  /** A server inserts sorted rows much faster. The sort is stable, so each row keeps its order. */
  private void drain() throws IOException {
    RowOrder.sort(queue, queued -> queued.mutation().getRow());
    try {
      if (!begun && !queue.isEmpty() && byTable.size() == 1) {
        begun = true;
        stalls.waiting();
        Tables.awaitServer(
            client, byTable.keySet().iterator().next(), queue.get(0).mutation().getRow());
      }

      IdentityHashMap<Mutation, Mutation> untied = untied();
      if (!deletedRows.isEmpty()
          && (deletedRows.size() > MOST_DELETED_ROWS
              || queue.stream().anyMatch(queued -> deletedRows.contains(rowHash(queued))))) {
        awaitServers();
      }
      for (int i = 0; i < queue.size(); i++) {
        Queued queued = queue.get(i);
        Mutation mutation = queued.mutation();
        if (i + 1 == queue.size()
            || !queue.get(i + 1).kind().replacesRow()
            || !Arrays.equals(mutation.getRow(), queue.get(i + 1).mutation().getRow())) {
          stalls.waiting();
          queued
              .writer()
              .addMutation(untied.isEmpty() ? mutation : untied.getOrDefault(mutation, mutation));
          if (queued.kind() == Kind.ROW_WITH_DELETES || queued.kind() == Kind.PART_WITH_DELETES) {
            deletedRows.add(rowHash(queued));
          }
        }
      }
    } catch (MutationsRejectedException e) {
      throw rejected(e);
    } finally {
      stalls.resumed();
      queue.clear();
      queuedBytes = 0;
    }
  }

  private IdentityHashMap<Mutation, Mutation> untied() throws IOException {
    List<Mutation> stamped =
        queue.stream()
            .filter(queued -> queued.kind() == Kind.STAMPED)
            .map(Queued::mutation)
            .toList();
    stalls.waiting();
    return ties == null || stamped.isEmpty() ? new IdentityHashMap<>(0) : ties.broken(stamped);
  }

  private static int rowHash(Queued queued) {
    return Arrays.hashCode(queued.mutation().getRow());
  }

  /** Under a clock's time, what follows must not fall into the millisecond of a delete. */
  private void awaitServers() throws IOException {
    stalls.waiting();
    try {
      writers.flush();
    } catch (MutationsRejectedException e) {
      throw rejected(e);
    } finally {
      stalls.resumed();
    }
    if (!deletedRows.isEmpty()) {
      deletedRows.clear();
      Uninterruptibles.sleepUninterruptibly(2, TimeUnit.MILLISECONDS);
    }
  }

  @Override
  public void close() throws IOException {
    try (stalls) {
      try (writers) {
        sendPending();
        drain();
        stalls.waiting();
      } catch (MutationsRejectedException e) {
        throw rejected(e);
      }
      readBack();
    }
  }

  /** The cells are stored by now, so a table that cannot be scanned does not fail the task. */
  private void readBack() {
    try {
      warning = ties == null ? Optional.empty() : ties.hidden();
      warning.ifPresent(LOG::warn);
    } catch (IOException | RuntimeException e) {
      LOG.warn("Could not read the written cells back from table {}", request.table(), e);
    }
  }

  /** Once closed: what it has logged about cells that were stored and yet do not show. */
  public Optional<String> warning() {
    return warning;
  }

  private IOException rejected(MutationsRejectedException failure) {
    Set<String> reasons = new LinkedHashSet<>();
    for (ConstraintViolationSummary broken : failure.getConstraintViolationSummaries()) {
      reasons.add(broken.getViolationDescription() + " (" + broken.getConstrainClass() + ")");
    }
    failure
        .getSecurityErrorCodes()
        .values()
        .forEach(codes -> reasons.add(codes + " for user " + client.whoami()));
    failure.getErrorServers().forEach(server -> reasons.add("an error on server " + server));
    if (failure.getCause() != null) {
      reasons.add(failure.getCause().toString());
    }
    return new IOException(
        String.format(
            "Accumulo rejected mutations for %s: %s.",
            byTable.keySet(), String.join("; ", reasons)),
        failure);
  }
}
