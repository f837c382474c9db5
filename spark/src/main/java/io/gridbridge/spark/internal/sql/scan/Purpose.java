package io.gridbridge.spark.internal.sql.scan;

/** What a scan's rows are for. */
public enum Purpose {
  QUERY,
  /** To be removed, for which the key of each {@link StoredRow} is enough. */
  REMOVAL,
  CHANGE
}
