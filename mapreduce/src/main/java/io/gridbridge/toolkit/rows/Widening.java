package io.gridbridge.toolkit.rows;

import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The changes of type that lose no value. */
public final class Widening {
  private static final List<Kind> WHOLE = List.of(Kind.BYTE, Kind.SHORT, Kind.INT, Kind.LONG);

  private Widening() {}

  /** Whether every value of one column is also a value of the other. Their names do not count. */
  public static boolean widens(Column from, Column to) {
    ColumnType narrow = from.type();
    ColumnType wide = to.type();
    if (from.declared().equals("VOID")) {
      return true;
    }
    if (!from.declared().equals(to.declared())) {
      return false;
    }
    if (narrow.kind() != wide.kind()) {
      return (narrow.kind() == Kind.FLOAT && wide.kind() == Kind.DOUBLE)
          || (WHOLE.contains(narrow.kind())
              && WHOLE.indexOf(narrow.kind()) < WHOLE.indexOf(wide.kind()));
    }
    if (narrow.parts().size() != wide.parts().size()) {
      return false;
    }
    for (int i = 0; i < narrow.parts().size(); i++) {
      Column part = narrow.parts().get(i);
      Column other = wide.parts().get(i);
      if (!part.name().equalsIgnoreCase(other.name()) || !widens(part, other)) {
        return false;
      }
    }
    return narrow.scale() <= wide.scale()
        && narrow.precision() - narrow.scale() <= wide.precision() - wide.scale();
  }

  /** Takes a value of a column that {@link #widens} to this type. */
  public static @Nullable Object widen(@Nullable Object value, ColumnType type) {
    if (value == null) {
      return null;
    }
    List<Column> parts = type.parts();
    return switch (type.kind()) {
      case SHORT -> value instanceof Short ? value : (Object) ((Number) value).shortValue();
      case INT -> value instanceof Integer ? value : (Object) ((Number) value).intValue();
      case LONG -> value instanceof Long ? value : (Object) ((Number) value).longValue();
      case DOUBLE -> value instanceof Double ? value : (Object) ((Number) value).doubleValue();
      case DECIMAL -> ((BigDecimal) value).setScale(type.scale(), RoundingMode.UNNECESSARY);
      case LIST ->
          ((List<?>) value).stream().map(item -> widen(item, parts.get(0).type())).toList();
      case MAP -> {
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        ((Map<?, ?>) value)
            .forEach(
                (k, v) -> map.put(widen(k, parts.get(0).type()), widen(v, parts.get(1).type())));
        yield map;
      }
      case STRUCT -> {
        @Nullable Object[] fields = new Object[parts.size()];
        Arrays.setAll(fields, i -> widen(((Object[]) value)[i], parts.get(i).type()));
        yield fields;
      }
      default -> value;
    };
  }
}
