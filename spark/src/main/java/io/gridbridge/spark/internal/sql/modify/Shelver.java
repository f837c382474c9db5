package io.gridbridge.spark.internal.sql.modify;

import io.gridbridge.spark.internal.sql.plan.WritePlan;
import io.gridbridge.spi.rows.RowTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.write.DeltaWriter;
import org.apache.spark.sql.connector.write.DeltaWriterFactory;
import org.apache.spark.sql.connector.write.WriterCommitMessage;
import org.jspecify.annotations.Nullable;

/** Spark's writer for one task. It checks each change and shelves it, and sends nothing. */
final class Shelver implements DeltaWriter<InternalRow> {
  private static final int PACK_BYTES = 1 << 20;

  /** What a task has shelved. It is no record, as Kryo cannot build one. */
  static final class Shelved implements WriterCommitMessage {
    private static final long serialVersionUID = 1;

    private final long[] tickets;
    private final long @Nullable [] keyHashes;
    private final boolean arrivals;
    private final boolean departures;
    private final boolean moves;

    private Shelved(
        List<Long> tickets,
        long @Nullable [] keyHashes,
        boolean arrivals,
        boolean departures,
        boolean moves) {
      this.keyHashes = keyHashes;
      this.moves = moves;
      this.tickets = tickets.stream().mapToLong(Long::longValue).toArray();
      this.arrivals = arrivals;
      this.departures = departures;
    }

    List<Long> tickets() {
      return Arrays.stream(tickets).boxed().toList();
    }

    long @Nullable [] keyHashes() {
      return keyHashes;
    }

    boolean arrivals() {
      return arrivals;
    }

    boolean moves() {
      return moves;
    }

    boolean departures() {
      return departures;
    }
  }

  record Factory(WritePlan plan, Shelf shelf, int tasks) implements DeltaWriterFactory {
    @Override
    public DeltaWriter<InternalRow> createWriter(int partition, long attempt) {
      return new Shelver(plan, shelf, tasks);
    }
  }

  private final WritePlan plan;
  private final Shelf shelf;
  private final Edits edits;
  private final KeyHashes newKeys;
  private final List<Long> tickets = new ArrayList<>();
  private @Nullable RowTable table;
  private boolean arrivals;
  private boolean departures;
  private boolean moves;

  private Shelver(WritePlan plan, Shelf shelf, int tasks) {
    this.newKeys = new KeyHashes(plan.table().schema(), tasks);
    this.plan = plan;
    this.shelf = shelf;
    this.edits = new Edits(plan);
  }

  @Override
  public void delete(@Nullable InternalRow metadata, InternalRow id) throws IOException {
    take(edits.pair(id, null));
  }

  @Override
  public void update(@Nullable InternalRow metadata, InternalRow id, InternalRow row)
      throws IOException {
    take(edits.pair(id, row));
  }

  @Override
  public void insert(InternalRow row) throws IOException {
    take(edits.pair(null, row));
  }

  @Override
  public WriterCommitMessage commit() {
    shelve();
    return new Shelved(tickets, newKeys.finish(), arrivals, departures, moves);
  }

  @Override
  public void abort() {}

  @Override
  public void close() {}

  private void take(InternalRow pair) throws IOException {
    Edit edit = edits.read(pair);
    if (edit.changesNothing()) {
      return;
    }
    if (edit.after() != null) {
      table = table == null ? plan.table().open(new Configuration()) : table;
      table.check(edit.after());
      if (edit.arrives(plan.table().schema())) {
        table.checkNewKey(edit.after());
        newKeys.add(edit.after());
        arrivals = true;
      }
    }
    departures |= edit.departs(plan.table().schema());
    moves |= edit.moves(plan.table().schema());
    if (edits.pack(pair) >= PACK_BYTES) {
      shelve();
    }
  }

  private void shelve() {
    byte[] pack = edits.takePack();
    if (pack.length > 0) {
      tickets.add(shelf.put(pack));
    }
  }
}
