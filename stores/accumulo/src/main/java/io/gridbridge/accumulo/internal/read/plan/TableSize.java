package io.gridbridge.accumulo.internal.read.plan;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.accumulo.core.security.TablePermission;

/** About how much a table holds: the count of its files' cells, and a look at its first cells. */
public record TableSize(long cells, long rows) {
  private static final int PROBE = 5_000;
  private static final long PROBE_BYTES = 4L << 20;

  private static final int REMEMBERED = 1_000;

  /** Of spans whose files hold more than a look takes in, by the count of those files' cells. */
  private static final Cache<List<Object>, TableSize> KNOWN =
      CacheBuilder.newBuilder().maximumSize(REMEMBERED).build();

  /** Empty if the servers hold more in memory than in files, since that has no count. */
  public static Optional<TableSize> of(AccumuloClient client, Request request) throws IOException {
    return of(client, request, new Range());
  }

  /** Of a range, which counts as its whole tablets unless the look comes to its end. */
  public static Optional<TableSize> of(AccumuloClient client, Request request, Range span)
      throws IOException {
    long stored = inFiles(client, request.table(), span);
    if (request.get(CommonOptions.READ_MODE) == ReadMode.OFFLINE) {
      return Optional.of(new TableSize(stored, stored));
    }
    List<Object> key =
        List.of(
            client.instanceOperations().getInstanceId(),
            client.whoami(),
            Tables.id(client, request.table()),
            span,
            stored);
    TableSize known = KNOWN.getIfPresent(key);
    if (known != null) {
      return Optional.of(known);
    }
    long cells = 0;
    long rows = 0;
    long bytes = 0;
    ByteSequence row = null;
    try (Scanner scanner = scanner(client, request, PROBE)) {
      scanner.setRange(span);
      Iterator<Map.Entry<Key, Value>> first = scanner.iterator();
      for (; cells < PROBE && bytes < PROBE_BYTES; cells++) {
        if (!first.hasNext()) {
          return Optional.of(new TableSize(cells, rows));
        }
        Map.Entry<Key, Value> cell = first.next();
        rows += cell.getKey().getRowData().equals(row) ? 0 : 1;
        row = cell.getKey().getRowData();
        bytes += (long) cell.getKey().getSize() + cell.getValue().getSize();
      }
    }
    if (stored < cells) {
      return Optional.empty();
    }
    TableSize size = new TableSize(stored, (long) ((double) stored * rows / cells));
    KNOWN.put(key, size);
    return Optional.of(size);
  }

  /** Whether it has no file, and no cell that the user can see. */
  public static boolean isEmpty(AccumuloClient client, Request request) throws IOException {
    if (inFiles(client, request.table(), new Range()) > 0) {
      return false;
    }
    try (Scanner scanner = scanner(client, request, 1)) {
      return !scanner.iterator().hasNext();
    }
  }

  /** The server also ends a batch at {@code table.scan.max.memory}. */
  private static Scanner scanner(AccumuloClient client, Request request, int batch)
      throws IOException {
    Authorizations authorizations = ReadCheck.authorizations(client, request);
    Tables.requirePermission(client, request.table(), TablePermission.READ);
    Scanner scanner = Tables.scanner(client, request, request.table(), authorizations);
    scanner.setBatchSize(batch);
    scanner.setReadaheadThreshold(Long.MAX_VALUE);
    return scanner;
  }

  /** An imported file may have no count, and then counts a cell for each byte. */
  private static long inFiles(AccumuloClient client, String table, Range span) throws IOException {
    return Tables.sumOfFiles(
        client,
        Tables.id(client, table),
        span,
        file -> file.getNumEntries() > 0 ? file.getNumEntries() : Math.max(1, file.getSize()));
  }
}
