package io.gridbridge.toolkit.entries;

import static java.util.Objects.requireNonNull;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.Mold;
import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.records.Opaque;
import io.gridbridge.toolkit.records.RecordFormat;
import io.gridbridge.toolkit.records.RecordMold;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Translates between rows and an application's entries. */
public final class RecordCodec implements EntryCodec {
  private static final int MOST_SHOWN = 200;

  private final Request request;
  private final RecordLayout layout;
  private final RecordFormat keys;
  private final RecordFormat values;
  private final int firstKey;
  private final boolean toChange;

  /** By field of the value. Null for all of them. */
  private boolean @Nullable [] wanted;

  private boolean wantsKey = true;
  private boolean wantsValue = true;

  /** A row whose value is made once the entry that it replaces is known. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Draft(@Nullable Object[] row) {}

  public RecordCodec(Request request, RecordLayout layout, RecordFormat keys, RecordFormat values) {
    this.request = request;
    this.layout = layout;
    this.keys = keys;
    this.values = values;
    this.firstKey = layout.value() instanceof RecordMold record ? record.parts().size() : 0;
    this.toChange = request.readsToChange();
  }

  /** One that decodes only what these columns need. */
  public RecordCodec reading(List<Integer> columns) {
    RecordCodec reader = new RecordCodec(request, layout, keys, values);
    RowSchema schema = layout.schema();
    reader.wantsKey = schema.key().stream().anyMatch(columns::contains);
    reader.wantsValue = schema.values().stream().anyMatch(columns::contains);
    if (!columns.containsAll(schema.values())) {
      boolean[] some = new boolean[schema.size() + 1];
      columns.forEach(at -> some[at] = true);
      reader.wanted = some;
    }
    return reader;
  }

  @Override
  public Object key(@Nullable Object[] row) {
    try {
      return storedKey(row);
    } catch (Misfit e) {
      throw unwritable(row, "key", e);
    }
  }

  /** Empty if no entry reads as this key, such as a UUID in capitals. */
  List<Object> keyIfAny(@Nullable Object[] row) {
    try {
      Object key = storedKey(row);
      @Nullable Object[] again = new Object[row.length];
      readKey(key, again);
      return layout.schema().key().stream().allMatch(at -> Mold.same(row[at], again[at]))
          ? List.of(key)
          : List.of();
    } catch (Misfit e) {
      return List.of();
    }
  }

  @Override
  public Object value(@Nullable Object[] row) {
    return new Draft(row);
  }

  /** The value to store for a row, given the one that is there, or null, or {@link Mold#TRIAL}. */
  @SuppressWarnings("ReferenceEquality")
  Object value(@Nullable Object[] row, @Nullable Object stored) {
    try {
      boolean exists = stored != null && stored != Mold.TRIAL;
      if (stored == null && layout.beyond() == RecordLayout.Beyond.FIXED_RAW_DATA) {
        throw new Misfit(
            "is new, and a row lacks the raw data that the others have beside their fields");
      }
      Object old = exists ? values.open(requireNonNull(stored)) : stored;
      Object value =
          layout
              .value()
              .toStore(
                  layout.value() instanceof RecordMold
                      ? Arrays.copyOf(row, firstKey)
                      : row[layout.schema().size() - 1],
                  old);
      if (value == null) {
        throw new Misfit("cannot be null");
      } else if (exists && value == old) {
        return requireNonNull(stored);
      } else if (exists) {
        values.checkRewritable(requireNonNull(stored));
      }
      return values.store(value);
    } catch (Misfit e) {
      throw unwritable(row, "value", e);
    }
  }

  @Override
  public @Nullable Object[] row(Object key, @Nullable Object value) {
    @Nullable Object[] row = new Object[layout.schema().size()];
    try {
      if (wantsKey) {
        readKey(key, row);
      }
      if (value != null && wantsValue) {
        readValue(value, row);
      }
    } catch (Misfit e) {
      throw unreadable(request.table(), keys, key, e);
    }
    // A statement would take such an entry for one that has gone.
    if (toChange && wantsKey && !reproduces(key)) {
      throw new GridException(
          String.format(
              "Nothing was changed: table %s has the key %s, whose bytes do not follow from its columns. Change it with the application's own client.",
              request.table(), show(keys, key)));
    }
    return row;
  }

