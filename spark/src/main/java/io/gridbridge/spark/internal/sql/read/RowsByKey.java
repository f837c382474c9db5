package io.gridbridge.spark.internal.sql.read;

import io.gridbridge.spark.internal.sql.codec.KeyText;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spark.internal.tasks.Probing;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.rows.RowTable;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** In a task: the rows that a table has for some keys. */
public final class RowsByKey
    extends Probing<String, String, @Nullable Object[], @Nullable Object[]> {
  private final RowTable rows;
  private final KeyText text;
  private final boolean metadata;

  /** The keys are distinct, and as {@link KeyText} prints them. */
  public RowsByKey(Iterator<String> keys, RowTarget table, RowTable rows, List<Integer> columns) {
    super(keys, table.target());
    this.rows = rows;
    this.text = new KeyText(table.schema());
    this.metadata = columns.stream().anyMatch(at -> at >= table.schema().size());
  }

  @Override
  protected String key(String item) {
    return item;
  }

  @Override
  protected Object identity(String key) {
    return key;
  }

  @Override
  protected List<@Nullable Object @Nullable []> lookUp(List<String> keys) throws IOException {
    List<@Nullable Object[]> wanted = keys.stream().map(text::parse).toList();
    return metadata ? rows.lookUpWithMetadata(wanted) : rows.lookUp(wanted);
  }

  @Override
  protected @Nullable Object @Nullable [] join(String item, @Nullable Object @Nullable [] found) {
    return found;
  }

  Cursor asCursor() {
    return Cursor.ofBatches(() -> hasNext() ? Collections.singletonList(next()) : null);
  }
}
