package io.gridbridge.ignite.internal.rows;

import io.gridbridge.ignite.internal.binary.BinaryFormat;
import io.gridbridge.ignite.internal.catalog.SqlCatalog;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.toolkit.entries.RecordLayout;
import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.records.RecordMold;
import io.gridbridge.toolkit.records.Scalars;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.jspecify.annotations.Nullable;

/** Learns the columns of an application's binary objects, and which of them its SQL table has. */
final class ObjectSample {
  /** The entries of other tables in the cache that may be passed over. */
  private static final int MOST_OTHERS = 100_000;

  private ObjectSample() {}

  static Shape describe(
      BinaryEntries entries, SqlCatalog.@Nullable Table table, @Nullable RowSchema given) {
    IgniteBinary binary = entries.rows().client().binary();
    BinaryFormat format = new BinaryFormat(binary);
    RecordLayout.Learner learner = new RecordLayout.Learner(entries.request(), format, format);
    Predicate<Object> holds = holding(binary, table == null ? "" : table.valueType());
    Set<String> types = new HashSet<>(table == null ? List.of() : List.of(table.valueType()));
    AtomicInteger others = new AtomicInteger();
    entries.sample(
        (key, value, bytes) -> {
          if (!holds.test(value)) {
            return others.incrementAndGet() < MOST_OTHERS;
          }
          boolean more = learner.take(key, value, bytes);
          if (value instanceof BinaryObject
              && format.open(value) instanceof Composite record
              && record.type().form() == NativeType.Form.RECORD) {
            types.add(record.type().name());
          }
          return more;
        });
    types.stream()
        .map(format::versions)
        .flatMap(List::stream)
        .forEach(version -> learner.declare(null, version));
    if (table == null) {
      return withMapping(learner.layout(given, format, name -> name, null), entries, null);
    }
    if (learner.storedKeys().isEmpty()) {
      Class<?> bare = SqlCatalog.load(table.keyType());
      Object key =
          Scalars.has(bare)
              ? bare
              : format.versions(table.keyType()).stream().findFirst().orElse(null);
      if (key == null || format.versions(table.valueType()).isEmpty()) {
        throw new GridException(
            "Ignite table "
                + table.qualified()
                + " has columns of objects, and no entry from which to learn their fields.");
      }
      learner.declare(key, null);
    }
    List<Mapping.Field> keyFields = entries.rows().sql().fields(table, true);
    boolean bareKey = Scalars.has(SqlCatalog.load(table.keyType()));
    UnaryOperator<String> column =
        name ->
            keyFields.stream()
                .filter(field -> bareKey || name.equalsIgnoreCase("key_" + field.name()))
                .map(Mapping.Field::column)
                .findFirst()
                .orElse(name);
    return withMapping(learner.layout(given, format, column, null), entries, table);
  }

  /** Whether an entry is a row of a table with this type of values. Empty text stands for any. */
  static Predicate<Object> holding(IgniteBinary binary, String valueType) {
    if (valueType.isEmpty()) {
      return value -> true;
    }
    int id = binary.typeId(valueType);
    return value ->
        value instanceof BinaryObjectEx object
            ? object.typeId() == id
            : value.getClass().getName().equals(valueType);
  }

  private static Shape withMapping(
      RecordLayout layout, BinaryEntries entries, SqlCatalog.@Nullable Table table) {
    List<Mapping.Field> declared =
        table == null ? List.of() : entries.rows().sql().fields(table, false);
    List<Mapping.Field> fields = new ArrayList<>();
    for (Column column : layout.schema().columns()) {
      String name = layout.plainField(fields.size()).orElse("");
      Class<?> type = column.type().kind().javaClass();
      fields.add(
          declared.stream()
              .filter(field -> field.name().equalsIgnoreCase(name) && field.type() == type)
              .findFirst()
              .orElse(new Mapping.Field("", column.name(), type)));
    }
    Mapping mapping =
        new Mapping(
            entries.request().table(),
            table == null ? "" : table.quoted(),
            table != null && layout.key() instanceof RecordMold ? table.keyType() : "",
            table == null ? "" : table.valueType(),
            fields,
            false,
            null);
    return new RecordLayout(
            layout.schema(),
            layout.key(),
            layout.value(),
            layout.oddKeys(),
            layout.beyond(),
            layout.entryBytes(),
            mapping)
        .shape();
  }
}
