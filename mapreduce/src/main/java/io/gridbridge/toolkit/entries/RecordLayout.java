package io.gridbridge.toolkit.entries;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.StoredEntries;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.Mold;
import io.gridbridge.toolkit.records.RecordFormat;
import io.gridbridge.toolkit.records.RecordMold;
import io.gridbridge.toolkit.records.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of an application's entries. A value that is a record gives one for each field, and
 * the key's follow. Any other is the column {@code value}, after the key's.
 *
 * @param oddKeys whether some key of the sample is not the one that its columns give
 * @param beyond what the sample's values have and their rows lack
 * @param entryBytes the mean size in the sample
 * @param detail whatever else the store has learnt
 */
public record RecordLayout(
    RowSchema schema,
    Mold key,
    Mold value,
    boolean oddKeys,
    Beyond beyond,
    long entryBytes,
    @Nullable Serializable detail)
    implements Serializable {
  private static final String DETAIL = "records";
  private static final int USUAL_ENTRIES = 1000;
  private static final long USUAL_BYTES = 16 << 20;
  private static final int MOST_KEYS_TRIED = 1000;
  private static final int MOST_VALUES_TRIED = 32;

  /** Each is a greater loss than the one before. */
  public enum Beyond {
    NOTHING,
    /** Zones, nanoseconds or the scales of decimals. */
    PRECISION,
    /** Data outside the fields of some record. */
    RAW_DATA,
    /** Such data, which no change may even leave in place. */
    FIXED_RAW_DATA
  }

  /**
   * Goes over a sample. A store may add what its metadata declares, and then asks for the layout.
   */
  public static final class Learner implements RawEntries.Sampler {
    private final Request request;
    private final RecordFormat keyFormat;
    private final RecordFormat valueFormat;
    private final Survey keys = new Survey(Set.of());
    private final Survey values;
    private final List<Object> storedKeys = new ArrayList<>();
    private final Optional<Integer> size;
    private int entries;
    private long bytes;
    private boolean fixed;

    public Learner(Request request, RecordFormat keyFormat, RecordFormat valueFormat) {
      this.request = request;
      this.keyFormat = keyFormat;
      this.valueFormat = valueFormat;
      this.values = new Survey(RecordOptions.skipped(request));
      this.size = request.find(RecordOptions.SAMPLE);
    }

    @Override
    public boolean take(Object key, Object value, long entryBytes) {
      try {
        declare(keyFormat.open(key), valueFormat.open(value));
      } catch (Misfit e) {
        throw RecordCodec.unreadable(request.table(), keyFormat, key, e);
      }
      if (storedKeys.size() < MOST_KEYS_TRIED) {
        storedKeys.add(key);
      }
      fixed |= entries < MOST_VALUES_TRIED && !isRewritable(value);
      entries++;
      bytes += entryBytes;
      return entries < size.orElse(USUAL_ENTRIES) && (size.isPresent() || bytes < USUAL_BYTES);
    }

    /** Takes a key and a value as {@link Survey#see} does. */
    public void declare(@Nullable Object key, @Nullable Object value) {
      keys.see(key);
      values.see(value);
    }

    public List<Object> storedKeys() {
      return storedKeys;
    }

    /**
     * Throws if the keys or the values as a whole have no columns.
     *
     * @param given a reader's columns, whose decimals it takes over
     * @param written the format in which keys will be written
     * @param rename gives the column of a key's part, from the name that it would have
     */
    public RecordLayout layout(
        @Nullable RowSchema given,
        RecordFormat written,
        UnaryOperator<String> rename,
        @Nullable Serializable detail) {
      refuse("key", keys);
      refuse("value", values);
      ColumnType all = ColumnType.struct(given == null ? List.of() : given.columns());
      Mold key = keys.mold(typeIn(all, "key"));
      Mold value = values.mold(all);
      value = value instanceof RecordMold ? value : values.mold(typeIn(all, "value"));
      List<Column> parts = new ArrayList<>();
      flatten("key", key.type(), parts);
      boolean record = value instanceof RecordMold;
      List<Column> columns = new ArrayList<>();
      (record ? value.type().parts() : List.<Column>of())
          .forEach(column -> add(column.name(), column.type(), columns));
      List<Integer> positions =
          IntStream.range(columns.size(), columns.size() + parts.size()).boxed().toList();
      for (Column part : parts) {
        String name = rename.apply(part.name());
        add(isTaken(name, columns) ? part.name() : name, part.type(), columns);
      }
      if (!record) {
        add("value", value.type(), columns);
      }
      RowSchema schema = new RowSchema(columns, positions);
      long mean = bytes / Math.max(1, entries);
      RecordCodec codec =
          new RecordCodec(
              request,
              new RecordLayout(schema, key, value, false, beyond(), mean, detail),
              written,
              valueFormat);
      boolean odd =
          parts.isEmpty()
              || parts.stream().anyMatch(part -> part.type().isNested())
              || !storedKeys.stream().allMatch(codec::reproduces);
      return new RecordLayout(schema, key, value, odd, beyond(), mean, detail);
    }

    private Beyond beyond() {
      return fixed
          ? Beyond.FIXED_RAW_DATA
          : values.hasRawData()
              ? Beyond.RAW_DATA
              : values.isFinerThanRows() ? Beyond.PRECISION : Beyond.NOTHING;
    }

    private boolean isRewritable(Object value) {
      try {
        valueFormat.checkRewritable(value);
        return true;
      } catch (Misfit e) {
        return false;
      }
    }

    private void refuse(String role, Survey survey) {
      if (survey.trouble().isPresent()) {
        throw new GridException(
            String.format(
                "Table %s has no columns, as its %s %s. Read it as an RDD, or see its bytes with %s=true; copy, mirror and verify --stored take it as it is within this store.",
                request.table(), role, survey.trouble().get(), StoredEntries.OPTION.name()));
      }
    }
  }

  /** Empty for the shape of another kind of table. */
  public static Optional<RecordLayout> of(Shape shape) {
    return Optional.ofNullable(shape.details().get(DETAIL))
        .map(OptionType.serialized(RecordLayout.class)::parse);
  }

  public Shape shape() {
    return new Shape(
        schema, Layout.ROWS, Map.of(DETAIL, OptionType.serialized(RecordLayout.class).print(this)));
  }

  /** The value's field that a column shows just as it is stored, if it does. */
  public Optional<String> plainField(int column) {
    return value instanceof RecordMold record
            && column < record.parts().size()
            && record.parts().get(column).isPlain()
        ? Optional.of(record.type().parts().get(column).name())
        : Optional.empty();
  }

  private static void flatten(String name, ColumnType type, List<Column> parts) {
    if (type.kind() == ColumnType.Kind.STRUCT) {
      type.parts().forEach(part -> flatten(name + "_" + part.name(), part.type(), parts));
    } else {
      parts.add(new Column(name, type));
    }
  }

  private static void add(String name, ColumnType type, List<Column> columns) {
    if (isTaken(name, columns)) {
      add("_" + name, type, columns);
    } else {
      columns.add(new Column(name, type));
    }
  }

  /** Spark does not tell names apart by their case. */
  private static boolean isTaken(String name, List<Column> columns) {
    return columns.stream().map(Column::name).anyMatch(name::equalsIgnoreCase);
  }

  private static @Nullable ColumnType typeIn(ColumnType struct, String name) {
    return struct.parts().stream()
        .filter(part -> part.name().equals(name))
        .map(Column::type)
        .findFirst()
        .orElse(null);
  }
}
