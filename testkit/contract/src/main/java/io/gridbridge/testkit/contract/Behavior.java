package io.gridbridge.testkit.contract;

/** What a store may disclaim. The contract then tests that asking for it is refused. */
public enum Behavior {
  BULK_LOAD,
  SNAPSHOT_READ,
  TIME_TO_LIVE,
  GENERATED_KEYS,
  MAPRED_INPUT,
  /** A missing table is created on a write without being asked for. */
  CREATES_TABLES_UNASKED
}
