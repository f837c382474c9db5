package io.gridbridge.spi;

/** A {@link Store} whose records can be filled in place, as the {@code mapred} API demands. */
public interface ReusableRecords {
  Object newKey(Request request);

  Object newValue(Request request);

  /** Makes a key or value from this interface equal to one that a cursor returned. */
  void copy(Object from, Object to);
}
