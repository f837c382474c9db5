package io.gridbridge.hazelcast.internal.rows;

import static java.util.Objects.requireNonNull;

import com.hazelcast.internal.serialization.Data;
import io.gridbridge.hazelcast.internal.client.Table;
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
  private final Table table;
  private boolean sampled;
  private Map.@Nullable Entry<Data, Data> sample;

  HazelcastHandle(HazelcastRows rows, Table table) {
    this.rows = rows;
    this.table = table;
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
    Map.Entry<Object, Object> entry =
        sample().map(data -> Map.entry(read(data.getKey()), read(data.getValue()))).orElse(null);
    return PlainEntries.describe(table.name(), entry, given).orElseThrow();
  }

  private Object read(Data data) {
    return requireNonNull(rows.client().toObject(data));
  }

  private Optional<Map.Entry<Data, Data>> sample() throws IOException {
    if (!sampled) {
      sample = rows.connection().anyEntry(table).orElse(null);
      sampled = true;
    }
    return Optional.ofNullable(sample);
  }
}
