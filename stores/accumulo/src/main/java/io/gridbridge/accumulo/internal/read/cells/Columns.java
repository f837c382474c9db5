package io.gridbridge.accumulo.internal.read.cells;

import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.spi.Request;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.ScannerBase;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Column;
import org.apache.accumulo.core.data.Range;
import org.apache.hadoop.io.Text;

/** The columns that a read fetches; none means all. */
public record Columns(SortedSet<Column> all, Set<ByteSequence> families) {
  public static Columns of(Request request) {
    SortedSet<Column> all = new TreeSet<>();
    Set<ByteSequence> families = new HashSet<>();
    for (IteratorSetting.Column column : request.find(ScanSettings.COLUMNS).orElse(List.of())) {
      byte[] family = column.getColumnFamily().copyBytes();
      Text qualifier = column.getColumnQualifier();
      all.add(new Column(family, qualifier == null ? null : qualifier.copyBytes(), null));
      families.add(new ArrayByteSequence(family));
    }
    return new Columns(all, families);
  }

  public void fetchOn(ScannerBase scanner) {
    for (Column column : all) {
      if (column.getColumnQualifier() == null) {
        scanner.fetchColumnFamily(new Text(column.getColumnFamily()));
      } else {
        scanner.fetchColumn(
            new Text(column.getColumnFamily()), new Text(column.getColumnQualifier()));
      }
    }
  }

  /** False for a range within one row that misses these columns, on which a scanner would throw. */
  public boolean overlap(Range range) {
    try {
      return all.isEmpty() || range.bound(all.first(), all.last()) != null;
    } catch (IllegalArgumentException startAfterEnd) {
      return false;
    }
  }

  boolean accepts(RawCell cell) {
    if (all.isEmpty()) {
      return true;
    }
    byte[] family = cell.family.toArray();
    return all.contains(new Column(family, null, null))
        || all.contains(new Column(family, cell.qualifier.toArray(), null));
  }
}
