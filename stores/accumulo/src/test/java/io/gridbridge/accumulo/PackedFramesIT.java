package io.gridbridge.accumulo;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.FrameContract;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The DataFrame suite, with every new table packed. */
@Execution(ExecutionMode.SAME_THREAD)
@ExtendWith(OnCluster.DropTablesAfterEach.class)
class PackedFramesIT extends FrameContract {
  private static final String DEFAULT = "gridbridge.accumulo.layout";

  @BeforeAll
  void packNewTables() {
    Engines.spark().hadoopConfiguration().set(DEFAULT, "packed");
  }

  @AfterAll
  void packNoMore() {
    Engines.spark().hadoopConfiguration().unset(DEFAULT);
  }

  @Override
  protected Sandbox sandbox() {
    return Fixture.SANDBOX;
  }

  @Override
  protected Map<Long, String> namesById(String table) throws Exception {
    PackedRowDecoder decoder = PackedRowDecoder.of(Fixture.CLIENT, table);
    return Fixture.scan(table).stream()
        .map(cell -> decoder.decode(cell._1(), cell._2()))
        .filter(row -> row.get("name") != null)
        .collect(Collectors.toMap(row -> (Long) row.get("id"), row -> (String) row.get("name")));
  }

  @Override
  protected boolean exists(String table) {
    return Tables.ids(Fixture.CLIENT).containsKey(table);
  }

  @Override
  protected boolean hasQueries() {
    return false;
  }
}
