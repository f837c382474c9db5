package io.gridbridge.spi;

/** What a writer does with each record. */
public enum WriteOperation {
  /** Stores the value under the key. */
  PUT,
  /** Removes the key; the value is ignored. */
  REMOVE,
  /** Stores the value under a key that the store makes up; the record's key is ignored. */
  ADD
}
