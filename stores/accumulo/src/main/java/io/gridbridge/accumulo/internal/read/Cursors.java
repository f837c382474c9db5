package io.gridbridge.accumulo.internal.read;

import com.google.common.io.Closer;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.read.cells.CellCursor;
import io.gridbridge.accumulo.internal.read.cells.RowCursor;
import io.gridbridge.accumulo.internal.read.cells.Work;
import io.gridbridge.accumulo.internal.read.live.LiveScan;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.List;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.Range;

/** Opens the cursor that a partition calls for. */
public final class Cursors {
  private Cursors() {}

  public static Cursor open(AccumuloClient client, Request request, Partition partition)
      throws IOException {
    Work work = Work.fromBytes(partition.data());
    Cursor cells =
        work.pieces().size() == 1
            ? open(client, request, work, work.pieces().get(0))
            : Cursor.concat(work.pieces(), piece -> open(client, request, work, piece));
    return request.get(ScanSettings.ROWS) ? new RowCursor(cells) : cells;
  }

  /** The ranges that a partition's cursor reads. */
  public static List<Range> ranges(Partition partition) {
    try {
      return Work.fromBytes(partition.data()).pieces().stream()
          .flatMap(piece -> piece.ranges().stream())
          .toList();
    } catch (IOException | IllegalArgumentException e) {
      throw new GridException("Partition " + partition + " is not of an Accumulo table.", e);
    }
  }

  /** Opens one piece of a partition. */
  public static CellCursor open(AccumuloClient client, Request request, Work work, Work.Piece piece)
      throws IOException {
    Closer opened = Closer.create();
    try {
      return request.get(CommonOptions.READ_MODE) == ReadMode.LIVE
          ? new LiveScan(client, request, work, opened).open(piece)
          : new FileScan(client, request, work, opened).open(piece);
    } catch (IOException | RuntimeException | Error e) {
      try (opened) {
        throw e;
      }
    }
  }
}
