package io.gridbridge.toolkit.entries;

import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.changes.ChangeSource;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What tables over {@link RawEntries} have in common. */
abstract class RawTable extends EntryTable {
  final RawEntries entries;

  RawTable(Request request, RowSchema schema, EntryCodec codec, RawEntries entries) {
    super(request, schema, codec);
    this.entries = entries;
  }

  @Override
  public void checkRead() throws IOException {
    entries.checkRead();
  }

  @Override
  protected boolean filters(Condition condition) {
    return false;
  }

  @Override
  protected Plan planScan(RowQuery query) throws IOException {
    return entries.plan(query.conditions().isEmpty() ? query.limit() : Integer.MAX_VALUE);
  }

  @Override
  public OptionalLong estimateRows() throws IOException {
    return OptionalLong.of(entries.size());
  }

  @Override
  protected List<@Nullable Object> fetch(List<Object> keys) throws IOException {
    return entries.fetch(keys, false);
  }

  @Override
  protected List<@Nullable Object> fetchExpiring(List<Object> keys) throws IOException {
    return entries.fetch(keys, true);
  }

  @Override
  public boolean tellsExpiry() {
    return entries.tellsExpiry();
  }

  @Override
  public boolean expires() throws IOException {
    return entries.expires();
  }

  @Override
  public void checkWrite() throws IOException {
    entries.checkWrite();
  }

  @Override
  public void checkOverwrite() throws IOException {
    entries.checkOverwrite();
  }

  @Override
  public void clear() throws IOException {
    entries.clear();
  }

  @Override
  protected ChangeSource entryChanges() throws IOException {
    return entries.changes();
  }
}
