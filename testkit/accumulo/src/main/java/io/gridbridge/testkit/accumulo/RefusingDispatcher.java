package io.gridbridge.testkit.accumulo;

import org.apache.accumulo.core.spi.scan.ScanDispatch;
import org.apache.accumulo.core.spi.scan.ScanDispatcher;

/** Fails a scan that has the hint {@code refuse=yes}, which shows that hints reach the server. */
public final class RefusingDispatcher implements ScanDispatcher {
  @Override
  public ScanDispatch dispatch(DispatchParameters parameters) {
    if ("yes".equals(parameters.getScanInfo().getExecutionHints().get("refuse"))) {
      throw new IllegalStateException("Refused as hinted.");
    }
    return ScanDispatch.builder().build();
  }
}
