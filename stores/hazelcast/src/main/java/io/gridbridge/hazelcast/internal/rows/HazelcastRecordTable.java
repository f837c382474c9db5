package io.gridbridge.hazelcast.internal.rows;

import static java.util.Objects.requireNonNull;

import com.hazelcast.internal.serialization.Data;
import com.hazelcast.internal.serialization.impl.SerializationConstants;
import com.hazelcast.projection.Projections;
import io.gridbridge.hazelcast.internal.codec.HazelcastFormat;
import io.gridbridge.hazelcast.internal.tables.MapTable;
import io.gridbridge.hazelcast.internal.tables.Query;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Condition;
import io.gridbridge.spi.rows.RowQuery;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.toolkit.entries.RecordCodec;
import io.gridbridge.toolkit.entries.RecordLayout;
import io.gridbridge.toolkit.entries.RecordTable;
import io.gridbridge.toolkit.rows.RowFilter;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An application's records in a map or cache. A map's members filter, project and count those that
 * need no class.
 */
final class HazelcastRecordTable extends RecordTable {
  private static final String KEY = "__key";
  private static final Pattern ATTRIBUTE = Pattern.compile("(?!this$)[A-Za-z]\\w*");

  /** Smaller entries take the members longer to project than to send whole. */
  private static final int LEAST_PROJECTED_BYTES = 1024;

  /**
   * What a sample shows beyond the columns.
   *
   * @param queryable whether the members can read the keys and the values' fields without a class
   */
  private record Facts(@Nullable String partitionKey, boolean queryable) implements Serializable {}

  private final SerializedEntries stored;
  private final RowPredicates predicates;
  private final boolean queryable;

  HazelcastRecordTable(SerializedEntries stored, RecordLayout layout) {
    super(
        stored.request(),
        layout,
        stored,
        format(stored, facts(layout).partitionKey()),
        format(stored, null));
    this.stored = stored;
    this.predicates = new RowPredicates(schema.names());
    this.queryable = facts(layout).queryable() && stored.table() instanceof MapTable;
  }

  static Shape describe(SerializedEntries stored, @Nullable RowSchema given) throws IOException {
    HazelcastFormat format = format(stored, null);
    RecordLayout.Learner learner = new RecordLayout.Learner(stored.request(), format, format);
    AtomicBoolean queryable = new AtomicBoolean(true);
    stored.sample(
        (key, value, bytes) -> {
          boolean builtIn =
              ((Data) key).getType() <= SerializationConstants.CONSTANT_TYPE_BYTE
                  && ((Data) key).getType() >= SerializationConstants.CONSTANT_TYPE_UUID;
          queryable.compareAndSet(
              true,
              HazelcastFormat.isGeneric((Data) value)
                  && (builtIn || HazelcastFormat.isGeneric((Data) key)));
          return learner.take(key, value, bytes);
        });
    String partitionKey = format.findPartitionKey(learner.storedKeys());
    return learner
        .layout(
            given,
            format(stored, partitionKey),
            name -> name,
            new Facts(partitionKey, queryable.get()))
        .shape();
  }

  @Override
  protected boolean filters(Condition condition) {
    return queryable
        && condition.columns().stream().allMatch(this::isTestable)
        && predicates.of(condition).isPresent();
  }

  @Override
  protected boolean plansCheaply(List<Condition> filter) {
    return RowPredicates.areCheap(filter);
  }

  /**
   * Members that have a value's class would send it in that class's version, with zeros for what it
   * lacks. So they send only single fields, and a task that needs more fetches every entry and
   * applies the filter itself.
   */
  @Override
  protected Cursor scan(RowQuery query, List<Partition> partitions) throws IOException {
    List<Integer> fields =
        query.columns().stream().filter(at -> !schema.key().contains(at)).toList();
    boolean saves =
        !query.conditions().isEmpty()
            || (layout.entryBytes() >= LEAST_PROJECTED_BYTES
                && fields.size() < schema.values().size());
    if (queryable
        && saves
        && !request.readsToChange()
        && fields.stream().allMatch(this::isAttribute)) {
      return projected(query, fields, partitions);
    }
    if (query.conditions().isEmpty()) {
      return super.scan(query, partitions);
    }
    return super.scan(new RowQuery(query.allColumns(), List.of(), Integer.MAX_VALUE), partitions)
        .filter(row -> RowFilter.passes(query.conditions(), (Object[]) row));
  }

  @Override
  public boolean counts(List<Condition> conditions) {
    return queryable;
  }

  @Override
  public long count(List<Condition> conditions) throws IOException {
    return ((MapTable) stored.table()).count(predicates.all(forServers(conditions)));
  }

  private Cursor projected(RowQuery query, List<Integer> fields, List<Partition> partitions)
      throws IOException {
    String[] attributes =
        Stream.concat(Stream.of(KEY), fields.stream().map(at -> schema.column(at).name()))
            .toArray(String[]::new);
    Query asked =
        new Query(predicates.all(query.conditions()), Projections.multiAttribute(attributes));
    RecordCodec reader = records.reading(query.columns());
    return stored
        .connection()
        .read(request, partitions, asked, query.batchSize(Integer.MAX_VALUE))
        .mapValues(
            (none, result) -> {
              Object[] parts = (Object[]) requireNonNull(result);
              Data key = stored.client().toData(parts[0]);
              @Nullable Object[] row = reader.row(key, null);
              for (int i = 0; i < fields.size(); i++) {
                reader.setField(row, fields.get(i), parts[i + 1], key);
              }
              return row;
            });
  }

  private boolean isAttribute(int column) {
    return column < layout.value().type().parts().size()
        && layout.value().type().parts().get(column).equals(schema.column(column))
        && !schema.column(column).type().isNested()
        && ATTRIBUTE.matcher(schema.column(column).name()).matches();
  }

  /** Members would heed the nanoseconds that a row lacks, and cannot test an array. */
  private boolean isTestable(int column) {
    ColumnType.Kind kind = schema.column(column).type().kind();
    return isAttribute(column)
        && layout.plainField(column).isPresent()
        && kind != ColumnType.Kind.BINARY
        && kind != ColumnType.Kind.LOCAL_TIMESTAMP;
  }

  private static Facts facts(RecordLayout layout) {
    return (Facts) requireNonNull(layout.detail());
  }

  private static HazelcastFormat format(SerializedEntries stored, @Nullable String partitionKey) {
    return new HazelcastFormat(stored.client(), stored.request(), partitionKey);
  }
}
