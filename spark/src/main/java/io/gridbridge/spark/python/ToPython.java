package io.gridbridge.spark.python;

import io.gridbridge.internal.clients.Stores;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.PlainRecords;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.api.python.Converter;
import org.jspecify.annotations.Nullable;

/** The key and value converter for PySpark's {@code newAPIHadoopRDD}, on any store. */
public final class ToPython implements Converter<@Nullable Object, @Nullable Object> {
  private static final long serialVersionUID = 1;
  private static final Set<Class<?>> PICKLED =
      Set.of(
          String.class,
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          BigInteger.class,
          Float.class,
          Double.class,
          BigDecimal.class);

  private transient @Nullable List<PlainRecords> stores;

  @Override
  public @Nullable Object convert(@Nullable Object keyOrValue) {
    return convert(keyOrValue, 0);
  }

  private @Nullable Object convert(@Nullable Object value, int level) {
    if (value == null || PICKLED.contains(value.getClass())) {
      return value;
    } else if (value instanceof byte[] bytes) {
      return new PythonBytes(bytes);
    }
    return Nesting.copy(value, level, element -> convert(element, level + 1))
        .orElseGet(() -> convertOther(value, level));
  }

  private @Nullable Object convertOther(Object value, int level) {
    for (PlainRecords store : stores()) {
      Object parts = store.toPlain(value);
      if (parts != value) {
        return convert(parts, level);
      }
    }
    if (value.getClass().isArray()) {
      return convert(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList(),
          level);
    }
    return text(value);
  }

  /** Python's own times end at microseconds, so times go as text. */
  private static String text(Object value) {
    if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof TemporalAccessor
        || value instanceof TemporalAmount
        || value instanceof java.sql.Date
        || value instanceof java.sql.Time
        || value instanceof UUID
        || value instanceof Character) {
      return value.toString();
    } else if (value instanceof Date instant) {
      return instant.toInstant().toString();
    }
    throw new GridException(
        "Python has no form of a "
            + value.getClass().getName()
            + "; name a converter of your own for it, which implements "
            + Converter.class.getName()
            + ".");
  }

  private List<PlainRecords> stores() {
    if (stores == null) {
      stores =
          Stores.all().stream()
              .filter(PlainRecords.class::isInstance)
              .map(PlainRecords.class::cast)
              .toList();
    }
    return stores;
  }
}
