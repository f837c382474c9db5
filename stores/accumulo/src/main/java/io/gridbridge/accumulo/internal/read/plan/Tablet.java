package io.gridbridge.accumulo.internal.read.plan;

import io.gridbridge.accumulo.internal.read.cells.Work;
import io.gridbridge.mapreduce.GridException;
import java.util.List;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.TableId;
import org.apache.accumulo.core.metadata.schema.TabletMetadata;
import org.apache.accumulo.core.metadata.schema.TabletMetadata.ColumnType;
import org.apache.accumulo.core.metadata.schema.TabletsMetadata;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/**
 * A tablet as the metadata table describes it. Accumulo's public API gives neither sizes nor files.
 *
 * @param settled whether all of its data is in its files: it is on no server, and has no log
 * @param hosted whether a server has loaded it, and has no log left to recover
 */
record Tablet(
    @Nullable Text previousEnd,
    @Nullable Text end,
    List<String> servers,
    long size,
    List<Work.DataFile> files,
    boolean settled,
    boolean hosted) {
  static final List<Range> EVERY_ROW = List.of(new Range());

  static List<Tablet> all(AccumuloClient client, TableId table) {
    return list(client, table, EVERY_ROW);
  }

  /** Lists, in order and without gaps, the tablets that overlap the span of the sorted ranges. */
  static List<Tablet> list(AccumuloClient client, TableId table, List<Range> sorted) {
    Key start = sorted.get(0).getStartKey();
    Key stop = sorted.get(sorted.size() - 1).getEndKey();
    try (TabletsMetadata tablets =
        TabletsMetadata.builder(client)
            .forTable(table)
            .overlapping(
                start == null ? null : start.getRow(), true, stop == null ? null : stop.getRow())
            .fetch(
                ColumnType.PREV_ROW,
                ColumnType.LOCATION,
                ColumnType.LAST,
                ColumnType.FILES,
                ColumnType.LOGS)
            .checkConsistency()
            .build()) {
      List<Tablet> found = tablets.stream().map(Tablet::of).toList();
      if (found.isEmpty()) {
        throw new GridException(
            "The table with id " + table + " has no tablets; it may have been deleted.");
      }
      return found;
    }
  }

  private static Tablet of(TabletMetadata tablet) {
    TabletMetadata.Location server =
        tablet.getLocation() == null ? tablet.getLast() : tablet.getLocation();
    return new Tablet(
        tablet.getPrevEndRow(),
        tablet.getEndRow(),
        server == null ? List.of() : List.of(server.getHostPort()),
        tablet.getFilesMap().values().stream().mapToLong(file -> Math.max(0, file.getSize())).sum(),
        tablet.getFilesMap().entrySet().stream()
            .map(file -> new Work.DataFile(file.getKey().getPathStr(), file.getValue().getTime()))
            .toList(),
        tablet.getLocation() == null && tablet.getLogs().isEmpty(),
        tablet.hasCurrent() && tablet.getLogs().isEmpty());
  }

  Range bounds() {
    return new Range(previousEnd, false, end, true);
  }

  Tablet hostedOn(List<String> others) {
    return new Tablet(previousEnd, end, others, size, files, settled, hosted);
  }

  String label() {
    return "(" + show(previousEnd) + ", " + show(end) + "]";
  }

  private static String show(@Nullable Text row) {
    return row == null ? "" : Key.toPrintableString(row.getBytes(), 0, row.getLength(), 32);
  }
}
