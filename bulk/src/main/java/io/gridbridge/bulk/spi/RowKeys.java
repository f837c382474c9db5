package io.gridbridge.bulk.spi;

import io.gridbridge.spi.Store;

/** A {@link Store} whose keys each lie in a row, by which a job can partition them. */
public interface RowKeys {
  Class<?> keyClass();

  /** The row of a key of that class. The caller does not change it. */
  byte[] rowOf(Object key);
}