  /** Sets a column from its field, which the servers have taken out of the value. */
  public void setField(@Nullable Object[] row, int column, @Nullable Object field, Object key) {
    try {
      row[column] = ((RecordMold) layout.value()).parts().get(column).toRow(field);
    } catch (Misfit e) {
      throw unreadable(request.table(), keys, key, e.in(layout.schema().column(column).name()));
    }
  }

  boolean reproduces(Object key) {
    try {
      @Nullable Object[] row = new Object[layout.schema().size()];
      readKey(key, row);
      return keys.isSameKey(key, storedKey(row));
    } catch (Misfit e) {
      return false;
    }
  }

  static GridException unreadable(String table, RecordFormat keys, Object key, Misfit e) {
    String skip =
        e.path().isEmpty()
            ? ""
            : String.format(
                ", or leave the field out with %s=%s", RecordOptions.SKIP.name(), e.path());
    return new GridException(
        String.format(
            "The entry of table %s with the key %s does not fit: %s %s. If the sample missed such entries, raise %s%s.",
            table,
            show(keys, key),
            e.path().isEmpty() ? "it" : "its field " + e.path(),
            e.getMessage(),
            RecordOptions.SAMPLE.name(),
            skip),
        e);
  }

  private void readValue(Object stored, @Nullable Object[] row) {
    Object value = values.open(stored);
    if (!(layout.value() instanceof RecordMold record)) {
      row[row.length - 1] = layout.value().toRow(value);
    } else if (value != null) {
      record.read(value, wanted, row);
    }
    if (toChange && wanted == null) {
      values.checkRewritable(stored);
    }
  }

  private void readKey(Object stored, @Nullable Object[] row) {
    int unusedEnd =
        spread(layout.key().toRow(keys.open(stored)), layout.key().type(), row, firstKey);
  }

  /** Returns the position after the columns that it set. */
  private static int spread(
      @Nullable Object value, ColumnType type, @Nullable Object[] row, int from) {
    if (type.kind() != ColumnType.Kind.STRUCT) {
      row[from] = value;
      return from + 1;
    }
    int next = from;
    for (int i = 0; i < type.parts().size(); i++) {
      next =
          spread(
              value == null ? null : ((Object[]) value)[i], type.parts().get(i).type(), row, next);
    }
    return next;
  }

  private Object storedKey(@Nullable Object[] row) {
    Object key =
        layout
            .key()
            .toStore(gather(layout.key().type(), Arrays.asList(row).listIterator(firstKey)), null);
    if (key == null) {
      throw new Misfit("cannot be null");
    }
    return keys.store(key);
  }

  private static @Nullable Object gather(ColumnType type, Iterator<@Nullable Object> columns) {
    if (type.kind() != ColumnType.Kind.STRUCT) {
      return columns.next();
    }
    @Nullable Object[] fields = new Object[type.parts().size()];
    Arrays.setAll(fields, i -> gather(type.parts().get(i).type(), columns));
    return Stream.of(fields).allMatch(Objects::isNull) ? null : fields;
  }

  private GridException unwritable(@Nullable Object[] row, String role, Misfit e) {
    return new GridException(
        String.format(
            "Table %s cannot take the row with the key %s: %s %s.",
            request.table(),
            layout.schema().key().stream()
                .map(at -> String.valueOf(row[at]))
                .collect(Collectors.joining(", ")),
            e.path().isEmpty() ? "its " + role : "the field " + e.path() + " of its " + role,
            e.getMessage()),
        e);
  }

  private static String show(RecordFormat keys, Object key) {
    StringBuilder text = new StringBuilder();
    try {
      show(keys.open(key), text);
    } catch (Misfit e) {
      text.append("(damaged)");
    }
    return text.length() > MOST_SHOWN ? text.substring(0, MOST_SHOWN) + "..." : text.toString();
  }

  private static void show(@Nullable Object value, StringBuilder text) {
    if (!(value instanceof Composite composite)) {
      text.append(
          value instanceof byte[] bytes
              ? HexFormat.of().formatHex(bytes)
              : value instanceof Opaque ? "?" : value);
      return;
    }
    boolean wrapper = composite.type().form() == NativeType.Form.WRAPPER;
    text.append(wrapper ? "" : "(");
    for (int i = 0; i < composite.parts().size() && text.length() <= MOST_SHOWN; i++) {
      text.append(i > 0 ? ", " : "")
          .append(
              i < composite.type().fields().size() ? composite.type().fields().get(i) + "=" : "");
      show(composite.parts().get(i), text);
    }
    text.append(wrapper ? "" : ")");
  }
}
