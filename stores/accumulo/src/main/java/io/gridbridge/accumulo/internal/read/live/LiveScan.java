package io.gridbridge.accumulo.internal.read.live;

import com.google.common.collect.Iterators;
import com.google.common.io.Closer;
import io.gridbridge.accumulo.internal.client.ClientLibrary;
import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.read.cells.CellCursor;
import io.gridbridge.accumulo.internal.read.cells.Columns;
import io.gridbridge.accumulo.internal.read.cells.IteratorStack;
import io.gridbridge.accumulo.internal.read.cells.StackCursor;
import io.gridbridge.accumulo.internal.read.cells.Work;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchScanner;
import org.apache.accumulo.core.client.IsolatedScanner;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.client.ScannerBase;
import org.apache.accumulo.core.clientImpl.ClientContext;
import org.apache.accumulo.core.clientImpl.ScannerImpl;
import org.apache.accumulo.core.clientImpl.TabletServerBatchReader;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.iterators.SortedKeyValueIterator;

/**
 * Reads through the servers. It names the table by id, so a table made anew is not mistaken for it.
 */
public record LiveScan(AccumuloClient client, Request request, Work work, Closer opened) {

  public CellCursor open(Work.Piece planned) throws IOException {
    Work.Piece piece =
        new Work.Piece(
            planned.bounds(),
            planned.ranges().stream().filter(Columns.of(request)::overlap).toList(),
            List.of());
    List<IteratorSetting> iterators = request.find(ScanSettings.ITERATORS).orElse(List.of());
    if (request.get(ScanSettings.CLIENT_SIDE)) {
      SortedKeyValueIterator<Key, Value> source =
          new ScannerSource(() -> scanner(List.of()), Columns.of(request));
      return new StackCursor(
          IteratorStack.build(
              source, iterators, IteratorStack.environment(client, work, request), work),
          piece,
          Columns.of(request),
          opened);
    }
    if (request.get(ScanSettings.BATCH_SCAN) && !piece.ranges().isEmpty()) {
      return new LiveCursor(piece.bounds(), null, () -> together(piece, iterators), opened);
    }
    if (piece.ranges().size() != 1 || !allowsDirectScan()) {
      return new LiveCursor(piece.bounds(), null, () -> inTurn(piece.ranges(), iterators), opened);
    }
    DirectScan direct =
        opened.register(
            new DirectScan((ClientContext) client, request, work, piece.ranges().get(0)));
    return new LiveCursor(
        piece.bounds(),
        direct,
        () ->
            inTurn(
                Stream.ofNullable(direct.left()).filter(Columns.of(request)::overlap).toList(),
                iterators),
        opened);
  }

  /** Under SASL, replies do not arrive as one frame. */
  private boolean allowsDirectScan() {
    return !request.get(ScanSettings.ISOLATED)
        && request.get(ScanSettings.CONSISTENCY) == ScannerBase.ConsistencyLevel.IMMEDIATE
        && ((ClientContext) client).getSaslParams() == null
        && ClientLibrary.sharesThrift();
  }

  private Iterator<Map.Entry<Key, Value>> inTurn(
      List<Range> ranges, List<IteratorSetting> iterators) {
    Scanner scanner = scanner(iterators);
    Function<Range, Iterator<Map.Entry<Key, Value>>> alone =
        range -> {
          scanner.setRange(range);
          return scanner.iterator();
        };
    // A job's iterator may yield keys in an order of its own, which sorting would change.
    return ranges.size() < RangeGroups.FEWEST
            || !iterators.isEmpty()
            || request.get(ScanSettings.ISOLATED)
        ? Iterators.concat(Iterators.transform(ranges.iterator(), alone::apply))
        : RangeGroups.cells(ranges, () -> batchScanner(iterators), alone);
  }

  private Iterator<Map.Entry<Key, Value>> together(
      Work.Piece piece, List<IteratorSetting> iterators) {
    BatchScanner scanner = batchScanner(iterators);
    opened.register(scanner::close);
    scanner.setRanges(piece.ranges());
    return scanner.iterator();
  }

  private BatchScanner batchScanner(List<IteratorSetting> iterators) {
    BatchScanner scanner =
        new TabletServerBatchReader(
            (ClientContext) client, work.tableId(), request.table(), work.authorizations(), 1);
    scanner.setTimeout(request.get(ScanSettings.TIMEOUT).toMillis(), TimeUnit.MILLISECONDS);
    configure(scanner, request, iterators);
    return scanner;
  }

  private Scanner scanner(List<IteratorSetting> iterators) {
    Scanner scanner =
        new ScannerImpl((ClientContext) client, work.tableId(), work.authorizations());
    scanner.setBatchSize(request.get(ScanSettings.BATCH_SIZE));
    scanner.setTimeout(request.get(ScanSettings.TIMEOUT).toMillis(), TimeUnit.MILLISECONDS);
    if (request.get(ScanSettings.ISOLATED)) {
      // The wrapper does not pass this one setting on.
      scanner.setConsistencyLevel(request.get(ScanSettings.CONSISTENCY));
      opened.register(scanner::close);
      scanner = new IsolatedScanner(scanner);
    }
    opened.register(scanner::close);
    configure(scanner, request, iterators);
    return scanner;
  }

  public static void configure(
      ScannerBase scanner, Request request, List<IteratorSetting> iterators) {
    iterators.forEach(scanner::addScanIterator);
    Columns.of(request).fetchOn(scanner);
    scanner.setConsistencyLevel(request.get(ScanSettings.CONSISTENCY));
    request.find(ScanSettings.CONTEXT).ifPresent(scanner::setClassLoaderContext);
    request.find(ScanSettings.HINTS).ifPresent(scanner::setExecutionHints);
    request.find(ScanSettings.SAMPLER).ifPresent(scanner::setSamplerConfiguration);
  }
}
