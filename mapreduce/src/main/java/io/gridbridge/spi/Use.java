package io.gridbridge.spi;

/** The three things that a job does with a table. */
public enum Use {
  READ,
  WRITE,
  BULK
}
