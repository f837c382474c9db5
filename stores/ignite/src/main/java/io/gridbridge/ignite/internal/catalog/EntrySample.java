package io.gridbridge.ignite.internal.catalog;

import io.gridbridge.ignite.internal.DetachedType;
import io.gridbridge.ignite.internal.codec.BinaryRows;
import io.gridbridge.ignite.internal.codec.EntryForms;
import io.gridbridge.ignite.internal.codec.FieldTypes;
import io.gridbridge.ignite.internal.codec.Mapping;
import io.gridbridge.ignite.internal.codec.Snapshots;
import io.gridbridge.ignite.internal.read.ScanSource;
import io.gridbridge.ignite.internal.read.Source;
import io.gridbridge.spi.rows.RowSchema;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.binary.BinaryType;
import org.apache.ignite.client.IgniteClient;
import org.jspecify.annotations.Nullable;

/** Learns a table's {@link EntryForms} from its first entries, and from its binary types. */
final class EntrySample {
  private static final int WANTED = 200;
  private static final long WANTED_BYTES = 4 << 20;

  /** The entries of other tables in the cache count here too. */
  private static final int MOST_SEEN = 2000;

  private static final int PAGE = 50;

  private final IgniteClient client;
  private final RowSchema schema;
  private final Mapping mapping;
  private final BinaryRows codec;
  private final List<Source.Entry> entries = new ArrayList<>();

  EntrySample(IgniteClient client, RowSchema schema, Mapping mapping) {
    this.client = client;
    this.schema = schema;
    this.mapping = mapping;
    this.codec = new BinaryRows(client.binary(), schema, mapping);
    try (Source.Entries scan = ScanSource.binary(client.cache(mapping.cache()), PAGE)) {
      long bytes = 0;
      for (int seen = 0;
          seen < MOST_SEEN && entries.size() < WANTED && bytes < WANTED_BYTES;
          seen++) {
        Source.Entry entry = scan.next();
        if (entry == null) {
          break;
        }
        bytes += Snapshots.size(entry.value());
        if (codec.holds(entry.value())) {
          entries.add(entry);
        }
      }
    }
  }

  /** The given fields were once columns, so nobody misses what entries still hold in them. */
  EntryForms forms(Collection<String> dropped) {
    List<Integer> repeated = schema.key().stream().filter(this::isRepeated).toList();
    Set<String> undeclared = names();
    // Only SQL writes values of the types that it names itself.
    if (Stream.of("SQL_", Mapping.OWN_VALUE).noneMatch(mapping.valueType()::startsWith)) {
      entries.forEach(entry -> undeclared.addAll(fieldsWithValues(entry.value())));
      Stream.concat(schema.values().stream(), repeated.stream())
          .forEach(at -> undeclared.remove(name(at)));
      dropped.forEach(undeclared::remove);
    } else if (mapping.valueType().startsWith(Mapping.OWN_VALUE)) {
      entries.forEach(entry -> undeclared.addAll(nestedFields((BinaryObject) entry.value())));
    }
    Map<Integer, Integer> scales = new HashMap<>();
    Set<String> finer = new TreeSet<>();
    for (int at : schema.all()) {
      Set<Integer> seen =
          stored(at)
              .filter(BigDecimal.class::isInstance)
              .map(number -> ((BigDecimal) number).scale())
              .collect(Collectors.toSet());
      if (seen.size() == 1) {
        scales.put(at, seen.iterator().next());
      } else if (seen.size() > 1) {
        finer.add("the scale of their decimals");
      }
      if (isFiner(at)) {
        finer.add("the full precision of " + schema.column(at).name());
      }
    }
    return new EntryForms(
        keyOrders(), scales, repeated, keyExcess(), List.copyOf(undeclared), List.copyOf(finer));
  }

  /** Without a stored key, an order that is not SQL's can only be the application's. */
  private List<List<Integer>> keyOrders() {
    List<Integer> declared = schema.key().stream().sorted().toList();
    List<List<Integer>> stored = storedKeyFields().map(this::positions).toList();
    List<List<Integer>> orders =
        Stream.concat(stored.stream(), knownKeyFields().map(this::positions))
            .filter(order -> order.size() == declared.size() && order.containsAll(declared))
            .distinct()
            .sorted(
                Comparator.<List<Integer>>comparingInt(
                        order -> -Collections.frequency(stored, order))
                    .thenComparing(declared::equals))
            .toList();
    return orders.isEmpty() ? List.of(declared) : orders;
  }

  private String keyExcess() {
    Set<String> excess = names();
    (entries.isEmpty() ? knownKeyFields() : storedKeyFields()).forEach(excess::addAll);
    schema.key().forEach(at -> excess.remove(name(at)));
    if (!excess.isEmpty()) {
      return "the undeclared fields " + excess;
    }
    return schema.key().stream()
        .filter(this::isFiner)
        .map(at -> "more digits than column " + schema.column(at).name() + " shows")
        .findFirst()
        .orElse("");
  }

  private boolean isFiner(int at) {
    return stored(at).anyMatch(field -> !FieldTypes.survivesRow(field, schema.column(at).type()));
  }

  /** A class often has its id both as the entry's key and as a field. */
  private boolean isRepeated(int at) {
    if (entries.isEmpty()) {
      BinaryType type = type(mapping.valueType());
      return type != null && type.fieldNames().stream().anyMatch(name(at)::equalsIgnoreCase);
    }
    boolean any = false;
    for (Source.Entry entry : entries) {
      Object copy = entry.value() instanceof BinaryObject value ? field(value, name(at)) : null;
      if (copy != null && !Objects.deepEquals(copy, codec.stored(entry.key(), at))) {
        return false;
      }
      any |= copy != null;
    }
    return any;
  }

  private Stream<Object> stored(int at) {
    return entries.stream()
        .map(entry -> codec.stored(schema.key().contains(at) ? entry.key() : entry.value(), at))
        .filter(Objects::nonNull);
  }

  private Stream<List<String>> storedKeyFields() {
    return entries.stream().map(entry -> fields(entry.key()));
  }

  private Stream<List<String>> knownKeyFields() {
    return DetachedType.layouts(type(mapping.keyType())).stream();
  }

  private @Nullable BinaryType type(String name) {
    return name.isEmpty() ? null : client.binary().type(name);
  }

  private List<Integer> positions(List<String> fields) {
    return fields.stream()
        .map(
            field ->
                schema.key().stream()
                    .filter(at -> name(at).equalsIgnoreCase(field))
                    .findFirst()
                    .orElse(-1))
        .toList();
  }

  private String name(int at) {
    return mapping.fields().get(at).name();
  }

  private static List<String> fields(Object held) {
    return held instanceof BinaryObject object
        ? DetachedType.of(object).fieldNames().stream().filter(object::hasField).toList()
        : List.of();
  }

  private static List<String> fieldsWithValues(Object held) {
    return fields(held).stream().filter(name -> field((BinaryObject) held, name) != null).toList();
  }

  /** SQL never had columns for these. */
  private static List<String> nestedFields(BinaryObject object) {
    return fieldsWithValues(object).stream()
        .filter(
            name ->
                Stream.of(Collection.class, Map.class, BinaryObject.class)
                    .anyMatch(type -> type.isInstance(field(object, name))))
        .toList();
  }

  /** The object itself stands for a field that this JVM cannot read, which is surely not null. */
  private static @Nullable Object field(BinaryObject object, String name) {
    try {
      return object.field(name);
    } catch (RuntimeException unreadable) {
      return object;
    }
  }

  /** Ignite ignores the case of a field's name. */
  private static Set<String> names() {
    return new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  }
}
