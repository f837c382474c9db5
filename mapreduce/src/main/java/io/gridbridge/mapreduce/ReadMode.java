package io.gridbridge.mapreduce;

/** How a table is read. */
public enum ReadMode {
  /** Through the store's servers. */
  LIVE,
  /** From the files of a clone, made for the job and dropped after it. */
  SNAPSHOT,
  /** From the files of a table that is already offline. */
  OFFLINE
}
