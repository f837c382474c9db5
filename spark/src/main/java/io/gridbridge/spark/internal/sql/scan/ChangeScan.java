package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.rdd.TrackedRead;
import io.gridbridge.spark.internal.settings.SparkSettings;
import io.gridbridge.spark.internal.sql.read.KeySplit;
import io.gridbridge.spi.rows.RowTable;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.connector.read.InputPartition;
import org.jspecify.annotations.Nullable;

/** The read of the rows that a DELETE, UPDATE or MERGE may change. */
final class ChangeScan extends GridScan {
  private final @Nullable Upsert upsert;

  ChangeScan(Agreed agreed, @Nullable Upsert upsert) {
    // A row that is changed in its place keeps its labels, so no write need know of that read.
    super(
        agreed,
        new TrackedRead(
            agreed.table().target(), agreed.table().shape(), agreed.query().columns(), null));
    this.upsert = upsert;
  }

  @Override
  boolean isColumnar() {
    return false;
  }

  @Override
  List<? extends InputPartition> plan() {
    if (upsert != null && upsert.choose(this, table.schema())) {
      return List.of();
    }
    Optional<List<String>> keys =
        table.isLive() && table.call(RowTable::findsEveryRow)
            ? KeyJoin.keys(this, table.schema().keyNames())
                .flatMap(
                    named ->
                        FewKeys.of(table.schema(), Estimate.rows(table, query.conditions()), named))
            : Optional.empty();
    return keys.isPresent()
        ? KeySplit.of(keys.get(), SparkSettings.running().defaultParallelism())
        : splitsOf(query);
  }
}
