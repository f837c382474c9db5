package io.gridbridge.ignite.internal.read;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.ignite.internal.client.IgniteOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads the partitions of a split, fetching batches while the task works on an earlier one. A scan
 * covers one partition and waits for each of its pages, so it reads two partitions in turn.
 */
public final class PrefetchCursor implements Cursor {
  /**
   * How many cursors of a connection may have a second scan. A server allows a connection 128, and
   * every task needs its first.
   */
  public static final int SECOND_SCANS = 8;

  private record Pending(Scan scan, CompletableFuture<List<Source.Entry>> batch) {}

  private final IntFunction<Source.Entries> source;
  private final List<Partition> partitions;
  private final int batchSize;
  private final Executor background;
  private final Semaphore secondScans;
  private final String what;
  private final Queue<Pending> pending = new ArrayDeque<>();
  private boolean hasSecondScan;
  private int started;
  private int finished;
  private List<Source.Entry> batch = List.of();
  private int position = -1;

  public PrefetchCursor(
      IntFunction<Source.Entries> source,
      List<Partition> partitions,
      Request request,
      Executor background,
      Semaphore secondScans) {
    this.source = source;
    this.partitions = partitions;
    this.batchSize = request.get(IgniteOptions.READ_BATCH_SIZE);
    this.background = background;
    this.secondScans = secondScans;
    this.what = "Cannot read Ignite cache " + request.table();
  }

  @Override
  public boolean next() throws IOException {
    position++;
    while (position >= batch.size()) {
      if (finished == partitions.size()) {
        return false;
      }
      turnBatch();
    }
    return true;
  }

  private void turnBatch() throws IOException {
    if (started == 0) {
      // The task has nothing else to do yet, and many a split has no more than this batch.
      fetch(new Scan(partitions.get(started++)), Runnable::run);
    }
    // It stays queued until it has succeeded, so that reading on after a failure skips nothing.
    // Each request of a fetch has the client's own time limit.
    batch = Failures.outcome(what, pending.element().batch(), Long.MAX_VALUE);
    position = 0;
    Scan scan = pending.remove().scan();
    if (batch.size() == batchSize) {
      fetch(scan, background);
    } else {
      finished++;
    }
    while (started < partitions.size() && hasRoomForScan()) {
      fetch(new Scan(partitions.get(started++)), background);
    }
  }

  private boolean hasRoomForScan() {
    if (pending.size() != 1) {
      return pending.isEmpty();
    }
    hasSecondScan = hasSecondScan || secondScans.tryAcquire();
    return hasSecondScan;
  }

  private void fetch(Scan scan, Executor executor) {
    pending.add(new Pending(scan, CompletableFuture.supplyAsync(scan::fetch, executor)));
  }

  @Override
  public Object key() {
    return batch.get(position).key();
  }

  @Override
  public Object value() {
    return batch.get(position).value();
  }

  @Override
  public float progress() {
    return (float) finished / Math.max(1, partitions.size());
  }

  @Override
  public void close() {
    for (Pending abandoned : pending) {
      // A task does not wait for a batch that nobody wants.
      Future<?> unused =
          abandoned.batch().whenComplete((fetched, failure) -> abandoned.scan().close());
    }
    pending.clear();
    if (hasSecondScan) {
      hasSecondScan = false;
      secondScans.release();
    }
  }

  /** The read of one partition. It belongs to the one fetch that is running on it. */
  private final class Scan {
    private final Partition partition;
    private Source.@Nullable Entries open;

    Scan(Partition partition) {
      this.partition = partition;
    }

    /** A batch that is not full is the last. */
    List<Source.Entry> fetch() {
      if (open == null) {
        open = source.apply(PartitionPlanner.number(partition));
      }
      List<Source.Entry> entries = new ArrayList<>();
      while (entries.size() < batchSize) {
        Source.Entry entry = open.next();
        if (entry == null) {
          close();
          break;
        }
        entries.add(entry);
      }
      return entries;
    }

    void close() {
      if (open != null) {
        open.close();
        open = null;
      }
    }
  }
}
