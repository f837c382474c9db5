package io.gridbridge.internal.hadoop;

import io.gridbridge.spi.PlainRecords;
import io.gridbridge.spi.Store;
import org.jspecify.annotations.Nullable;

/**
 * A key or value in the form of {@link PlainRecords}, on its way to a writer. PySpark tells its
 * converters nothing of the job, so only the writer knows which store is to translate it.
 */
public record PlainValue(Object plain) {
  static @Nullable Object key(@Nullable Object given, Store store) {
    if (given instanceof PlainValue key) {
      return store instanceof PlainRecords records ? records.keyFromPlain(key.plain) : key.plain;
    }
    return given;
  }

  static @Nullable Object value(@Nullable Object given, Store store) {
    if (given instanceof PlainValue value) {
      return store instanceof PlainRecords records
          ? records.valueFromPlain(value.plain)
          : value.plain;
    }
    return given;
  }
}
