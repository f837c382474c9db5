package io.gridbridge.spark.python;

import io.gridbridge.internal.hadoop.PlainValue;
import io.gridbridge.mapreduce.GridException;
import org.apache.spark.api.python.Converter;
import org.jspecify.annotations.Nullable;

/**
 * The key and value converter for PySpark's {@code saveAsNewAPIHadoopDataset}, on any store. An
 * {@code int} becomes a {@link Long}, and a {@code float} a {@link Double}.
 */
public sealed class FromPython implements Converter<@Nullable Object, @Nullable Object>
    permits FromPython32 {
  private static final long serialVersionUID = 1;

  @Override
  public final @Nullable Object convert(@Nullable Object keyOrValue) {
    Object plain = convert(keyOrValue, 0);
    return plain == null ? null : new PlainValue(plain);
  }

  /** Spark picks a whole number's class by its size, but to a store 1 and 1L are different keys. */
  Number number(Number given) {
    return given instanceof Integer small ? Long.valueOf(small) : given;
  }

  private @Nullable Object convert(@Nullable Object value, int level) {
    if (value == null
        || value instanceof String
        || value instanceof byte[]
        || value instanceof Boolean) {
      return value;
    } else if (value instanceof Number number) {
      return number(number);
    }
    return Nesting.copy(value, level, element -> convert(element, level + 1))
        .orElseThrow(
            () ->
                new GridException(
                    "A Python value that arrives as a "
                        + value.getClass().getName()
                        + " cannot be written; turn it into text, bytes or a number first."));
  }
}
