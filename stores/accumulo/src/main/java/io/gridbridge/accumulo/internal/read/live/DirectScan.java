package io.gridbridge.accumulo.internal.read.live;

import static java.util.Objects.requireNonNull;

import io.gridbridge.accumulo.internal.options.ScanSettings;
import io.gridbridge.accumulo.internal.read.cells.Columns;
import io.gridbridge.accumulo.internal.read.cells.Work;
import io.gridbridge.accumulo.internal.records.RecordMaker;
import io.gridbridge.spi.Request;
import java.io.Closeable;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.IteratorSetting;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.clientImpl.ClientContext;
import org.apache.accumulo.core.clientImpl.TabletLocator;
import org.apache.accumulo.core.data.Column;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.dataImpl.thrift.IterInfo;
import org.apache.accumulo.core.rpc.ThriftUtil;
import org.apache.accumulo.core.rpc.clients.ThriftClientTypes;
import org.apache.accumulo.core.sample.impl.SamplerConfigurationImpl;
import org.apache.accumulo.core.tabletserver.thrift.TabletScanClientService;
import org.apache.accumulo.core.trace.TraceUtil;
import org.apache.accumulo.core.util.HostAndPort;
import org.apache.hadoop.io.Text;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessageType;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TType;
import org.apache.thrift.transport.TTransport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Scans one range of one tablet over the tablet server's own protocol, with the next request sent
 * before a batch is handed out. It handles no failure: it stops, and says what is left of the range
 * for Accumulo's scanner, which knows how to retry and what to report.
 */
final class DirectScan implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(DirectScan.class);

  final RecordMaker records;

  private final ClientContext context;
  private final ScanBatch batch = new ScanBatch();
  private TabletScanClientService.@Nullable Client server;
  private @Nullable HostAndPort address;
  private @Nullable Long scanId;
  private @Nullable Range left;
  private boolean closed;

  DirectScan(ClientContext context, Request request, Work work, Range range) {
    this.context = context;
    this.records = RecordMaker.of(request);
    this.left = range;
    try {
      start(request, work, range);
    } catch (TException
        | AccumuloException
        | AccumuloSecurityException
        | TableNotFoundException e) {
      giveUp(e);
    }
  }

  /** Returns the next batch, valid until the next call; null when this scan has no more. */
  @Nullable ScanBatch next() {
    TabletScanClientService.Client open = server;
    if (closed || open == null) {
      return null;
    }
    try {
      receive(open.getInputProtocol());
    } catch (TException | IndexOutOfBoundsException e) {
      giveUp(e);
      return null;
    }
    Range before = requireNonNull(left);
    Key last = batch.lastKey();
    if (!batch.more) {
      left = null;
    } else if (last != null) {
      left = new Range(last, false, before.getEndKey(), before.isEndKeyInclusive());
    }
    try {
      if (batch.more) {
        open.send_continueScan(TraceUtil.traceInfo(), requireNonNull(scanId), 0);
      } else {
        release();
      }
    } catch (TException e) {
      giveUp(e);
    }
    return batch;
  }

  /** What has not been returned of the range, or null if all has. */
  @Nullable Range left() {
    return left;
  }

  private void start(Request request, Work work, Range range)
      throws TException, AccumuloException, AccumuloSecurityException, TableNotFoundException {
    Text firstRow = range.isInfiniteStartKey() ? new Text() : range.getStartKey().getRow();
    TabletLocator.TabletLocation tablet =
        TabletLocator.getLocator(context, work.tableId())
            .locateTablet(context, firstRow, false, false);
    if (tablet == null || !range.equals(tablet.tablet_extent.toDataRange().clip(range, true))) {
      return;
    }
    List<IteratorSetting> iterators = request.find(ScanSettings.ITERATORS).orElse(List.of());
    address = HostAndPort.fromString(tablet.tablet_location);
    server = ThriftUtil.getClient(ThriftClientTypes.TABLET_SCAN, address, context);
    server.send_startScan(
        TraceUtil.traceInfo(),
        context.rpcCreds(),
        tablet.tablet_extent.toThrift(),
        range.toThrift(),
        Columns.of(request).all().stream().map(Column::toThrift).toList(),
        request.get(ScanSettings.BATCH_SIZE),
        iterators.stream()
            .map(it -> new IterInfo(it.getPriority(), it.getIteratorClass(), it.getName()))
            .toList(),
        iterators.stream()
            .collect(Collectors.toMap(IteratorSetting::getName, IteratorSetting::getOptions)),
        work.authorizations().getAuthorizationsBB(),
        /* waitForWrites= */ true,
        /* isolated= */ false,
        /* readaheadThreshold= */ 0,
        SamplerConfigurationImpl.toThrift(request.find(ScanSettings.SAMPLER).orElse(null)),
        /* batchTimeOut= */ Long.MAX_VALUE,
        request.find(ScanSettings.CONTEXT).orElse(null),
        request.find(ScanSettings.HINTS).orElse(null),
        /* busyTimeout= */ 0);
  }

  private void receive(TProtocol in) throws TException {
    ScanBatch.require(in.readMessageBegin().type == TMessageType.REPLY);
    in.readStructBegin();
    ScanBatch.expect(in, 0, TType.STRUCT);
    if (scanId == null) {
      in.readStructBegin();
      ScanBatch.expect(in, 1, TType.I64);
      scanId = in.readI64();
      ScanBatch.expect(in, 2, TType.STRUCT);
      batch.read(in);
      ScanBatch.end(in);
    } else {
      batch.read(in);
    }
    ScanBatch.end(in);
    in.readMessageEnd();
  }

  private void giveUp(Exception cause) {
    LOG.debug("Leaving the rest of the scan to Accumulo's scanner", cause);
    release();
  }

  /** A reply is still due, and may be slow in coming, so another thread waits for it. */
  @Override
  public void close() {
    if (server != null && !closed) {
      closed = true;
      context.executeCleanupTask(
          () -> {
            try {
              receive(requireNonNull(server).getInputProtocol());
              release();
            } catch (TException | IndexOutOfBoundsException e) {
              giveUp(e);
            }
          });
    }
  }

  private void release() {
    if (server != null) {
      // The pool drops a connection that failed. Any other must go back with nothing left to read.
      TTransport transport = server.getInputProtocol().getTransport();
      transport.consumeBuffer(transport.getBytesRemainingInBuffer());
      ThriftUtil.returnClient(server, context);
      server = null;
    }
    Long id = scanId;
    scanId = null;
    if (id != null) {
      context.executeCleanupTask(() -> endScan(id));
    }
  }

  private void endScan(long id) {
    TabletScanClientService.Client client = null;
    try {
      client = ThriftUtil.getClient(ThriftClientTypes.TABLET_SCAN, address, context);
      client.closeScan(TraceUtil.traceInfo(), id);
    } catch (TException e) {
      LOG.debug("Could not end scan {}, which will time out", id, e);
    } finally {
      ThriftUtil.returnClient(client, context);
    }
  }
}
