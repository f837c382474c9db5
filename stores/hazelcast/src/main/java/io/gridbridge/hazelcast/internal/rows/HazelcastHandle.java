package io.gridbridge.hazelcast.internal.rows;

import com.hazelcast.internal.serialization.Data;
import io.gridbridge.hazelcast.internal.client.Table;
import io.gridbridge.hazelcast.internal.codec.HazelcastFormat;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.PlainEntries;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import io.gridbridge.toolkit.rows.SchemaRecord;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the schema record and one entry tell about a map or cache. */
final class HazelcastHandle implements TableHandle {
  private final HazelcastRows rows;
  private final Request request;
  private final Table table;
  private boolean sampled;
  private Map.@Nullable Entry<Data, Data> sample;

  HazelcastHandle(HazelcastRows rows, Request request) {
    this.rows = rows;
    this.request = request;
    this.table = rows.connection().table(request);
  }

  @Override
  public Optional<Shape> recorded() throws IOException {
    return rows.record(table)
        .map(text -> new Shape(SchemaRecord.decode(text, table.name()), Layout.ROWS));
  }

  @Override
  public boolean agreesWith(Shape recorded) throws IOException {
    Map.Entry<Data, Data> entry = sample().orElse(null);
    return entry == null
        || new CompactRows(recorded.schema(), table.name())
            .fits(rows.client().fields(entry.getValue()));
  }

  @Override
  public boolean isEmpty() throws IOException {
    return sample().isEmpty();
  }

  @Override
  public Shape inferred(@Nullable RowSchema given) throws IOException {
    Map.Entry<Data, Data> first = sample().orElse(null);
    if (first == null) {
      return PlainEntries.describe(table.name(), null, given).orElseThrow();
    }
    HazelcastFormat format = new HazelcastFormat(rows.client(), request, null);
    Object key = format.open(first.getKey());
    Object value = first.getValue().isJson() ? null : format.open(first.getValue());
    return key != null && value != null && PlainEntries.holds(key, value)
        ? PlainEntries.describe(table.name(), Map.entry(key, value), given).orElseThrow()
        : HazelcastRecordTable.describe(rows.stored(request), given);
  }

  private Optional<Map.Entry<Data, Data>> sample() throws IOException {
    if (!sampled) {
      sample = rows.connection().anyEntry(table).orElse(null);
      sampled = true;
    }
    return Optional.ofNullable(sample);
  }
}
